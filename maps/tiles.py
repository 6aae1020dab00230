"""The PNG tiles of a finished edition."""

from collections.abc import Callable
from functools import lru_cache
from uuid import UUID

import numpy as np

from evaluation.engine.ranks import Level
from maps.content import cells_of, ground_of
from maps.drawing import looks, painting
from maps.drawing.painting import BLANK
from maps.drawing.tile import Tile
from maps.themes import theme_of
from maps.zoning import comparison

_KEPT = 2048  # of each kind, at a few kB a tile
_DISTRICTS_FROM_ZOOM = 12
# By level, then by whether the basis is 10. Code 0 is "not assessed".
_ZONE_CODES = np.array([[list(looks.ZONES).index((level, basis)) + 1 for basis in (20, 10)] for level in Level])


@lru_cache(_KEPT)
def risk(key: UUID, tile: Tile) -> bytes:
    cells = cells_of(key)
    pixels = painting.of_cells(tile, cells.key, _ZONE_CODES[cells.level, (cells.basis == 10).astype(int)])
    with ground_of(key) as ground:
        pixels = np.where(painting.inside(tile, ground.boundary), np.maximum(pixels, 0), BLANK)
    return painting.painted(tile, pixels, [looks.NOT_ASSESSED, *looks.ZONES.values()])


@lru_cache(_KEPT)
def tendency(key: UUID, tile: Tile) -> bytes:
    with ground_of(key) as ground:
        pixels = np.where(painting.inside(tile, ground.boundary), 0, BLANK)
        for code, each in enumerate(looks.TENDENCIES, 1):
            if each in ground.tendencies:
                pixels[painting.inside(tile, ground.tendencies[each])] = code
    return painting.painted(tile, pixels, [looks.NOT_ASSESSED, *looks.TENDENCIES.values()])


@lru_cache(_KEPT)
def outline(key: UUID, tile: Tile) -> bytes:
    """Stands in for a base map."""
    with ground_of(key) as ground:
        near = ground.districts.query(tile.box(4)).tolist() if tile.zoom >= _DISTRICTS_FROM_ZOOM else []
        districts = [ground.districts.geometries[position] for position in near]
        return painting.outlines(tile, [(districts, 0.5, 110), ([ground.boundary] if ground.boundary else [], 1.5, 70)])


@lru_cache(_KEPT)
def difference(before: UUID, after: UUID, tile: Tile) -> bytes:
    keys, shifts = comparison.shifts(cells_of(before), cells_of(after))
    return painting.painted(tile, painting.of_cells(tile, keys, shifts), looks.SHIFTS)


@lru_cache(_KEPT)
def themed(key: UUID, name: str, tile: Tile) -> bytes:
    theme = theme_of(key, name)
    assert theme is not None
    keys, square = theme.cells
    # From afar the highest code is drawn, so the grades run backward; each hatched, then plain.
    codes = 2 * (len(looks.GRADES) - theme.grade) - (theme.squares.basis == 10)
    pixels = painting.of_cells(tile, keys, codes[square])
    with ground_of(key) as ground:
        pixels = np.where(painting.inside(tile, ground.boundary), np.maximum(pixels, 0), BLANK)
    both = (each for look in reversed(looks.GRADES) for each in (looks.hatched(look), look))
    return painting.painted(tile, pixels, [looks.NOT_ASSESSED, *both])


KINDS: dict[str, Callable[[UUID, Tile], bytes]] = {"risk": risk, "tendency": tendency, "outline": outline}
