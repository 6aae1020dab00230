"""The management commands of the maps app."""
