"""An XYZ tile of the Web Mercator grid."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ekijoka.arrays import Floats

SIZE_PX = 256


class Tile(NamedTuple):
    """
    >>> [round(edge, 4) for edge in Tile(1, 1, 0).box().bounds]
    [0.0, 0.0, 180.0, 85.0511]
    """

    zoom: int
    x: int
    y: int

    def lon_at(self, column: ArrayLike) -> Floats:
        """Pixels count from the tile's north-west corner, and may lie beyond it."""
        return np.asarray((self.x + np.divide(column, SIZE_PX)) / 2**self.zoom * 360 - 180)

    def lat_at(self, row: ArrayLike) -> Floats:
        down = (self.y + np.divide(row, SIZE_PX)) / 2**self.zoom
        return np.asarray(np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * down)))))

    def pixel_of(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """Column and row."""
        down = (1 - np.arcsinh(np.tan(np.radians(lat))) / np.pi) / 2
        return ((lon + 180) / 360 * 2**self.zoom - self.x) * SIZE_PX, (down * 2**self.zoom - self.y) * SIZE_PX

    def box(self, margin_px: int = 0) -> shapely.Polygon:
        edges = [-margin_px, SIZE_PX + margin_px]
        (west, east), (north, south) = self.lon_at(edges), self.lat_at(edges)
        return shapely.box(float(west), float(south), float(east), float(north))
