"""Which ground a box on the page shows, and at what scale."""

import math
from typing import NamedTuple, TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats
from maps.city.coordinate_systems import Shapes
from maps.printing.paper import Box
from maps.zoning import mesh

MM_PER_M = 1000
_CLOSEST_SCALE = 7000  # far enough away for neighbouring towns to be named, so that readers can find their way
_OVERVIEW_SCALE = 40_000
_PADDING = 5  # between the extent and the frame

Extent = tuple[float, float, float, float]  # west, south, east and north, in degrees
_ShapeOrShapes = TypeVar("_ShapeOrShapes", BaseGeometry, Shapes)


class Viewport(NamedTuple):
    """A box on the page that shows the ground around a centre, with north at the top."""

    box: Box
    centre: tuple[float, float]  # longitude and latitude
    scale: int
    mm_per_degree: tuple[float, float]  # of longitude and of latitude

    @classmethod
    def at_scale(cls, box: Box, centre: tuple[float, float], scale: int) -> "Viewport":
        """Return the viewport whose scale is true at its centre."""
        across, up = _metres_per_degree(*centre) * MM_PER_M / scale
        return cls(box, centre, scale, (float(across), float(up)))

    @classmethod
    def fitting(cls, box: Box, extent: Extent) -> "Viewport":
        """Return the viewport at the closest round scale that shows the whole extent."""
        west, south, east, north = extent
        centre = ((west + east) / 2, (south + north) / 2)
        extent_mm = np.array([east - west, north - south]) * _metres_per_degree(*centre) * MM_PER_M
        room = box.grown(-_PADDING)
        scale = max(*(extent_mm / (room.width, room.height)), _CLOSEST_SCALE)
        return cls.at_scale(box, centre, _round_scale_up(scale))

    @property
    def is_overview(self) -> bool:
        """Whether the ground is seen from too far away to find a street, so that less is drawn, and finer."""
        return self.scale > _OVERVIEW_SCALE

    @property
    def extent(self) -> Extent:
        """The ground that it shows."""
        return self.extent_of(self.box)

    def extent_of(self, box: Box) -> Extent:
        """Return the ground that any box on the page would show."""
        corners = (np.reshape(box, (2, 2)) - self.box.centre) / self.mm_per_degree + self.centre
        (west, south), (east, north) = corners.tolist()
        return west, south, east, north

    def to_page(self, shapes: _ShapeOrShapes) -> _ShapeOrShapes:
        """Return shapes that are in degrees in the page's mm."""
        return shapely.transform(shapes, lambda lon_lat: (lon_lat - self.centre) * self.mm_per_degree + self.box.centre)

    def position_of(self, point: shapely.Point) -> tuple[float, float]:
        """Return the x and y on the page of a point in degrees."""
        ((x, y),) = self.to_page(point).coords
        return x, y

    def visible_parts(self, shapes: list[BaseGeometry]) -> Shapes:
        """Return the parts of the shapes that it shows, in the page's mm, without detail too fine to print."""
        # The cut runs outside the frame, so that it does not show as an outline.
        clipped = shapely.clip_by_rect(np.array(shapes, dtype=object), *self.extent_of(self.box.grown(2)))
        parts = shapely.get_parts(clipped)
        return shapely.simplify(self.to_page(parts[~shapely.is_empty(parts)]), 0.03)


def _metres_per_degree(lon: float, lat: float) -> Floats:
    """Return the length in metres of a degree of longitude, and of a degree of latitude, at a place."""
    step = 1e-3  # degrees
    here, to_east, to_north = mesh.geocentric(np.array([lat, lat, lat + step]), np.array([lon, lon + step, lon]))
    step_lengths_m = np.linalg.norm([to_east - here, to_north - here], axis=1)
    return np.asarray(step_lengths_m * (1 / step))


def _round_scale_up(scale: float) -> int:
    """Return the closest scale of two significant digits that shows at least as much ground.

    >>> _round_scale_up(21_300), _round_scale_up(7000)
    (22000, 7000)
    """
    step: int = 10 ** (math.floor(math.log10(scale)) - 1)
    return math.ceil(scale / step) * step
