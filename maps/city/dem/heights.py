"""Reduces grids of heights to the median height of each of the map's cells.

Each grid is reduced on its own to a small table, so that only one is ever in memory. `combine` then makes one table of
them all, which does not depend on their order.
"""

import io
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ekijoka.arrays import Flags, Ints
from ekijoka.problems import InputError
from maps.city.dem.grid import Grid, Product
from maps.zoning import mesh
from maps.zoning.elevation import Elevation

# A row of a table. These names are stored with the table.
ROW = np.dtype(
    [
        ("key", np.int64),  # of the cell
        ("height_m", np.float32),
        ("share", np.float32),  # of the cell's area that the height stands for
        ("product", np.uint8),
        ("date", np.int32),
        ("is_point", np.bool_),  # it is a single point of a cell that the grid's edge cuts, and not yet a median
    ]
)
HeightTable = NDArray[np.void]

# A product speaks for a cell if it has values in this share of it. Beside a river, a laser survey of the bank is
# better than the contours of the whole cell.
_ENOUGH_SHARE = 0.25
_MAX_ROWS = 12_000_000  # some 30,000 km² of one product, in 260 MB
_EDGE_TOLERANCE_CELLS = 1e-6
_DECIMALS = 3  # of a height in metres; the rest is the noise of its storage


def reduce_grid(grid: Grid) -> HeightTable:
    """Return a row for each cell that lies wholly in the grid, and one for each point in a cell that its edge cuts."""
    lat = (grid.lat_edges[:-1] + grid.lat_edges[1:]) / 2
    lon = (grid.lon_edges[:-1] + grid.lon_edges[1:]) / 2
    keys = mesh.key_at(lat[:, None], lon[None, :])
    height_in_cells = (grid.lat_edges[0] - grid.lat_edges[1]) * mesh.ROWS_PER_DEGREE
    width_in_cells = (grid.lon_edges[1] - grid.lon_edges[0]) * mesh.COLUMNS_PER_DEGREE

    has_value = ~np.isnan(grid.height_m)
    points = np.zeros(np.count_nonzero(has_value), ROW)
    points["key"] = keys[has_value]
    points["height_m"] = grid.height_m[has_value]
    points["share"] = height_in_cells * width_in_cells
    points["product"] = grid.product
    points["date"] = grid.date
    points["is_point"] = True

    is_cut = _is_cut(points["key"], grid)
    return np.concatenate([_take_medians(points[~is_cut]), points[is_cut]])


def _is_cut(keys: Ints, grid: Grid) -> Flags:
    """Return whether each cell reaches beyond the grid."""
    rows, columns = np.divmod(keys, mesh.ROW_STEP)
    north, south = grid.lat_edges[[0, -1]] * mesh.ROWS_PER_DEGREE
    west, east = grid.lon_edges[[0, -1]] * mesh.COLUMNS_PER_DEGREE
    beyond_rows = (rows < south - _EDGE_TOLERANCE_CELLS) | (rows + 1 > north + _EDGE_TOLERANCE_CELLS)
    beyond_columns = (columns < west - _EDGE_TOLERANCE_CELLS) | (columns + 1 > east + _EDGE_TOLERANCE_CELLS)
    return np.asarray(beyond_rows | beyond_columns)


def _take_medians(points: HeightTable) -> HeightTable:
    """Return a row for each cell and product, with the median of its points."""
    if not points.size:
        return points
    points = points.take(np.lexsort((points["height_m"], points["product"], points["key"])))
    is_first = _differs_from_previous(points["key"]) | _differs_from_previous(points["product"])
    starts = np.flatnonzero(is_first)
    counts = np.diff(starts, append=points.size)

    medians = points.take(starts)
    lower_middle_m = points["height_m"][starts + (counts - 1) // 2]
    upper_middle_m = points["height_m"][starts + counts // 2]
    medians["height_m"] = (lower_middle_m + upper_middle_m) / 2
    medians["share"] = np.add.reduceat(points["share"], starts, dtype=np.float64)
    medians["date"] = np.maximum.reduceat(points["date"], starts)
    medians["is_point"] = False
    return medians


def _differs_from_previous(values: np.ndarray) -> Flags:
    differs = np.ones(values.size, dtype=bool)
    differs[1:] = values[1:] != values[:-1]
    return differs


def combine(tables: Iterable[HeightTable]) -> HeightTable:
    """Return one row for each cell of the tables, sorted by key, or raise InputError if they are too large.

    A cell takes the best product that has values in a quarter of it, and of that product the newest data. If none has
    that much, it takes the one that has most.
    """
    rows = _concatenate(tables)
    is_point = rows["is_point"]
    rows = np.concatenate([rows[~is_point], _take_medians(rows[is_point])])

    lacking_share = np.maximum(_ENOUGH_SHARE - rows["share"], 0)
    # The share and the height only break ties, so that the order of the tables never does.
    criteria = [rows["key"], lacking_share, rows["product"], -rows["date"], -rows["share"], rows["height_m"]]
    rows = rows.take(np.lexsort(criteria[::-1]))
    return rows[_differs_from_previous(rows["key"])]


def _concatenate(tables: Iterable[HeightTable]) -> HeightTable:
    gathered = [np.zeros(0, ROW)]
    row_count = 0
    for table in tables:
        row_count += table.size
        if row_count > _MAX_ROWS:
            raise InputError(
                "標高データの範囲が広すぎます。市域とその周辺のファイルだけを選んでください。",
                "The elevation covers too wide an area. Choose only the files of the city and its surroundings.",
            )
        gathered.append(table)
    return np.concatenate(gathered)


def to_elevation(table: HeightTable) -> Elevation:
    """Return the heights of a combined table, as zoning reads them."""
    return Elevation(key=table["key"].copy(), height_m=table["height_m"].astype(np.float64).round(_DECIMALS))


def list_products(table: HeightTable) -> list[str]:
    """Return the names of the products in a table, the best first."""
    return [Product(value).name for value in np.unique(table["product"]).tolist()]


def to_bytes(table: HeightTable) -> bytes:
    """Return the table as an .npz file."""
    buffer = io.BytesIO()
    np.savez_compressed(buffer, table=table)
    return buffer.getvalue()


def from_bytes(stored: bytes | memoryview) -> HeightTable:
    """Return the table that `to_bytes` stored."""
    with np.load(io.BytesIO(stored)) as arrays:
        table: HeightTable = arrays["table"]
    return table
