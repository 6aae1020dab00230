"""Figures of several charts: time histories one under another, and profiles or loops side by side."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.figures.plot import FONT_SIZE, LEFT_MARGIN, RIGHT_MARGIN, TITLE_FONT_SIZE, Axis, Panel, Pen, add_legend
from ekijoka.figures.scene import Label, Scene, truncate_to_width

WIDTH = 900  # of a figure, in scene units
_STACKED_CHART_HEIGHT = 118
_MAX_CHART_WIDTH = 520  # of charts that stand side by side
_MAX_POINTS = 1600  # that are drawn of one time history
_MAX_DECADES = 5  # on a logarithmic axis


class Line(NamedTuple):
    """One series of data in a chart."""

    x: Floats
    y: Floats
    pen: Pen
    name: str = ""  # in the legend; a line without a name is not listed there


class Chart(NamedTuple):
    """The content of one panel: its axes, its lines, and a caption above it."""

    x: Axis
    y: Axis
    lines: Sequence[Line]
    caption: str = ""


def finite_values(lines: Sequence[Line], along: str) -> Floats:
    """Return all finite values that the lines have along one axis, which is "x" or "y"."""
    arrays = [line.x if along == "x" else line.y for line in lines]
    values = np.concatenate([np.zeros(0), *arrays])  # the empty array allows for there being no lines
    return np.asarray(values[np.isfinite(values)])


def symmetric_axis(values: Floats, label: str, max_ticks: int = 2) -> Axis:
    """Return a linear axis that is symmetric about zero and covers the values."""
    end = Axis.covering(np.abs(values), label, max_ticks=5).end
    return Axis(-end, end, label, max_ticks=max_ticks + 1)


def logarithmic_axis(values: Floats, label: str) -> Axis:
    """Return a logarithmic axis over the positive values. It reaches down at most five powers of ten from its top."""
    positive = values[values > 0]
    if not positive.size:
        positive = np.ones(1)
    top_exponent = math.floor(math.log10(positive.max())) + 1
    bottom_exponent = max(math.floor(math.log10(positive.min())), top_exponent - _MAX_DECADES)
    return Axis(10.0**bottom_exponent, 10.0**top_exponent, label, log=True)


def stack_charts(description: str, charts: Sequence[Chart]) -> Scene:
    """Return a figure of time histories, one under another. Only the last has its time axis labelled."""
    scene = Scene(WIDTH, _STACKED_CHART_HEIGHT * len(charts) + 22, description)
    for row, chart in enumerate(charts):
        top = row * _STACKED_CHART_HEIGHT + 18
        bottom = top + _STACKED_CHART_HEIGHT - 40
        caption = truncate_to_width(chart.caption, TITLE_FONT_SIZE, room=WIDTH - 90)
        scene.add(Label(LEFT_MARGIN, top - 5, caption, size=TITLE_FONT_SIZE))

        is_last = row == len(charts) - 1
        time_axis = chart.x if is_last else chart.x._replace(label="")
        panel = Panel(scene, (LEFT_MARGIN, top, WIDTH - RIGHT_MARGIN, bottom), time_axis, chart.y)
        _draw_panel(panel, [_downsample(line) for line in chart.lines])
    _add_shared_legend(scene, charts)
    return scene


def chart_grid(description: str, charts: Sequence[Chart], across: int = 3, height: float = 300) -> Scene:
    """Return a figure with `across` charts in each row. `height` is that of one row."""
    column_count = min(across, len(charts))
    row_count = math.ceil(len(charts) / column_count)
    chart_width = min(WIDTH / column_count, _MAX_CHART_WIDTH)
    scene = Scene(chart_width * column_count, height * row_count, description)
    for index, chart in enumerate(charts):
        row, column = divmod(index, column_count)
        if chart.y.is_reversed:  # the x axis is labelled along the top
            top_margin = 42
            bottom_margin = 14
        else:
            top_margin = 22
            bottom_margin = 44
        left = column * chart_width + LEFT_MARGIN
        right = (column + 1) * chart_width - RIGHT_MARGIN
        top = row * height + top_margin
        bottom = (row + 1) * height - bottom_margin
        scene.add(Label(left, top - 7, chart.caption, size=TITLE_FONT_SIZE))
        _draw_panel(Panel(scene, (left, top, right, bottom), chart.x, chart.y), chart.lines)
    _add_shared_legend(scene, charts)
    return scene


def _downsample(line: Line) -> Line:
    """Thin a long time history to the lowest and highest point of each short window, so that no peak is lost."""
    if line.y.size <= _MAX_POINTS:
        return line
    window_length = math.ceil(2 * line.y.size / _MAX_POINTS)
    padding = -line.y.size % window_length  # which fills the last window
    windows = np.pad(line.y, (0, padding), mode="edge").reshape(-1, window_length)
    window_starts = window_length * np.arange(len(windows))
    lowest = window_starts + windows.argmin(axis=1)
    highest = window_starts + windows.argmax(axis=1)
    kept = np.unique(np.concatenate([lowest, highest]))
    return line._replace(x=line.x[kept], y=line.y[kept])


def _draw_panel(panel: Panel, lines: Sequence[Line]) -> None:
    panel.draw_frame()
    for line in lines:
        panel.draw_curve(line.x, line.y, line.pen)


def _add_shared_legend(scene: Scene, charts: Sequence[Chart]) -> None:
    """Add one legend for all the charts, in which each name appears once."""
    pens_by_name = {}
    for chart in charts:
        for line in chart.lines:
            if line.name:
                pens_by_name[line.name] = line.pen
    if pens_by_name:
        entries = [(truncate_to_width(name, FONT_SIZE, room=WIDTH - 120), pen) for name, pen in pens_by_name.items()]
        add_legend(scene, entries, left=LEFT_MARGIN)
