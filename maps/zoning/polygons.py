"""Dissolves cells into zones, and clips and measures polygons. All geometries are in degrees, longitude first."""

from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats, Ints
from evaluation.engine.ranks import Level
from maps.zoning import mesh
from maps.zoning.cells import Cells
from maps.zoning.support import Support


class Zone(NamedTuple):
    """All the ground of a map that has one level and one support on one basis."""

    level: Level
    basis: int
    area: MultiPolygon
    support: Support | None = Support.NEAR  # None in an edition of 0.1.0 with a range over 250 m, which mixes the two

    @property
    def hectares(self) -> float:
        """The size of the zone, in hectares."""
        return float(hectares(shapely.get_parts(self.area)).sum())


def build_zones(cells: Cells, boundary: BaseGeometry | None = None) -> list[Zone]:
    """Return a zone for each basis, level and support that has any ground inside the boundary."""
    zones = []
    for basis, (level_number, level), support in product((20, 10), enumerate(Level), Support):
        keys = cells.key[(cells.basis == basis) & (cells.level == level_number) & cells.has_support(support)]
        area = clip(_dissolve(keys), boundary)
        if not area.is_empty:
            zones.append(Zone(level, basis, area, support))
    return zones


def _dissolve(keys: Ints) -> MultiPolygon:
    """Return the union of the cells, whose keys must be sorted.

    The outlines are joined in whole rows and columns, and only then turned into degrees, so no sliver is left.
    """
    if not keys.size:
        return MultiPolygon()
    rows, columns = np.divmod(_outer_edges(keys), mesh.ROW_STEP)
    edges = np.asarray(shapely.linestrings(columns, rows))
    faces = shapely.get_parts(shapely.polygonize(edges))

    # The edges enclose the holes too. A face is kept if a point inside it lies in one of the cells.
    inner_columns, inner_rows = shapely.get_coordinates(shapely.point_on_surface(faces)).astype(np.int64).T
    is_filled = np.isin(inner_rows * mesh.ROW_STEP + inner_columns, keys, kind="sort", assume_unique=True)
    # A tolerance of zero drops only the vertices that lie along a straight edge.
    faces = shapely.simplify(faces[is_filled], 0, preserve_topology=False)

    cells_per_degree = (mesh.COLUMNS_PER_DEGREE, mesh.ROWS_PER_DEGREE)
    return MultiPolygon(shapely.transform(faces, lambda xy: xy / cells_per_degree).tolist())


def _outer_edges(keys: Ints) -> Ints:
    """Return a row for each side of a cell that has no neighbour beyond it, holding the side's two ends.

    An end is given as the key of the cell whose south-west corner it is.
    """
    east = 1
    north = mesh.ROW_STEP

    def open_sides(to_neighbour: int, to_start: int, direction: int) -> Ints:
        neighbours = keys + to_neighbour
        is_open = keys.take(np.searchsorted(keys, neighbours), mode="clip") != neighbours
        starts = keys[is_open] + to_start
        return np.column_stack([starts, starts + direction])

    south_sides = open_sides(to_neighbour=-north, to_start=0, direction=east)
    north_sides = open_sides(to_neighbour=north, to_start=north, direction=east)
    west_sides = open_sides(to_neighbour=-east, to_start=0, direction=north)
    east_sides = open_sides(to_neighbour=east, to_start=east, direction=north)
    return np.vstack([south_sides, north_sides, west_sides, east_sides])


def clip(area: BaseGeometry, boundary: BaseGeometry | None) -> MultiPolygon:
    """Return the part of the area that lies inside the boundary, or all of it if there is no boundary."""
    if boundary is None:
        return to_multipolygon(area)
    return to_multipolygon(shapely.intersection(area, boundary))


def to_multipolygon(geometry: BaseGeometry) -> MultiPolygon:
    """Return the polygons of a geometry, without the lines and points that an intersection or a repair leaves."""
    if isinstance(geometry, MultiPolygon):
        return geometry
    parts = shapely.get_parts(shapely.get_parts(geometry))  # twice, because a collection can hold a multipolygon
    return MultiPolygon([part for part in parts if isinstance(part, Polygon) and not part.is_empty])


def hectares(areas: np.ndarray) -> Floats:
    """Return the size of each geometry in hectares, which is 0 for an empty one.

    A geometry is measured at its middle latitude, so it should be no larger than a city.
    """
    _, south, _, north = np.nan_to_num(shapely.bounds(areas).reshape(-1, 4)).T
    return np.asarray(shapely.area(areas) * mesh.square_degree_m2((south + north) / 2) / mesh.M2_PER_HA)
