"""Uploads of survey data, and the boreholes that are read from them."""
