"""A drawing that both a page and a PDF can show. y runs downward."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from lxml import etree
from lxml.builder import E

Point = tuple[float, float]
INK = "#1a1a1a"


class Shape(NamedTuple):
    points: list[Point]
    fill: str = ""  # without one it is an open line
    stroke: str = ""
    width: float = 1.0
    dashed: bool = False


class Disc(NamedTuple):
    x: float
    y: float
    radius: float
    fill: str
    stroke: str = ""


class Label(NamedTuple):
    x: float
    y: float  # of its baseline
    words: str
    anchor: str = "start"  # or middle, or end
    colour: str = INK
    size: float = 13
    turned: bool = False  # to read upward

    @property
    def printable(self) -> str:
        return "".join(char if char.isprintable() else " " for char in self.words)


@dataclass
class Scene:
    width: float
    height: float
    description: str  # for those who cannot see it
    parts: list[Shape | Disc | Label] = field(default_factory=list)

    def add(self, *parts: Shape | Disc | Label) -> None:
        self.parts += parts

    def svg(self) -> str:
        box = f"0 0 {self.width:g} {self.height:g}"
        about = {"class": "picture", "role": "img", "aria-label": self.description}
        return etree.tostring(E.svg(*map(_element, self.parts), about, viewBox=box), encoding="unicode")

    def svg_file(self) -> str:
        size = f'width="{self.width:g}" height="{self.height:g}"'
        return self.svg().replace("<svg", f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif"', 1)


def text_width(words: str, size: float) -> float:
    """Near enough for any sans-serif face."""
    return size * sum(0.6 if char < "\u2100" else 1.0 for char in words)


def fitted(words: str, size: float, room: float) -> str:
    """
    >>> fitted("シルト質細砂", 10, 45), fitted("B-1", 10, 45)
    ('シルト…', 'B-1')
    """
    if text_width(words, size) <= room:
        return words
    return words[: sum(text_width(words[: end + 1], size) <= room - size for end in range(min(len(words), 200)))] + "…"


def box(left: float, top: float, right: float, bottom: float, fill: str, stroke: str = "") -> Shape:
    return Shape([(left, top), (right, top), (right, bottom), (left, bottom)], fill, stroke)


def line(*points: Point, colour: str = INK, width: float = 1.0, dashed: bool = False) -> Shape:
    return Shape(list(points), "", colour, width, dashed)


def arrow(start: Point, end: Point, colour: str = INK) -> list[Shape]:
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    barbs = [(end[0] - 8 * math.cos(angle + turn), end[1] - 8 * math.sin(angle + turn)) for turn in (-0.5, 0.5)]
    return [line(start, end, colour=colour, width=2), Shape([end, *barbs], colour, colour)]


def placed(shapes: Iterable[Shape], at: Point, scale: float = 1.0, degrees: float = 0.0) -> list[Shape]:
    """Scaled, turned clockwise about their origin, and moved."""
    cos, sin = (scale * turn(math.radians(degrees)) for turn in (math.cos, math.sin))
    return [
        shape._replace(points=[(at[0] + x * cos - y * sin, at[1] + x * sin + y * cos) for x, y in shape.points])
        for shape in shapes
    ]


def _element(part: Shape | Disc | Label) -> etree._Element:
    if isinstance(part, Label):
        look = {"text-anchor": part.anchor, "font-size": f"{part.size:g}"}
        look |= {"transform": f"rotate(-90 {part.x:.0f} {part.y:.0f})"} if part.turned else {}
        return E.text(part.printable, look, x=f"{part.x:.0f}", y=f"{part.y:.0f}", fill=part.colour)
    paint = {"fill": part.fill or "none"} | ({"stroke": part.stroke} if part.stroke else {})
    if isinstance(part, Disc):
        return E.circle(paint, cx=f"{part.x:.1f}", cy=f"{part.y:.1f}", r=f"{part.radius:g}")
    paint |= {"stroke-width": f"{part.width:g}"} if part.width != 1 else {}
    paint |= {"stroke-dasharray": "5 3"} if part.dashed else {}
    points = " ".join(f"{round(x, 1):g},{round(y, 1):g}" for x, y in part.points)
    return E("polygon" if part.fill else "polyline", paint, points=points)
