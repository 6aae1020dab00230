"""Draws cells and areas as PNG tiles.

A tile is first made as an array with a code for each pixel, which is then painted. The array has a margin around the
tile, so that edges and letters run on from one tile into the next.
"""

import io
from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Flags, Floats, Ints
from maps.drawing.styles import AreaStyle, Pattern
from maps.drawing.tile import SIZE_PX, Tile
from maps.zoning import mesh

BLANK = -1  # the code of a pixel that stays transparent

_MARGIN_PX = 16
_PIXEL_POSITIONS = np.arange(-_MARGIN_PX, SIZE_PX + _MARGIN_PX)  # of the array's rows or columns, in the tile
_ARRAY_SIDE = _PIXEL_POSITIONS.size
_ARRAY_SHAPE = (_ARRAY_SIDE, _ARRAY_SIDE)
_OPAQUE = 255

_EDGES_FROM_ZOOM = 11
_CELL_FILLS_PIXEL_FROM_ZOOM = 12
_WIDE_HATCHING_FROM_ZOOM = 13
_LETTERS_FROM_ZOOM = 14

_EDGE_BRIGHTNESS = 0.7
_LETTER_SPACING_PX = 64
_LETTER_RADIUS_PX = 6  # a letter needs this much of its own colour on every side
_SUPERSAMPLING = 2  # outlines are drawn this much larger and then reduced, to smooth them


def _pixel_centres(tile: Tile) -> tuple[Floats, Floats]:
    """Return the pixels' latitudes as a column and their longitudes as a row, which broadcast to the whole array."""
    centres = _PIXEL_POSITIONS + 0.5
    return tile.lat_at(centres)[:, None], tile.lon_at(centres)[None, :]


def area_mask(tile: Tile, area: BaseGeometry | None) -> Flags:
    """Return whether each pixel lies in the area. With no area, every pixel does."""
    outline = tile.box(_MARGIN_PX)
    if area is None or area.contains(outline):
        return np.full(_ARRAY_SHAPE, True)
    if not area.intersects(outline):
        return np.full(_ARRAY_SHAPE, False)
    lat, lon = _pixel_centres(tile)
    return np.asarray(shapely.intersects_xy(area, lon, lat))


def rasterise_cells(tile: Tile, keys: Ints, codes: Ints) -> Ints:
    """Return, for each pixel, the code of the cell under it, or BLANK. The keys must be sorted.

    At a zoom where cells are smaller than pixels, a pixel takes the highest code of its cells, so that no C is lost.
    """
    if not keys.size:
        return np.full(_ARRAY_SHAPE, BLANK)
    pixel_keys = mesh.key_at(*_pixel_centres(tile))
    positions = np.minimum(np.searchsorted(keys, pixel_keys), keys.size - 1)
    pixels = np.where(keys[positions] == pixel_keys, codes[positions], BLANK)
    if tile.zoom < _CELL_FILLS_PIXEL_FROM_ZOOM:
        x, y = tile.pixel_at(*mesh.centres(keys))
        columns = np.floor(x).astype(int) + _MARGIN_PX
        rows = np.floor(y).astype(int) + _MARGIN_PX
        in_array = (np.minimum(columns, rows) >= 0) & (np.maximum(columns, rows) < _ARRAY_SIDE)
        np.maximum.at(pixels, (rows[in_array], columns[in_array]), codes[in_array])
    return pixels


def paint_tile(tile: Tile, pixels: Ints, styles: Sequence[AreaStyle]) -> bytes:
    """Return the tile as a PNG. Each pixel's code is a position in `styles`, or BLANK."""
    pattern_masks = _pattern_masks(tile.zoom)
    rgba = np.zeros((*pixels.shape, 4), np.uint8)
    for code, style in enumerate(styles):
        has_code = pixels == code
        rgba[has_code] = (*style.colour, _OPAQUE)
        rgba[has_code & pattern_masks[style.pattern]] = (*style.ink, _OPAQUE)

    if tile.zoom >= _EDGES_FROM_ZOOM:
        differs_from_above = pixels != np.roll(pixels, 1, axis=0)
        differs_from_left = pixels != np.roll(pixels, 1, axis=1)
        is_edge = differs_from_above | differs_from_left
        rgba[is_edge, :3] = rgba[is_edge, :3] * _EDGE_BRIGHTNESS

    image = Image.fromarray(rgba)
    if tile.zoom >= _LETTERS_FROM_ZOOM:
        _draw_letters(ImageDraw.Draw(image), pixels, styles)
    without_margin = image.crop((_MARGIN_PX, _MARGIN_PX, _MARGIN_PX + SIZE_PX, _MARGIN_PX + SIZE_PX))
    return _to_png(without_margin)


def _pattern_masks(zoom: int) -> dict[Pattern, Flags]:
    """Return, for each pattern, the pixels that take the pattern's colour."""
    rows = _PIXEL_POSITIONS[:, None]
    diagonals = rows + _PIXEL_POSITIONS[None, :]
    hatch_spacing = 8 if zoom >= _WIDE_HATCHING_FROM_ZOOM else 4
    return {
        Pattern.PLAIN: np.zeros(_ARRAY_SHAPE, bool),
        Pattern.HATCHED: diagonals % hatch_spacing < hatch_spacing // 4,
        Pattern.CROSSED: (diagonals % 8 == 0) | ((diagonals - 2 * rows) % 8 == 0),
        Pattern.DOTTED: (rows % 4 == 0) & (diagonals % 8 == 0),
    }


def _draw_letters(draw: ImageDraw.ImageDraw, pixels: Ints, styles: Sequence[AreaStyle]) -> None:
    """Divide the tile into squares, and write each style's letter once in each square that has room for it."""
    half_side = _LETTER_SPACING_PX // 2
    middles = range(_MARGIN_PX + half_side, _MARGIN_PX + SIZE_PX, _LETTER_SPACING_PX)
    for middle_row, middle_column in product(middles, middles):
        square = _square_around(pixels, middle_row, middle_column, half_side)
        unlettered = {code for code in np.unique(square).tolist() if code != BLANK and styles[code].letter}
        for down, right in _letter_offsets():
            if not unlettered:
                break
            row = middle_row + down
            column = middle_column + right
            code = int(pixels[row, column])
            if code in unlettered and (_square_around(pixels, row, column, _LETTER_RADIUS_PX) == code).all():
                _draw_letter(draw, row, column, styles[code])
                unlettered.remove(code)


def _square_around(pixels: Ints, row: int, column: int, half_side: int) -> Ints:
    return pixels[row - half_side : row + half_side, column - half_side : column + half_side]


@cache
def _letter_offsets() -> list[tuple[int, int]]:
    """Return the places to try for a letter, in pixels down and right of a square's middle, the nearest first."""
    reach = _LETTER_SPACING_PX // 2 - 8
    steps = range(-reach, reach + 1, 4)
    return sorted(product(steps, steps), key=lambda offset: np.hypot(*offset))


def _draw_letter(draw: ImageDraw.ImageDraw, row: int, column: int, style: AreaStyle) -> None:
    """Write the style's letter on a plain patch of its colour, so that hatching does not run through it."""
    radius = _LETTER_RADIUS_PX
    draw.rectangle((column - radius + 1, row - radius + 1, column + radius - 2, row + radius - 2), fill=style.colour)
    draw.text((column, row), style.letter, fill=style.letter_colour, font=_letter_font(), anchor="mm")


@cache
def _letter_font() -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(13)


def draw_outlines(tile: Tile, strokes: Sequence[tuple[Sequence[BaseGeometry], float, int]]) -> bytes:
    """Return a transparent PNG with the outlines of some areas.

    Each stroke is given as the areas, the width of their lines in pixels, and a grey from 0 to 255.
    """
    image = Image.new("RGBA", (SIZE_PX * _SUPERSAMPLING, SIZE_PX * _SUPERSAMPLING))
    draw = ImageDraw.Draw(image)
    visible_bounds = tile.box(margin_px=4).bounds
    for areas, width_px, grey in strokes:
        boundaries = shapely.boundary(np.array(areas, dtype=object))
        for line in shapely.get_parts(shapely.clip_by_rect(boundaries, *visible_bounds)):
            lon, lat = shapely.get_coordinates(line).T
            points = np.column_stack(tile.pixel_at(lat, lon)) * _SUPERSAMPLING
            draw.line(points.ravel().tolist(), fill=(grey, grey, grey, _OPAQUE), width=round(width_px * _SUPERSAMPLING))
    return _to_png(image.reduce(_SUPERSAMPLING))


def _to_png(image: Image.Image) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "PNG")
    return buffer.getvalue()
