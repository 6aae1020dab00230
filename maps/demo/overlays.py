"""The demo town's invented past liquefaction, shelters, roads, railway and river, in the town's metres."""

from typing import NamedTuple

import shapely
from shapely import LineString, Point
from shapely.geometry.base import BaseGeometry

from maps.city.overlays import PastLiquefaction, Road, RoadKind
from maps.demo.geography import land

_BLOCK_M = 200  # between two streets
_TOWN_WIDTH_M = 4400
_TOWN_HEIGHT_M = 3000
_RIVER_HALF_WIDTH_M = 20


class ListedPlace(NamedTuple):
    """A row of the town's list of evacuation sites."""

    name: str
    east_m: int
    north_m: int
    is_for_earthquakes: bool = True


HISTORY = [
    PastLiquefaction("架空沖地震", shapely.Polygon([(2600, 120), (3050, 90), (3120, 330), (2680, 400)])),
    PastLiquefaction("架空沖地震", LineString([(2420, 1760), (2500, 1900), (2570, 2050)])),
    PastLiquefaction("架空沖地震", Point(1480, 380)),
    PastLiquefaction("架空湾地震", Point(1930, 1290)),
    PastLiquefaction("架空湾地震", Point(3480, 1720)),
]

SHELTERS = [
    ListedPlace("西浜小学校", east_m=720, north_m=1080),
    ListedPlace("本町中央公園", east_m=1480, north_m=1480),
    ListedPlace("高台中学校", east_m=680, north_m=2120),
    ListedPlace("中島小学校", east_m=1880, north_m=2280),
    ListedPlace("東浜運動広場", east_m=3480, north_m=1280),
    ListedPlace("新田公園", east_m=3120, north_m=2120),
    ListedPlace("港町会館", east_m=1880, north_m=520, is_for_earthquakes=False),
]

RAILWAY = LineString([(20, 1330), (1100, 1130), (2600, 1090), (3500, 1450), (4080, 1900)])

_MAIN_ROADS = [
    LineString([(-200, 1600), (_TOWN_WIDTH_M, 1600)]),
    LineString([(1600, 0), (1600, _TOWN_HEIGHT_M)]),
    LineString([(3200, 0), (3200, _TOWN_HEIGHT_M)]),
]
_RIVER = LineString([(2750, 3000), (2880, 2300), (2820, 1600), (2700, 1000), (2315, 800), (2315, 500)])


def build_roads() -> list[Road]:
    """Return a grid of streets over the land, and three main roads."""
    streets = []
    for east_m in range(0, _TOWN_WIDTH_M, _BLOCK_M):
        streets.append(LineString([(east_m, 0), (east_m, _TOWN_HEIGHT_M)]))
    for north_m in range(0, _TOWN_HEIGHT_M, _BLOCK_M):
        streets.append(LineString([(-_BLOCK_M, north_m), (_TOWN_WIDTH_M, north_m)]))

    town = land()
    roads = []
    for line in streets:
        kind = RoadKind.MAIN_ROAD if line in _MAIN_ROADS else RoadKind.ROAD
        if line.intersects(town):
            roads.append(Road(kind, line.intersection(town)))
    return roads


def build_rivers() -> BaseGeometry:
    """Return the area of the river, which has left its old channel."""
    return _RIVER.buffer(_RIVER_HALF_WIDTH_M, quad_segs=2).intersection(land())
