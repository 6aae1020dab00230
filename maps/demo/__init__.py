"""The demo: an invented town on open sea, so that no real address gets a made-up rank."""
