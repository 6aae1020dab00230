"""The figures for engineers. Each is a Scene, which a page, a PDF and a workbook all show alike.

Positions and sizes are in the scene's own units, with y running downward, unless a name ends in `_m`.
Parts are drawn in the order in which they are added, so later ones cover earlier ones.
"""
