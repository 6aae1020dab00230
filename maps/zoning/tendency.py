"""The tendency map: landforms by class, with artificial land laid over them."""

from collections.abc import Iterable

import shapely
from shapely import MultiPolygon
from shapely.geometry.base import BaseGeometry

from maps.zoning.polygons import clipped

Classed = Iterable[tuple[int | None, BaseGeometry]]  # None: its landform has no class yet; 0: water
_GRID = 1e-8  # degrees; neighbours then share their edges exactly


def tendency_areas(natural: Classed, artificial: Classed, boundary: BaseGeometry | None) -> dict[int, MultiPolygon]:
    """Where two of one layer overlap the stronger stands. One without a class hides the weaker four."""
    parts: dict[int, list[BaseGeometry]] = {}
    taken: BaseGeometry = MultiPolygon()
    for layer in (list(artificial), list(natural)):
        for tendency in (1, None, 2, 3, 4, 5, 0):
            if shapes := [shape for each, shape in layer if each == tendency]:
                area = clipped(shapely.union_all(shapes, grid_size=_GRID), None)
                if tendency:
                    parts.setdefault(tendency, []).append(shapely.difference(area, taken))
                taken = shapely.union(taken, area)
    areas = {tendency: clipped(shapely.union_all(parts[tendency]), boundary) for tendency in sorted(parts)}
    return {tendency: area for tendency, area in areas.items() if not area.is_empty}
