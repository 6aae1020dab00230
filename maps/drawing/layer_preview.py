"""Draws a city layer over the boundary and the boreholes, so that staff can see whether it lies where it should."""

import base64
import io
import math
from collections.abc import Callable

import numpy as np
import shapely
from PIL import Image, ImageDraw
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats
from maps.city.city_limits import surroundings
from maps.city.coordinate_systems import Shapes
from maps.drawing.styles import Colour

_LONGER_SIDE_PX = 1200
_MARGIN_PX = 20
_POINT_RADIUS_PX = 4
_MIN_EXTENT_DEGREES = 1e-3  # gives a layer of a single point a scale

_LAYER_COLOUR = (0, 23, 193)
_BOREHOLE_COLOUR = (150, 150, 150)
BOUNDARY_COLOUR = (0, 0, 0)


class Preview:
    """An image that just holds the given bounds, which are in degrees."""

    def __init__(self, west: float, south: float, east: float, north: float) -> None:
        lon_to_lat_ratio = math.cos(math.radians(north))  # a degree of longitude is shorter by this much
        extent = max((east - west) * lon_to_lat_ratio, north - south, _MIN_EXTENT_DEGREES)
        px_per_degree_north = _LONGER_SIDE_PX / extent
        self._top_left = (west, north)
        self._px_per_degree = (px_per_degree_north * lon_to_lat_ratio, -px_per_degree_north)

        right, bottom = self._to_pixels(shapely.Point(east, south))
        self._image = Image.new("RGB", (round(right) + _MARGIN_PX, round(bottom) + _MARGIN_PX), "white")

    def _to_pixels(self, shape: BaseGeometry) -> list[float]:
        """Return the x and the y of each vertex, in one flat list."""
        pixels = (shapely.get_coordinates(shape) - self._top_left) * self._px_per_degree + _MARGIN_PX
        return list(np.ravel(pixels).tolist())

    def draw(self, shapes: Shapes | BaseGeometry, colour: Colour, line_width: int) -> None:
        """Draw points as dots, lines as they are, and areas as outlines."""
        draw = ImageDraw.Draw(self._image)
        # Twice, because a collection can hold shapes of several parts.
        for part in shapely.get_parts(shapely.get_parts(shapes)):
            if isinstance(part, shapely.Point):
                draw.circle(self._to_pixels(part), _POINT_RADIUS_PX, colour)
            elif isinstance(part, shapely.LineString):
                draw.line(self._to_pixels(part), colour, line_width)
            else:
                for ring in shapely.get_rings(part):
                    draw.line(self._to_pixels(ring), colour, line_width)

    def paint(self, colours_at: Callable[[Floats, Floats], np.ndarray]) -> None:
        """Fill the image with the RGB bytes that a function gives for a column of latitudes and a row of longitudes."""
        west, north = self._top_left
        px_per_degree_east, px_per_degree_north = self._px_per_degree
        lon = west + (np.arange(self._image.width) + 0.5 - _MARGIN_PX) / px_per_degree_east
        lat = north + (np.arange(self._image.height) + 0.5 - _MARGIN_PX) / px_per_degree_north
        self._image = Image.fromarray(colours_at(lat[:, None], lon[None, :]))

    def to_data_url(self) -> str:
        """Return the image as a PNG in a data URL."""
        buffer = io.BytesIO()
        self._image.save(buffer, "PNG")
        return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


def draw_preview(shapes: Shapes, boundary: BaseGeometry | None, boreholes: Shapes) -> str:
    """Return a PNG of the layer's shapes as a data URL. Its frame leaves out shapes far from the boundary."""
    frame = shapely.box(*shapely.total_bounds([*shapes, boundary]))
    if boundary:
        preview = Preview(*frame.intersection(surroundings(boundary)).bounds)
    else:
        preview = Preview(*frame.bounds)
    preview.draw(boreholes, _BOREHOLE_COLOUR, line_width=3)
    if boundary:
        preview.draw(boundary, BOUNDARY_COLOUR, line_width=4)
    preview.draw(shapes, _LAYER_COLOUR, line_width=1)
    return preview.to_data_url()
