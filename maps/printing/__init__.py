"""The printed hazard map, in reportlab. It needs no database. Lengths are in mm, from the lower left."""
