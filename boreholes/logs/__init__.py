"""Borehole logs and their readers, in plain Python."""
