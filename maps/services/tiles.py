"""The PNG tiles of a finished edition."""

from collections.abc import Callable
from functools import lru_cache
from uuid import UUID

import numpy as np

from evaluation.engine.ranks import Level
from maps.drawing import raster, styles
from maps.drawing.raster import BLANK
from maps.drawing.tile import Tile
from maps.services.edition_cache import cells_of, ground_of
from maps.services.mesh_maps import theme_of
from maps.zoning import comparison

_KEPT = 2048  # of each kind, at a few kB a tile
_DISTRICTS_FROM_ZOOM = 12
# By level, then by whether the basis is 10. Code 0 is "not assessed".
_ZONE_CODES = np.array([[list(styles.ZONES).index((level, basis)) + 1 for basis in (20, 10)] for level in Level])


@lru_cache(_KEPT)
def risk(key: UUID, tile: Tile) -> bytes:
    cells = cells_of(key)
    pixels = raster.of_cells(tile, cells.key, _ZONE_CODES[cells.level, (cells.basis == 10).astype(int)])
    with ground_of(key) as ground:
        pixels = np.where(raster.inside(tile, ground.boundary), np.maximum(pixels, 0), BLANK)
    return raster.painted(tile, pixels, [styles.NOT_ASSESSED, *styles.ZONES.values()])


@lru_cache(_KEPT)
def tendency(key: UUID, tile: Tile) -> bytes:
    with ground_of(key) as ground:
        pixels = np.where(raster.inside(tile, ground.boundary), 0, BLANK)
        for code, each in enumerate(styles.TENDENCIES, 1):
            if each in ground.tendencies:
                pixels[raster.inside(tile, ground.tendencies[each])] = code
    return raster.painted(tile, pixels, [styles.NOT_ASSESSED, *styles.TENDENCIES.values()])


@lru_cache(_KEPT)
def outline(key: UUID, tile: Tile) -> bytes:
    """Stands in for a base map."""
    with ground_of(key) as ground:
        near = ground.districts.query(tile.box(4)).tolist() if tile.zoom >= _DISTRICTS_FROM_ZOOM else []
        districts = [ground.districts.geometries[position] for position in near]
        return raster.outlines(tile, [(districts, 0.5, 110), ([ground.boundary] if ground.boundary else [], 1.5, 70)])


@lru_cache(_KEPT)
def difference(before: UUID, after: UUID, tile: Tile) -> bytes:
    keys, shifts = comparison.shifts(cells_of(before), cells_of(after))
    return raster.painted(tile, raster.of_cells(tile, keys, shifts), styles.SHIFTS)


@lru_cache(_KEPT)
def themed(key: UUID, name: str, tile: Tile) -> bytes:
    theme = theme_of(key, name)
    assert theme is not None
    keys, square = theme.cells
    # From afar the highest code is drawn, so the grades run backward; each hatched, then plain.
    codes = 2 * (len(styles.GRADES) - theme.grade) - (theme.squares.basis == 10)
    pixels = raster.of_cells(tile, keys, codes[square])
    with ground_of(key) as ground:
        pixels = np.where(raster.inside(tile, ground.boundary), np.maximum(pixels, 0), BLANK)
    both = (each for look in reversed(styles.GRADES) for each in (styles.hatched(look), look))
    return raster.painted(tile, pixels, [styles.NOT_ASSESSED, *both])


KINDS: dict[str, Callable[[UUID, Tile], bytes]] = {"risk": risk, "tendency": tendency, "outline": outline}
