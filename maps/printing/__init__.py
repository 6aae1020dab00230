"""Draws the printed hazard map with reportlab: an A3 sheet with two sides, and an atlas. It needs no database.

Throughout this package, lengths and font sizes are in mm, and positions count from the page's lower left corner.
A scale is given by its denominator, so a greater one shows the ground from farther away.
"""
