"""Finds where people live, and covers it with the numbered sheets of an atlas."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from maps.printing.content import District, Geography
from maps.printing.paper import Box
from maps.printing.viewport import Extent, Viewport
from maps.zoning.polygons import Zone, hectares

FRAME = Box(left=16, bottom=29, right=326, top=266)
CORE = FRAME.grown(-4)  # the cores of the sheets abut, and the rest of a frame repeats the neighbours' ground
# A sheet is divided into squares for the index. Small letters are never taken for a level.
SQUARE_LETTERS = "abcdef"
SQUARE_ROWS = 4

_SCALES = (15_000, 20_000, 25_000, 30_000, 40_000, 60_000, 100_000)
_MAX_SHEETS = 120  # beyond this, the next scale is taken
_GRID_SHIFTS = 6  # how many positions of the grid are tried in each direction
_SPARSE_RESIDENTS_PER_HA = 1
_HAMLET_RADIUS_DEGREES = 0.005  # about 500 m
_STRAY_DEGREES = 0.5  # without a boundary, what lies this far from the map is taken for a wrong position


class AtlasSheet(NamedTuple):
    """One sheet of the atlas."""

    number: int
    row: int  # in the grid, from the north
    column: int  # from the west
    viewport: Viewport

    @property
    def core(self) -> Extent:
        """The ground that belongs to this sheet and to no other."""
        return self.viewport.extent_of(CORE)

    def square_of(self, point: shapely.Point) -> str:
        """Return the name of the square in which a point of its core lies, such as "c2"."""
        x, y = self.viewport.position_of(point)
        column = int((x - CORE.left) / CORE.width * len(SQUARE_LETTERS))
        row = int((CORE.top - y) / CORE.height * SQUARE_ROWS)
        return f"{SQUARE_LETTERS[min(column, len(SQUARE_LETTERS) - 1)]}{min(row, SQUARE_ROWS - 1) + 1}"


def plan_sheets(ground: Geography, zones: Sequence[Zone]) -> list[AtlasSheet]:
    """Return as few sheets as cover the inhabited area, numbered row by row from the north-west."""
    city = ground.boundary or shapely.box(*ground.extent).buffer(_STRAY_DEGREES)
    inhabited = _find_inhabited_area(ground, zones).intersection(city)
    if inhabited.is_empty:
        return []
    shapely.prepare(inhabited)
    shifts = list(product(np.arange(_GRID_SHIFTS) / _GRID_SHIFTS, repeat=2))
    for scale in _SCALES:
        sheets = min((_cover(inhabited, scale, shift) for shift in shifts), key=len)
        if len(sheets) <= _MAX_SHEETS:
            break
    return sheets


def _find_inhabited_area(ground: Geography, zones: Sequence[Zone]) -> BaseGeometry:
    """Return the districts that have residents, or else the ground around the towns, or else the assessed ground."""
    assessed = shapely.union_all([zone.area for zone in zones])
    inhabited_districts = [district for district in ground.districts if district.population]
    if inhabited_districts:
        return shapely.union_all([_find_settled_part(each, ground, assessed) for each in inhabited_districts])
    if ground.towns:
        return _around([town.shape for town in ground.towns], 2 * _HAMLET_RADIUS_DEGREES)
    return assessed


def _find_settled_part(district: District, ground: Geography, assessed: BaseGeometry) -> BaseGeometry:
    """Return all of a district, unless it is nearly empty, as one in the mountains is.

    Of such a one, it returns the ground around its towns and shelters, and its assessed ground. Without a town there
    is no telling where its people live, so it is kept whole.
    """
    area_ha = hectares(shapely.get_parts(district.shape)).sum()
    towns = ground.towns.touching(district.shape)
    if not towns or (district.population or 0) >= area_ha * _SPARSE_RESIDENTS_PER_HA:
        return district.shape
    places = [town.shape for town in towns] + [shelter.shape for shelter in ground.shelters.touching(district.shape)]
    around_places = _around(places, _HAMLET_RADIUS_DEGREES)
    return shapely.union(around_places.intersection(district.shape), assessed.intersection(district.shape))


def _around(points: list[shapely.Point], radius_degrees: float) -> BaseGeometry:
    return shapely.union_all(shapely.buffer(points, radius_degrees, quad_segs=2))


def _cover(area: BaseGeometry, scale: int, shift: tuple[float, float]) -> list[AtlasSheet]:
    """Return the sheets of a grid that touch the area. `shift` moves the grid from the middle, in sheets."""
    west, south, east, north = area.bounds
    middle = Viewport.at_scale(FRAME, ((west + east) / 2, (south + north) / 2), scale)
    core_west, core_south, core_east, core_north = middle.extent_of(CORE)
    width = core_east - core_west
    height = core_north - core_south
    lons = np.array(_sheet_centres(west, east, width, shift[0]))
    lats = np.array(_sheet_centres(south, north, height, shift[1]))

    sheets: list[AtlasSheet] = []
    for row, lat in enumerate(reversed(lats.tolist())):
        cores = shapely.box(lons - width / 2, lat - height / 2, lons + width / 2, lat + height / 2)
        for column in np.flatnonzero(shapely.intersects(area, cores)).tolist():
            viewport = middle._replace(centre=(float(lons[column]), lat))
            sheets.append(AtlasSheet(len(sheets) + 1, row, column, viewport))
    return sheets


def _sheet_centres(start: float, end: float, step: float, shift: float) -> list[float]:
    """Return the middles of steps that cover a range. With no shift, they overhang both ends alike.

    >>> _sheet_centres(0, 15, step=10, shift=0)
    [-7.5, 2.5, 12.5]
    """
    count = max(math.ceil((end - start) / step), 1)
    first = (start + end) / 2 - (count - 1) / 2 * step + shift * step
    return [first + position * step for position in range(-1, count)]
