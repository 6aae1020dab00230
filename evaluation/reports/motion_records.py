"""The reports on strong-motion records: on one earthquake, and on the trend across several."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.documents.blocks import Block, DataTable, Figure, Remarks, Report, Row, number_cell
from ekijoka.figures.panels import (
    Chart,
    Line,
    chart_grid,
    finite_values,
    logarithmic_axis,
    stack_charts,
    symmetric_axis,
)
from ekijoka.figures.plot import Axis
from ekijoka.text import Text
from evaluation.reports.motion_charts import (
    DEPTH,
    FREQUENCY,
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
from evaluation.site_response.vertical_array import (
    EFFECTIVE_STRAIN_RATIO,
    Component,
    Event,
    PorePressure,
    VerticalArray,
)

_COMPONENT = Text("成分", "Component")
_OVER_DEEPEST = Text("増幅率", "Over the deepest")
_MAX_LISTED_PEAKS = 4  # of each component's spectral ratio


class _Motion(NamedTuple):
    """The acceleration of one component at one depth."""

    component: str
    depth_m: float
    gal: Floats


def record_report(subject: str, array: VerticalArray, language: str) -> Report:
    """Return the report on one earthquake. It has the sections for which the record has the channels."""
    blocks: list[Block] = []
    motions = _all_motions(array)
    if motions:
        blocks.append(_acceleration_figure(motions, array.times, language))
    if array.components:
        blocks.append(_spectra_figure(array.components, motions, language))

    comparable = {name: component for name, component in array.components.items() if component.has_several_depths}
    if comparable:
        blocks.append(_amplification_figure(comparable, language))
        blocks.append(_amplification_grid(comparable, language))
        blocks.append(_ratio_peaks_block(comparable, language))
        blocks.append(_strain_grid(comparable, language))

    if array.pores:
        blocks += _pore_pressure_blocks(array, language)
    return Report(Text("地震記録", "Strong-motion record").in_language(language), subject, blocks)


def _all_motions(array: VerticalArray) -> list[_Motion]:
    """Return every acceleration of a record: the horizontal ones, and then the vertical ones."""
    motions = []
    for name, component in array.components.items():
        for depth_m, gal in component.by_depth.items():
            motions.append(_Motion(name, depth_m, gal))
    for depth_m, gal in array.vertical.items():
        motions.append(_Motion("UD", depth_m, gal))
    return motions


def _acceleration_figure(motions: list[_Motion], times: Floats, language: str) -> Figure:
    """Draw the history of each acceleration, all to one scale."""
    x_axis = time_axis(times, language)
    y_axis = symmetric_axis(np.concatenate([motion.gal for motion in motions]), "gal")
    charts = []
    for motion in motions:
        line = Line(times, motion.gal, series_pen(0, HISTORY_LINE_WIDTH))
        caption = f"{motion.component}, {depth_label(motion.depth_m)}: {np.abs(motion.gal).max():.1f} gal"
        charts.append(Chart(x_axis, y_axis, [line], caption))
    title = Text("加速度波形", "Acceleration").in_language(language)
    return Figure(stack_charts(title, charts), title)


def _spectra_figure(components: dict[str, Component], motions: list[_Motion], language: str) -> Figure:
    """Draw the response spectra of each horizontal component. A depth has the same pen in every chart."""
    depths_m = sorted({motion.depth_m for motion in motions})
    pens = {depth_m: series_pen(index) for index, depth_m in enumerate(depths_m)}
    charts = []
    for name, component in components.items():
        lines = []
        for depth_m, gal in component.by_depth.items():
            lines.append(spectrum_line(gal, component.step_s, pens[depth_m], depth_label(depth_m)))
        charts.append(spectrum_chart(lines, language, name))
    title = Text("加速度応答スペクトル", "Response spectra").in_language(language)
    return Figure(chart_grid(title, charts, 2), title)


def _depths_and_peaks(component: Component) -> tuple[Floats, Floats]:
    """Return the depths in m of a component's sensors, from the top down, and their peak accelerations in gal."""
    peaks = component.peaks()
    return np.array(list(peaks), dtype=float), np.array(list(peaks.values()))


def _amplification_figure(components: dict[str, Component], language: str) -> Figure:
    """Draw each peak over the deepest one against depth, beside the spectral ratio of the top over the bottom."""
    profile_lines = []
    ratio_lines = []
    for index, (name, component) in enumerate(components.items()):
        depths_m, peaks_gal = _depths_and_peaks(component)
        profile_lines.append(Line(peaks_gal / peaks_gal[-1], depths_m, marked_pen(index, LINE_WIDTH)))
        ratio = component.spectral_ratio
        ratio_name = f"{name}: {depth_label(depths_m[0])} / {depth_label(depths_m[-1])}"
        ratio_lines.append(Line(ratio.frequencies_hz, ratio.values, series_pen(index), ratio_name))

    x_axis = Axis.covering(finite_values(profile_lines, "x"), _OVER_DEEPEST.in_language(language))
    round_depth_m = Axis.covering(finite_values(profile_lines, "y"), "").end
    depth_axis = Axis(round_depth_m, 0, DEPTH.in_language(language))
    charts = [Chart(x_axis, depth_axis, profile_lines), ratio_chart(ratio_lines, language)]

    title = Text("深さ方向の増幅", "Amplification by depth").in_language(language)
    note = Text(
        "スペクトル比は Parzen ウィンドウ（0.2 Hz）で平滑化。", "The ratio is smoothed by a 0.2 Hz Parzen window."
    )
    return Figure(chart_grid(title, charts), title, note.in_language(language))


def _amplification_grid(components: dict[str, Component], language: str) -> DataTable:
    rows = []
    for name, component in components.items():
        depths_m, peaks_gal = _depths_and_peaks(component)
        for depth_m, peak_gal in zip(depths_m, peaks_gal, strict=True):
            rows.append(
                Row([name, number_cell(depth_m), number_cell(peak_gal, 1), number_cell(peak_gal / peaks_gal[-1])])
            )
    headers = [_COMPONENT, DEPTH, PEAK_GAL, _OVER_DEEPEST]
    return DataTable("", [header.in_language(language) for header in headers], rows)


def _ratio_peaks_block(components: dict[str, Component], language: str) -> Block:
    """Return the table of the first peaks of each spectral ratio, or a remark that there is none."""
    rows = []
    for name, component in components.items():
        for peak in spectra.find_peaks(component.spectral_ratio)[:_MAX_LISTED_PEAKS]:
            rows.append(Row([name, number_cell(peak.frequency_hz), number_cell(peak.height, 1)]))

    title = Text("スペクトル比のピーク", "Peaks of the spectral ratio").in_language(language)
    if not rows:
        return Remarks(
            title, [Text("はっきりしたピークはありません。", "There is no clear peak.").in_language(language)]
        )
    headers = [_COMPONENT, FREQUENCY, Text("倍率", "Height")]
    return DataTable(title, [header.in_language(language) for header in headers], rows)


def _strain_grid(components: dict[str, Component], language: str) -> DataTable:
    rows = []
    for name, component in components.items():
        for (upper_m, lower_m), strain in component.peak_strains().items():
            peak_percent = number_cell(100 * strain, 4)
            effective_percent = number_cell(100 * EFFECTIVE_STRAIN_RATIO * strain, 4)
            rows.append(Row([name, f"{upper_m:g}–{lower_m:g}", peak_percent, effective_percent]))

    title = Text("地震計間のせん断ひずみ (%)", "Shear strain between sensors (%)")
    headers = [_COMPONENT, DEPTH, Text("最大", "Peak"), Text("有効ひずみ（0.65倍）", "Effective (× 0.65)")]
    note = Text(
        "0.1～0.2 Hz 以下を除いて2回積分した変位の差を、地震計の間隔で割った平均のひずみ。",
        "A mean over the distance between them, from records integrated twice without what is below 0.1 to 0.2 Hz.",
    )
    return DataTable(
        title.in_language(language),
        [header.in_language(language) for header in headers],
        rows,
        note.in_language(language),
    )


def _pore_pressure_blocks(array: VerticalArray, language: str) -> list[Block]:
    title = Text("過剰間隙水圧", "Excess pore pressure").in_language(language)
    charts = [_pore_pressure_chart(pore, array.times, language) for pore in array.pores]
    hints = []
    if any(pore.ratio is None for pore in array.pores):
        hint = Text("水圧比を求めるには、有効上載圧を入力してください。", "For the ratio, give the effective stress.")
        hints.append(hint.in_language(language))
    return [Figure(stack_charts(title, charts), title), Remarks("", hints)]


def _pore_pressure_chart(pore: PorePressure, times: Floats, language: str) -> Chart:
    """Return the history of a sensor's pore pressure ratio, or of its excess pressure where the ratio is not known."""
    caption = f"{depth_label(pore.depth_m)}: {pore.excess.max():.1f} kN/m²"
    if pore.ratio is None:
        values = pore.excess
        unit = "kN/m²"
    else:
        values = pore.ratio
        unit = "u/σv′"
        caption += f", {PORE_RATIO.in_language(language)} {pore.ratio.max():.2f}"
    line = Line(times, values, series_pen(0, width=1))
    return Chart(time_axis(times, language), Axis.covering(values, unit, max_ticks=4), [line], caption)


class _Quantity(NamedTuple):
    """A quantity of an event, as the report on the trend shows it."""

    label: Text
    value: Callable[[Event], float | None]
    decimals: int = 2


_BASE_PEAK = _Quantity(Text("最深部の最大加速度 (gal)", "Deepest peak (gal)"), lambda event: event.base_gal, decimals=1)
_AMPLIFICATION = _Quantity(Text("増幅率", "Amplification"), lambda event: event.amplification)
_FIRST_PEAK = _Quantity(Text("1次ピーク (Hz)", "First peak (Hz)"), lambda event: event.frequency_hz)
_EFFECTIVE_STRAIN = _Quantity(
    Text("有効ひずみ (%)", "Effective strain (%)"), lambda event: 100 * event.effective_strain, decimals=4
)
_STIFFNESS = _Quantity(Text("剛性比 G/G0", "Stiffness G/G0"), lambda event: event.stiffness)


def trend_report(site: str, events: Sequence[Event], language: str) -> Report:
    """Return the report on how the ground of one station loses stiffness as the shaking grows."""
    title = Text("地震動の強さと剛性の低下", "Loss of stiffness with stronger shaking").in_language(language)
    if not events:
        reason = Text("2つ以上の深度で観測した記録がありません。", "No record has two or more depths.")
        return Report(title, site, [Remarks("", [reason.in_language(language)])])
    charts = [
        _trend_chart(events, _BASE_PEAK, _AMPLIFICATION, language),
        _trend_chart(events, _BASE_PEAK, _STIFFNESS, language),
        _trend_chart(events, _EFFECTIVE_STRAIN, _STIFFNESS, language),
    ]
    return Report(title, site, [Figure(chart_grid(title, charts)), _trend_grid(events, language)])


def _trend_chart(events: Sequence[Event], x: _Quantity, y: _Quantity, language: str) -> Chart:
    """Return a scatter plot of one quantity against another, with a series for each component."""
    component_names = dict.fromkeys(event.component for event in events)
    lines = []
    for index, name in enumerate(component_names):
        own_events = [event for event in events if event.component == name]
        # A value of None becomes NaN, which is not drawn.
        x_values = np.array([x.value(event) for event in own_events], dtype=float)
        y_values = np.array([y.value(event) for event in own_events], dtype=float)
        lines.append(Line(x_values, y_values, marked_pen(index), name))
    x_axis = logarithmic_axis(finite_values(lines, "x"), x.label.in_language(language))
    y_axis = Axis.covering(finite_values(lines, "y"), y.label.in_language(language), at_least=1.1)
    return Chart(x_axis, y_axis, lines)


def _trend_grid(events: Sequence[Event], language: str) -> DataTable:
    quantities = (_BASE_PEAK, _AMPLIFICATION, _FIRST_PEAK, _EFFECTIVE_STRAIN, _STIFFNESS)
    headers = [Text("記録", "Record"), _COMPONENT]
    headers += [quantity.label for quantity in quantities]
    rows = []
    for event in events:
        cells = [number_cell(quantity.value(event), quantity.decimals) for quantity in quantities]
        rows.append(Row([event.name, event.component, *cells]))
    note = Text(
        "剛性比は、1次ピークの振動数を最も弱い地震のものと比べた比の2乗。最上部と最深部の深度が同じ記録だけを比べる。",
        "Stiffness is the square of the first peak's frequency over that in the weakest earthquake. "
        "Only records with the same top and bottom depths are compared.",
    )
    return DataTable("", [header.in_language(language) for header in headers], rows, note.in_language(language))
