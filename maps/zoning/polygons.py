"""Cells dissolved into zones."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats, Ints
from evaluation.engine.ranks import Level
from maps.zoning import mesh
from maps.zoning.cells import Cells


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
    """The keys must be in order. Their outer edges are joined in whole numbers, so no sliver is left."""

    def edges(neighbour: int, start: int, along: int) -> Ints:
        beyond = keys + neighbour
        starts = keys[keys.take(np.searchsorted(keys, beyond), mode="clip") != beyond] + start
        return np.column_stack([starts, starts + along])

    if not keys.size:
        return MultiPolygon()
    up = mesh.ROW_STEP
    rows, columns = np.divmod(np.vstack([edges(-up, 0, 1), edges(up, up, 1), edges(-1, 0, up), edges(1, 1, up)]), up)
    faces = shapely.get_parts(shapely.polygonize(np.asarray(shapely.linestrings(columns, rows))))
    column, row = shapely.get_coordinates(shapely.point_on_surface(faces)).astype(np.int64).T
    faces = shapely.simplify(
        faces[np.isin(row * up + column, keys, kind="sort", assume_unique=True)], 0, preserve_topology=False
    )
    return MultiPolygon(shapely.transform(faces, lambda xy: xy / (mesh.COLUMNS_A_DEGREE, mesh.ROWS_A_DEGREE)).tolist())


def clipped(area: BaseGeometry, boundary: BaseGeometry | None) -> MultiPolygon:
    return polygons_in(area if boundary is None else shapely.intersection(area, boundary))


def polygons_in(geometry: BaseGeometry) -> MultiPolygon:
    """Without the lines and points that an intersection or a repair leaves."""
    if isinstance(geometry, MultiPolygon):
        return geometry
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return MultiPolygon([part for part in parts if isinstance(part, Polygon) and not part.is_empty])


def hectares(areas: np.ndarray) -> Floats:
    """Of geometries in degrees that are no larger than a city. An empty one has none."""
    south, north = np.nan_to_num(shapely.bounds(areas).reshape(-1, 4)[:, 1::2]).T
    return np.asarray(shapely.area(areas) * mesh.square_metres_a_degree((south + north) / 2) / 10_000)
