"""The demo: an invented town on the open sea, so that no real address gets a made-up rank.

Its data are made as the files that a city would bring, and `loading` takes them in through the real importers.
"""
