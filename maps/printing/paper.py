"""A PDF page that is measured in mm, with the text, fills and figures that the printed map needs."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Final, NamedTuple
from xml.sax.saxutils import escape

import numpy as np
import shapely
from PIL import Image
from reportlab import rl_config
from reportlab.graphics import renderPDF
from reportlab.graphics.barcode.qr import QrCodeWidget
from reportlab.graphics.shapes import Drawing
from reportlab.lib.colors import HexColor
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pathobject import PDFPathObject
from reportlab.platypus import Paragraph
from shapely.geometry.base import BaseGeometry

from ekijoka.figures import to_pdf
from ekijoka.figures.scene import INK, Scene
from ekijoka.text import Text, make_printable
from maps.city.coordinate_systems import Shapes
from maps.drawing.styles import AreaStyle, Pattern, Symbol, to_hex

# By default reportlab writes pictures as ASCII, which is slow and makes them a quarter larger.
rl_config.useA85 = 0

WHITE = "#ffffff"
NAVY = "#12275e"
BASELINE_DROP = 0.36  # how far the baseline lies below the middle of a line of text, in font sizes

_ANCHOR_SHIFTS = {"start": 0, "middle": 0.5, "end": 1}  # in widths of the text
# The font has no bold face, so bold text is given a thin outline. Both widths are in font sizes.
_BOLD_OUTLINE = 0.035
_HALO_OUTLINE = 0.26
_LINE_SPACING = 1.45
_SHRINK_STEP = 0.95
_LEAST_TEXT_SIZE = 1.0

_HATCH_SPACING = 1.5
_CROSS_SPACING = 3.0
_DOT_SPACING = 1.8
_DOT_ROW_SPACING = 1.1
_SYMBOL_RADIUS = 7  # in a scene's units, at which the dashes of an outline have the right length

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

    @property
    def width(self) -> float:
        """The distance from its left to its right."""
        return self.right - self.left

    @property
    def height(self) -> float:
        """The distance from its bottom to its top."""
        return self.top - self.bottom

    @property
    def centre(self) -> tuple[float, float]:
        """The x and y of its middle."""
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @classmethod
    def around(cls, x: float, y: float, width: float, height: float) -> "Box":
        """Return the box of this size whose middle is at a point."""
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    def grown(self, margin: float) -> "Box":
        """Return the box with a margin added on every side. A negative margin shrinks it."""
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)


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
        self._symbols: list[Symbol] = []
        self._canvas.scale(mm, mm)

    def next_page(self) -> None:
        """Finish the page, and start another."""
        self._canvas.showPage()
        self._canvas.scale(mm, mm)

    def finish(self) -> bytes:
        """Finish the document, and return its bytes."""
        self._canvas.showPage()
        for number, symbol in enumerate(self._symbols):
            self._define_symbol(f"symbol{number}", symbol)
        self._canvas.save()
        return self._file.getvalue()

    def localise(self, words: Text | str) -> str:
        """Return a Text in the paper's language. A string is taken to be in it already."""
        if isinstance(words, Text):
            return words.in_language(self.language)
        return words

    def name_page(self, key: str, title: str) -> None:
        """List this page in the PDF's table of contents, and let `link` lead to it by `key`."""
        self._canvas.bookmarkPage(key)
        self._canvas.addOutlineEntry(title, key)

    def link(self, box: Box, key: str) -> None:
        """Make a box lead to the page of this key, for those who read on a screen."""
        self._canvas.linkRect("", key, box)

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

    def fit_size(self, text: str, size: float, max_width: float) -> float:
        """Return the font size, or a smaller one if one line of the text needs that to fit `max_width`."""
        return min(size, size * max_width / max(self.text_width(text, size), 1))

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
        text = make_printable(text)
        x -= self.text_width(text, size) * _ANCHOR_SHIFTS[anchor]
        with self._saved_state():
            self._canvas.setFont(self._font, size)
            self._canvas.setFillColor(HexColor(colour))
            if halo:
                self._write_outlined(x, y, text, halo, size * _HALO_OUTLINE)
            if bold:
                self._write_outlined(x, y, text, colour, size * _BOLD_OUTLINE)
            else:
                self._canvas.drawString(x, y, text)

    def write_centred(self, box: Box, text: str, size: float, colour: str = INK, bold: bool = False) -> None:
        """Write one line of text in the middle of a box."""
        x, y = box.centre
        self.write(x, y - size * BASELINE_DROP, text, size, colour=colour, anchor="middle", bold=bold)

    def _write_outlined(self, x: float, y: float, text: str, outline_colour: str, outline_width: float) -> None:
        self._canvas.setStrokeColor(HexColor(outline_colour))
        self._canvas.setLineJoin(_ROUND)
        self._canvas.setLineWidth(outline_width)
        with self._saved_state():  # or the mode would last into the next text
            self._canvas.drawString(x, y, text, mode=_FILL_AND_STROKE)

    def write_heading(
        self, x: float, y: float, text: str, size: float, max_width: float, colour: str = INK, anchor: str = "start"
    ) -> None:
        """Write one bold line, in a smaller size if that is needed to fit `max_width`."""
        self.write(x, y, text, self.fit_size(text, size, max_width), colour=colour, anchor=anchor, bold=True)

    def write_paragraph(
        self, left: float, top: float, width: float, text: str, size: float, max_height: float = 1000
    ) -> float:
        """Write wrapped text, in a smaller size if that is needed to fit `max_height`, and return its lower edge."""
        return self._write_paragraphs(Box(left, top - max_height, left + width, top), [text], size, bullet="")

    def write_list(
        self, left: float, top: float, width: float, items: Sequence[str], size: float, max_height: float
    ) -> float:
        """Write items with bullets, all in a smaller size if that is needed, and return the lower edge."""
        return self._write_paragraphs(Box(left, top - max_height, left + width, top), items, size, bullet="・")

    def _write_paragraphs(self, box: Box, texts: Sequence[str], size: float, bullet: str) -> float:
        while True:
            paragraphs = [self._wrap(text, box.width - size * len(bullet), size) for text in texts]
            height = sum(paragraph.height for paragraph in paragraphs)
            if height <= box.height or size < _LEAST_TEXT_SIZE:
                break
            size *= _SHRINK_STEP

        y = box.top
        for paragraph in paragraphs:
            if bullet:
                self.write(box.left, y - size, bullet, size)
            y -= paragraph.height
            paragraph.drawOn(self._canvas, box.left + size * len(bullet), y)
        return y

    def _wrap(self, text: str, width: float, size: float) -> Paragraph:
        breaks_at_spaces = text.isascii() or self.language == "en"
        style = ParagraphStyle(
            "",
            fontName=self._font,
            fontSize=size,
            leading=size * _LINE_SPACING,
            wordWrap=None if breaks_at_spaces else "CJK",
        )
        paragraph = Paragraph(escape(text), style)
        paragraph.wrap(width, 0)
        return paragraph

    def path(self, polylines: Iterable[Polyline], closed: bool = True) -> PDFPathObject:
        """Return a path through the points of each polyline, without drawing it."""
        # The operators are written here, since reportlab's own moveTo and lineTo take ten times as long.
        operators = []
        for (start_x, start_y), *rest in polylines:
            operators.append(f"{start_x:.2f} {start_y:.2f} m")
            operators += [f"{x:.2f} {y:.2f} l" for x, y in rest]
            if closed:
                operators.append("h")
        return PDFPathObject(operators)

    def rectangle(self, box: Box) -> PDFPathObject:
        """Return the path around a box, without drawing it."""
        corners = [(box.left, box.bottom), (box.right, box.bottom), (box.right, box.top), (box.left, box.top)]
        return self.path([corners])

    def outline(self, areas: BaseGeometry | Shapes) -> PDFPathObject:
        """Return the path around areas that are in the page's mm, without drawing it."""
        rings = shapely.get_rings(shapely.get_parts(areas))
        return self.path(shapely.get_coordinates(ring).tolist() for ring in rings)

    def trace(self, lines: BaseGeometry | Shapes) -> PDFPathObject:
        """Return the path along lines that are in the page's mm, without drawing it."""
        parts = shapely.get_parts(lines)
        return self.path((shapely.get_coordinates(part).tolist() for part in parts), closed=False)

    def draw(
        self,
        path: PDFPathObject,
        *,
        fill: str = "",
        stroke: str = "",
        width: float = 0.2,
        dashes: Sequence[float] = (),
        opacity: float = 1,
    ) -> None:
        """Fill a path, outline it, or both, according to which colours are given.

        `dashes` are the lengths of the outline's dashes and gaps in turn, and `opacity` is that of the fill.
        """
        if not path.getCode():
            return
        with self._saved_state():
            self._canvas.setFillColor(HexColor(fill or INK))
            if opacity < 1:
                self._canvas.setFillAlpha(opacity)
            self._canvas.setStrokeColor(HexColor(stroke or INK))
            self._canvas.setLineWidth(width)
            self._canvas.setLineJoin(_ROUND)
            self._canvas.setDash(list(dashes))
            self._canvas.drawPath(path, stroke=bool(stroke), fill=bool(fill))

    def paint(self, path: PDFPathObject, style: AreaStyle, bounds: Box) -> None:
        """Fill a path with a style's colour and patterns. They are laid out over `bounds`, which hold the path."""
        self.draw(path, fill=style.hex)
        if style.pattern is Pattern.PLAIN and not style.stipple:
            return
        ink = to_hex(style.ink)
        with self.clipped_to(path):
            if style.stipple:
                self._draw_dots(bounds, to_hex(style.stipple))
            if style.pattern is Pattern.HATCHED:
                self.draw(self._diagonals(bounds, _HATCH_SPACING, rising=True), stroke=ink, width=0.22)
            elif style.pattern is Pattern.CROSSED:
                self.draw(self._diagonals(bounds, _CROSS_SPACING, rising=True), stroke=ink, width=0.1)
                self.draw(self._diagonals(bounds, _CROSS_SPACING, rising=False), stroke=ink, width=0.1)

    def _diagonals(self, box: Box, spacing: float, rising: bool) -> PDFPathObject:
        left_y, right_y = (box.bottom, box.top) if rising else (box.top, box.bottom)
        starts = np.arange(box.left - box.height, box.right, spacing).tolist()
        return self.path(([(x, left_y), (x + box.height, right_y)] for x in starts), closed=False)

    def _draw_dots(self, box: Box, colour: str) -> None:
        """Draw staggered rows of dots. Each row is a dashed line whose dashes are no more than their round caps."""
        rows = []
        for number, y in enumerate(np.arange(box.bottom, box.top, _DOT_ROW_SPACING).tolist()):
            indent = _DOT_SPACING / 2 if number % 2 else 0.0
            rows.append([(box.left + indent, y), (box.right, y)])
        with self._saved_state():
            self._canvas.setLineCap(_ROUND)
            self.draw(self.path(rows, closed=False), stroke=colour, width=0.36, dashes=[0.001, _DOT_SPACING])

    def draw_symbol(self, symbol: Symbol, x: float, y: float, radius: float) -> None:
        """Draw a symbol around a point. The file holds each kind of symbol once, however often it is drawn."""
        if symbol not in self._symbols:
            self._symbols.append(symbol)
        with self._saved_state():
            self._canvas.transform(radius, 0, 0, radius, x, y)
            self._canvas.doForm(f"symbol{self._symbols.index(symbol)}")

    def _define_symbol(self, name: str, symbol: Symbol) -> None:
        """Store the symbol in the file, with a radius of 1."""
        scene = Scene(_SYMBOL_RADIUS, _SYMBOL_RADIUS, description="")
        scene.add(*symbol.parts(0, 0, _SYMBOL_RADIUS))
        self._canvas.beginForm(name, -2, -2, 2, 2)
        to_pdf.draw(self._canvas, scene, left=0, top=0, width=1)
        self._canvas.endForm()

    def overprint(self, picture: Image.Image, box: Box) -> None:
        """Lay a picture over a box as a second ink: white changes nothing, and dark lines show on any colour."""
        with self._saved_state():
            self._canvas.setBlendMode("Multiply")
            self._canvas.drawImage(ImageReader(picture), box.left, box.bottom, box.width, box.height)

    def draw_qr_code(self, text: str, box: Box) -> None:
        """Fill a box with a QR code and its white margin."""
        options: dict[str, Any] = {"barLevel": "M", "barWidth": box.width, "barHeight": box.height}
        # Without our font, the file would name one that it does not embed.
        drawing = Drawing(box.width, box.height, initialFontName=self._font)
        drawing.add(QrCodeWidget(text, **options))
        renderPDF.draw(drawing, self._canvas, box.left, box.bottom)

    def draw_scene(self, scene: Scene, left: float, top: float, width: float) -> float:
        """Draw a figure at the given width, and return its lower edge."""
        return to_pdf.draw(self._canvas, scene, left, top, width)
