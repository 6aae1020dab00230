"""The XYZ tiles of the Web Mercator grid, and the conversion between their pixels and degrees."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ekijoka.arrays import Floats

SIZE_PX = 256


class Tile(NamedTuple):
    """One tile. Its pixels count from its north-west corner, and may lie beyond its edges.

    >>> [round(edge, 4) for edge in Tile(1, 1, 0).box().bounds]
    [0.0, 0.0, 180.0, 85.0511]
    """

    zoom: int
    x: int
    y: int

    def lon_at(self, column: ArrayLike) -> Floats:
        """Return the longitude of each column of pixels."""
        world_x = (self.x + np.divide(column, SIZE_PX)) / 2**self.zoom  # from 0 in the west to 1 in the east
        return np.asarray(world_x * 360 - 180)

    def lat_at(self, row: ArrayLike) -> Floats:
        """Return the latitude of each row of pixels."""
        world_y = (self.y + np.divide(row, SIZE_PX)) / 2**self.zoom  # from 0 in the north to 1 in the south
        mercator_y = np.pi * (1 - 2 * world_y)
        return np.asarray(np.degrees(np.arctan(np.sinh(mercator_y))))

    def pixel_at(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """Return the column and the row of each position, in pixels and not rounded."""
        mercator_y = np.arcsinh(np.tan(np.radians(lat)))
        world_x = (lon + 180) / 360
        world_y = (1 - mercator_y / np.pi) / 2
        column = (world_x * 2**self.zoom - self.x) * SIZE_PX
        row = (world_y * 2**self.zoom - self.y) * SIZE_PX
        return column, row

    def box(self, margin_px: int = 0) -> shapely.Polygon:
        """Return the tile's outline in degrees, widened by a margin on every side."""
        edges = [-margin_px, SIZE_PX + margin_px]
        west, east = self.lon_at(edges)
        north, south = self.lat_at(edges)
        return shapely.box(float(west), float(south), float(east), float(north))
