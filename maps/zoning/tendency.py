"""Makes the tendency map (液状化発生傾向図): the ground of each class of landform."""

from collections.abc import Sequence
from itertools import groupby

import shapely
from shapely import MultiPolygon
from shapely.geometry.base import BaseGeometry

from maps.zoning.polygons import clip, to_multipolygon
from maps.zoning.study_area import LandformArea

_SNAP_GRID_DEGREES = 1e-8  # snapped to this grid, neighbours share their edges exactly


def tendency_areas(landforms: Sequence[LandformArea], boundary: BaseGeometry | None) -> dict[int, MultiPolygon]:
    """Return the ground of each class from 1 to 5 that has any inside the boundary. No two of them overlap.

    An earlier shape hides a later one. So do water and unclassed landforms, but they get no area of their own.
    """
    parts_by_class = _overlay(landforms)
    areas = {}
    for tendency in sorted(parts_by_class):
        area = clip(shapely.union_all(parts_by_class[tendency]), boundary)
        if not area.is_empty:
            areas[tendency] = area
    return areas


def _overlay(landforms: Sequence[LandformArea]) -> dict[int, list[BaseGeometry]]:
    """Return the parts of each class that stay visible when the shapes are stacked, with the first on top."""
    parts_by_class: dict[int, list[BaseGeometry]] = {}
    covered: BaseGeometry = MultiPolygon()
    for tendency, alike in groupby(landforms, key=lambda landform: landform.tendency):
        shapes = [landform.shape for landform in alike]
        area = to_multipolygon(shapely.union_all(shapes, grid_size=_SNAP_GRID_DEGREES))
        if tendency is not None:
            parts_by_class.setdefault(tendency, []).append(shapely.difference(area, covered))
        covered = shapely.union(covered, area)
    return parts_by_class
