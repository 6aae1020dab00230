"""The figures of a site response analysis."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.documents.blocks import Figure
from ekijoka.figures.panels import (
    Chart,
    Line,
    chart_grid,
    finite_values,
    logarithmic_axis,
    stack_charts,
    symmetric_axis,
)
from ekijoka.figures.plot import MUTED_COLOUR, Axis, MarkerShape, Pen
from ekijoka.figures.scene import INK
from ekijoka.text import Text
from evaluation.engine.slices import JUDGED_DEPTH_M
from evaluation.reports.motion_charts import (
    DEPTH,
    HISTORY_LINE_WIDTH,
    LINE_WIDTH,
    PEAK_GAL,
    PORE_RATIO,
    depth_label,
    marked_pen,
    ratio_chart,
    series_pen,
    spectrum_chart,
    spectrum_line,
    time_axis,
)
from evaluation.site_response import spectra
from evaluation.site_response.ground_model import Ground
from evaluation.site_response.results import Analysis, Outcome, Shaking, Study, Trace
from evaluation.site_response.safety_factor import LayerSafety
from evaluation.site_response.transfer import FREQUENCIES_HZ, transfer

# In the order of `LayerSafety.loads`.
LOAD_NAMES = (
    Text("応答解析", "computed"),
    Text("道示、解析の地表加速度", "JRA, computed surface peak"),
    Text("道示、kh 0.20", "JRA, kh 0.20"),
)
_RELATIVE_VELOCITY = Text("相対速度 (cm/s)", "Relative velocity (cm/s)")
_RELATIVE_DISPLACEMENT = Text("相対変位 (cm)", "Relative displacement (cm)")
_STRESS = Text("せん断応力 (kN/m²)", "Shear stress (kN/m²)")
_STRAIN = Text("せん断ひずみ (%)", "Shear strain (%)")
_RECORDED = Text("観測", "Recorded")
_INPUT = Text("入力", "Input")

# Each analysis has the same colour in every figure.
_SERIES_INDICES = {Analysis.TOTAL: 0, Analysis.EFFECTIVE: 1, Analysis.LINEAR: 2}
_TRANSFER_PEN = series_pen(len(_SERIES_INDICES), width=1)
_REFERENCE_PEN = Pen(MUTED_COLOUR, 1, dashed=True)
_LOOP_LINE_WIDTH = 0.6


def _outcome_line(x: Floats, y: Floats, outcome: Outcome, language: str, width: float = LINE_WIDTH) -> Line:
    """Return a line with the colour and the name of an outcome's analysis."""
    pen = series_pen(_SERIES_INDICES[outcome.analysis], width)
    return Line(x, y, pen, outcome.analysis.label.in_language(language))


def _recorded_line(times: Floats, values: Floats, language: str, width: float = HISTORY_LINE_WIDTH) -> Line:
    return Line(times, values, Pen(INK, width), _RECORDED.in_language(language))


def _depth_axis(deepest_m: float, language: str) -> Axis:
    return Axis(deepest_m, 0, DEPTH.in_language(language), max_ticks=8)


class _Profile(NamedTuple):
    """A quantity whose peaks are drawn against depth."""

    label: Text
    peaks: Callable[[Outcome], Floats]  # by node or by spring
    recorded: Sequence[Trace] = ()
    min_axis_end: float = 0


def peaks_figure(study: Study, shaking: Shaking, language: str) -> Figure:
    """Draw the peaks of each quantity against depth. A quantity that is 0 in every analysis is left out."""
    profiles = [
        _Profile(PEAK_GAL, lambda outcome: outcome.peak_gal, recorded=shaking.recorded),
        _Profile(_RELATIVE_VELOCITY, lambda outcome: outcome.peak_cm_s),
        _Profile(_RELATIVE_DISPLACEMENT, lambda outcome: outcome.peak_cm),
        _Profile(_STRESS, lambda outcome: outcome.peak_stress),
        _Profile(_STRAIN, lambda outcome: 100 * outcome.peak_strain),
        _Profile(PORE_RATIO, lambda outcome: outcome.pore_ratio, recorded=shaking.recorded_ratios, min_axis_end=1),
    ]
    depth_axis = _depth_axis(study.ground.depth_m, language)
    charts = []
    for profile in profiles:
        lines = _profile_lines(profile, study.outcomes, language)
        if lines:
            label = profile.label.in_language(language)
            x_axis = Axis.covering(finite_values(lines, "x"), label, max_ticks=4, at_least=profile.min_axis_end)
            charts.append(Chart(x_axis, depth_axis, lines))
    title = Text("最大値の深度分布", "Peaks against depth").in_language(language)
    return Figure(chart_grid(title, charts, height=320), title)


def _profile_lines(profile: _Profile, outcomes: Sequence[Outcome], language: str) -> list[Line]:
    """Return a line for each analysis that has the quantity, and then the recorded peaks to compare them with."""
    lines = []
    for outcome in outcomes:
        peaks = profile.peaks(outcome)
        if peaks.any():
            is_by_node = peaks.size == outcome.nodes_m.size
            depths_m = outcome.nodes_m if is_by_node else outcome.middles_m
            lines.append(_outcome_line(peaks, depths_m, outcome, language))
    if lines and profile.recorded:
        recorded_peaks = np.array([np.abs(trace.values).max() for trace in profile.recorded], dtype=float)
        recorded_depths_m = np.array([trace.depth_m for trace in profile.recorded], dtype=float)
        lines.append(
            Line(recorded_peaks, recorded_depths_m, Pen(INK, 0, mark=MarkerShape.DISC), _RECORDED.in_language(language))
        )
    return lines


def histories_figure(study: Study, shaking: Shaking, language: str) -> Figure:
    """Draw the histories of acceleration, of the surface's displacement, and of the pore pressure ratio."""
    charts = _acceleration_charts(study.outcomes, shaking, language)
    charts.append(_displacement_chart(study.outcomes, shaking, language))
    for outcome in study.outcomes:
        if outcome.analysis is Analysis.EFFECTIVE:
            charts += _pore_ratio_charts(outcome, shaking, language)
    title = Text("時刻歴", "Histories").in_language(language)
    return Figure(stack_charts(title, charts), title)


def _acceleration_charts(outcomes: Sequence[Outcome], shaking: Shaking, language: str) -> list[Chart]:
    """Return charts to one scale: of the surface, of each depth that was asked for or recorded, and of the input."""
    times = shaking.times
    recorded_by_depth = {trace.depth_m: trace.values for trace in shaking.recorded}
    lines_by_caption = {}
    for depth_m in sorted({0.0, *shaking.depths_m, *recorded_by_depth}):
        lines = []
        if depth_m in recorded_by_depth:
            lines.append(_recorded_line(times, recorded_by_depth[depth_m], language))
        for outcome in outcomes:
            lines.append(_outcome_line(times, outcome.gal_at(depth_m), outcome, language, HISTORY_LINE_WIDTH))
        lines_by_caption[depth_label(depth_m)] = lines
    lines_by_caption[_INPUT.in_language(language)] = [Line(times, shaking.gal, Pen(MUTED_COLOUR, HISTORY_LINE_WIDTH))]

    all_lines = []
    for lines in lines_by_caption.values():
        all_lines += lines
    x_axis = time_axis(times, language)
    y_axis = symmetric_axis(finite_values(all_lines, "y"), "gal")
    return [Chart(x_axis, y_axis, lines, caption) for caption, lines in lines_by_caption.items()]


def _displacement_chart(outcomes: Sequence[Outcome], shaking: Shaking, language: str) -> Chart:
    times = shaking.times
    lines = [_outcome_line(times, outcome.surface_cm, outcome, language, HISTORY_LINE_WIDTH) for outcome in outcomes]
    caption = Text("地表の相対変位", "Surface, relative").in_language(language)
    return Chart(time_axis(times, language), symmetric_axis(finite_values(lines, "y"), "cm"), lines, caption)


def _pore_ratio_charts(outcome: Outcome, shaking: Shaking, language: str) -> list[Chart]:
    """Return a chart for each kept spring that has pore pressure, or a record of it to compare with."""
    times = shaking.times
    x_axis = time_axis(times, language)
    y_axis = Axis(0, 1, "u/σv′", max_ticks=2)
    recorded_by_loop_depth = {outcome.loop_at(trace.depth_m).depth_m: trace.values for trace in shaking.recorded_ratios}
    charts = []
    for loop in outcome.loops:
        recorded = recorded_by_loop_depth.get(loop.depth_m)
        if recorded is None and not loop.pore_ratio.any():
            continue
        lines = []
        if recorded is not None:
            lines.append(_recorded_line(times, recorded, language))
        lines.append(_outcome_line(times, loop.pore_ratio, outcome, language, HISTORY_LINE_WIDTH))
        caption = f"{PORE_RATIO.in_language(language)}, {depth_label(loop.depth_m)}"
        charts.append(Chart(x_axis, y_axis, lines, caption))
    return charts


def loops_figure(study: Study, language: str) -> Figure | None:
    """Draw the stress–strain loops of the nonlinear analyses. Returns None where there is no such analysis."""
    charts = []
    for outcome in study.outcomes:
        if outcome.analysis is Analysis.LINEAR:
            continue
        for loop in outcome.loops:
            strain_percent = 100 * loop.strain
            x_axis = symmetric_axis(strain_percent, _STRAIN.in_language(language), max_ticks=4)
            y_axis = symmetric_axis(loop.stress, _STRESS.in_language(language), max_ticks=4)
            line = _outcome_line(strain_percent, loop.stress, outcome, language, _LOOP_LINE_WIDTH)
            charts.append(Chart(x_axis, y_axis, [line], depth_label(loop.depth_m)))
    if not charts:
        return None
    title = Text("応力・ひずみ関係", "Stress–strain loops").in_language(language)
    return Figure(chart_grid(title, charts, height=250), title)


def spectra_figure(study: Study, shaking: Shaking, language: str) -> Figure:
    """Draw the response spectra, and the spectral ratios over the input, at one depth.

    That is the depth of the shallowest record to compare with, or else the surface.
    """
    depth_m = 0.0
    histories = []
    if shaking.recorded:
        shallowest = shaking.recorded[0]
        depth_m = shallowest.depth_m
        histories.append(_recorded_line(shaking.times, shallowest.values, language, LINE_WIDTH))
    for outcome in study.outcomes:
        histories.append(_outcome_line(shaking.times, outcome.gal_at(depth_m), outcome, language))

    response_lines = []
    ratio_lines = []
    for history in histories:
        response_lines.append(spectrum_line(history.y, shaking.step_s, history.pen, history.name))
        ratio = spectra.spectral_ratio(history.y, shaking.gal, shaking.step_s)
        ratio_lines.append(Line(ratio.frequencies_hz, ratio.values, history.pen))
    response_lines.append(spectrum_line(shaking.gal, shaking.step_s, _REFERENCE_PEN, _INPUT.in_language(language)))
    ratio_lines.append(_transfer_line(study.ground, depth_m, language))

    ratio_caption = f"{depth_label(depth_m)} / {Text('入力', 'input').in_language(language)}"
    charts = [
        spectrum_chart(response_lines, language, depth_label(depth_m)),
        ratio_chart(ratio_lines, language, ratio_caption),
    ]
    title = Text("スペクトル", "Spectra").in_language(language)
    return Figure(chart_grid(title, charts), title)


def _transfer_line(ground: Ground, depth_m: float, language: str) -> Line:
    name = Text("伝達関数（線形、減衰 2 %、基盤内）", "Transfer function: linear, 2 %, within the base")
    return Line(FREQUENCIES_HZ, transfer(ground, upper_m=depth_m), _TRANSFER_PEN, name.in_language(language))


def fl_figure(ground: Ground, safeties: list[LayerSafety], language: str) -> Figure:
    """Draw each layer's FL under the three loads against depth, with a line at an FL of 1."""
    fl_by_layer_and_load = np.array([safety.fls for safety in safeties])
    middles_m = np.array([(safety.top_m + safety.bottom_m) / 2 for safety in safeties])
    lines = []
    for index, name in enumerate(LOAD_NAMES):
        lines.append(Line(fl_by_layer_and_load[:, index], middles_m, marked_pen(index), name.in_language(language)))
    deepest_m = min(ground.depth_m, JUDGED_DEPTH_M)
    lines.append(Line(np.ones(2), np.array([0, deepest_m]), _REFERENCE_PEN))

    chart = Chart(Axis(0, 3, "FL"), _depth_axis(deepest_m, language), lines)
    title = Text("せん断応力から求めた FL", "FL with the computed shear stress").in_language(language)
    return Figure(chart_grid(title, [chart], height=340), title)


def strengths_figure(study: Study, language: str) -> Figure | None:
    """Draw the strength curve of each tested layer. Returns None where no layer has one."""
    boundaries_m = study.ground.boundaries_m
    strengths = [strength for strength in study.strengths if strength.cycles.size]
    if not strengths:
        return None
    lines = []
    for index, strength in enumerate(strengths):
        name = f"{boundaries_m[strength.layer]:g}–{boundaries_m[strength.layer + 1]:g} m"
        lines.append(Line(strength.cycles, strength.stress_ratio, series_pen(index), name))

    x_axis = logarithmic_axis(np.array([1, 999.0]), Text("繰返し回数", "Cycles").in_language(language))
    y_axis = Axis.covering(
        np.minimum(finite_values(lines, "y"), 1), Text("せん断応力比", "Stress ratio").in_language(language)
    )
    title = Text("液状化強度曲線（要素試験のシミュレーション）", "Strength curves, by simulated element tests")
    note = Text(
        "両振幅せん断ひずみ 7.5 % か、過剰間隙水圧比 0.9 に達するまでの回数。",
        "Cycles to 7.5 % of shear strain in double amplitude, or to a pore pressure ratio of 0.9.",
    )
    scene = chart_grid(title.in_language(language), [Chart(x_axis, y_axis, lines)], height=320)
    return Figure(scene, title.in_language(language), note.in_language(language))
