"""Sources as they are listed, and drawn on a map."""

import math
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from evaluation.hazard.rupture_blocks import to_mw
from evaluation.hazard.ruptures import EARTH_RADIUS_KM
from evaluation.hazard.sources import Patch, Source

_KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)
_MIN_DRAWN_WIDTH_KM = 0.01
_HULL_RATIO = 0.1  # 0 follows the points most closely, and 1 is the convex hull
_COORDINATE_DECIMALS = 4


def geojson_feature(source: Source, lines: list[str]) -> dict[str, Any]:
    """Return a source as a GeoJSON feature. `lines` is the text that the map shows about it."""
    properties = {"kind": source.kind.value, "background": is_background(source), "lines": lines}
    return {"type": "Feature", "properties": properties, "geometry": outline(source).__geo_interface__}


def outline(source: Source) -> BaseGeometry:
    """Return a source's shape in longitude and latitude.

    Planes are seen from above. A cloud of points or a grid is drawn as the hull of its points.
    """
    patches: set[Patch] = set()
    for pattern in source.patterns:
        patches.update(pattern.patches)
    planes = sorted(patch for patch in patches if patch.length_km)
    points = [(patch.lon, patch.lat) for patch in patches if not patch.length_km]

    shapes = [_surface_projection(plane) for plane in planes]
    if points:
        shapes.append(shapely.concave_hull(shapely.MultiPoint(points), _HULL_RATIO))
    collection = shapely.GeometryCollection(shapes)
    return shapely.transform(collection, lambda coordinates: np.round(coordinates, _COORDINATE_DECIMALS))


def _surface_projection(plane: Patch) -> BaseGeometry:
    """Return a plane as seen from above: a polygon, or a line if the plane is vertical."""
    strike = math.radians(plane.strike)
    across_km = plane.width_km * math.cos(math.radians(plane.dip))
    cos_lat = math.cos(math.radians(min(abs(plane.lat), 89)))
    degrees_per_km = np.array([1 / cos_lat, 1]) / _KM_PER_DEGREE  # eastward and northward

    start = np.array([plane.lon, plane.lat])
    along = plane.length_km * np.array([math.sin(strike), math.cos(strike)]) * degrees_per_km
    across = across_km * np.array([math.cos(strike), -math.sin(strike)]) * degrees_per_km
    if abs(across_km) < _MIN_DRAWN_WIDTH_KM:
        return shapely.LineString([start, start + along])
    return shapely.Polygon([start, start + along, start + along + across, start + across])


def magnitude_range(source: Source) -> str:
    """Return the range of a source's Mw as text, such as "5.0–7.3", or "7.0" where both ends are the same."""
    ends = []
    for magnitudes in {pattern.magnitudes for pattern in source.patterns}:
        least_and_most = np.array([magnitudes.least, magnitudes.most or magnitudes.least])
        ends += to_mw(least_and_most, magnitudes.inland_mj).tolist()
    lowest = f"{min(ends):.1f}"
    highest = f"{max(ends):.1f}"
    if lowest == highest:
        return lowest
    return f"{lowest}–{highest}"


def is_background(source: Source) -> bool:
    """Return whether a source is background seismicity: a grid, or one of its cells as a row of our table."""
    pattern = source.patterns[0]
    has_magnitude_range = pattern.magnitudes.most is not None
    is_point = not pattern.patches[0].length_km
    return has_magnitude_range and is_point
