"""Drawing a scene on a PDF page as vectors. In a PDF y runs upward, so every y of the scene is negated."""

from functools import cache

from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from ekijoka.figures.font import FONT_FILE, FONT_NAME
from ekijoka.figures.scene import DASH_GAP, DASH_LENGTH, INK, Disc, Label, Scene, Shape

_ROUND_LINE_JOIN = 1
# The fraction of a label's width that lies before its x.
_ANCHOR_FRACTIONS = {"start": 0, "middle": 0.5, "end": 1}

_colour = cache(HexColor)


@cache
def font() -> str:
    """Return the name of our font, which the first call registers with reportlab."""
    pdfmetrics.registerFont(TTFont(FONT_NAME, FONT_FILE))
    return FONT_NAME


def draw(canvas: Canvas, scene: Scene, left: float, top: float, width: float) -> float:
    """Draw the scene `width` points wide, with its top left corner at (left, top). Return the y of its lower edge."""
    scale = width / scene.width
    canvas.saveState()
    canvas.translate(left, top)
    canvas.scale(scale, scale)
    canvas.setLineJoin(_ROUND_LINE_JOIN)
    for part in scene.parts:
        if isinstance(part, Label):
            _draw_label(canvas, part)
        elif isinstance(part, Disc):
            _draw_disc(canvas, part)
        else:
            _draw_shape(canvas, part)
    canvas.restoreState()
    return top - scene.height * scale


def _set_colours(canvas: Canvas, part: Shape | Disc) -> None:
    canvas.setFillColor(_colour(part.fill or INK))
    canvas.setStrokeColor(_colour(part.stroke or INK))


def _draw_disc(canvas: Canvas, disc: Disc) -> None:
    _set_colours(canvas, disc)
    canvas.setLineWidth(1)
    canvas.setDash([])
    path = canvas.beginPath()
    path.circle(disc.x, -disc.y, disc.radius)
    canvas.drawPath(path, stroke=bool(disc.stroke), fill=bool(disc.fill))


def _draw_shape(canvas: Canvas, shape: Shape) -> None:
    _set_colours(canvas, shape)
    canvas.setLineWidth(shape.width)
    canvas.setDash([DASH_LENGTH, DASH_GAP] if shape.dashed else [])
    path = canvas.beginPath()
    for index, (x, y) in enumerate(shape.points):
        if index == 0:
            path.moveTo(x, -y)
        else:
            path.lineTo(x, -y)
    if shape.fill:
        path.close()
    canvas.drawPath(path, stroke=bool(shape.stroke), fill=bool(shape.fill))


def _draw_label(canvas: Canvas, label: Label) -> None:
    text = label.printable
    canvas.saveState()
    canvas.translate(label.x, -label.y)
    if label.rotated:
        canvas.rotate(90)
    canvas.setFont(font(), label.size)
    canvas.setFillColor(_colour(label.colour))
    width = pdfmetrics.stringWidth(text, font(), label.size)
    canvas.drawString(-_ANCHOR_FRACTIONS[label.anchor] * width, 0, text)
    canvas.restoreState()
