"""Plotting data on a scene: axes, pens, panels and legends."""

import math
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ekijoka.arrays import Floats
from ekijoka.figures.scene import INK, Disc, Label, Point, Scene, Shape, box, line, text_width

GRID_COLOUR = "#dcdcdc"
MUTED_COLOUR = "#666666"  # for frames, and for whatever else should not draw the eye
# Okabe and Ito's colours, which stay apart under every kind of colour vision.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#7f7f7f")

FONT_SIZE = 11  # of tick labels and legends
TITLE_FONT_SIZE = 12  # of axis labels and captions
LEFT_MARGIN = 66  # room for the tick labels and the label of a y axis
RIGHT_MARGIN = 20

_GRID_LINE_WIDTH = 0.6
_SIMPLIFY_TOLERANCE = 0.15  # scene units; a smaller bend in a curve cannot be seen
_CLIP_MARGIN = 0.01  # scene units; without it, a line that runs along the edge would be clipped away
_ROUNDING_TOLERANCE = 1e-9
_LEGEND_ROW_HEIGHT = 18


class MarkerShape(Enum):
    """The shape of the marker at a data point."""

    DISC = auto()
    SQUARE = auto()
    TRIANGLE = auto()
    DIAMOND = auto()


# The corners of each angular marker, for a size of 1.
_MARKER_CORNERS = {
    MarkerShape.SQUARE: [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    MarkerShape.TRIANGLE: [(0, -1.3), (1.2, 0.9), (-1.2, 0.9)],
    MarkerShape.DIAMOND: [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
}


class Pen(NamedTuple):
    """How a series of data is drawn: its line and its markers."""

    colour: str = INK
    width: float = 1.4  # of the line; with 0, no line is drawn
    dashed: bool = False
    mark: MarkerShape | None = None
    hollow: bool = False  # the markers are white inside
    size: float = 3.0  # the radius of a marker

    def marker(self, x: float, y: float) -> Shape | Disc:
        """Return this pen's marker, centred on a point of the scene. A pen without a marker shape gives a disc."""
        fill = "#ffffff" if self.hollow else self.colour
        if self.mark in _MARKER_CORNERS:
            corners = [(x + dx * self.size, y + dy * self.size) for dx, dy in _MARKER_CORNERS[self.mark]]
            return Shape(corners, fill, stroke=self.colour)
        return Disc(x, y, radius=self.size, fill=fill, stroke=self.colour)


class Tick(NamedTuple):
    """A labelled value on an axis."""

    value: float
    label: str


class Axis(NamedTuple):
    """The range of values along one side of a panel.

    `start` is at the left or the bottom. It may be greater than `end`, as on an axis of depth.
    """

    start: float
    end: float
    label: str = ""
    log: bool = False  # logarithmic
    max_ticks: int = 6  # the most steps between ticks on a linear axis; with 0, an axis has no ticks

    @classmethod
    def covering(cls, values: ArrayLike, label: str, max_ticks: int = 6, at_least: float = 0.0) -> "Axis":
        """Return a linear axis that covers 0, `at_least` and all the values, and whose ends are round numbers.

        >>> Axis.covering([3, 41.5], "N")[:2], Axis.covering([-0.13, 0.2], "")[:2]
        ((0.0, 50.0), (-0.2, 0.2))
        """
        low = float(np.min(values, initial=0))
        high = float(np.max(values, initial=at_least))
        has_range = high - low > 1e-30
        if not has_range:
            high = low + 1
        step = _tick_step(high - low, max_ticks)
        start = step * math.floor(low / step)
        end = step * math.ceil(high / step)
        # Rounding both ends outward can add one step.
        return cls(start, end, label, max_ticks=max_ticks + 1)

    @property
    def is_reversed(self) -> bool:
        """Return whether the values fall from the start to the end, as depths do from the bottom of a panel up."""
        return self.start > self.end

    def fractions(self, values: ArrayLike) -> Floats:
        """Return how far along the axis each value lies, from 0 at its start to 1 at its end."""
        ends = np.array([self.start, self.end], dtype=float)
        positions = np.asarray(values, dtype=float)
        if self.log:
            ends = np.log10(ends)
            positions = np.log10(np.maximum(positions, 1e-300))  # 0 has no logarithm
        start, end = ends
        return np.asarray((positions - start) / (end - start))

    def ticks(self) -> list[Tick]:
        """Return the round values on the axis with their labels, in ascending order."""
        if not self.max_ticks:
            return []
        low, high = sorted((self.start, self.end))
        if self.log:
            return _logarithmic_ticks(low, high)
        return _linear_ticks(low, high, self.max_ticks)


def _tick_step(span: float, max_steps: int) -> float:
    """Return the smallest step of 1, 2 or 5 times a power of ten that covers the span in at most `max_steps`."""
    power = 10.0 ** math.floor(math.log10(span / max_steps))
    for factor in (1, 2, 5):
        step = power * factor
        if span / step <= max_steps * (1 + _ROUNDING_TOLERANCE):
            return step
    return power * 10


def _linear_ticks(low: float, high: float, max_steps: int) -> list[Tick]:
    step = _tick_step(high - low, max_steps)
    first = math.ceil(low / step - _ROUNDING_TOLERANCE)
    last = math.floor(high / step + _ROUNDING_TOLERANCE)
    values = [multiple * step for multiple in range(first, last + 1)]
    return [Tick(value, f"{value:,.10g}") for value in values]


def _logarithmic_ticks(low: float, high: float) -> list[Tick]:
    """Return a tick at each power of ten, and also at 2 and 5 times it if the axis is short."""
    exponents = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    factors = (1, 2, 5) if len(exponents) <= 4 else (1,)
    fits_decimal_notation = math.log10(low) >= -4 and high <= 1e5
    ticks = []
    for exponent in exponents:
        for factor in factors:
            value = factor * 10.0**exponent
            if not low * 0.999 <= value <= high * 1.001:
                continue
            if fits_decimal_notation or exponent == 0:
                ticks.append(Tick(value, f"{value:,g}"))
            else:
                ticks.append(Tick(value, f"{factor}e{exponent}"))
    return ticks


class Panel:
    """A rectangle of a scene with an x and a y axis, on which data is drawn.

    `area` gives its left, top, right and bottom edges in scene units. Where the values of y grow downward, as depths
    do, the x axis is labelled along the top.
    """

    def __init__(
        self, scene: Scene, area: tuple[float, float, float, float], x: Axis, y: Axis, y_labels: bool = True
    ) -> None:
        self.scene = scene
        self.left, self.top, self.right, self.bottom = area
        self.x = x
        self.y = y
        self._has_y_labels = y_labels

    def scene_x(self, values: ArrayLike) -> Floats:
        """Return the scene's x coordinate for each value of the x axis."""
        return self.left + self.x.fractions(values) * (self.right - self.left)

    def scene_y(self, values: ArrayLike) -> Floats:
        """Return the scene's y coordinate for each value of the y axis."""
        return self.bottom - self.y.fractions(values) * (self.bottom - self.top)

    def clamped_point(self, x: float, y: float) -> Point:
        """Return the point of the scene for a data point. One that lies outside the panel is moved onto its edge."""
        return (
            float(np.clip(self.scene_x(x), self.left, self.right)),
            float(np.clip(self.scene_y(y), self.top, self.bottom)),
        )

    def draw_frame(self, grid: bool = True) -> "Panel":
        """Draw the ticks, the grid, the border and the axis labels, and return the panel."""
        y_ticks = self.y.ticks()
        self._draw_x_ticks(grid)
        self._draw_y_ticks(y_ticks, grid)
        self._draw_border()
        self._draw_x_label()
        if self._has_y_labels:
            self._draw_y_label(y_ticks)
        return self

    def draw_band(self, xs: tuple[float, float], ys: tuple[float, float], fill: str, stroke: str = "") -> None:
        """Fill the rectangle between two values of x and two values of y, as far as it lies in the panel."""
        first_x, first_y = self.clamped_point(xs[0], ys[0])
        second_x, second_y = self.clamped_point(xs[1], ys[1])
        self.scene.add(box(first_x, first_y, second_x, second_y, fill, stroke))

    def draw_curve(self, xs: ArrayLike, ys: ArrayLike, pen: Pen) -> None:
        """Draw a series of data with the pen's line and markers.

        The line is cut off at the panel's edge, and has a gap at each NaN. A marker that lies beyond the edge is drawn
        on the edge.
        """
        points = np.column_stack([self.scene_x(xs), self.scene_y(ys)])
        is_finite = np.isfinite(points).all(axis=1)
        if pen.width:
            for stretch in np.split(points, np.flatnonzero(~is_finite)):
                # Every stretch but the first begins with the point that it was split at.
                self._draw_clipped_line(stretch[np.isfinite(stretch).all(axis=1)], pen)
        if pen.mark:
            centres = np.clip(points[is_finite], (self.left, self.top), (self.right, self.bottom))
            for x, y in centres.tolist():
                self.scene.add(pen.marker(x, y))

    def draw_horizontal_line(self, y: float, pen: Pen) -> None:
        """Draw a horizontal line across the panel at a value of y."""
        self.draw_curve([self.x.start, self.x.end], [y, y], pen)

    def draw_vertical_line(self, x: float, pen: Pen) -> None:
        """Draw a vertical line through the panel at a value of x."""
        self.draw_curve([x, x], [self.y.start, self.y.end], pen)

    def _draw_x_ticks(self, grid: bool) -> None:
        baseline = self.top - 5 if self.y.is_reversed else self.bottom + 14
        for tick in self.x.ticks():
            x = float(self.scene_x(tick.value))
            self.scene.add(Label(x, baseline, tick.label, anchor="middle", size=FONT_SIZE))
            if grid:
                self.scene.add(line((x, self.top), (x, self.bottom), colour=GRID_COLOUR, width=_GRID_LINE_WIDTH))

    def _draw_y_ticks(self, ticks: list[Tick], grid: bool) -> None:
        for tick in ticks:
            y = float(self.scene_y(tick.value))
            if self._has_y_labels:
                self.scene.add(Label(self.left - 5, y + 4, tick.label, anchor="end", size=FONT_SIZE))
            if grid:
                self.scene.add(line((self.left, y), (self.right, y), colour=GRID_COLOUR, width=_GRID_LINE_WIDTH))

    def _draw_border(self) -> None:
        corners = box(self.left, self.top, self.right, self.bottom, fill="").points
        self.scene.add(line(*corners, corners[0], colour=MUTED_COLOUR))

    def _draw_x_label(self) -> None:
        x = (self.left + self.right) / 2
        baseline = self.top - 21 if self.y.is_reversed else self.bottom + 31
        self.scene.add(Label(x, baseline, self.x.label, anchor="middle", size=TITLE_FONT_SIZE))

    def _draw_y_label(self, ticks: list[Tick]) -> None:
        """Draw the label of the y axis to the left of its widest tick label."""
        widest = max((text_width(tick.label, FONT_SIZE) for tick in ticks), default=0.0)
        x = self.left - widest - 12
        y = (self.top + self.bottom) / 2
        self.scene.add(Label(x, y, self.y.label, anchor="middle", size=TITLE_FONT_SIZE, rotated=True))

    def _draw_clipped_line(self, points: Floats, pen: Pen) -> None:
        """Draw those pieces of a line, given in scene units, that lie in the panel."""
        if len(points) < 2:
            return
        simplified = shapely.simplify(shapely.linestrings(points), _SIMPLIFY_TOLERANCE, preserve_topology=False)
        clipped = shapely.clip_by_rect(
            simplified,
            xmin=self.left - _CLIP_MARGIN,
            ymin=self.top - _CLIP_MARGIN,
            xmax=self.right + _CLIP_MARGIN,
            ymax=self.bottom + _CLIP_MARGIN,
        )
        for piece in shapely.get_parts(clipped):
            vertices = [(x, y) for x, y in shapely.get_coordinates(piece).tolist()]
            self.scene.add(Shape(vertices, stroke=pen.colour, width=pen.width, dashed=pen.dashed))


def add_legend(scene: Scene, entries: Sequence[tuple[str, Pen | str]], left: float = 12) -> None:
    """Add a legend below what the scene holds, and make the scene taller by it.

    Each entry is a name with either the pen of a series or the colour of an area. Entries wrap onto further rows.
    """
    x = left
    y = scene.height + 8
    for name, pen_or_colour in entries:
        entry_width = 40 + text_width(name, FONT_SIZE)
        if x > left and x + entry_width > scene.width:
            x = left
            y += _LEGEND_ROW_HEIGHT
        _draw_legend_symbol(scene, x, y, pen_or_colour)
        scene.add(Label(x + 28, y + 4, name, size=FONT_SIZE))
        x += entry_width + 4
    scene.height = y + 12


def _draw_legend_symbol(scene: Scene, left: float, y: float, pen_or_colour: Pen | str) -> None:
    if isinstance(pen_or_colour, str):
        scene.add(box(left + 4, y - 6, left + 22, y + 6, fill=pen_or_colour, stroke=MUTED_COLOUR))
        return
    pen = pen_or_colour
    if pen.width:
        scene.add(line((left, y), (left + 24, y), colour=pen.colour, width=pen.width, dashed=pen.dashed))
    if pen.mark:
        scene.add(pen.marker(left + 12, y))


def one_panel(description: str, x: Axis, y: Axis, width: float = 460, height: float = 320) -> Panel:
    """Return a panel that fills a new scene, with margins for the labels of its axes. Its frame is not yet drawn."""
    if y.is_reversed:  # the x axis is labelled along the top
        top = 40
        bottom = height - 10
    else:
        top = 12
        bottom = height - 42
    scene = Scene(width, height, description)
    return Panel(scene, (LEFT_MARGIN, top, width - RIGHT_MARGIN, bottom), x, y)
