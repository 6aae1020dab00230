"""The base map of a print: which XYZ tiles it needs, the form in which they are kept, and how they are joined.

It is printed in grey, so that its water and roads are never taken for the colour of a level.
"""

import io
import math
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np
from PIL import Image

from ekijoka.arrays import Floats
from maps.drawing.tile import SIZE_PX, Tile, tile_ranges
from maps.printing.viewport import Viewport

# Returns the PNG of each of the tiles that it has, as `to_stored_png` wrote it.
BaseMapTiles = Callable[[Sequence[Tile]], Mapping[Tile, bytes]]

_TOP_ZOOM = 16  # at which GSI's maps show every street and building
_PIXEL_MM = 0.16  # about the size at which the lettering of a map for screens can be read on paper
_MAX_ENLARGEMENTS = 3  # a missing tile is filled in from one that is at most this many zooms coarser
_WHITE = 255
_PAPER_GREY = 240  # this and anything lighter is background, and is left white so that it does not dull the zones
_STREET_GAMMA = 1.8  # darkens the thin edges of streets, which a pale map draws too faintly to show on a zone
_GREY_STEP = 17  # 16 greys compress far better than 256, and look the same


def to_stored_png(picture: Image.Image) -> bytes:
    """Return a tile from a server as a small grey PNG of the standard size. What is transparent becomes white."""
    on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
    grey = on_white.convert("L").resize((SIZE_PX, SIZE_PX), Image.Resampling.LANCZOS)
    stream = io.BytesIO()
    grey.point(_printed_grey).save(stream, "PNG")
    return stream.getvalue()


def _printed_grey(grey: int) -> int:
    if grey >= _PAPER_GREY:
        return _WHITE
    return round(grey / _GREY_STEP) * _GREY_STEP


def choose_zoom(viewport: Viewport) -> int:
    """Return the zoom whose pixels come closest to the right size on paper."""
    mm_per_degree_east, _ = viewport.mm_per_degree
    world_px = 360 * mm_per_degree_east / _PIXEL_MM
    return min(round(math.log2(world_px / SIZE_PX)), _TOP_ZOOM)


def list_needed_tiles(viewports: Iterable[Viewport]) -> list[Tile]:
    """Return the tiles of the viewports, coarsest first, each only once.

    The zooms between theirs are included, since a sheet for a district can have any scale between them.
    """
    zooms = {viewport: choose_zoom(viewport) for viewport in viewports}
    least_zoom = min(zooms.values())
    tiles = set()
    for viewport, own_zoom in zooms.items():
        for zoom in range(least_zoom, own_zoom + 1):
            tiles.update(_tiles_of(viewport, zoom))
    return sorted(tiles)


def _tiles_of(viewport: Viewport, zoom: int) -> list[Tile]:
    x_range, y_range = tile_ranges(viewport.extent, zoom)
    return [Tile(zoom, x, y) for y in y_range for x in x_range]


def build_picture(stored: BaseMapTiles, viewport: Viewport) -> Image.Image:
    """Return the base map of exactly the ground that the viewport shows. It is white where there is no tile."""
    tiles = _tiles_of(viewport, choose_zoom(viewport))
    first, last = tiles[0], tiles[-1]
    size = ((last.x - first.x + 1) * SIZE_PX, (last.y - first.y + 1) * SIZE_PX)
    mosaic = Image.new("L", size, _WHITE)
    for tile, picture in _load_pictures(stored, tiles, _MAX_ENLARGEMENTS).items():
        mosaic.paste(picture, ((tile.x - first.x) * SIZE_PX, (tile.y - first.y) * SIZE_PX))

    # The page is linear in latitude and the tiles are not, so each row is picked by its own latitude.
    west, south, east, north = viewport.extent
    (left, right), (top, bottom) = first.pixel_at(np.array([north, south]), np.array([west, east]))
    columns, rows = first.pixel_at(
        _pixel_centres(north, south, count=bottom - top), _pixel_centres(west, east, count=right - left)
    )
    picture = Image.fromarray(np.asarray(mosaic)[rows.astype(int)][:, columns.astype(int)].copy())
    if viewport.is_overview:
        return picture
    return picture.point(lambda grey: round(_WHITE * (grey / _WHITE) ** _STREET_GAMMA))


def _pixel_centres(start: float, end: float, count: float) -> Floats:
    edges = np.linspace(start, end, round(count) + 1)
    return (edges[:-1] + edges[1:]) / 2


def _load_pictures(stored: BaseMapTiles, tiles: Sequence[Tile], enlargements: int) -> dict[Tile, Image.Image]:
    """Return the picture of each tile that is stored, or that can be enlarged from a coarser one."""
    pictures: dict[Tile, Image.Image] = {}
    for tile, content in stored(tiles).items():
        pictures[tile] = Image.open(io.BytesIO(content))

    parents = {tile: Tile(tile.zoom - 1, tile.x // 2, tile.y // 2) for tile in tiles if tile not in pictures}
    if not parents or not enlargements:
        return pictures
    parent_pictures = _load_pictures(stored, list(set(parents.values())), enlargements - 1)
    half = SIZE_PX // 2
    for tile, parent in parents.items():
        if parent in parent_pictures:
            left = tile.x % 2 * half
            top = tile.y % 2 * half
            quarter = parent_pictures[parent].crop((left, top, left + half, top + half))
            pictures[tile] = quarter.resize((SIZE_PX, SIZE_PX), Image.Resampling.NEAREST)
    return pictures
