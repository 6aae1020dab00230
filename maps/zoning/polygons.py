"""Cells dissolved into zones."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from evaluation.engine.ragged import Floats, Ints
from evaluation.engine.ranks import Level

from . import mesh
from .cells import Cells


class Zone(NamedTuple):
    level: Level
    basis: int
    area: MultiPolygon  # in degrees, longitude first

    @property
    def hectares(self) -> float:
        return float(hectares(shapely.get_parts(self.area)).sum())


def zones_of(cells: Cells, boundary: BaseGeometry | None = None) -> list[Zone]:
    zones = []
    for basis in (20, 10):
        for position, level in enumerate(Level):
            area = dissolved(cells.key[(cells.basis == basis) & (cells.level == position)])
            if not (area := clipped(area, boundary)).is_empty:
                zones.append(Zone(level, basis, area))
    return zones


def dissolved(keys: Ints) -> MultiPolygon:
    """The keys must be in order. Runs of cells are joined in whole numbers, so no sliver is left."""
    first, last = np.diff(keys, prepend=-2) != 1, np.diff(keys, append=-2) != 1
    rows, starts = np.divmod(keys[first], mesh.ROW_STEP)
    runs = shapely.box(starts, rows, keys[last] % mesh.ROW_STEP + 1, rows + 1)
    area = shapely.simplify(shapely.union_all(runs), 0)
    return polygons_in(shapely.transform(area, lambda xy: xy / (mesh.COLUMNS_A_DEGREE, mesh.ROWS_A_DEGREE)))


def clipped(area: BaseGeometry, boundary: BaseGeometry | None) -> MultiPolygon:
    return polygons_in(area if boundary is None else shapely.intersection(area, boundary))


def polygons_in(geometry: BaseGeometry) -> MultiPolygon:
    """Without the lines and points that an intersection or a repair leaves."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return MultiPolygon([part for part in parts if isinstance(part, Polygon) and not part.is_empty])


def hectares(areas: np.ndarray) -> Floats:
    """Of geometries in degrees that are no larger than a city. An empty one has none."""
    south, north = np.nan_to_num(shapely.bounds(areas).reshape(-1, 4)[:, 1::2]).T
    return np.asarray(shapely.area(areas) * mesh.square_metres_a_degree((south + north) / 2) / 10_000)
