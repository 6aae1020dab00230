"""A drawing as a list of plain shapes and labels, which a page, a PDF and a workbook can all show.

Coordinates are in scene units, which are pixels on a page. The origin is at the top left, and y runs downward.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from lxml import etree
from lxml.builder import E

from ekijoka.text import make_printable

Point = tuple[float, float]

INK = "#1a1a1a"  # the default colour of text and lines
DASH_LENGTH = 5
DASH_GAP = 3

_FIRST_WIDE_CHARACTER = "\u2100"  # from here on, characters are counted as full width
_MAX_TRUNCATED_LENGTH = 200  # characters
_ARROWHEAD_LENGTH = 8
_ARROWHEAD_ANGLE = 0.5  # radians, on either side of the shaft


class Shape(NamedTuple):
    """A polygon if it has a fill colour, and otherwise an open line through its points."""

    points: list[Point]
    fill: str = ""
    stroke: str = ""  # the colour of the line; without one, no line is drawn
    width: float = 1.0  # of the line
    dashed: bool = False


class Disc(NamedTuple):
    """A filled circle, with an outline if it has a stroke colour."""

    x: float
    y: float
    radius: float
    fill: str
    stroke: str = ""


class Label(NamedTuple):
    """One line of text."""

    x: float
    y: float  # of its baseline
    text: str
    anchor: str = "start"  # which part of the text lies at x: "start", "middle" or "end"
    colour: str = INK
    size: float = 13
    rotated: bool = False  # by a quarter turn, so that it reads upward

    @property
    def printable(self) -> str:
        """Return the text with a space in place of each character that cannot be printed."""
        return make_printable(self.text)


@dataclass
class Scene:
    """A drawing. Its parts are painted in order, so later ones cover earlier ones."""

    width: float
    height: float
    description: str  # the alternative text, for those who cannot see it
    parts: list[Shape | Disc | Label] = field(default_factory=list)

    def add(self, *parts: Shape | Disc | Label) -> None:
        """Add parts on top of those that are there."""
        self.parts += parts

    def svg(self) -> str:
        """Return the scene as an <svg> element for an HTML page, with all its text escaped."""
        elements = [_svg_element(part) for part in self.parts]
        attributes = {
            "viewBox": f"0 0 {self.width:g} {self.height:g}",
            "class": "picture",
            "role": "img",
            "aria-label": self.description,
        }
        return etree.tostring(E.svg(attributes, *elements), encoding="unicode")

    def svg_file(self) -> str:
        """Return the scene as an SVG file, which needs the namespace, size and font that a page would supply."""
        size = f'width="{self.width:g}" height="{self.height:g}"'
        opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif"'
        return self.svg().replace("<svg", opening, 1)


def text_width(text: str, size: float) -> float:
    """Return an estimate of the text's width at a font size, which is near enough for any sans-serif face."""
    width_em = sum(0.6 if char < _FIRST_WIDE_CHARACTER else 1.0 for char in text)
    return size * width_em


def truncate_to_width(text: str, size: float, room: float) -> str:
    """Return the text, cut short with "…" if it is wider than `room` at this font size.

    >>> truncate_to_width("シルト質細砂", 10, 45), truncate_to_width("B-1", 10, 45)
    ('シルト…', 'B-1')
    """
    if text_width(text, size) <= room:
        return text
    room_before_ellipsis = room - size
    kept = ""
    for char in text[:_MAX_TRUNCATED_LENGTH]:
        if text_width(kept + char, size) > room_before_ellipsis:
            break
        kept += char
    return kept + "…"


def box(left: float, top: float, right: float, bottom: float, fill: str, stroke: str = "") -> Shape:
    """Return a filled rectangle."""
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    return Shape(corners, fill, stroke)


def line(*points: Point, colour: str = INK, width: float = 1.0, dashed: bool = False) -> Shape:
    """Return an open line through the points."""
    return Shape(list(points), stroke=colour, width=width, dashed=dashed)


def arrow(start: Point, end: Point, colour: str = INK) -> list[Shape]:
    """Return the shaft and the head of an arrow that points at `end`."""
    start_x, start_y = start
    end_x, end_y = end
    direction = math.atan2(end_y - start_y, end_x - start_x)
    head = [end]
    for angle in (direction - _ARROWHEAD_ANGLE, direction + _ARROWHEAD_ANGLE):
        head.append((end_x - _ARROWHEAD_LENGTH * math.cos(angle), end_y - _ARROWHEAD_LENGTH * math.sin(angle)))
    return [line(start, end, colour=colour, width=2), Shape(head, fill=colour, stroke=colour)]


def transform_shapes(shapes: Iterable[Shape], at: Point, scale: float = 1.0, degrees: float = 0.0) -> list[Shape]:
    """Return the shapes scaled, rotated clockwise about their origin, and moved so that this origin lies at `at`."""
    origin_x, origin_y = at
    cos = scale * math.cos(math.radians(degrees))
    sin = scale * math.sin(math.radians(degrees))
    transformed = []
    for shape in shapes:
        points = [(origin_x + x * cos - y * sin, origin_y + x * sin + y * cos) for x, y in shape.points]
        transformed.append(shape._replace(points=points))
    return transformed


def _svg_element(part: Shape | Disc | Label) -> etree._Element:
    if isinstance(part, Label):
        return _svg_text(part)
    if isinstance(part, Disc):
        return _svg_circle(part)
    return _svg_shape(part)


def _svg_text(label: Label) -> etree._Element:
    x = f"{label.x:.0f}"
    y = f"{label.y:.0f}"
    attributes = {"x": x, "y": y, "fill": label.colour, "text-anchor": label.anchor, "font-size": f"{label.size:g}"}
    if label.rotated:
        attributes["transform"] = f"rotate(-90 {x} {y})"
    return E.text(label.printable, attributes)


def _svg_circle(disc: Disc) -> etree._Element:
    attributes = {"cx": f"{disc.x:.1f}", "cy": f"{disc.y:.1f}", "r": f"{disc.radius:g}"}
    return E.circle(attributes | _svg_colours(disc))


def _svg_shape(shape: Shape) -> etree._Element:
    points = " ".join(f"{round(x, 1):g},{round(y, 1):g}" for x, y in shape.points)
    attributes = {"points": points} | _svg_colours(shape)
    if shape.width != 1:
        attributes["stroke-width"] = f"{shape.width:g}"
    if shape.dashed:
        attributes["stroke-dasharray"] = f"{DASH_LENGTH} {DASH_GAP}"
    tag = "polygon" if shape.fill else "polyline"
    return E(tag, attributes)


def _svg_colours(part: Shape | Disc) -> dict[str, str]:
    attributes = {"fill": part.fill or "none"}
    if part.stroke:
        attributes["stroke"] = part.stroke
    return attributes
