"""Draws cells and areas as PNG tiles.

A tile is first made as an array with a code for each pixel, which is then painted. The array has a margin around the
tile, so that outlines run on from one tile into the next.
"""

import io
from collections.abc import Sequence
from enum import IntEnum
from functools import cache

import numpy as np
import shapely
from PIL import Image, ImageDraw
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Flags, Floats, Ints
from maps.drawing.styles import AreaStyle, Colour, Pattern
from maps.drawing.tile import SIZE_PX, Tile
from maps.zoning import mesh

BLANK = -1  # the code of a pixel that stays transparent
PATTERN_SIDE_PX = 8  # every pattern repeats after this many pixels

_MARGIN_PX = 8
_PIXEL_POSITIONS = np.arange(-_MARGIN_PX, SIZE_PX + _MARGIN_PX)  # of the array's rows or columns, in the tile
_ARRAY_SIDE = _PIXEL_POSITIONS.size
_ARRAY_SHAPE = (_ARRAY_SIDE, _ARRAY_SIDE)
_DOT_PX = 2
_OPAQUE = 255
_OPACITY_STEP = 17  # gives 16 opacities, which take four bits

_CELL_FILLS_PIXEL_FROM_ZOOM = 12
_OUTLINES_FROM_ZOOM = 11
_WIDE_OUTLINES_FROM_ZOOM = 14
_WIDE_PATTERNS_FROM_ZOOM = 13

_OUTLINE_BRIGHTNESS = 0.75  # of a style that names no colour for its outline
_SUPERSAMPLING = 2  # lines are drawn this much larger and then reduced, to smooth them


class _Paint(IntEnum):
    """Which of its style's colours a pixel takes."""

    GROUND = 0
    STIPPLE = 1
    INK = 2
    OUTLINE = 3


def _pixel_centres(tile: Tile) -> tuple[Floats, Floats]:
    """Return the latitude of each row of the array, and the longitude of each column."""
    centres = _PIXEL_POSITIONS + 0.5
    return tile.lat_at(centres), tile.lon_at(centres)


def area_mask(tile: Tile, area: BaseGeometry | None) -> Flags:
    """Return whether each pixel lies in the area, which should be prepared. With no area, every pixel does."""
    outline = tile.box(_MARGIN_PX)
    if area is None or area.contains(outline):
        return np.full(_ARRAY_SHAPE, True)
    if not area.intersects(outline):
        return np.full(_ARRAY_SHAPE, False)

    # By the even-odd rule, a pixel is inside if its row crosses the area's edge an odd number of times west of it.
    starts, ends = _edges_within(area, tile.box(_MARGIN_PX + 1))
    lat, lon = _pixel_centres(tile)
    edges, rows = np.nonzero((starts[:, 1:] > lat) != (ends[:, 1:] > lat))
    start_lon, start_lat = starts[edges].T
    end_lon, end_lat = ends[edges].T
    crossing_lon = start_lon + (lat[rows] - start_lat) / (end_lat - start_lat) * (end_lon - start_lon)

    crossings = np.zeros((_ARRAY_SIDE, _ARRAY_SIDE + 1), np.uint8)  # the last column is for those east of every pixel
    np.add.at(crossings, (rows, np.searchsorted(lon, crossing_lon)), 1)
    return np.asarray(np.logical_xor.accumulate(crossings[:, :-1] % 2 == 1, axis=1))


def _edges_within(area: BaseGeometry, box: BaseGeometry) -> tuple[Floats, Floats]:
    """Return the start and the end of each edge of the area's part in a box, as rows of longitude and latitude."""
    rings = shapely.get_rings(shapely.get_parts(shapely.clip_by_rect(area, *box.bounds)))
    points, ring_of_point = shapely.get_coordinates(rings, return_index=True)
    in_one_ring = ring_of_point[:-1] == ring_of_point[1:]
    return points[:-1][in_one_ring], points[1:][in_one_ring]


def rasterise_cells(tile: Tile, keys: Ints, codes: Ints) -> Ints:
    """Return, for each pixel, the code of the cell under it, or BLANK. The keys must be sorted.

    At a zoom where cells are smaller than pixels, a pixel takes the highest code of its cells, so that no C is lost.
    """
    if not keys.size:
        return np.full(_ARRAY_SHAPE, BLANK)
    lat, lon = _pixel_centres(tile)
    # Close up, many rows and columns of pixels share their cells, which are looked up only once.
    row_keys, row_of_pixel = np.unique(mesh.key_at(lat, np.zeros(1)), return_inverse=True)
    column_keys, column_of_pixel = np.unique(mesh.key_at(np.zeros(1), lon), return_inverse=True)
    grid_keys = row_keys[:, None] + column_keys[None, :]
    positions = np.minimum(np.searchsorted(keys, grid_keys), keys.size - 1)
    grid = np.where(keys[positions] == grid_keys, codes[positions], BLANK)
    pixels: Ints = grid[row_of_pixel][:, column_of_pixel]

    if tile.zoom < _CELL_FILLS_PIXEL_FROM_ZOOM:
        x, y = tile.pixel_at(*mesh.centres(keys))
        columns = np.floor(x).astype(int) + _MARGIN_PX
        rows = np.floor(y).astype(int) + _MARGIN_PX
        in_array = (np.minimum(columns, rows) >= 0) & (np.maximum(columns, rows) < _ARRAY_SIDE)
        np.maximum.at(pixels, (rows[in_array], columns[in_array]), codes[in_array])
    return pixels


def paint_tile(tile: Tile, pixels: Ints, styles: Sequence[AreaStyle]) -> bytes:
    """Return the tile as a PNG. Each pixel's code is a position in `styles`, or BLANK.

    The styles run from the mildest to the most severe. Those of one colour are one class, with no outline between them.
    """
    paints = np.full(_ARRAY_SHAPE, _Paint.GROUND, np.uint8)
    for code, style in enumerate(styles):
        has_code = pixels == code
        if has_code.any():
            np.copyto(paints, _pattern_paints(style, tile.zoom >= _WIDE_PATTERNS_FROM_ZOOM), where=has_code)
    if tile.zoom >= _OUTLINES_FROM_ZOOM:
        paints[_outline_mask(pixels, styles, tile.zoom)] = _Paint.OUTLINE
    in_tile = slice(_MARGIN_PX, _MARGIN_PX + SIZE_PX)
    return _to_palette_png(pixels[in_tile, in_tile], paints[in_tile, in_tile], styles)


def paint_pattern(style: AreaStyle) -> bytes:
    """Return a small PNG of a style, which fills an area when it is repeated."""
    paints = _pattern_paints(style, is_wide=True)[:PATTERN_SIDE_PX, :PATTERN_SIDE_PX]
    return _to_palette_png(np.zeros(paints.shape, int), paints, [style])


@cache
def _pattern_paints(style: AreaStyle, is_wide: bool) -> np.ndarray:
    """Return the paint of each pixel of an array that the style fills."""
    rows = _PIXEL_POSITIONS[:, None]
    columns = _PIXEL_POSITIONS[None, :]
    rising = rows + columns
    falling = rows - columns
    paints = np.full(_ARRAY_SHAPE, _Paint.GROUND, np.uint8)
    if style.stipple:
        # Finer dots would merge into a darker tone, in which near support stands out as pale discs.
        dot_rows = rows // _DOT_PX
        dot_columns = columns // _DOT_PX
        paints[((dot_rows + dot_columns) % 4 == 2) & ((dot_rows - dot_columns) % 4 == 2)] = _Paint.STIPPLE
    if style.pattern is Pattern.HATCHED:
        spacing = PATTERN_SIDE_PX if is_wide else PATTERN_SIDE_PX // 2
        paints[rising % spacing < spacing // 4] = _Paint.INK
    elif style.pattern is Pattern.CROSSED:
        paints[(rising % PATTERN_SIDE_PX == 0) | (falling % PATTERN_SIDE_PX == 0)] = _Paint.INK
    return paints


def _outline_mask(pixels: Ints, styles: Sequence[AreaStyle], zoom: int) -> Flags:
    """Return whether each pixel lies within its outline's width of a milder class, or of a blank."""
    colours = [style.colour for style in styles]
    # The code BLANK, which is -1, picks the last entry of each table.
    classes = np.array([*map(colours.index, colours), -1], np.int8)[pixels]
    widths = np.array([*(style.outline_width for style in styles), 0], np.int8)[pixels]
    widest = int(widths.max()) if zoom >= _WIDE_OUTLINES_FROM_ZOOM else 1

    mask = np.zeros(_ARRAY_SHAPE, bool)
    mildest_near = classes
    for distance in range(1, widest + 1):
        for axis in (0, 1):
            neighbours = np.minimum(np.roll(mildest_near, 1, axis), np.roll(mildest_near, -1, axis))
            mildest_near = np.minimum(mildest_near, neighbours)
        mask |= (mildest_near < classes) & (widths >= distance)
    return mask


def _to_palette_png(pixels: Ints, paints: np.ndarray, styles: Sequence[AreaStyle]) -> bytes:
    """Return a PNG with a palette, which is smaller and quicker to write than one of true colours."""
    palette = [0, 0, 0] * len(_Paint)  # for BLANK
    for style in styles:
        for colour in _colours_by_paint(style):
            palette += colour
    image = Image.fromarray((pixels - BLANK).astype(np.uint8) * np.uint8(len(_Paint)) + paints)
    image.putpalette(palette)
    image.info["transparency"] = 0
    return _to_png(image)


def _colours_by_paint(style: AreaStyle) -> list[Colour]:
    red, green, blue = (round(value * _OUTLINE_BRIGHTNESS) for value in style.colour)
    return [style.colour, style.stipple or style.colour, style.ink, style.outline or (red, green, blue)]


def draw_outlines(tile: Tile, strokes: Sequence[tuple[Sequence[BaseGeometry], float, int]]) -> bytes:
    """Return a transparent PNG with the outlines of some areas.

    Each stroke is given as the areas, the width of their lines in pixels, and a grey from 0 to 255. The lines are
    black, and as transparent as gives that grey on white, so that a small palette holds them.
    """
    image = Image.new("L", (SIZE_PX * _SUPERSAMPLING, SIZE_PX * _SUPERSAMPLING))
    draw = ImageDraw.Draw(image)
    visible_bounds = tile.box(margin_px=4).bounds
    for areas, width_px, grey in strokes:
        boundaries = shapely.boundary(np.array(areas, dtype=object))
        for line in shapely.get_parts(shapely.clip_by_rect(boundaries, *visible_bounds)):
            lon, lat = shapely.get_coordinates(line).T
            points = np.column_stack(tile.pixel_at(lat, lon)) * _SUPERSAMPLING
            draw.line(points.ravel().tolist(), fill=_OPAQUE - grey, width=round(width_px * _SUPERSAMPLING))

    lines = Image.fromarray(np.asarray(image.reduce(_SUPERSAMPLING)) // _OPACITY_STEP)
    opacities = bytes(range(0, _OPAQUE + 1, _OPACITY_STEP))
    lines.putpalette([0, 0, 0] * len(opacities))
    lines.info["transparency"] = opacities
    return _to_png(lines)


def _to_png(image: Image.Image) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "PNG")
    return buffer.getvalue()
