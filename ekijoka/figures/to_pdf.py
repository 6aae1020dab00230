"""A scene in a PDF, as vectors."""

from functools import cache

from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from ekijoka.figures.font import font_file
from ekijoka.figures.scene import INK, Disc, Label, Scene

_colour = cache(HexColor)


@cache
def font() -> str:
    pdfmetrics.registerFont(TTFont("IPAexGothic", font_file()))
    return "IPAexGothic"


def draw(canvas: Canvas, scene: Scene, left: float, top: float, width: float) -> float:
    """Returns its lower edge."""
    scale = width / scene.width
    canvas.saveState()
    canvas.translate(left, top)
    canvas.scale(scale, scale)
    canvas.setLineJoin(1)
    for part in scene.parts:
        if isinstance(part, Label):
            _write(canvas, part)
            continue
        canvas.setFillColor(_colour(part.fill or INK))
        canvas.setStrokeColor(_colour(part.stroke or INK))
        path = canvas.beginPath()
        if isinstance(part, Disc):
            canvas.setLineWidth(1)
            canvas.setDash([])
            path.circle(part.x, -part.y, part.radius)
        else:
            canvas.setLineWidth(part.width)
            canvas.setDash([5, 3] if part.dashed else [])
            for position, (x, y) in enumerate(part.points):
                (path.lineTo if position else path.moveTo)(x, -y)
            if part.fill:
                path.close()
        canvas.drawPath(path, stroke=bool(part.stroke), fill=bool(part.fill))
    canvas.restoreState()
    return top - scene.height * scale


def _write(canvas: Canvas, label: Label) -> None:
    canvas.saveState()
    canvas.translate(label.x, -label.y)
    if label.turned:
        canvas.rotate(90)
    canvas.setFont(font(), label.size)
    canvas.setFillColor(_colour(label.colour))
    shift = {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
    canvas.drawString(-shift * pdfmetrics.stringWidth(label.printable, font(), label.size), 0, label.printable)
    canvas.restoreState()
