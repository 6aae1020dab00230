"""Maps by 250 m or 500 m mesh. A square that holds a borehole has a value, and nothing is estimated between them."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from ekijoka.arrays import Floats, Ints
from maps.zoning import mesh

CELL_M = 50


def corner_keys(keys: Ints, size_m: int) -> Ints:
    """Return, for each cell, the key of the south-west cell of the square that holds it."""
    rows, columns = np.divmod(keys, mesh.ROW_STEP)
    cells_per_side = size_m // CELL_M
    corner_rows = rows - rows % cells_per_side
    corner_columns = columns - columns % cells_per_side
    return np.asarray(corner_rows * mesh.ROW_STEP + corner_columns)


@dataclass(frozen=True)
class Squares:
    """The mesh squares that hold a borehole. Each array has one entry for each square."""

    size_m: int  # 250 or 500
    corner: Ints  # the key of the square's south-west cell; sorted
    value: Floats
    basis: Ints
    borehole: Ints  # the position, among the boreholes given, of the one that gives the value

    @classmethod
    def from_boreholes(
        cls, lat: Floats, lon: Floats, value: Floats, severity: Floats, basis: Ints, size_m: int
    ) -> "Squares":
        """Group boreholes by square, and give each square the value of its most severe borehole.

        A tie goes to basis 20, so a borehole of basis 10 shows only where no deep one is as severe.
        """
        corners = corner_keys(mesh.key_at(lat, lon), size_m)
        most_severe_first = np.lexsort((-basis, -severity, corners))
        _, first_in_square = np.unique(corners[most_severe_first], return_index=True)
        chosen = most_severe_first[first_in_square]
        return cls(size_m=size_m, corner=corners[chosen], value=value[chosen], basis=basis[chosen], borehole=chosen)

    def find(self, lat: float, lon: float) -> int | None:
        """Return the position of the square at a place, or None if that square holds no borehole."""
        keys = mesh.key_at(np.array([lat]), np.array([lon]))
        (corner,) = corner_keys(keys, self.size_m)
        return self.find_by_corner(corner)

    def find_by_corner(self, corner: int) -> int | None:
        """Return the position of the square whose south-west cell has this key, or None if there is none."""
        position = int(np.searchsorted(self.corner, corner))
        if position < self.corner.size and self.corner[position] == corner:
            return position
        return None

    def cells(self) -> tuple[Ints, Ints]:
        """Return the sorted keys of all the squares' cells, and for each cell the position of its square."""
        steps = np.arange(self.size_m // CELL_M)
        offsets_from_corner = (steps[:, None] * mesh.ROW_STEP + steps).ravel()
        keys = (self.corner[:, None] + offsets_from_corner).ravel()
        order = np.argsort(keys)
        return keys[order], order // offsets_from_corner.size

    def codes(self) -> Ints:
        """Return each square's JIS X 0410 code, which has ten digits for 250 m and nine for 500 m."""
        dropped_digits = 2 if self.size_m == 250 else 3
        return np.asarray(mesh.codes(self.corner) // 10**dropped_digits)

    def boxes(self) -> NDArray[np.object_]:
        """Return the outline of each square, as a polygon in degrees."""
        cells_per_side = self.size_m // CELL_M
        north_east = self.corner + (cells_per_side - 1) * (mesh.ROW_STEP + 1)
        opposite_cells = shapely.union(mesh.boxes(self.corner), mesh.boxes(north_east))
        return np.asarray(shapely.envelope(opposite_cells))
