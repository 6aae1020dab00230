"""Measurements, each beside its baseline. Run them from the checkout: `python -m benchmarks.NAME`."""
