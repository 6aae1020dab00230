"""Draws what the pages show of the map and the ground: tiles, legends and simple pictures. None of it uses Django."""
