"""Fetches GSI's elevation tiles (標高タイル), and reduces them to the map's cells."""

import math

import numpy as np
from PIL import Image
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats
from ekijoka.problems import InputError
from ekijoka.text import Text
from maps.city.dem import heights
from maps.city.dem.grid import HIGHEST_M, LOWEST_M, Grid, Product
from maps.city.dem.heights import HeightTable
from maps.drawing.tile import SIZE_PX, Tile, tiles_covering
from maps.drawing.tile_client import Pacing, TileClient, TileError

# The last zoom that every product has. A pixel is about 8 m, so a cell has some 40 of them, and a city needs a quarter
# of the requests that zoom 15 would take.
ZOOM = 14
_PRODUCT_BY_LAYER = {
    "dem5a_png": Product.DEM5A,
    "dem5b_png": Product.DEM5B,
    "dem5c_png": Product.DEM5C,
    "dem_png": Product.DEM10B,
}
_MAX_TILES = 1500  # some 6,000 km², which is twice Japan's largest city with its margin
_METRES_PER_DEGREE = 111_000  # of latitude

# A pixel's red, green and blue are the bytes of a signed number of centimetres.
_COLOUR_WEIGHTS = (2**16, 2**8, 1)
_NO_VALUE = 2**23
_CM_PER_M = 100


def list_tiles(boundary: BaseGeometry, margin_m: float) -> list[Tile]:
    """Return the tiles that cover the city and a margin round it, or raise InputError if they are too many."""
    # Longitudes are shrunk to the scale of latitudes, so that the margin is as wide on every side.
    shrinking = math.cos(math.radians(boundary.centroid.y))
    margin = margin_m / _METRES_PER_DEGREE
    to_scale = affinity.scale(boundary, xfact=shrinking, origin=(0, 0))
    widened = to_scale.simplify(margin / 20).buffer(margin * 1.1)  # a tenth more makes up for the simplifying
    tiles = tiles_covering(affinity.scale(widened, xfact=1 / shrinking, origin=(0, 0)), ZOOM)
    if len(tiles) > _MAX_TILES:
        raise InputError(
            f"市域が広すぎて、標高タイルが上限（{_MAX_TILES:,} 枚）を超えます。市域のファイルを確かめてください。",
            f"The boundary is so wide that it needs over {_MAX_TILES:,} elevation tiles. Check its file.",
        )
    return tiles


def fetch_table(url_template: str, tile: Tile, date: int, pacing: Pacing) -> HeightTable:
    """Return the table of one tile's cells, or raise TileError. `date` is today, as YYYYMMDD.

    The template has {layer} besides {z}, {x} and {y}. Each product is asked only if the better ones leave pixels blank.
    """
    if "{layer}" not in url_template:
        raise TileError(
            Text("標高タイルの URL に {layer} がありません。", "The URL of the elevation tiles lacks {layer}.")
        )
    edges_px = np.arange(SIZE_PX + 1)
    is_blank = np.ones((SIZE_PX, SIZE_PX), dtype=bool)
    tables = [np.zeros(0, heights.ROW)]
    for layer, product in _PRODUCT_BY_LAYER.items():
        picture = TileClient(url_template.replace("{layer}", layer), pacing).fetch(tile)
        if picture is None:
            continue
        height_m = np.where(is_blank, _decode(picture, layer, tile), np.nan)
        tables.append(heights.reduce_grid(Grid(height_m, tile.lat_at(edges_px), tile.lon_at(edges_px), product, date)))
        is_blank &= np.isnan(height_m)
        if not is_blank.any():
            break
    return np.concatenate(tables)


def _decode(picture: Image.Image, layer: str, tile: Tile) -> Floats:
    """Return the height of each pixel in metres, or NaN where it has none. Refuse any other kind of picture."""
    pixels = np.asarray(picture.convert("RGBA"), dtype=np.int64)
    number = pixels[..., :3] @ _COLOUR_WEIGHTS
    height_m = np.where(number > _NO_VALUE, number - 2 * _NO_VALUE, number) / _CM_PER_M
    is_transparent = pixels[..., 3] == 0
    height_m[(number == _NO_VALUE) | is_transparent] = np.nan

    is_impossible = (height_m < LOWEST_M) | (height_m > HIGHEST_M)
    if picture.size != (SIZE_PX, SIZE_PX) or is_impossible.any():
        name = f"{layer}/{tile.zoom}/{tile.x}/{tile.y}"
        raise TileError(
            Text(
                f"タイル {name} は標高タイルではありません（大きさが違うか、あり得ない標高があります）。",
                f"Tile {name} is not an elevation tile: it has another size, or impossible heights.",
            )
        )
    return np.asarray(height_m)
