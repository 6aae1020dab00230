"""The log of a borehole, with its checks, its edits and its soil classes. Nothing here imports Django."""
