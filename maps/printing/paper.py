"""Type, fills and drawings on a PDF page."""

import io
from collections.abc import Callable, Iterable
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
from reportlab.lib.colors import HexColor
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pathobject import PDFPathObject
from reportlab.platypus import Paragraph

from ekijoka.figures import to_pdf
from ekijoka.figures.scene import INK, Scene
from ekijoka.figures.to_pdf import font
from maps.drawing.styles import Look, Pattern

Box = tuple[float, float, float, float]  # left, bottom, right, top
Points = Iterable[Iterable[float]]


class Paper:
    def __init__(self, width: float, height: float, title: str, language: str) -> None:
        self._file, self.language = io.BytesIO(), language
        options: dict[str, Any] = {"initialFontName": font(), "lang": language, "invariant": 1}
        self.canvas = Canvas(self._file, (width * mm, height * mm), **options)
        self.canvas.setTitle(title)
        self.canvas.scale(mm, mm)

    def turn(self) -> None:
        self.canvas.showPage()
        self.canvas.scale(mm, mm)

    def finished(self) -> bytes:
        self.canvas.save()
        return self._file.getvalue()

    def width_of(self, words: str, size: float) -> float:
        return pdfmetrics.stringWidth(words, font(), size)

    def write(
        self, x: float, y: float, words: str, size: float, colour: str = INK, anchor: str = "start", halo: str = ""
    ) -> None:
        """One line. A halo of its own colour makes it bold."""
        x -= self.width_of(words, size) * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        canvas = self.canvas
        canvas.saveState()
        canvas.setFont(font(), size)
        canvas.setFillColor(HexColor(colour))
        if halo:
            canvas.setStrokeColor(HexColor(halo))
            canvas.setLineJoin(1)
            canvas.setLineWidth(size * (0.035 if halo == colour else 0.22))
            canvas.saveState()
            canvas.drawString(x, y, words, mode=2)
            canvas.restoreState()
        if halo != colour:
            canvas.drawString(x, y, words)
        canvas.restoreState()

    def heading(self, x: float, y: float, words: str, size: float, room: float, colour: str = INK) -> None:
        self.write(x, y, words, min(size, size * room / max(self.width_of(words, size), 1)), colour, halo=colour)

    def paragraph(self, left: float, top: float, width: float, words: str, size: float, room: float = 1000) -> float:
        """Returns its lower edge. It shrinks where it is higher than `room`."""
        while True:
            wrap = None if words.isascii() or self.language == "en" else "CJK"
            style = ParagraphStyle("", fontName=font(), fontSize=size, leading=size * 1.5, wordWrap=wrap)
            paragraph = Paragraph(escape(words), style)
            height = paragraph.wrap(width, room)[1]
            if height <= room:
                paragraph.drawOn(self.canvas, left, top - height)
                return float(top - height)
            size *= 0.95

    def path(self, lines: Iterable[Points], closed: bool = True) -> PDFPathObject:
        path = self.canvas.beginPath()
        for first, *rest in lines:
            path.moveTo(*first)
            for point in rest:
                path.lineTo(*point)
            if closed:
                path.close()
        return path

    def draw(self, path: PDFPathObject, fill: str = "", stroke: str = "", width: float = 0.2) -> None:
        self.canvas.setFillColor(HexColor(fill or INK))
        self.canvas.setStrokeColor(HexColor(stroke or INK))
        self.canvas.setLineWidth(width)
        self.canvas.drawPath(path, stroke=bool(stroke), fill=bool(fill))

    def rectangle(self, box: Box) -> PDFPathObject:
        left, bottom, right, top = box
        return self.path([[(left, bottom), (right, bottom), (right, top), (left, top)]])

    def within(self, path: PDFPathObject, drawing: Callable[[], None]) -> None:
        self.canvas.saveState()
        self.canvas.clipPath(path, stroke=0)
        drawing()
        self.canvas.restoreState()

    def paint(self, path: PDFPathObject, look: Look, box: Box) -> None:
        """`box` holds the path."""
        left, bottom, right, top = box
        ink, height = Look(look.ink).hex, top - bottom

        def hatch() -> None:
            lines = [[(x, bottom), (x + height, top)] for x in np.arange(left - height, right, 1.2)]
            self.draw(self.path(lines, closed=False), stroke=ink, width=0.25)

        def dot() -> None:
            self.canvas.setLineCap(1)
            self.canvas.setDash([0.001, 1.6])
            lines = [[(left + row % 2 * 0.8, y), (right, y)] for row, y in enumerate(np.arange(bottom, top, 1.0))]
            self.draw(self.path(lines, closed=False), stroke=ink, width=0.28)

        self.draw(path, look.hex)
        if look.pattern is not Pattern.PLAIN:
            self.within(path, hatch if look.pattern is Pattern.HATCHED else dot)

    def letter(self, x: float, y: float, look: Look, size: float) -> None:
        if look.pattern is Pattern.HATCHED:
            self.draw(self.rectangle((x - size * 0.45, y - size * 0.5, x + size * 0.45, y + size * 0.5)), look.hex)
        self.write(x, y - size * 0.36, look.letter, size, Look(look.letter_colour).hex, "middle", halo=look.hex)

    def scene(self, scene: Scene, left: float, top: float, width: float) -> float:
        """Returns its lower edge."""
        return to_pdf.draw(self.canvas, scene, left, top, width)
