"""A value for each 250 m or 500 m mesh that holds a borehole. Nothing is estimated between them."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from ekijoka.arrays import Floats, Ints
from maps.zoning import mesh

CELL_M = 50


def corner_of(keys: Ints, size_m: int) -> Ints:
    """The key of the south-west cell of each cell's mesh."""
    rows, columns = np.divmod(keys, mesh.ROW_STEP)
    side = size_m // CELL_M
    return np.asarray((rows - rows % side) * mesh.ROW_STEP + columns - columns % side)


@dataclass(frozen=True)
class Squares:
    size_m: int
    corner: Ints  # in order
    value: Floats
    basis: Ints
    borehole: Ints  # the position of the one that gives the value

    @classmethod
    def of(cls, lat: Floats, lon: Floats, value: Floats, severity: Floats, basis: Ints, size_m: int) -> "Squares":
        """Each takes its most severe borehole, so one of basis 10 shows only where no deep one is as severe."""
        corners = corner_of(mesh.key_at(lat, lon), size_m)
        order = np.lexsort((-basis, -severity, corners))
        chosen = order[np.unique(corners[order], return_index=True)[1]]
        return cls(size_m, corners[chosen], value[chosen], basis[chosen], chosen)

    def find(self, lat: float, lon: float) -> int | None:
        return self.with_corner(corner_of(mesh.key_at(np.array([lat]), np.array([lon])), self.size_m)[0])

    def with_corner(self, corner: int) -> int | None:
        at = int(np.searchsorted(self.corner, corner))
        return at if at < self.corner.size and self.corner[at] == corner else None

    def cells(self) -> tuple[Ints, Ints]:
        """The keys of their cells in order, and the position of each one's square."""
        steps = np.arange(self.size_m // CELL_M)
        keys = (self.corner[:, None] + (steps[:, None] * mesh.ROW_STEP + steps).ravel()).ravel()
        order = np.argsort(keys)
        return keys[order], order // steps.size**2

    def codes(self) -> Ints:
        return mesh.codes(self.corner) // (100 if self.size_m == 250 else 1000)

    def boxes(self) -> NDArray[np.object_]:
        far = self.corner + (self.size_m // CELL_M - 1) * (mesh.ROW_STEP + 1)
        return np.asarray(shapely.envelope(shapely.union(mesh.boxes(self.corner), mesh.boxes(far))))
