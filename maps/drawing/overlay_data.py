"""Past liquefaction and shelters as the plain data that static/js/map/overlays.js draws.

A position is [lat, lon]. A place is [lat, lon, name].
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from maps.city.overlays import PastLiquefaction, Shelter


class Detail(NamedTuple):
    """How finely shapes are given. The lengths are in degrees, of which 0.001 is about 100 m."""

    decimals: int
    tolerance: float  # by which an outline may stray
    least_size: float  # a smaller line or area could not be seen, and becomes a point


STREET = Detail(decimals=6, tolerance=0.000_005, least_size=0)
OVERVIEW = Detail(decimals=3, tolerance=0.000_5, least_size=0.003)


def describe_history(history: Sequence[PastLiquefaction], detail: Detail) -> dict[str, list[Any]]:
    """Return the `points` as places, the `lines` and `areas` as lists of positions, and places for their `names`."""
    points = set()
    lines = []
    areas = []
    names = []
    for name, shape in history:
        place = _place(shape.representative_point(), name, detail.decimals)
        west, south, east, north = shape.bounds
        if max(east - west, north - south) <= detail.least_size:
            points.add(place)
            continue
        names.append(place)
        simplified = shape.simplify(detail.tolerance)
        if isinstance(simplified, shapely.Polygon):
            areas.append([_positions(ring, detail.decimals) for ring in shapely.get_rings(simplified)])
        else:
            lines.append(_positions(simplified, detail.decimals))
    return {"points": sorted(points), "lines": lines, "areas": areas, "names": names}


def describe_shelters(shelters: Sequence[Shelter]) -> dict[str, list[Any]]:
    """Return the shelters as places."""
    return {"shelters": [_place(shelter.shape, shelter.name, STREET.decimals) for shelter in shelters]}


def _place(point: shapely.Point, name: str, decimals: int) -> tuple[float, float, str]:
    return round(point.y, decimals), round(point.x, decimals), name


def _positions(line: BaseGeometry, decimals: int) -> list[list[float]]:
    positions: list[list[float]] = np.round(shapely.get_coordinates(line)[:, ::-1], decimals).tolist()
    return positions
