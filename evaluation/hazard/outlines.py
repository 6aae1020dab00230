"""Sources as shapes on a map."""

import math
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from evaluation.hazard.ruptures import EARTH_KM, magnitudes_of
from evaluation.hazard.sources import Magnitudes, Patch, Source

_KM_A_DEGREE = math.radians(EARTH_KM)


def _seen_from_above(patch: Patch) -> BaseGeometry:
    strike, across_km = math.radians(patch.strike), patch.width_km * math.cos(math.radians(patch.dip))
    scale = np.array([1 / math.cos(math.radians(min(abs(patch.lat), 89))), 1]) / _KM_A_DEGREE
    along = patch.length_km * np.array([math.sin(strike), math.cos(strike)]) * scale
    across = across_km * np.array([math.cos(strike), -math.sin(strike)]) * scale
    start = np.array([patch.lon, patch.lat])
    if abs(across_km) < 0.01:
        return shapely.LineString([start, start + along])
    return shapely.Polygon([start, start + along, start + along + across, start + across])


def outline(source: Source) -> BaseGeometry:
    """Planes from above; a cloud or a grid by the hull of its points."""
    patches = {patch for pattern in source.patterns for patch in pattern.patches}
    shapes = [_seen_from_above(patch) for patch in sorted(patch for patch in patches if patch.length_km)]
    if points := [(patch.lon, patch.lat) for patch in patches if not patch.length_km]:
        shapes.append(shapely.concave_hull(shapely.MultiPoint(points), 0.1))
    return shapely.transform(shapely.GeometryCollection(shapes), lambda xy: np.round(xy, 4))


def magnitude_range(source: Source) -> str:
    """In Mw."""
    ends = []
    for given in {pattern.magnitudes for pattern in source.patterns}:
        for value in (given.least, given.most or given.least):
            ends.append(float(magnitudes_of(Magnitudes(value, inland_mj=given.inland_mj))[0][0]))
    return "–".join(dict.fromkeys(f"{each:.1f}" for each in (min(ends), max(ends))))


def is_background(source: Source) -> bool:
    """A grid, or one of its cells as a row of our table."""
    first = source.patterns[0]
    return first.magnitudes.most is not None and not first.patches[0].length_km


def feature(source: Source, lines: list[str]) -> dict[str, Any]:
    properties = {"kind": source.kind.value, "background": is_background(source), "lines": lines}
    return {"type": "Feature", "properties": properties, "geometry": outline(source).__geo_interface__}
