"""Writes a map as files for a GIS or a spreadsheet. None of it needs a database."""
