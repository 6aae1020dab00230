"""Turns ranked boreholes into the zones of the map, with numpy, scipy and shapely.

Start at `risk_map`, which calls the rest in order. docs/zones.md describes the method.
"""
