"""Between GeoDjango's geometries and shapely's."""

from typing import Any

import shapely
from django.contrib.gis.geos import GEOSGeometry
from shapely.geometry.base import BaseGeometry

from ekijoka.positions import JGD2011


def to_stored(shape: BaseGeometry) -> Any:
    """Of the GeoDjango class that matches the shape's."""
    return GEOSGeometry(memoryview(shape.wkb), srid=JGD2011)


def from_stored(geometry: GEOSGeometry) -> BaseGeometry:
    return shapely.from_wkb(bytes(geometry.wkb))


def within(bounds: tuple[float, float, float, float]) -> Any:
    """For a `position__bboverlaps` lookup: west, south, east, north."""
    return to_stored(shapely.box(*bounds))
