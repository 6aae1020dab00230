"""From ranked points to zones, in numpy, scipy and shapely. docs/zones.md gives the rule."""
