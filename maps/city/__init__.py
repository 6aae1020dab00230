"""Reads the city's own layers, such as its boundary, districts and landforms, without Django.

`gis_files` turns a file into tables, and `features` turns a table into a layer's features. docs/formats.md lists
what is read.
"""
