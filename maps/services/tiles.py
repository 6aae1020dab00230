"""The PNG tiles of a finished edition, by a layer's key. Each process keeps the latest ones in memory.

A tile is drawn as an array of codes, each an index into a list of styles. Code 0 is "not assessed", and BLANK is clear.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import product
from uuid import UUID

import numpy as np

from ekijoka.arrays import Ints
from evaluation.engine.ranks import Level
from maps.drawing import raster, styles
from maps.drawing.raster import BLANK
from maps.drawing.tile import Tile
from maps.services.edition_cache import get_cells, locked_shapes
from maps.services.mesh_maps import get_mesh_map
from maps.zoning import comparison
from maps.zoning.support import Support

_CACHED_TILES = 2048  # of each kind, at a few kB a tile
_CACHED_LAYERS = 8
_NOT_ASSESSED_CODE = 0

_DISTRICTS_FROM_ZOOM = 12
_OUTLINE_MARGIN_PX = 4
_DISTRICT_WIDTH_PX = 0.5
_DISTRICT_GREY = 110
_BOUNDARY_WIDTH_PX = 1.5
_BOUNDARY_GREY = 70


def _tabulate_zones() -> tuple[list[styles.AreaStyle], Ints]:
    """Return the styles of the risk map, and each zone's code by its level, by basis 10 or not, and by near or not."""
    zone_styles = [styles.NOT_ASSESSED]
    codes = np.zeros((len(Level), 2, 2), np.int64)
    for (level, basis), support in product(styles.ZONES, Support):
        codes[list(Level).index(Level(level)), int(basis == 10), int(support is Support.NEAR)] = len(zone_styles)
        zone_styles.append(styles.zone_style(level, basis, support))
    return zone_styles, codes


_ZONE_STYLES, _ZONE_CODES = _tabulate_zones()


@lru_cache(_CACHED_LAYERS)
def _get_zone_codes(key: UUID) -> Ints:
    """Return the code of each of the layer's cells."""
    cells = get_cells(key)
    return np.asarray(_ZONE_CODES[cells.level, (cells.basis == 10).astype(int), cells.is_near.astype(int)])


def _clip_to_city(key: UUID, tile: Tile, pixels: Ints) -> Ints:
    """Return the pixels with all outside the city clear, and the blank ones inside it "not assessed"."""
    with locked_shapes(key) as shapes:
        in_city = raster.area_mask(tile, shapes.boundary)
    return np.where(in_city, np.maximum(pixels, _NOT_ASSESSED_CODE), BLANK)


@lru_cache(_CACHED_TILES)
def draw_risk(key: UUID, tile: Tile) -> bytes:
    """Return a tile of the risk map, which shows each cell's level, basis and support."""
    pixels = raster.rasterise_cells(tile, get_cells(key).key, _get_zone_codes(key))
    return raster.paint_tile(tile, _clip_to_city(key, tile, pixels), _ZONE_STYLES)


@lru_cache(_CACHED_TILES)
def draw_tendency(key: UUID, tile: Tile) -> bytes:
    """Return a tile of the map of the landforms' tendency to liquefy."""
    with locked_shapes(key) as shapes:
        pixels = np.where(raster.area_mask(tile, shapes.boundary), _NOT_ASSESSED_CODE, BLANK)
        for code, tendency in enumerate(styles.TENDENCIES, start=1):
            if tendency in shapes.tendencies:
                pixels[raster.area_mask(tile, shapes.tendencies[tendency])] = code
    return raster.paint_tile(tile, pixels, [styles.NOT_ASSESSED, *styles.TENDENCIES.values()])


@lru_cache(_CACHED_TILES)
def draw_outline(key: UUID, tile: Tile) -> bytes:
    """Return a tile of the outlines of the city and its districts, which stand in for a base map."""
    with locked_shapes(key) as shapes:
        districts = []
        if tile.zoom >= _DISTRICTS_FROM_ZOOM:
            nearby = shapes.districts.query(tile.box(_OUTLINE_MARGIN_PX)).tolist()
            districts = [shapes.districts.geometries[index] for index in nearby]
        boundaries = [shapes.boundary] if shapes.boundary else []
        strokes = [
            (districts, _DISTRICT_WIDTH_PX, _DISTRICT_GREY),
            (boundaries, _BOUNDARY_WIDTH_PX, _BOUNDARY_GREY),
        ]
        return raster.draw_outlines(tile, strokes)


@lru_cache(_CACHED_TILES)
def draw_difference(before: UUID, after: UUID, tile: Tile) -> bytes:
    """Return a tile that shows how each cell's level differs between two layers."""
    cell_keys, shifts = comparison.level_changes(get_cells(before), get_cells(after))
    return raster.paint_tile(tile, raster.rasterise_cells(tile, cell_keys, shifts), styles.LEVEL_CHANGES)


@lru_cache(_CACHED_TILES)
def draw_mesh_map(key: UUID, name: str, tile: Tile) -> bytes:
    """Return a tile of the named mesh map, which the layer must have."""
    mesh_map = get_mesh_map(key, name)
    assert mesh_map is not None

    # From afar the highest code in a pixel is drawn, so the styles run from the mildest grade to the most severe.
    # Each grade has two: hatched for basis 10, and then plain.
    palette = [styles.NOT_ASSESSED]
    for style in reversed(styles.GRADES):
        palette += [styles.with_hatching(style), style]
    plain_codes = 2 * (len(styles.GRADES) - mesh_map.grade)
    codes = np.where(mesh_map.squares.basis == 10, plain_codes - 1, plain_codes)

    cell_keys, square_indices = mesh_map.cells
    pixels = raster.rasterise_cells(tile, cell_keys, codes[square_indices])
    return raster.paint_tile(tile, _clip_to_city(key, tile, pixels), palette)


# The kinds of tile that every layer has, by their name in addresses.
KINDS: dict[str, Callable[[UUID, Tile], bytes]] = {
    "risk": draw_risk,
    "tendency": draw_tendency,
    "outline": draw_outline,
}
