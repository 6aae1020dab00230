"""The XYZ tiles of the Web Mercator grid, and the conversion between their pixels and degrees."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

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


def tile_ranges(bounds: tuple[float, float, float, float], zoom: int) -> tuple[range, range]:
    """Return the x numbers and the y numbers of the tiles that cover the bounds: west, south, east and north.

    >>> tile_ranges((139.7, 35.6, 139.8, 35.7), 12)  # central Tokyo
    (range(3637, 3639), range(1612, 1615))
    """
    west, south, east, north = bounds
    first_tile = Tile(zoom, 0, 0)  # its pixels count from the corner of the world
    (left, right), (top, bottom) = first_tile.pixel_at(np.array([north, south]), np.array([west, east]))
    x_range = range(int(left // SIZE_PX), int(right // SIZE_PX) + 1)
    y_range = range(int(top // SIZE_PX), int(bottom // SIZE_PX) + 1)
    return x_range, y_range


def tiles_covering(area: BaseGeometry, zoom: int) -> list[Tile]:
    """Return the tiles that touch an area in degrees, row by row from the north-west."""
    x_range, y_range = tile_ranges(area.bounds, zoom)
    shapely.prepare(area)
    tiles = []
    for y in y_range:
        for x in x_range:
            tile = Tile(zoom, x, y)
            if area.intersects(tile.box()):
                tiles.append(tile)
    return tiles
