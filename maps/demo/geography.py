"""The shape of the demo town and its landforms, in metres east and north of its south-west corner."""

import math
from enum import StrEnum
from functools import cache
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon, box
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats, OneOrMany

# The south-west corner lies in the Enshū Sea, some 40 km from the nearest shore.
ORIGIN_LAT = 34.25
ORIGIN_LON = 137.70
_METRES_PER_DEGREE_NORTH = 111_000.0
_METRES_PER_DEGREE_EAST = _METRES_PER_DEGREE_NORTH * math.cos(math.radians(ORIGIN_LAT))

_SOUTH_SHORE = [(0, 900), (700, 620), (1700, 700), (2900, 640), (3900, 820)]
_OTHER_SHORES = [(4300, 1500), (4000, 2300), (3100, 2750), (2000, 2950), (900, 2850), (150, 2400), (-120, 1600)]
_TERRACE_OUTLINE = [(-400, 1150), (700, 1400), (1350, 2050), (1500, 3300), (-400, 3300)]


class Landform(StrEnum):
    """The landforms that the town has."""

    RECLAIMED = "reclaimed"
    OLD_RIVER = "old_river"
    LEVEE = "levee"
    MARSH = "marsh"
    SAND_BAR = "sand_bar"
    TERRACE = "terrace"


def to_lon_lat(east_m: OneOrMany, north_m: OneOrMany) -> tuple[OneOrMany, OneOrMany]:
    """Return the longitude and the latitude of a place in the town, or of arrays of places."""
    lon = ORIGIN_LON + east_m / _METRES_PER_DEGREE_EAST
    lat = ORIGIN_LAT + north_m / _METRES_PER_DEGREE_NORTH
    return lon, lat


def to_east_north(lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
    """Return the town's metres east and north of each position."""
    return (lon - ORIGIN_LON) * _METRES_PER_DEGREE_EAST, (lat - ORIGIN_LAT) * _METRES_PER_DEGREE_NORTH


@cache
def landforms() -> dict[Landform, BaseGeometry]:
    """Return the area of each landform, in metres. Together they cover the land, and no two overlap."""
    # Shrinking the outline and growing it again rounds its corners.
    island = Polygon(_SOUTH_SHORE + _OTHER_SHORES).buffer(-300).buffer(300)
    quays = shapely.union_all([box(1150, 180, 2250, 800), box(2380, 20, 3450, 800)])
    river = LineString([(2250 + 330 * math.sin(north_m / 270), north_m) for north_m in range(600, 3100, 40)])

    # Where these overlap, the one that is listed first gets the ground.
    outlines = {
        Landform.RECLAIMED: quays.difference(island),
        Landform.OLD_RIVER: river.buffer(110),
        Landform.LEVEE: river.buffer(300),
        Landform.TERRACE: Polygon(_TERRACE_OUTLINE).buffer(80),
        Landform.SAND_BAR: LineString(_SOUTH_SHORE).buffer(420),
        Landform.MARSH: island,
    }
    covered: BaseGeometry = Polygon()
    areas = {}
    for landform, outline in outlines.items():
        on_land = outline if landform is Landform.RECLAIMED else outline.intersection(island)
        areas[landform] = shapely.difference(on_land, covered)
        covered = shapely.union(covered, on_land)
    return areas


def land() -> BaseGeometry:
    """Return the whole town as one area, in metres."""
    # The small buffer closes any hairline gaps between the landforms.
    return shapely.union_all(list(landforms().values())).buffer(0.5).simplify(1)


def in_degrees(area: BaseGeometry) -> BaseGeometry:
    """Return a shape that is in the town's metres in degrees, to six decimals."""

    def convert(points_m: Floats) -> Floats:
        east_m, north_m = points_m.T
        return np.round(np.column_stack(to_lon_lat(east_m, north_m)), 6)

    return shapely.transform(area, convert)


def land_geojson() -> dict[str, Any]:
    """Return the land as a GeoJSON geometry. It stands in for a base map, which shows only sea here."""
    return dict(in_degrees(land()).__geo_interface__)
