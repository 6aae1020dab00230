"""A layer beside the boundary and the boreholes, for staff to see that it lies where it should."""

import base64
import io
import math

import numpy as np
import shapely
from PIL import Image, ImageDraw
from shapely.geometry.base import BaseGeometry

from maps.city.coordinate_systems import Shapes

_SIDE_PX, _MARGIN_PX = 1200, 20
_BLUE, _GREY, _BLACK = (0, 23, 193), (150, 150, 150), (0, 0, 0)


def sketch(shapes: Shapes, boundary: BaseGeometry | None, boreholes: Shapes) -> str:
    """A PNG as a data address."""
    west, south, east, north = shapely.total_bounds([*shapes, boundary])
    squeeze = math.cos(math.radians(north))
    scale = _SIDE_PX / max((east - west) * squeeze, north - south, 1e-3)

    def pixels(shape: BaseGeometry) -> list[float]:
        moved = (shapely.get_coordinates(shape) - (west, north)) * (scale * squeeze, -scale) + _MARGIN_PX
        return list(np.ravel(moved).tolist())

    right, bottom = pixels(shapely.Point(east, south))
    image = Image.new("RGB", (round(right) + _MARGIN_PX, round(bottom) + _MARGIN_PX), "white")
    draw = ImageDraw.Draw(image)
    for drawn, colour, width in (
        (boreholes, _GREY, 3),
        ([boundary] if boundary else [], _BLACK, 4),
        (shapes, _BLUE, 1),
    ):
        for part in shapely.get_parts(drawn):
            if isinstance(part, shapely.Point):
                draw.circle(pixels(part), 4, colour)
            for ring in shapely.get_rings(part):
                draw.line(pixels(ring), colour, width)
    stored = io.BytesIO()
    image.save(stored, "PNG")
    return "data:image/png;base64," + base64.b64encode(stored.getvalue()).decode()
