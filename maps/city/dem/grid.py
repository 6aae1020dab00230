"""A rectangle of heights, as one file or one tile holds it."""

from enum import IntEnum
from typing import NamedTuple

from ekijoka.arrays import Floats

# Japan's ground lies between a quarry at about -170 m and Mount Fuji at 3,776 m.
LOWEST_M = -500.0
HIGHEST_M = 4000.0


class Product(IntEnum):
    """GSI's elevation models, the best first. The values are stored, and leave room for later models."""

    DEM1A = 10  # 1 m, by airborne laser
    DEM5A = 20  # 5 m, by airborne laser
    DEM5B = 30  # 5 m, from aerial photographs
    DEM5C = 40  # 5 m, from coarser aerial photographs
    DEM10A = 50  # 10 m, from the contours of the maps of volcanoes
    DEM10B = 60  # 10 m, from the contours of the topographic maps
    DEM = 90  # a file that does not say which it is


class Grid(NamedTuple):
    """Heights in rows from north to south, and columns from west to east. Each point lies amid its four edges."""

    height_m: Floats  # NaN where there is no value
    lat_edges: Floats  # one more than the rows
    lon_edges: Floats  # one more than the columns
    product: Product
    date: int = 0  # of the data, as YYYYMMDD; 0 if it is not known
