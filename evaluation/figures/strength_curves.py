"""Figures of the design codes' strength against N.

The first three compare JRA H29 with AIJ, after Adachi, Shiga and Ikeda (令和6年能登半島地震による新潟市内を対象とした
複数液状化判定式の比較). The last shows measured strengths over JRA's curves. In all of them `sigma_eff` is the
effective stress in kN/m², and `cs` the constant of AIJ's strength curve.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import contourpy
import numpy as np
from numpy.typing import ArrayLike

from ekijoka.arrays import Floats
from ekijoka.figures.plot import COLOURS, Axis, MarkerShape, Panel, Pen, add_legend, one_panel
from ekijoka.figures.scene import INK, Scene, Shape
from ekijoka.text import Text
from evaluation.engine import aij2019, jra2017
from evaluation.engine.scenario import STANDARD_CS, Method, Scenario
from evaluation.figures.log_drawing import LegendEntry

PRACTICAL_RL = 0.4  # above it, ground seldom liquefies in a moderate earthquake

_WIDTH = 560
_HEIGHT = 380
_MEASURED_HEIGHT = 320
_MAX_N = 25
_N_VALUES = np.linspace(0.05, _MAX_N, 250)

_JRA_NAME = Text("道示 H29", "JRA 2017")
_AIJ_NAME = Text("建築 2019", "AIJ 2019")
_JRA_PEN = Pen()
_AIJ_PEN = Pen(dashed=True)

# The limits of the bands on the map of the ratio, and the colour of each band.
_UNBOUNDED = 1e30
_RATIO_LIMITS = (0, 0.25, 0.5, 0.7, 0.9, 1 / 0.9, 1 / 0.7, 2, 4, _UNBOUNDED)
_RATIO_COLOURS = ("#2166ac", "#4393c3", "#92c5de", "#d1e5f0", "#ffffff", "#fddbc7", "#f4a582", "#d6604d", "#b2182b")


class MeasuredStrength(NamedTuple):
    """The measured strength of one stratum."""

    n1: float  # the stratum's mean N1 by JRA
    rl: float
    suspect: bool  # the specimen was unlike its ground


def both_strengths(n: ArrayLike, fc: ArrayLike, sigma_eff: float, cs: float) -> tuple[Floats, Floats]:
    """Return the strength ratio (dimensionless) of a sand by JRA H29, and by AIJ. `fc` is in per cent."""
    n_values, fc_values = np.broadcast_arrays(np.asarray(n, dtype=float), np.asarray(fc, dtype=float))
    stresses = np.full(fc_values.shape, sigma_eff)
    unknown_d50 = np.full(fc_values.shape, np.nan)
    jra = jra2017.strength(n_values, stresses, fc_values, unknown_d50, Scenario())
    aij = aij2019.strength(n_values, stresses, fc_values, unknown_d50, Scenario(Method.AIJ2019_PL, cs=cs))
    return jra.rl, aij.rl


def _panel_against_n(description: Text, y_axis: Axis, language: str) -> Panel:
    n_axis = Axis(0, _MAX_N, Text("N値", "N").in_language(language))
    return one_panel(description.in_language(language), n_axis, y_axis, _WIDTH, _HEIGHT)


def strength_figure(sigma_eff: float, cs: float, language: str) -> Scene:
    """Draw RL against N by both codes, for several fines contents."""
    panel = _panel_against_n(Text("N値と RL の関係", "RL against N"), Axis(0, 1, "RL"), language)
    panel.draw_frame()
    legend: list[LegendEntry] = []
    for fc, colour in zip((5, 10, 20, 30, 40, 50), COLOURS, strict=False):
        jra, aij = both_strengths(_N_VALUES, fc, sigma_eff, cs)
        panel.draw_curve(_N_VALUES, jra, _JRA_PEN._replace(colour=colour))
        panel.draw_curve(_N_VALUES, aij, _AIJ_PEN._replace(colour=colour))
        legend.append((f"FC {fc} %", Pen(colour)))
    legend.append((_JRA_NAME.in_language(language), _JRA_PEN))
    legend.append((_AIJ_NAME.in_language(language), _AIJ_PEN))
    add_legend(panel.scene, legend)
    return panel.scene


def ratio_figure(sigma_eff: float, cs: float, language: str) -> Scene:
    """Draw AIJ's RL over JRA's against N. A line is thick where both are low enough to matter in practice."""
    title = Text("RL の比（建築 / 道示）", "RL, AIJ over JRA")
    panel = _panel_against_n(title, Axis(0, 3, title.in_language(language)), language)
    panel.draw_frame()
    panel.draw_horizontal_line(1, Pen(INK, width=1))

    thin_width = 0.6
    legend: list[LegendEntry] = []
    for fc in range(0, 51, 5):
        # There are too few colours for every curve, so FC 0 and 5 share one, FC 10 and 15 the next, and so on.
        pen = Pen(COLOURS[fc // 10], width=2, dashed=fc % 10 == 5)
        jra, aij = both_strengths(_N_VALUES, fc, sigma_eff, cs)
        ratio = aij / jra
        is_practical = np.maximum(jra, aij) <= PRACTICAL_RL
        panel.draw_curve(_N_VALUES, ratio, pen._replace(width=thin_width))
        panel.draw_curve(_N_VALUES, np.where(is_practical, ratio, np.nan), pen)
        legend.append((f"FC {fc} %", pen))
    thin = Text("細線: どちらかの RL が 0.4 超", "Thin: either RL is above 0.4")
    legend.append((thin.in_language(language), Pen(INK, width=thin_width)))
    add_legend(panel.scene, legend)
    return panel.scene


def ratio_map(sigma_eff: float, cs: float, language: str) -> Scene:
    """Draw AIJ's RL over JRA's as coloured bands over N and FC, with the line at which each code's RL is 0.4."""
    description = Text("N値と FC に対する RL の比", "The ratio over N and FC")
    panel = _panel_against_n(description, Axis(0, 50, "FC (%)"), language)
    n, fc = np.meshgrid(np.linspace(0, _MAX_N, 126), np.linspace(0, 50, 101))
    jra, aij = both_strengths(n, fc, sigma_eff, cs)

    legend = _draw_ratio_bands(panel, n, fc, aij / jra)
    _draw_practical_limit(panel, n, fc, jra, _JRA_PEN)
    _draw_practical_limit(panel, n, fc, aij, _AIJ_PEN)
    legend.append((f"{_JRA_NAME.in_language(language)}: RL = {PRACTICAL_RL}", _JRA_PEN))
    legend.append((f"{_AIJ_NAME.in_language(language)}: RL = {PRACTICAL_RL}", _AIJ_PEN))
    panel.draw_frame(grid=False)
    add_legend(panel.scene, legend)
    return panel.scene


def _draw_ratio_bands(panel: Panel, n: Floats, fc: Floats, ratio: Floats) -> list[LegendEntry]:
    """Fill each band of the ratio with its colour, and return the bands' legend."""
    # A band excludes its lower limit, so a ratio of exactly 0 is raised a little to fall in the first.
    contours = contourpy.contour_generator(panel.scene_x(n), panel.scene_y(fc), ratio + 1e-9, fill_type="OuterOffset")
    legend: list[LegendEntry] = []
    for (low, high), colour in zip(pairwise(_RATIO_LIMITS), _RATIO_COLOURS, strict=True):
        for points, ring_offsets in zip(*contours.filled(low, high), strict=True):
            panel.scene.add(Shape(_join_rings(points, ring_offsets), colour))
        if high == _UNBOUNDED:
            legend.append((f"{low:g}–", colour))
        else:
            legend.append((f"{low:.2g}–{high:.2g}", colour))
    return legend


def _join_rings(points: ArrayLike, ring_offsets: ArrayLike) -> list[tuple[float, float]]:
    """Return a polygon with holes as one outline, in which a seam of no width joins each hole to the outer ring."""
    corners = [(x, y) for x, y in np.asarray(points).tolist()]
    outline = []
    for start, end in pairwise(np.asarray(ring_offsets).tolist()):
        outline += corners[start:end]
        outline.append(corners[0])
    return outline


def _draw_practical_limit(panel: Panel, n: Floats, fc: Floats, rl: Floats, pen: Pen) -> None:
    """Draw the line along which RL equals PRACTICAL_RL."""
    contours = contourpy.contour_generator(n, fc, rl, line_type="Separate")
    for contour in contours.lines(PRACTICAL_RL):
        contour_n, contour_fc = np.asarray(contour).T
        panel.draw_curve(contour_n, contour_fc, pen)


def measured_figure(points: Sequence[MeasuredStrength], language: str) -> Scene:
    """Draw measured strengths against N1, over JRA H29's curves. A suspect specimen has a hollow mark."""
    n1_label = Text("換算N値 N1", "N1")
    n1_axis = Axis.covering([point.n1 for point in points], n1_label.in_language(language), at_least=30)
    rl_axis = Axis.covering([point.rl for point in points], "RL", at_least=0.8)
    description = Text("実測の RL と道示 H29 の推定式", "Measured RL over the curves of JRA 2017")
    panel = one_panel(description.in_language(language), n1_axis, rl_axis, _WIDTH, _MEASURED_HEIGHT)
    panel.draw_frame()

    legend: list[LegendEntry] = []
    n1 = np.linspace(0, n1_axis.end, 200)
    for fc, colour in zip((10, 20, 30, 40, 50), COLOURS, strict=False):
        jra, _ = both_strengths(n1, fc, sigma_eff=100, cs=STANDARD_CS)  # at 100 kN/m², N1 equals N
        panel.draw_curve(n1, jra, Pen(colour))
        name = "FC ≦ 10 %" if fc == 10 else f"FC {fc} %"  # JRA makes no correction for fewer fines
        legend.append((name, Pen(colour)))

    sound_pen = Pen(INK, width=0, mark=MarkerShape.DISC, size=4)
    suspect_pen = sound_pen._replace(hollow=True)
    _draw_measurements(panel, [point for point in points if not point.suspect], sound_pen)
    _draw_measurements(panel, [point for point in points if point.suspect], suspect_pen)
    legend.append((Text("実測値", "Measured").in_language(language), sound_pen))
    legend.append((Text("供試体が疑わしい", "Suspect specimen").in_language(language), suspect_pen))
    add_legend(panel.scene, legend)
    return panel.scene


def _draw_measurements(panel: Panel, points: Sequence[MeasuredStrength], pen: Pen) -> None:
    panel.draw_curve([point.n1 for point in points], [point.rl for point in points], pen)
