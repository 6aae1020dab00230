"""The town's landforms, in metres east and north of its south-west corner."""

import math
from enum import StrEnum
from functools import cache
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon, box
from shapely.geometry.base import BaseGeometry

# In the Enshū Sea, some 40 km off the nearest shore.
ORIGIN_LAT, ORIGIN_LON = 34.25, 137.70
_METRES_A_DEGREE = 111_000.0


class Landform(StrEnum):
    RECLAIMED = "reclaimed"
    OLD_RIVER = "old_river"
    LEVEE = "levee"
    MARSH = "marsh"
    SAND_BAR = "sand_bar"
    TERRACE = "terrace"


def to_degrees(east_m: Any, north_m: Any) -> tuple[Any, Any]:
    """Longitude and latitude, of numbers or arrays."""
    east_degree = _METRES_A_DEGREE * math.cos(math.radians(ORIGIN_LAT))
    return ORIGIN_LON + east_m / east_degree, ORIGIN_LAT + north_m / _METRES_A_DEGREE


@cache
def landforms() -> dict[Landform, BaseGeometry]:
    shore = [(0, 900), (700, 620), (1700, 700), (2900, 640), (3900, 820), (4300, 1500), (4000, 2300),
             (3100, 2750), (2000, 2950), (900, 2850), (150, 2400), (-120, 1600)]  # fmt: skip
    island = Polygon(shore).buffer(-300).buffer(300)
    quays = shapely.union_all([box(1150, 180, 2250, 800), box(2380, 20, 3450, 800)])
    course = LineString([(2250 + 330 * math.sin(north / 270), north) for north in range(600, 3100, 40)])
    in_order = {
        Landform.RECLAIMED: quays.difference(island),
        Landform.OLD_RIVER: course.buffer(110),
        Landform.LEVEE: course.buffer(300),
        Landform.TERRACE: Polygon([(-400, 1150), (700, 1400), (1350, 2050), (1500, 3300), (-400, 3300)]).buffer(80),
        Landform.SAND_BAR: LineString(shore[:5]).buffer(420),
        Landform.MARSH: island,
    }
    taken: BaseGeometry = Polygon()
    areas = {}
    for landform, area in in_order.items():
        on_land = area if landform is Landform.RECLAIMED else area.intersection(island)
        areas[landform] = shapely.difference(on_land, taken)
        taken = shapely.union(taken, on_land)
    return areas


def land() -> BaseGeometry:
    return shapely.union_all(list(landforms().values())).buffer(0.5).simplify(1)


def in_degrees(area: BaseGeometry) -> BaseGeometry:
    return shapely.transform(area, lambda xy: np.round(np.column_stack(to_degrees(*xy.T)), 6))


def backdrop() -> dict[str, Any]:
    """The land as GeoJSON, to stand in for a base map."""
    return dict(in_degrees(land()).__geo_interface__)
