"""Choosing the water level that a log is judged by."""

from collections.abc import Sequence

from boreholes.logs.model import WaterReading

# Depths outside this range are ways of writing "no value", such as -99.99, 99.99 and 9999.
_MIN_DEPTH_M = -20.0
_MAX_DEPTH_M = 99.0


def is_reading(depth_m: float) -> bool:
    """Return whether a water depth is a real reading, and not a code for "no value"."""
    return _MIN_DEPTH_M < depth_m < _MAX_DEPTH_M


def shallowest(readings: Sequence[WaterReading]) -> float | None:
    """Return the depth in metres of the shallowest reading, which is the cautious choice, or None if there is none.

    Water above the ground counts as at the surface.

    >>> shallowest([WaterReading(2.5), WaterReading(-0.3)]), shallowest([])
    (0.0, None)
    """
    if not readings:
        return None
    depth_m = min(reading.depth_m for reading in readings)
    return max(0.0, depth_m)
