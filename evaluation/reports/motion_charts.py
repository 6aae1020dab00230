"""The labels, pens and charts that the reports on records and on site response share."""

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.figures.panels import Chart, Line, finite_values, logarithmic_axis
from ekijoka.figures.plot import COLOURS, Axis, MarkerShape, Pen
from ekijoka.text import Text
from evaluation.site_response import spectra

DEPTH = Text("深度 (m)", "Depth (m)")
PORE_RATIO = Text("過剰間隙水圧比", "Pore pressure ratio")
PEAK_GAL = Text("最大加速度 (gal)", "Peak acceleration (gal)")
FREQUENCY = Text("振動数 (Hz)", "Frequency (Hz)")

LINE_WIDTH = 1.4
HISTORY_LINE_WIDTH = 0.7
_RATIO_AXIS_LIMITS = (0.1, 999)


def depth_label(depth_m: float) -> str:
    """Return a depth as it is written below ground level, such as "GL−2.5 m"."""
    if not depth_m:
        return "GL 0 m"
    return f"GL−{depth_m:.4g} m"


def series_pen(index: int, width: float = LINE_WIDTH) -> Pen:
    """Return the pen of one of several series. Once the colours have run out, they come again with dashes."""
    return Pen(COLOURS[index % len(COLOURS)], width, dashed=index >= len(COLOURS))


def marked_pen(index: int, width: float = 0) -> Pen:
    """Return the pen of one of several series, with a mark at each point. Unless it has a width, it draws no line."""
    marks = list(MarkerShape)
    return series_pen(index, width)._replace(mark=marks[index % len(marks)])


def time_axis(times: Floats, language: str) -> Axis:
    """Return an axis in seconds, from 0 to the last of the times."""
    return Axis(0, float(times[-1]), Text("時間 (s)", "Time (s)").in_language(language), max_ticks=12)


def spectrum_line(gal: Floats, step_s: float, pen: Pen, name: str) -> Line:
    """Return the response spectrum of a motion, at 5 % damping, as a line."""
    return Line(spectra.PERIODS_S, spectra.response_spectrum(gal, step_s), pen, name)


def spectrum_chart(lines: list[Line], language: str, caption: str = "") -> Chart:
    """Return a chart of response spectra against the logarithm of the period."""
    x_label = Text("周期 (s)", "Period (s)").in_language(language)
    y_label = Text("加速度応答、減衰 5 % (gal)", "Response, 5 % damping (gal)").in_language(language)
    x_axis = Axis(spectra.PERIODS_S[0], spectra.PERIODS_S[-1], x_label, log=True)
    y_axis = Axis.covering(finite_values(lines, "y"), y_label)
    return Chart(x_axis, y_axis, lines, caption)


def ratio_chart(lines: list[Line], language: str, caption: str = "") -> Chart:
    """Return a chart of spectral ratios against frequency, with both axes logarithmic."""
    x_axis = Axis(spectra.MIN_RATIO_HZ, spectra.MAX_RATIO_HZ, FREQUENCY.in_language(language), log=True)
    ratios = np.clip(finite_values(lines, "y"), *_RATIO_AXIS_LIMITS)
    y_axis = logarithmic_axis(ratios, Text("スペクトル比", "Spectral ratio").in_language(language))
    return Chart(x_axis, y_axis, lines, caption)
