"""Reading the city's own layers, in plain Python. docs/formats.md lists what is read."""
