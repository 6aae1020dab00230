"""Makes the tendency map (液状化発生傾向図): the ground of each class of landform.

All outlines together cut the ground into faces, and each face takes the class of the first shape over it. On a detailed
map this is much quicker than to merge and subtract the shapes class by class.
"""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import MultiPolygon
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Ints
from maps.zoning.polygons import to_multipolygon
from maps.zoning.study_area import LandformArea

_SNAP_GRID_DEGREES = 1e-8  # snapped to this grid, neighbours share their edges exactly
_NO_CLASS = 0


def tendency_areas(landforms: Sequence[LandformArea], boundary: BaseGeometry | None) -> dict[int, MultiPolygon]:
    """Return the ground of each class from 1 to 5 that has any inside the boundary. No two of them overlap.

    An earlier shape hides a later one. So do water and unclassed landforms, but they get no area of their own.
    """
    if boundary is not None:
        shapely.prepare(boundary)
        landforms = [landform for landform in landforms if boundary.intersects(landform.shape)]
    if not landforms:
        return {}

    faces = _cut_into_faces([landform.shape for landform in landforms], boundary)
    tendencies = _classify(faces, landforms)
    areas = {}
    for tendency in np.unique(tendencies[tendencies != _NO_CLASS]).tolist():
        areas[tendency] = to_multipolygon(shapely.coverage_union_all(faces[tendencies == tendency]))
    return areas


def _cut_into_faces(shapes: list[BaseGeometry], boundary: BaseGeometry | None) -> np.ndarray:
    """Return the polygons inside the boundary that no outline crosses."""
    outlines = shapely.get_parts(shapely.boundary([*shapes, boundary]))
    edges = shapely.union_all(outlines, grid_size=_SNAP_GRID_DEGREES)
    faces = shapely.get_parts(shapely.polygonize([edges]))
    if boundary is None:
        return faces
    return faces[shapely.intersects(boundary, shapely.point_on_surface(faces))]


def _classify(faces: np.ndarray, landforms: Sequence[LandformArea]) -> Ints:
    """Return for each face the class of the first landform over it, or _NO_CLASS."""
    inner_points = shapely.STRtree(shapely.point_on_surface(faces))
    tendencies = np.full(len(faces), _NO_CLASS)
    for landform in reversed(landforms):  # so that an earlier one overwrites a later one
        tendencies[inner_points.query(landform.shape, "intersects")] = landform.tendency or _NO_CLASS
    return tendencies
