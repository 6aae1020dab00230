"""A scene as a PNG, for a workbook."""

import io
from typing import Any

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont

from ekijoka.figures.font import font_file
from ekijoka.figures.scene import Disc, Label, Scene, Shape

_SCALE = 2


def png(scene: Scene) -> bytes:
    image = Image.new("RGB", (round(scene.width * _SCALE), round(scene.height * _SCALE)), "white")
    draw = ImageDraw.Draw(image)
    sizes = {part.size for part in scene.parts if isinstance(part, Label)}
    fonts = {
        size: ImageFont.truetype(font_file(), size * _SCALE, layout_engine=ImageFont.Layout.BASIC) for size in sizes
    }
    for part in scene.parts:
        if isinstance(part, Label):
            _write(image, part, fonts[part.size])
        elif isinstance(part, Disc):
            draw.circle(
                (part.x * _SCALE, part.y * _SCALE), part.radius * _SCALE, part.fill, part.stroke or None, _SCALE
            )
        else:
            _outline(draw, part)
    stored = io.BytesIO()
    image.quantize(method=Image.Quantize.FASTOCTREE).save(stored, "PNG")
    return stored.getvalue()


def _outline(draw: ImageDraw.ImageDraw, shape: Shape) -> None:
    points = [(x * _SCALE, y * _SCALE) for x, y in shape.points]
    if shape.fill:
        draw.polygon(points, shape.fill)
        points.append(points[0])
    strokes: list[Any] = [points]
    if shape.dashed:
        whole = shapely.LineString(points)
        along = np.arange(0, whole.length, 8 * _SCALE)[:, None] + np.array([0, 5 * _SCALE])
        ends = shapely.get_coordinates(shapely.line_interpolate_point(whole, along.ravel()))
        strokes = ends.reshape(-1, 4).tolist()
    for stroke in strokes if shape.stroke else ():
        draw.line(stroke, shape.stroke, max(round(shape.width * _SCALE), 1))


def _write(image: Image.Image, label: Label, font: ImageFont.FreeTypeFont) -> None:
    anchor = {"start": "ls", "middle": "ms", "end": "rs"}[label.anchor]
    x, y = round(label.x * _SCALE), round(label.y * _SCALE)
    if not label.turned:
        ImageDraw.Draw(image).text((x, y), label.printable, label.colour, font, anchor)
        return
    reach = round(font.getlength(label.printable) + font.size)
    mask = Image.new("L", (2 * reach, 2 * reach))
    ImageDraw.Draw(mask).text((reach, reach), label.printable, 255, font, anchor)
    image.paste(label.colour, (x - reach, y - reach), mask.rotate(90))
