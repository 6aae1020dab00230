"""Conversions between GeoDjango's geometries, which are stored, and shapely's, which are calculated with."""

from typing import Any

import shapely
from django.contrib.gis.geos import GEOSGeometry
from shapely.geometry.base import BaseGeometry

from ekijoka.positions import JGD2011


def to_geodjango(shape: BaseGeometry) -> Any:
    """Return a shape in degrees as the GeoDjango geometry of the matching class, in JGD2011."""
    return GEOSGeometry(memoryview(shape.wkb), srid=JGD2011)


def to_shapely(geometry: GEOSGeometry) -> BaseGeometry:
    """Return a GeoDjango geometry as shapely's."""
    return shapely.from_wkb(bytes(geometry.wkb))


def bounding_box(bounds: tuple[float, float, float, float]) -> Any:
    """Return west, south, east and north as a polygon, for a `bboverlaps` lookup."""
    return to_geodjango(shapely.box(*bounds))
