"""PNG tiles, in numpy and Pillow."""
