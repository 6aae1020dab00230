"""The Log of a borehole, its checks and edits, and its soils, without Django."""
