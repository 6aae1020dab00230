"""The 50 m cells: 1.5″ by 2.25″, five by five in the 250 m mesh of JIS X 0410.

A cell's key packs its row from the equator and its column from Greenwich.
"""

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Geod

from ekijoka.arrays import Floats, Ints

ROWS_A_DEGREE, COLUMNS_A_DEGREE = 2400, 1600
ROW_STEP = 2**20  # between the keys of two rows
_EARTH = Geod(ellps="GRS80")
_ON_THE_EDGE = 3e-6  # degrees: 0.3 m, more than a position loses when it is printed


def key_at(lat: Floats, lon: Floats) -> Ints:
    rows = np.floor(np.round(lat * ROWS_A_DEGREE, 6)).astype(np.int64)
    return rows * ROW_STEP + np.floor(np.round(lon * COLUMNS_A_DEGREE, 6)).astype(np.int64)


def keys_touching(lat: Floats, lon: Floats) -> Ints:
    """Four keys for each position, all the same unless it lies on an edge, as whole seconds often do."""
    edges = (-_ON_THE_EDGE, _ON_THE_EDGE)
    return np.stack([key_at(lat + north, lon + east) for north in edges for east in edges], axis=1)


def centres(keys: Ints) -> tuple[Floats, Floats]:
    rows, columns = np.divmod(keys, ROW_STEP)
    return (rows + 0.5) / ROWS_A_DEGREE, (columns + 0.5) / COLUMNS_A_DEGREE


def boxes(keys: Ints) -> NDArray[np.object_]:
    rows, columns = np.divmod(keys, ROW_STEP)
    west, east = columns / COLUMNS_A_DEGREE, (columns + 1) / COLUMNS_A_DEGREE
    return np.asarray(shapely.box(west, rows / ROWS_A_DEGREE, east, (rows + 1) / ROWS_A_DEGREE))


def in_space(lat: Floats, lon: Floats) -> Floats:
    """Metres from the earth's centre, so that straight lines are distances anywhere in Japan."""
    north, east = np.radians(lat), np.radians(lon)
    radius = _EARTH.a / np.sqrt(1 - _EARTH.es * np.sin(north) ** 2)
    level = radius * np.cos(north)
    return np.column_stack([level * np.cos(east), level * np.sin(east), radius * (1 - _EARTH.es) * np.sin(north)])


def square_metres_a_degree(lat: Floats) -> Floats:
    north = np.radians(lat)
    return np.asarray(math.radians(_EARTH.b) ** 2 * np.cos(north) / (1 - _EARTH.es * np.sin(north) ** 2) ** 2)


def areas_ha(keys: Ints) -> Floats:
    return square_metres_a_degree(centres(keys)[0]) / ROWS_A_DEGREE / COLUMNS_A_DEGREE / 10_000


def distinct(*keys: Ints) -> Ints:
    """In order. np.unique hashes integers, which takes several times as long as sorting these."""
    ordered = np.sort(np.concatenate([each.ravel() for each in keys]))
    return np.asarray(ordered[np.diff(ordered, prepend=-1) != 0])


def around(keys: Ints, distance_m: float) -> Ints:
    """In order, every cell that may lie within the distance of any of these, and some more."""
    if not keys.size:
        return keys
    narrowest_m = 111_000 * math.cos(math.radians(centres(keys)[0].max())) / COLUMNS_A_DEGREE
    for step, size_m in ((1, narrowest_m), (ROW_STEP, 110_000 / ROWS_A_DEGREE)):
        reach = math.ceil(distance_m / size_m + 0.5)
        keys = distinct(keys[:, None] + step * np.arange(-reach, reach + 1))
    return keys


def codes(keys: Ints) -> Ints:
    """The ten digits of the 250 m mesh, then the cell's row and column in it, from 0 in the south-west.

    >>> codes(key_at(np.array([35.658581]), np.array([139.745433])))  # Tokyo Tower, in 5339-35-99
    array([533935992102])
    """
    rows, columns = np.divmod(keys, ROW_STEP)
    columns = columns - 100 * COLUMNS_A_DEGREE
    code = rows // 1600 * 100 + columns // 1600
    for size, count in ((200, 8), (20, 10)):
        code = code * 100 + rows // size % count * 10 + columns // size % count
    for size in (10, 5):
        code = code * 10 + rows // size % 2 * 2 + columns // size % 2 + 1
    return np.asarray(code * 100 + rows % 5 * 10 + columns % 5)
