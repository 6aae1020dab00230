"""Makes the tendency map (液状化発生傾向図): the landforms by class, with artificial land laid over them."""

from collections.abc import Iterable

import shapely
from shapely import MultiPolygon
from shapely.geometry.base import BaseGeometry

from maps.zoning.polygons import clip, to_multipolygon

# Shapes with their classes. A class runs from 1, the strongest tendency, to 5, or is one of the two below.
ClassedShapes = Iterable[tuple[int | None, BaseGeometry]]
_WATER = 0
_UNCLASSED = None  # the landform is not yet in the table of classes

# Where two shapes of one layer overlap, the one whose class comes first here is shown. An unclassed landform might
# be of any class, so it hides all but the strongest.
_PRECEDENCE = (1, _UNCLASSED, 2, 3, 4, 5, _WATER)
_SNAP_GRID_DEGREES = 1e-8  # snapped to this grid, neighbours share their edges exactly


def tendency_areas(
    natural: ClassedShapes, artificial: ClassedShapes, boundary: BaseGeometry | None
) -> dict[int, MultiPolygon]:
    """Return the ground of each class from 1 to 5 that has any inside the boundary. No two of them overlap.

    Water and unclassed landforms hide what lies under them, but get no area of their own.
    """
    parts_by_class = _overlay([list(artificial), list(natural)])
    areas = {}
    for tendency in sorted(parts_by_class):
        area = clip(shapely.union_all(parts_by_class[tendency]), boundary)
        if not area.is_empty:
            areas[tendency] = area
    return areas


def _overlay(layers: list[list[tuple[int | None, BaseGeometry]]]) -> dict[int, list[BaseGeometry]]:
    """Return the parts of each class that stay visible when the layers are stacked, with the first on top."""
    parts_by_class: dict[int, list[BaseGeometry]] = {}
    covered: BaseGeometry = MultiPolygon()
    for layer in layers:
        for tendency in _PRECEDENCE:
            shapes = [shape for shape_class, shape in layer if shape_class == tendency]
            if not shapes:
                continue
            area = to_multipolygon(shapely.union_all(shapes, grid_size=_SNAP_GRID_DEGREES))
            if tendency is not _UNCLASSED and tendency != _WATER:
                parts_by_class.setdefault(tendency, []).append(shapely.difference(area, covered))
            covered = shapely.union(covered, area)
    return parts_by_class
