"""Rendering a scene as a PNG image, for a workbook."""

import io

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont

from ekijoka.figures.font import FONT_FILE
from ekijoka.figures.scene import DASH_GAP, DASH_LENGTH, Disc, Label, Point, Scene, Shape

_SCALE = 2  # pixels per scene unit
# Pillow's anchors: left, middle or right, on the baseline.
_ANCHORS = {"start": "ls", "middle": "ms", "end": "rs"}


def render_png(scene: Scene) -> bytes:
    """Return the scene as a PNG on white, with two pixels to each scene unit."""
    image = Image.new("RGB", (round(scene.width * _SCALE), round(scene.height * _SCALE)), "white")
    draw = ImageDraw.Draw(image)
    font_sizes = {part.size for part in scene.parts if isinstance(part, Label)}
    fonts = {size: _load_font(size) for size in font_sizes}
    for part in scene.parts:
        if isinstance(part, Label):
            _draw_label(image, part, fonts[part.size])
        elif isinstance(part, Disc):
            _draw_disc(draw, part)
        else:
            _draw_shape(draw, part)
    stream = io.BytesIO()
    with_palette = image.quantize(method=Image.Quantize.FASTOCTREE)  # which makes a much smaller file
    with_palette.save(stream, "PNG")
    return stream.getvalue()


def _load_font(size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(FONT_FILE, size * _SCALE, layout_engine=ImageFont.Layout.BASIC)


def _draw_disc(draw: ImageDraw.ImageDraw, disc: Disc) -> None:
    centre = (disc.x * _SCALE, disc.y * _SCALE)
    draw.circle(centre, disc.radius * _SCALE, fill=disc.fill, outline=disc.stroke or None, width=_SCALE)


def _draw_shape(draw: ImageDraw.ImageDraw, shape: Shape) -> None:
    points = [(x * _SCALE, y * _SCALE) for x, y in shape.points]
    if shape.fill:
        draw.polygon(points, fill=shape.fill)
        points.append(points[0])  # a polygon's outline is closed
    if not shape.stroke:
        return
    width = max(round(shape.width * _SCALE), 1)
    if shape.dashed:
        for dash in _split_into_dashes(points):
            draw.line(dash, fill=shape.stroke, width=width)
    else:
        draw.line(points, fill=shape.stroke, width=width)


def _split_into_dashes(points: list[Point]) -> list[list[float]]:
    """Return [x1, y1, x2, y2] for each dash along a line, because Pillow draws only solid lines."""
    line = shapely.LineString(points)
    starts = np.arange(0, line.length, (DASH_LENGTH + DASH_GAP) * _SCALE)
    distances = np.column_stack([starts, starts + DASH_LENGTH * _SCALE]).ravel()
    ends = shapely.get_coordinates(shapely.line_interpolate_point(line, distances))
    dashes: list[list[float]] = ends.reshape(-1, 4).tolist()
    return dashes


def _draw_label(image: Image.Image, label: Label, font: ImageFont.FreeTypeFont) -> None:
    text = label.printable
    anchor = _ANCHORS[label.anchor]
    x = round(label.x * _SCALE)
    y = round(label.y * _SCALE)
    if not label.rotated:
        ImageDraw.Draw(image).text((x, y), text, fill=label.colour, font=font, anchor=anchor)
        return
    # Pillow cannot rotate text, so it is written at the centre of a square mask, and the mask is rotated.
    half_side = round(font.getlength(text) + font.size)
    mask = Image.new("L", (2 * half_side, 2 * half_side))
    ImageDraw.Draw(mask).text((half_side, half_side), text, fill=255, font=font, anchor=anchor)
    image.paste(label.colour, (x - half_side, y - half_side), mask.rotate(90))
