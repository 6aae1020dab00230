"""Reads the digital elevation models (DEM) of GSI, the Geospatial Information Authority of Japan, without Django.

`downloads` finds the files of a download, and `xml_files` reads each into a `Grid`. `tiles` fetches grids from a tile
server instead. `heights` reduces grids to the height of each of the map's cells, and `collars` compares borings with
that. docs/formats.md lists what is read.
"""
