"""Figures of several panels: histories one under another, and profiles or loops side by side."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.figures.plot import TYPE_SIZE, Axis, Panel, Pen, add_legend
from ekijoka.figures.scene import Label, Scene, fitted

WIDTH = 900
_MOST_POINTS = 1600


class Line(NamedTuple):
    x: Floats
    y: Floats
    pen: Pen
    name: str = ""  # in the legend


class Chart(NamedTuple):
    x: Axis
    y: Axis
    lines: Sequence[Line]
    caption: str = ""


def extent(lines: Sequence[Line], along: str) -> Floats:
    """Their finite values on "x" or "y"."""
    values = np.concatenate([np.zeros(0), *(getattr(line, along) for line in lines)])
    return np.asarray(values[np.isfinite(values)])


def about_zero(values: Floats, label: str, most_ticks: int = 2) -> Axis:
    end = Axis.around(np.abs(values), label, 5).end
    return Axis(-end, end, label, most_ticks=most_ticks + 1)


def decades(values: Floats, label: str) -> Axis:
    """Logarithmic, over at most five powers of ten."""
    positive = values[values > 0] if (values > 0).any() else np.ones(1)
    high = math.floor(math.log10(positive.max())) + 1
    return Axis(10.0 ** max(math.floor(math.log10(positive.min())), high - 5), 10.0**high, label, log=True)


def _envelope(line: Line) -> Line:
    """Of a long history, each stretch's lowest and highest value, so that no peak is lost."""
    if line.y.size <= _MOST_POINTS:
        return line
    stretch = math.ceil(2 * line.y.size / _MOST_POINTS)
    rows = np.pad(line.y, (0, -line.y.size % stretch), mode="edge").reshape(-1, stretch)
    starts = stretch * np.arange(len(rows))
    kept = np.unique(np.concatenate([starts + rows.argmin(axis=1), starts + rows.argmax(axis=1)]))
    return line._replace(x=line.x[kept], y=line.y[kept])


def _draw(panel: Panel, lines: Sequence[Line]) -> None:
    for line in lines:
        panel.curve(line.x, line.y, line.pen)


def _with_legend(scene: Scene, charts: Sequence[Chart]) -> Scene:
    if named := {line.name: line.pen for chart in charts for line in chart.lines if line.name}:
        add_legend(scene, [(fitted(name, TYPE_SIZE, WIDTH - 120), pen) for name, pen in named.items()], 66)
    return scene


def stacked(description: str, charts: Sequence[Chart]) -> Scene:
    """Histories. Only the last has its time axis named."""
    height = 118
    scene = Scene(WIDTH, height * len(charts) + 22, description)
    for row, chart in enumerate(charts):
        top, x = row * height + 18, chart.x if row == len(charts) - 1 else chart.x._replace(label="")
        scene.add(Label(66, top - 5, fitted(chart.caption, 12, WIDTH - 90), size=12))
        panel = Panel(scene, (66, top, WIDTH - 20, top + height - 40), x, chart.y).frame()
        _draw(panel, [_envelope(line) for line in chart.lines])
    return _with_legend(scene, charts)


def side_by_side(description: str, charts: Sequence[Chart], across: int = 3, height: float = 300) -> Scene:
    across = min(across, len(charts))
    width = min(WIDTH / across, 520)
    scene = Scene(width * across, height * math.ceil(len(charts) / across), description)
    for position, chart in enumerate(charts):
        row, column = divmod(position, across)
        above, below = (42, 14) if chart.y.start > chart.y.end else (22, 44)
        left, top = column * width + 66, row * height + above
        scene.add(Label(left, top - 7, chart.caption, size=12))
        panel = Panel(scene, (left, top, (column + 1) * width - 20, (row + 1) * height - below), chart.x, chart.y)
        _draw(panel.frame(), chart.lines)
    return _with_legend(scene, charts)
