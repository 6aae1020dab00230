"""Which water level a log is judged by."""

from collections.abc import Sequence

from boreholes.logs.model import WaterReading

# Outside this range lie the ways of writing "no value": -99.99, 99.99, 9999 and their like.
_LOWEST_M, _HIGHEST_M = -20.0, 99.0


def is_reading(depth_m: float) -> bool:
    return _LOWEST_M < depth_m < _HIGHEST_M


def shallowest(readings: Sequence[WaterReading]) -> float | None:
    """The cautious choice. Water above the ground counts as at the surface.

    >>> shallowest([WaterReading(2.5), WaterReading(-0.3)]), shallowest([])
    (0.0, None)
    """
    return max(0.0, min(reading.depth_m for reading in readings)) if readings else None
