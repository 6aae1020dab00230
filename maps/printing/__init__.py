"""Draws the printed hazard map, an A3 sheet with two sides, with reportlab. It needs no database.

Throughout this package, lengths and font sizes are in mm, and positions count from the page's lower left corner.
"""
