"""From cells or areas to a PNG."""

import io
from collections.abc import Sequence
from functools import cache

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Flags, Floats, Ints
from maps.drawing.styles import Look, Pattern
from maps.drawing.tile import SIZE_PX, Tile
from maps.zoning import mesh

BLANK = -1
_MARGIN_PX = 16  # so that edges and letters run on from tile to tile
_PIXELS = np.arange(-_MARGIN_PX, SIZE_PX + _MARGIN_PX)
_EDGES_FROM, _CELL_FILLS_A_PIXEL, _WIDE_HATCH_FROM, _LETTERS_FROM = 11, 12, 13, 14  # zooms
_LETTER_STEP_PX, _LETTER_ROOM_PX = 64, 6


def _centres(tile: Tile) -> tuple[Floats, Floats]:
    return tile.lat_at(_PIXELS + 0.5)[:, None], tile.lon_at(_PIXELS + 0.5)[None, :]


def inside(tile: Tile, area: BaseGeometry | None) -> Flags:
    """By pixel. No area stands for everywhere."""
    box = tile.box(_MARGIN_PX)
    if area is None or area.contains(box) or not area.intersects(box):
        return np.full((_PIXELS.size, _PIXELS.size), area is None or area.intersects(box))
    lat, lon = _centres(tile)
    return np.asarray(shapely.intersects_xy(area, lon, lat))


def of_cells(tile: Tile, keys: Ints, codes: Ints) -> Ints:
    """A code for each pixel. From afar, a pixel takes the highest code of its cells, so that no C drops out."""
    if not keys.size:
        return np.full((_PIXELS.size, _PIXELS.size), BLANK)
    under = mesh.key_at(*_centres(tile))
    at = np.minimum(np.searchsorted(keys, under), keys.size - 1)
    pixels = np.where(keys[at] == under, codes[at], BLANK)
    if tile.zoom < _CELL_FILLS_A_PIXEL:
        columns, rows = (np.floor(each).astype(int) + _MARGIN_PX for each in tile.pixel_of(*mesh.centres(keys)))
        seen = (np.minimum(columns, rows) >= 0) & (np.maximum(columns, rows) < _PIXELS.size)
        np.maximum.at(pixels, (rows[seen], columns[seen]), codes[seen])
    return pixels


def painted(tile: Tile, pixels: Ints, looks: Sequence[Look]) -> bytes:
    """`pixels` holds positions in `looks`, or BLANK."""
    rows, columns = _PIXELS[:, None], _PIXELS[None, :]
    spacing = 8 if tile.zoom >= _WIDE_HATCH_FROM else 4
    patterns = {
        Pattern.PLAIN: np.zeros(pixels.shape, bool),
        Pattern.HATCHED: (rows + columns) % spacing < spacing // 4,
        Pattern.DOTTED: (rows % 4 == 0) & ((rows + columns) % 8 == 0),
    }
    colours = np.zeros((*pixels.shape, 4), np.uint8)
    for code, look in enumerate(looks):
        colours[pixels == code] = (*look.colour, 255)
        colours[(pixels == code) & patterns[look.pattern]] = (*look.ink, 255)
    if tile.zoom >= _EDGES_FROM:
        edge = (pixels != np.roll(pixels, 1, 0)) | (pixels != np.roll(pixels, 1, 1))
        colours[edge, :3] = colours[edge, :3] * 0.7
    image = Image.fromarray(colours)
    if tile.zoom >= _LETTERS_FROM:
        _letter(ImageDraw.Draw(image), pixels, looks)
    return _png(image.crop((_MARGIN_PX, _MARGIN_PX, _MARGIN_PX + SIZE_PX, _MARGIN_PX + SIZE_PX)))


def _letter(draw: ImageDraw.ImageDraw, pixels: Ints, looks: Sequence[Look]) -> None:
    """In each square of a lattice, a letter for each look, as near its middle as there is room."""
    room, middle = _LETTER_ROOM_PX, _LETTER_STEP_PX // 2
    steps = range(-middle + 8, middle - 7, 4)
    offsets = sorted(((down, right) for down in steps for right in steps), key=lambda pair: np.hypot(*pair))
    lattice = range(_MARGIN_PX + middle, _MARGIN_PX + SIZE_PX, _LETTER_STEP_PX)
    for top, left in ((top, left) for top in lattice for left in lattice):
        square = pixels[top - middle : top + middle, left - middle : left + middle]
        wanted = {code for code in np.unique(square).tolist() if code != BLANK and looks[code].letter}
        for row, column in ((top + down, left + right) for down, right in offsets):
            if not wanted:
                break
            code = int(pixels[row, column])
            if code in wanted and (pixels[row - room : row + room, column - room : column + room] == code).all():
                wanted.remove(code)
                look = looks[code]
                draw.rectangle((column - room + 1, row - room + 1, column + room - 2, row + room - 2), look.colour)
                draw.text((column, row), look.letter, look.letter_colour, _font(), "mm")


@cache
def _font() -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(13)


def outlines(tile: Tile, strokes: Sequence[tuple[Sequence[BaseGeometry], float, int]]) -> bytes:
    """Each stroke is some areas, a width in pixels, and a grey."""
    scale = 2  # drawn large and reduced, for smooth lines
    image = Image.new("RGBA", (SIZE_PX * scale, SIZE_PX * scale))
    draw = ImageDraw.Draw(image)
    for areas, width, grey in strokes:
        lines = shapely.clip_by_rect(shapely.boundary(np.array(areas, dtype=object)), *tile.box(4).bounds)
        for line in shapely.get_parts(lines):
            lon, lat = shapely.get_coordinates(line).T
            points = np.column_stack(tile.pixel_of(lat, lon)) * scale
            draw.line(points.ravel().tolist(), (grey, grey, grey, 255), round(width * scale))
    return _png(image.reduce(scale))


def _png(image: Image.Image) -> bytes:
    stored = io.BytesIO()
    image.save(stored, "PNG")
    return stored.getvalue()
