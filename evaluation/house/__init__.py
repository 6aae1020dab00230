"""The house calculator: how far a house sinks and tilts, without Django."""
