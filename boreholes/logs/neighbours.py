"""Comparing the water level of each borehole with those of its neighbours. These rules are ours."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from boreholes.logs.model import Log
from ekijoka.positions import Datum

_METRES_PER_DEGREE = 111_195.0  # of latitude
_MAX_NEIGHBOURS = 8

_WATER_RANGE_M = 250.0
_MIN_WATER_NEIGHBOURS = 2  # between two boreholes alone, either may be the odd one
_FAR_BELOW_M = 2.0  # more than the seasons explain


class Collar(NamedTuple):
    """As much of a log as it takes to compare it with the others. The fields are named as in Log."""

    lat: float
    lon: float
    elevation_m: float | None = None
    water_m: float | None = None
    survey: str = ""
    datum: Datum = Datum.WORLD

    @classmethod
    def from_log(cls, log: Log) -> "Collar":
        """Return the collar of a log."""
        return cls(
            lat=log.lat,
            lon=log.lon,
            elevation_m=log.elevation_m,
            water_m=log.water_m,
            survey=log.survey,
            datum=log.datum,
        )


def nearest_others(collars: Sequence[Collar], range_m: float) -> list[list[Collar]]:
    """Return for each collar the nearest others within `range_m`, at most eight and the nearest first."""
    if not collars:
        return []
    lat = np.array([collar.lat for collar in collars])
    lon = np.array([collar.lon for collar in collars])
    east_scale = math.cos(math.radians(np.median(lat)))
    places_m = np.column_stack([lat, lon * east_scale]) * _METRES_PER_DEGREE
    _, nearest = KDTree(places_m).query(places_m, k=_MAX_NEIGHBOURS + 1, distance_upper_bound=range_m)

    missing = len(collars)  # what the tree gives where it finds no more
    others = []
    for own, found in enumerate(np.asarray(nearest).tolist()):
        others.append([collars[other] for other in found if other not in (own, missing)])
    return others


def find_neighbours_water(collars: Sequence[Collar]) -> dict[int, float]:
    """Return the boreholes whose water lies more than 2 m below the level that their neighbours suggest.

    Each is given by its position in `collars`, with that level as a depth in m. It is the median over the nearest
    boreholes within 250 m that have a measured level.
    """
    positions = [position for position, collar in enumerate(collars) if collar.water_m is not None]
    measured = [collars[position] for position in positions]
    levels_m = {}
    for position, collar, others in zip(positions, measured, nearest_others(measured, _WATER_RANGE_M), strict=True):
        water_m = collar.water_m or 0.0
        if water_m <= _FAR_BELOW_M or len(others) < _MIN_WATER_NEIGHBOURS:
            continue
        level_m = round(statistics.median(_suggested_water_m(collar, other) for other in others), 2)
        if round(water_m - level_m, 6) > _FAR_BELOW_M:
            levels_m[position] = level_m
    return levels_m


def _suggested_water_m(collar: Collar, neighbour: Collar) -> float:
    """Return the depth in m at which a neighbour's water suggests that a borehole's should lie.

    It is the neighbour's own depth, and more by as much as the borehole stands higher: a hilltop does not share the
    water of the plain.
    """
    water_m = neighbour.water_m or 0.0
    if collar.elevation_m is None or neighbour.elevation_m is None:
        return water_m
    return water_m + max(collar.elevation_m - neighbour.elevation_m, 0.0)
