"""Tiles and pictures."""
