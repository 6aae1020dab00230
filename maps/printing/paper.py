"""A PDF page that is measured in mm, with the text, fills and figures that the printed map needs."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Final, NamedTuple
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
from maps.drawing.styles import AreaStyle, Pattern, to_hex

WHITE = "#ffffff"
BASELINE_DROP = 0.36  # how far the baseline lies below the middle of a line of text, in font sizes

_ANCHOR_SHIFTS = {"start": 0, "middle": 0.5, "end": 1}  # in widths of the text
# The font has no bold face, so bold text is given a thin outline. Both widths are in font sizes.
_BOLD_OUTLINE = 0.035
_HALO_OUTLINE = 0.22
_LINE_SPACING = 1.5
_SHRINK_STEP = 0.95

_HATCH_SPACING = 1.2
_DOT_SPACING = 1.6
_DOT_ROW_SPACING = 1.0

# PDF's codes for drawing modes.
_ROUND = 1  # of a line's joins or caps
_FILL_AND_STROKE: Final = 2  # of text

Polyline = Iterable[Iterable[float]]


class Box(NamedTuple):
    """A rectangle on the page."""

    left: float
    bottom: float
    right: float
    top: float


class Paper:
    """A PDF document in one language, which is drawn page by page. Colours are given as CSS writes them."""

    def __init__(self, width: float, height: float, title: str, language: str) -> None:
        self.language = language
        self._file = io.BytesIO()
        self._font = to_pdf.font()
        # `invariant` leaves the time out of the file, so that the same map gives the same bytes.
        options: dict[str, Any] = {"initialFontName": self._font, "lang": language, "invariant": 1}
        self._canvas = Canvas(self._file, (width * mm, height * mm), **options)
        self._canvas.setTitle(title)
        self._canvas.scale(mm, mm)

    def next_page(self) -> None:
        """Finish the page, and start another."""
        self._canvas.showPage()
        self._canvas.scale(mm, mm)

    def finish(self) -> bytes:
        """Finish the document, and return its bytes."""
        self._canvas.save()
        return self._file.getvalue()

    @contextmanager
    def _saved_state(self) -> Iterator[None]:
        self._canvas.saveState()
        yield
        self._canvas.restoreState()

    @contextmanager
    def clipped_to(self, path: PDFPathObject) -> Iterator[None]:
        """Confine what is drawn in the block to the inside of the path."""
        with self._saved_state():
            self._canvas.clipPath(path, stroke=0)
            yield

    def text_width(self, text: str, size: float) -> float:
        """Return the width of one line of text."""
        return pdfmetrics.stringWidth(text, self._font, size)

    def write(
        self,
        x: float,
        y: float,
        text: str,
        size: float,
        *,
        colour: str = INK,
        anchor: str = "start",
        bold: bool = False,
        halo: str = "",
    ) -> None:
        """Write one line of text with its baseline at `y`. `anchor` says whether `x` is its start, middle or end.

        `halo` is the colour of a border around the letters, which keeps them legible over a map.
        """
        x -= self.text_width(text, size) * _ANCHOR_SHIFTS[anchor]
        with self._saved_state():
            self._canvas.setFont(self._font, size)
            self._canvas.setFillColor(HexColor(colour))
            if bold:
                self._write_outlined(x, y, text, colour, size * _BOLD_OUTLINE)
                return
            if halo:
                self._write_outlined(x, y, text, halo, size * _HALO_OUTLINE)
            self._canvas.drawString(x, y, text)

    def _write_outlined(self, x: float, y: float, text: str, outline_colour: str, outline_width: float) -> None:
        self._canvas.setStrokeColor(HexColor(outline_colour))
        self._canvas.setLineJoin(_ROUND)
        self._canvas.setLineWidth(outline_width)
        with self._saved_state():  # or the mode would last into the next text
            self._canvas.drawString(x, y, text, mode=_FILL_AND_STROKE)

    def write_heading(self, x: float, y: float, text: str, size: float, max_width: float, colour: str = INK) -> None:
        """Write one bold line, in a smaller size if that is needed to fit `max_width`."""
        size_that_fills_width = size * max_width / max(self.text_width(text, size), 1)
        self.write(x, y, text, min(size, size_that_fills_width), colour=colour, bold=True)

    def write_paragraph(
        self, left: float, top: float, width: float, text: str, size: float, max_height: float = 1000
    ) -> float:
        """Write wrapped text, in a smaller size if that is needed to fit `max_height`, and return its lower edge."""
        breaks_at_spaces = text.isascii() or self.language == "en"
        word_wrap = None if breaks_at_spaces else "CJK"
        while True:
            leading = size * _LINE_SPACING
            style = ParagraphStyle("", fontName=self._font, fontSize=size, leading=leading, wordWrap=word_wrap)
            paragraph = Paragraph(escape(text), style)
            _, height = paragraph.wrap(width, max_height)
            if height <= max_height:
                paragraph.drawOn(self._canvas, left, top - height)
                return float(top - height)
            size *= _SHRINK_STEP

    def path(self, polylines: Iterable[Polyline], closed: bool = True) -> PDFPathObject:
        """Return a path through the points of each polyline, without drawing it."""
        path = self._canvas.beginPath()
        for first, *rest in polylines:
            path.moveTo(*first)
            for point in rest:
                path.lineTo(*point)
            if closed:
                path.close()
        return path

    def rectangle(self, box: Box) -> PDFPathObject:
        """Return the path around a box, without drawing it."""
        corners = [(box.left, box.bottom), (box.right, box.bottom), (box.right, box.top), (box.left, box.top)]
        return self.path([corners])

    def draw(self, path: PDFPathObject, *, fill: str = "", stroke: str = "", width: float = 0.2) -> None:
        """Fill a path, outline it, or both, according to which colours are given."""
        self._canvas.setFillColor(HexColor(fill or INK))
        self._canvas.setStrokeColor(HexColor(stroke or INK))
        self._canvas.setLineWidth(width)
        self._canvas.drawPath(path, stroke=bool(stroke), fill=bool(fill))

    def paint(self, path: PDFPathObject, style: AreaStyle, bounds: Box) -> None:
        """Fill a path with a style's colour and pattern. The pattern is laid out over `bounds`, which hold the path."""
        self.draw(path, fill=style.hex)
        if style.pattern is Pattern.HATCHED:
            with self.clipped_to(path):
                self._draw_hatching(bounds, to_hex(style.ink))
        elif style.pattern is Pattern.DOTTED:
            with self.clipped_to(path):
                self._draw_dots(bounds, to_hex(style.ink))

    def _draw_hatching(self, box: Box, colour: str) -> None:
        height = box.top - box.bottom
        starts = np.arange(box.left - height, box.right, _HATCH_SPACING)
        diagonals = [[(x, box.bottom), (x + height, box.top)] for x in starts]
        self.draw(self.path(diagonals, closed=False), stroke=colour, width=0.25)

    def _draw_dots(self, box: Box, colour: str) -> None:
        """Draw staggered rows of dots. Each row is a dashed line whose dashes are no more than their round caps."""
        self._canvas.setLineCap(_ROUND)
        self._canvas.setDash([0.001, _DOT_SPACING])
        rows = []
        for number, y in enumerate(np.arange(box.bottom, box.top, _DOT_ROW_SPACING)):
            indent = _DOT_SPACING / 2 if number % 2 else 0.0
            rows.append([(box.left + indent, y), (box.right, y)])
        self.draw(self.path(rows, closed=False), stroke=colour, width=0.28)

    def write_letter(self, x: float, y: float, style: AreaStyle, size: float) -> None:
        """Write a style's letter, centred on a point. Over hatching it gets a plain patch, so that it can be read."""
        if style.pattern is Pattern.HATCHED:
            patch = Box(x - size * 0.45, y - size * 0.5, x + size * 0.45, y + size * 0.5)
            self.draw(self.rectangle(patch), fill=style.hex)
        baseline = y - size * BASELINE_DROP
        self.write(x, baseline, style.letter, size, colour=to_hex(style.letter_colour), anchor="middle", halo=style.hex)

    def draw_scene(self, scene: Scene, left: float, top: float, width: float) -> float:
        """Draw a figure at the given width, and return its lower edge."""
        return to_pdf.draw(self._canvas, scene, left, top, width)
