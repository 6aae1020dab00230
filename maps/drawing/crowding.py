"""Chooses which points a map draws where they crowd, so that tiles stay small and the zones stay visible."""

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints
from maps.drawing.tile import SIZE_PX, Tile

FINEST_GRID_PX = 4  # marks that are closer than this hide each other anyway
_GRIDS_FROM_AFAR_PX = (8, 12, 16, 24)
_MAX_MARKS_IN_TILE = 200
_CLOSE_ZOOM = 15
_GRID_ROWS = 2**30  # more than a grid has at any zoom, so that a column and a row fit in one integer


def choose_shown(lat: Floats, lon: Floats, is_basis_10: Flags, zoom: int) -> Flags:
    """Return whether each point is drawn at a zoom. The points must be in order, the most severe first.

    Each square of a grid keeps its first point of each basis. The grid is the finest that leaves no tile too crowded,
    and is the same all over the map, so that no tile's edge shows.
    """
    x, y = Tile(zoom, 0, 0).pixel_at(lat, lon)
    tiles = _square_at(x, y, SIZE_PX)
    grids_px = (FINEST_GRID_PX,) if zoom >= _CLOSE_ZOOM else _GRIDS_FROM_AFAR_PX
    for grid_px in grids_px:
        _, kept = np.unique(_square_at(x, y, grid_px) * 2 + is_basis_10, return_index=True)
        _, marks_in_tiles = np.unique(tiles[kept], return_counts=True)
        if marks_in_tiles.max(initial=0) <= _MAX_MARKS_IN_TILE:
            break
    is_shown = np.zeros(lat.size, bool)
    is_shown[kept] = True
    return is_shown


def _square_at(x: Floats, y: Floats, side_px: int) -> Ints:
    """Return the number of the square of a grid that each pixel lies in."""
    return (x // side_px).astype(np.int64) * _GRID_ROWS + (y // side_px).astype(np.int64)
