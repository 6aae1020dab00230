"""Helpers that every app uses. Nothing here imports Django or an app."""
