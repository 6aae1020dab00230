"""Axes on a scene."""

import math
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ekijoka.arrays import Floats
from ekijoka.figures.scene import INK, Disc, Label, Scene, Shape, box, line, text_width

GRID, QUIET = "#dcdcdc", "#666666"
# Okabe and Ito's colours, which stay apart under every kind of colour vision.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#7f7f7f")
TYPE_SIZE = 11


class Mark(Enum):
    DISC = auto()
    SQUARE = auto()
    TRIANGLE = auto()
    DIAMOND = auto()


_CORNERS = {
    Mark.SQUARE: [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    Mark.TRIANGLE: [(0, -1.3), (1.2, 0.9), (-1.2, 0.9)],
    Mark.DIAMOND: [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
}


class Pen(NamedTuple):
    colour: str = INK
    width: float = 1.4  # 0: no line
    dashed: bool = False
    mark: Mark | None = None
    hollow: bool = False
    size: float = 3.0

    def marker(self, x: float, y: float) -> Shape | Disc:
        fill = "#ffffff" if self.hollow else self.colour
        if self.mark in _CORNERS:
            return Shape(
                [(x + dx * self.size, y + dy * self.size) for dx, dy in _CORNERS[self.mark]], fill, self.colour
            )
        return Disc(x, y, self.size, fill, self.colour)


def _step(span: float, most: int) -> float:
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * each for each in (1, 2, 5, 10) if span / (power * each) <= most * (1 + 1e-9))


class Axis(NamedTuple):
    """From `start`, at the left or the bottom, to `end`."""

    start: float
    end: float
    label: str = ""
    log: bool = False
    most_ticks: int = 6

    @classmethod
    def around(cls, values: ArrayLike, label: str, most_ticks: int = 6, at_least: float = 0.0) -> "Axis":
        """From 0, or from below it, to round numbers.

        >>> Axis.around([3, 41.5], "N")[:2], Axis.around([-0.13, 0.2], "")[:2]
        ((0.0, 50.0), (-0.2, 0.2))
        """
        low, high = float(np.min(values, initial=0)), float(np.max(values, initial=at_least))
        high = high if high - low > 1e-30 else low + 1
        step = _step(high - low, most_ticks)
        return cls(step * math.floor(low / step), step * math.ceil(high / step), label, most_ticks=most_ticks + 1)

    def share(self, values: ArrayLike) -> Floats:
        ends, at = np.array([self.start, self.end], dtype=float), np.asarray(values, dtype=float)
        if self.log:
            ends, at = np.log10(ends), np.log10(np.maximum(at, 1e-300))
        return np.asarray((at - ends[0]) / (ends[1] - ends[0]))

    def ticks(self) -> list[tuple[float, str]]:
        low, high = sorted((self.start, self.end))
        if not self.most_ticks:
            return []
        if not self.log:
            step = _step(high - low, self.most_ticks)
            counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
            return [(count * step, f"{count * step:,.10g}") for count in counts]
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        factors = (1, 2, 5) if len(powers) <= 4 else (1,)
        plain = math.log10(low) >= -4 and high <= 1e5
        found = [
            (factor * 10.0**power, f"{factor * 10.0**power:,g}" if plain or not power else f"{factor}e{power}")
            for power in powers
            for factor in factors
        ]
        return [tick for tick in found if low * 0.999 <= tick[0] <= high * 1.001]


class Panel:
    """Its area is left, top, right and bottom. Where y grows downward, x is labelled along the top."""

    def __init__(
        self, scene: Scene, area: tuple[float, float, float, float], x: Axis, y: Axis, y_labels: bool = True
    ) -> None:
        self.scene, self.x, self.y, self._y_labels = scene, x, y, y_labels
        self.left, self.top, self.right, self.bottom = area

    def across(self, values: ArrayLike) -> Floats:
        return self.left + self.x.share(values) * (self.right - self.left)

    def down(self, values: ArrayLike) -> Floats:
        return self.bottom - self.y.share(values) * (self.bottom - self.top)

    def at(self, x: float, y: float) -> tuple[float, float]:
        """Held to the panel's edge."""
        return (
            float(np.clip(self.across(x), self.left, self.right)),
            float(np.clip(self.down(y), self.top, self.bottom)),
        )

    def frame(self, grid: bool = True) -> "Panel":
        scene, on_top = self.scene, self.y.start > self.y.end
        for value, words in self.x.ticks():
            x = float(self.across(value))
            scene.add(Label(x, self.top - 5 if on_top else self.bottom + 14, words, "middle", size=TYPE_SIZE))
            scene.add(*[line((x, self.top), (x, self.bottom), colour=GRID, width=0.6)] * grid)
        widest = 0.0
        for value, words in self.y.ticks():
            y, widest = float(self.down(value)), max(widest, text_width(words, TYPE_SIZE))
            scene.add(*[Label(self.left - 5, y + 4, words, "end", size=TYPE_SIZE)] * self._y_labels)
            scene.add(*[line((self.left, y), (self.right, y), colour=GRID, width=0.6)] * grid)
        corners = box(self.left, self.top, self.right, self.bottom, "").points
        scene.add(line(*corners, corners[0], colour=QUIET))
        middle = (self.left + self.right) / 2
        scene.add(Label(middle, self.top - 21 if on_top else self.bottom + 31, self.x.label, "middle", size=12))
        if self._y_labels:
            x, y = self.left - widest - 12, (self.top + self.bottom) / 2
            scene.add(Label(x, y, self.y.label, "middle", size=12, turned=True))
        return self

    def band(self, xs: tuple[float, float], ys: tuple[float, float], fill: str, stroke: str = "") -> None:
        self.scene.add(box(*self.at(xs[0], ys[0]), *self.at(xs[1], ys[1]), fill, stroke))

    def curve(self, xs: ArrayLike, ys: ArrayLike, pen: Pen) -> None:
        """The line is cut at the edge, and broken at NaN. A mark beyond the edge is drawn on it."""
        points = np.column_stack([self.across(xs), self.down(ys)])
        finite = np.isfinite(points).all(axis=1)
        area = self.left - 0.01, self.top - 0.01, self.right + 0.01, self.bottom + 0.01
        for run in np.split(points, np.flatnonzero(~finite)) if pen.width else ():
            if len(run := run[np.isfinite(run).all(axis=1)]) > 1:
                plain = shapely.simplify(shapely.linestrings(run), 0.15, preserve_topology=False)
                for piece in shapely.get_parts(shapely.clip_by_rect(plain, *area)):
                    corners = [(x, y) for x, y in shapely.get_coordinates(piece).tolist()]
                    self.scene.add(Shape(corners, "", pen.colour, pen.width, pen.dashed))
        if pen.mark:
            held = np.clip(points[finite], (self.left, self.top), (self.right, self.bottom))
            self.scene.add(*(pen.marker(x, y) for x, y in held.tolist()))

    def level(self, y: float, pen: Pen) -> None:
        self.curve([self.x.start, self.x.end], [y, y], pen)

    def upright(self, x: float, pen: Pen) -> None:
        self.curve([x, x], [self.y.start, self.y.end], pen)


def add_legend(scene: Scene, entries: Sequence[tuple[str, Pen | str]], left: float = 12) -> None:
    """Under what the scene holds, which grows by it. An entry has a pen, or the colour of an area."""
    x, y = left, scene.height + 8
    for words, look in entries:
        width = 40 + text_width(words, TYPE_SIZE)
        if x > left and x + width > scene.width:
            x, y = left, y + 18
        if isinstance(look, str):
            scene.add(box(x + 4, y - 6, x + 22, y + 6, look, QUIET))
        else:
            scene.add(*[Shape([(x, y), (x + 24, y)], "", look.colour, look.width, look.dashed)] * bool(look.width))
            scene.add(*[look.marker(x + 12, y)] * bool(look.mark))
        scene.add(Label(x + 28, y + 4, words, size=TYPE_SIZE))
        x += width + 4
    scene.height = y + 12


def one_panel(description: str, x: Axis, y: Axis, width: float = 460, height: float = 320) -> Panel:
    top, bottom = (40, height - 10) if y.start > y.end else (12, height - 42)
    return Panel(Scene(width, height, description), (66, top, width - 20, bottom), x, y)
