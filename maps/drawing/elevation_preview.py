"""Draws the city's elevation under its boundary, so that staff can see where it lies and what it leaves blank."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats
from maps.drawing.layer_preview import BOUNDARY_COLOUR, Preview
from maps.drawing.styles import Colour
from maps.zoning import mesh
from maps.zoning.elevation import Elevation


class Band(NamedTuple):
    """The heights from one level up to the next band's, and their colour."""

    from_m: float
    colour: Colour


# The bands are narrow on the lowland, where a few metres matter. They darken with height, and leave white for a blank.
BANDS = (
    Band(-np.inf, (253, 231, 37)),
    Band(2, (181, 222, 43)),
    Band(5, (110, 206, 88)),
    Band(10, (53, 183, 121)),
    Band(20, (31, 158, 137)),
    Band(50, (38, 130, 142)),
    Band(100, (49, 104, 142)),
    Band(300, (82, 90, 160)),
    Band(1000, (110, 70, 150)),
)
_BLANK_COLOUR = (255, 255, 255)
_MARGIN_DEGREES = 0.01


def draw_elevation(elevation: Elevation, boundary: BaseGeometry | None) -> str:
    """Return a PNG of the heights as a data URL. It is framed on the city, or on all the data if none lies there."""
    preview = Preview(*_choose_frame(elevation, boundary))

    def colours_at(lat: Floats, lon: Floats) -> np.ndarray:
        height_m = elevation.at(mesh.key_at(lat, lon))
        band_numbers = np.digitize(height_m, [band.from_m for band in BANDS[1:]])
        colours = np.array([band.colour for band in BANDS], dtype=np.uint8)[band_numbers]
        colours[np.isnan(height_m)] = _BLANK_COLOUR
        return colours

    preview.paint(colours_at)
    if boundary:
        preview.draw(boundary, BOUNDARY_COLOUR, line_width=4)
    return preview.to_data_url()


def _choose_frame(elevation: Elevation, boundary: BaseGeometry | None) -> tuple[float, float, float, float]:
    lat, lon = mesh.centres(elevation.key)
    extent = shapely.box(lon.min(), lat.min(), lon.max(), lat.max())
    shown = [boundary]
    if boundary is None or not boundary.intersects(extent):
        shown.append(extent)
    west, south, east, north = shapely.total_bounds(shown).tolist()
    return west - _MARGIN_DEGREES, south - _MARGIN_DEGREES, east + _MARGIN_DEGREES, north + _MARGIN_DEGREES
