"""The grid of 50 m cells, each 1.5″ by 2.25″, which nest five by five in the 250 m mesh of JIS X 0410.

A cell is known by its key, which is `row * ROW_STEP + column`. Rows count north from the equator, and columns count
east from Greenwich. Positions are in degrees.
"""

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Geod
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats, Ints

ROWS_PER_DEGREE = 2400
COLUMNS_PER_DEGREE = 1600
ROW_STEP = 2**20  # the difference between a cell's key and that of its northern neighbour
M2_PER_HA = 10_000
NO_KEYS = np.zeros(0, dtype=np.int64)

_EARTH = Geod(ellps="GRS80")
_EDGE_TOLERANCE_DEGREES = 3e-6  # 0.3 m, which is more than a position loses when it is printed

# The sides of JIS X 0410's meshes, in cells.
_FIRST_MESH = 1600
_SECOND_MESH = 200
_THIRD_MESH = 20
_HALF_MESH = 10
_QUARTER_MESH = 5


def key_at(lat: Floats, lon: Floats) -> Ints:
    """Return the key of the cell at each position. A position on an edge belongs to the cell north or east of it."""
    # Rounding first keeps a floating-point error from moving a position across the edge that it lies on.
    rows = np.floor(np.round(lat * ROWS_PER_DEGREE, 6)).astype(np.int64)
    columns = np.floor(np.round(lon * COLUMNS_PER_DEGREE, 6)).astype(np.int64)
    return rows * ROW_STEP + columns


def keys_touching(lat: Floats, lon: Floats) -> Ints:
    """Return a row of four keys for each position: those of the cells that it touches.

    The four are the same unless the position lies on an edge, as one given in whole seconds often does.
    """
    offsets = (-_EDGE_TOLERANCE_DEGREES, _EDGE_TOLERANCE_DEGREES)
    keys = []
    for north in offsets:
        for east in offsets:
            keys.append(key_at(lat + north, lon + east))
    return np.stack(keys, axis=1)


def centres(keys: Ints) -> tuple[Floats, Floats]:
    """Return the latitudes and the longitudes of the cells' centres."""
    rows, columns = np.divmod(keys, ROW_STEP)
    return (rows + 0.5) / ROWS_PER_DEGREE, (columns + 0.5) / COLUMNS_PER_DEGREE


def boxes(keys: Ints) -> NDArray[np.object_]:
    """Return the outline of each cell, as a polygon in degrees."""
    rows, columns = np.divmod(keys, ROW_STEP)
    west = columns / COLUMNS_PER_DEGREE
    east = (columns + 1) / COLUMNS_PER_DEGREE
    south = rows / ROWS_PER_DEGREE
    north = (rows + 1) / ROWS_PER_DEGREE
    return np.asarray(shapely.box(west, south, east, north))


def geocentric(lat: Floats, lon: Floats) -> Floats:
    """Return a row of x, y and z for each position, in metres from the centre of the GRS80 ellipsoid.

    The straight line between two such points is their distance anywhere in Japan, so no projection has to be chosen.
    """
    lat_rad = np.radians(lat)
    lon_rad = np.radians(lon)
    prime_vertical_radius = _EARTH.a / np.sqrt(1 - _EARTH.es * np.sin(lat_rad) ** 2)
    distance_from_axis = prime_vertical_radius * np.cos(lat_rad)
    x = distance_from_axis * np.cos(lon_rad)
    y = distance_from_axis * np.sin(lon_rad)
    z = prime_vertical_radius * (1 - _EARTH.es) * np.sin(lat_rad)
    return np.column_stack([x, y, z])


def geocentric_centres(keys: Ints) -> Floats:
    """Return the geocentric coordinates of the cells' centres, in metres."""
    lat, lon = centres(keys)
    return geocentric(lat, lon)


def square_degree_m2(lat: Floats) -> Floats:
    """Return the area of one square degree at each latitude, in m²."""
    lat_rad = np.radians(lat)
    return np.asarray(math.radians(_EARTH.b) ** 2 * np.cos(lat_rad) / (1 - _EARTH.es * np.sin(lat_rad) ** 2) ** 2)


def areas_ha(keys: Ints) -> Floats:
    """Return the area of each cell, in hectares."""
    lat, _ = centres(keys)
    return square_degree_m2(lat) / ROWS_PER_DEGREE / COLUMNS_PER_DEGREE / M2_PER_HA


def unique_keys(*key_arrays: Ints) -> Ints:
    """Return the keys of all the arrays, sorted and without repeats."""
    # np.unique hashes integers, which takes several times as long as sorting these.
    ordered = np.sort(np.concatenate([keys.ravel() for keys in key_arrays]))
    is_first = np.diff(ordered, prepend=-1) != 0
    return np.asarray(ordered[is_first])


def keys_around(keys: Ints, distance_m: float) -> Ints:
    """Return the sorted keys of every cell that may lie within the distance of one of these cells.

    Each cell is grown into a rectangle, so some farther cells are returned too.
    """
    if not keys.size:
        return keys
    lat, _ = centres(keys)
    # Both sizes are slightly too small, so that no cell is missed. Cells are narrowest in the north.
    cell_width_m = 111_000 * math.cos(math.radians(lat.max())) / COLUMNS_PER_DEGREE
    cell_height_m = 110_000 / ROWS_PER_DEGREE
    for key_step, cell_size_m in ((1, cell_width_m), (ROW_STEP, cell_height_m)):
        reach = math.ceil(distance_m / cell_size_m + 0.5)
        keys = unique_keys(keys[:, None] + key_step * np.arange(-reach, reach + 1))
    return keys


def keys_with_neighbours(keys: Ints) -> Ints:
    """Return a row of nine keys for each cell: its own, and those of the cells around it."""
    steps = np.array([-1, 0, 1])
    offsets = steps[:, None] * ROW_STEP + steps
    return np.asarray(keys[:, None] + offsets.ravel())


def keys_in_bounds(west: float, south: float, east: float, north: float) -> Ints:
    """Return the sorted keys of the cells that cover a rectangle."""
    corners = key_at(np.array([south, north]), np.array([west, east]))
    (first_row, last_row), (first_column, last_column) = np.divmod(corners, ROW_STEP)
    rows = np.arange(first_row, last_row + 1)
    columns = np.arange(first_column, last_column + 1)
    return np.asarray(rows[:, None] * ROW_STEP + columns).ravel()


def keys_inside(shape: BaseGeometry) -> Ints:
    """Return the keys of the cells whose centres lie in the shape. A shape that holds no centre gets one cell."""
    keys_by_part = []
    for part in shapely.get_parts(shape):
        keys = keys_in_bounds(*part.bounds)
        lat, lon = centres(keys)
        keys_by_part.append(keys[shapely.contains_xy(part, lon, lat)])
    inside = np.concatenate(keys_by_part)
    if inside.size:
        return inside
    point = shape.representative_point()
    return key_at(np.array([point.y]), np.array([point.x]))


def keep_touching(keys: Ints, area: BaseGeometry) -> Ints:
    """Return the keys of those cells that lie wholly or partly inside the area."""
    shapely.prepare(area)
    lat, lon = centres(keys)
    inside = shapely.contains_xy(area, lon, lat)
    # Testing a whole cell is slower, so it is done only where the centre lies outside.
    outside = np.flatnonzero(~inside)
    outlines = boxes(keys[outside])
    meets = shapely.intersects(area, outlines)
    inside[outside[meets]] = ~shapely.touches(area, outlines[meets])
    return np.asarray(keys[inside])


def widen(shape: BaseGeometry, distance_m: float) -> BaseGeometry:
    """Return the ground within this many metres of a shape, which should be no larger than a city."""
    _, south, _, north = shape.bounds
    lat = (south + north) / 2
    east_m = _EARTH.line_length([0, 0.001], [lat, lat])
    north_m = _EARTH.line_length([0, 0], [lat, lat + 0.001])
    metres_per_degree = np.array([east_m, north_m]) * 1000
    in_metres = shapely.transform(shape, lambda xy: xy * metres_per_degree)
    # A detailed outline is slow to widen, and detail of a hundredth of the distance does not matter.
    widened = in_metres.simplify(distance_m / 100).buffer(distance_m)
    return shapely.transform(widened, lambda xy: xy / metres_per_degree)


def codes(keys: Ints) -> Ints:
    """Return each cell's code: the ten digits of its 250 m mesh, then its row and its column within that mesh.

    The row and the column count from 0 in the south-west.

    >>> codes(key_at(np.array([35.658581]), np.array([139.745433])))  # Tokyo Tower, in 5339-35-99
    array([533935992102])
    """
    rows, columns = np.divmod(keys, ROW_STEP)
    columns = columns - 100 * COLUMNS_PER_DEGREE  # mesh codes count from 100° E
    code = rows // _FIRST_MESH * 100 + columns // _FIRST_MESH

    # The second and third meshes each add a digit for the row and a digit for the column.
    for side, divisions in ((_SECOND_MESH, 8), (_THIRD_MESH, 10)):
        row_digit = rows // side % divisions
        column_digit = columns // side % divisions
        code = code * 100 + row_digit * 10 + column_digit

    # The half and quarter meshes each add a quadrant, from 1 in the south-west to 4 in the north-east.
    for side in (_HALF_MESH, _QUARTER_MESH):
        quadrant = rows // side % 2 * 2 + columns // side % 2 + 1
        code = code * 10 + quadrant

    return np.asarray(code * 100 + rows % _QUARTER_MESH * 10 + columns % _QUARTER_MESH)
