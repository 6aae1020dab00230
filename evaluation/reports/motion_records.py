"""What is shown of strong-motion records: one earthquake, and several."""

from collections.abc import Iterator, Sequence

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.documents.blocks import Block, Figure, Grid, Remarks, Report, Row, number
from ekijoka.figures.panels import Chart, Line, about_zero, decades, extent, side_by_side, stacked
from ekijoka.figures.plot import COLOURS, Axis, Mark, Pen
from ekijoka.text import Text
from evaluation.site_response import spectra
from evaluation.site_response.vertical_array import EFFECTIVE_STRAIN, Array, Component, Event

DEPTH = Text("深度 (m)", "Depth (m)")
PORE_RATIO = Text("過剰間隙水圧比", "Pore pressure ratio")
PEAK_GAL = Text("最大加速度 (gal)", "Peak acceleration (gal)")
COMPONENT = Text("成分", "Component")
FREQUENCY = Text("振動数 (Hz)", "Frequency (Hz)")
_PEAKS_LISTED = 4


def level(depth_m: float) -> str:
    return f"GL−{depth_m:.4g} m" if depth_m else "GL 0 m"


def pen_of(position: int, width: float = 1.4, mark: Mark | None = None) -> Pen:
    return Pen(COLOURS[position % len(COLOURS)], width, dashed=position >= len(COLOURS), mark=mark)


def time_axis(times: Floats, language: str) -> Axis:
    return Axis(0, float(times[-1]), Text("時間 (s)", "Time (s)").of(language), most_ticks=12)


def spectrum_line(gal: Floats, step_s: float, pen: Pen, name: str) -> Line:
    return Line(spectra.PERIODS_S, spectra.response_spectrum(gal, step_s), pen, name)


def spectrum_chart(lines: list[Line], language: str, caption: str = "") -> Chart:
    x = Axis(spectra.PERIODS_S[0], spectra.PERIODS_S[-1], Text("周期 (s)", "Period (s)").of(language), log=True)
    label = Text("加速度応答、減衰 5 % (gal)", "Response, 5 % damping (gal)").of(language)
    return Chart(x, Axis.around(extent(lines, "y"), label), lines, caption)


def ratio_chart(lines: list[Line], language: str, caption: str = "") -> Chart:
    y = decades(np.clip(extent(lines, "y"), 0.1, 999), Text("スペクトル比", "Spectral ratio").of(language))
    return Chart(Axis(*spectra.RATIO_BAND_HZ, FREQUENCY.of(language), log=True), y, lines, caption)


def record_report(subject: str, array: Array, language: str) -> Report:
    blocks = list(_motions(array, language))
    if deep := {name: each for name, each in array.components.items() if len(each.by_depth) > 1}:
        blocks += _between_depths(deep, language)
    if array.pores:
        blocks += _pore_pressures(array, language)
    return Report(Text("地震記録", "Strong-motion record").of(language), subject, blocks)


def _motions(array: Array, language: str) -> Iterator[Block]:
    by_name = {name: each.by_depth for name, each in array.components.items()} | {"UD": array.vertical}
    traces = [(name, depth, gal) for name, by_depth in by_name.items() for depth, gal in by_depth.items()]
    if traces:
        title, x = Text("加速度波形", "Acceleration").of(language), time_axis(array.times, language)
        y = about_zero(np.concatenate([gal for _, _, gal in traces]), "gal")
        charts = [
            Chart(
                x, y, [Line(array.times, gal, pen_of(0, 0.7))], f"{name}, {level(depth)}: {np.abs(gal).max():.1f} gal"
            )
            for name, depth, gal in traces
        ]
        yield Figure(stacked(title, charts), title)
    if array.components:
        title = Text("加速度応答スペクトル", "Response spectra").of(language)
        pens = {depth: pen_of(at) for at, depth in enumerate(sorted({depth for _, depth, _ in traces}))}
        charts = [
            spectrum_chart(
                [spectrum_line(gal, each.step_s, pens[depth], level(depth)) for depth, gal in each.by_depth.items()],
                language,
                name,
            )
            for name, each in array.components.items()
        ]
        yield Figure(side_by_side(title, charts, 2), title)


def _between_depths(components: dict[str, Component], language: str) -> Iterator[Block]:
    def say(ja: str, en: str) -> str:
        return Text(ja, en).of(language)

    growth, ratios, peak_rows, resonances, strains = [], [], [], [], []
    for at, (name, each) in enumerate(components.items()):
        depths, peaks = np.array(list(each.peaks().items())).T
        growth.append(Line(peaks / peaks[-1], depths, pen_of(at, mark=list(Mark)[at % 4])))
        ratios.append(Line(*each.ratio, pen_of(at), f"{name}: {level(depths[0])} / {level(depths[-1])}"))
        peak_rows += [
            Row([name, number(depth), number(peak, 1), number(peak / peaks[-1])])
            for depth, peak in zip(depths, peaks, strict=True)
        ]
        resonances += [
            Row([name, number(hz), number(height, 1)]) for hz, height in spectra.peaks_of(*each.ratio)[:_PEAKS_LISTED]
        ]
        strains += [
            Row([name, f"{upper:g}–{lower:g}", number(100 * peak, 4), number(100 * EFFECTIVE_STRAIN * peak, 4)])
            for (upper, lower), peak in each.strains().items()
        ]
    title, amplification = say("深さ方向の増幅", "Amplification by depth"), say("増幅率", "Over the deepest")
    x = Axis.around(extent(growth, "x"), amplification)
    by_depth = Chart(x, Axis(Axis.around(extent(growth, "y"), "").end, 0, DEPTH.of(language)), growth)
    note = say(
        "スペクトル比は Parzen ウィンドウ（0.2 Hz）で平滑化。", "The ratio is smoothed by a 0.2 Hz Parzen window."
    )
    yield Figure(side_by_side(title, [by_depth, ratio_chart(ratios, language)]), title, note)
    component = COMPONENT.of(language)
    yield Grid("", [component, DEPTH.of(language), PEAK_GAL.of(language), amplification], peak_rows)
    title = say("スペクトル比のピーク", "Peaks of the spectral ratio")
    if resonances:
        yield Grid(title, [component, FREQUENCY.of(language), say("倍率", "Height")], resonances)
    else:
        yield Remarks(title, [say("はっきりしたピークはありません。", "There is no clear peak.")])
    yield Grid(
        say("地震計間のせん断ひずみ (%)", "Shear strain between sensors (%)"),
        [component, DEPTH.of(language), say("最大", "Peak"), say("有効ひずみ（0.65倍）", "Effective (× 0.65)")],
        strains,
        say(
            "0.1～0.2 Hz 以下を除いて2回積分した変位の差を、地震計の間隔で割った平均のひずみ。",
            "A mean over the distance between them, from records integrated twice without what is below 0.1 to 0.2 Hz.",
        ),
    )


def _pore_pressures(array: Array, language: str) -> Iterator[Block]:
    title, charts = Text("過剰間隙水圧", "Excess pore pressure").of(language), []
    for pore in array.pores:
        caption, values, unit = f"{level(pore.depth_m)}: {pore.excess.max():.1f} kN/m²", pore.excess, "kN/m²"
        if pore.ratio is not None:
            caption, values, unit = f"{caption}, {PORE_RATIO.of(language)} {pore.ratio.max():.2f}", pore.ratio, "u/σv′"
        lines = [Line(array.times, values, pen_of(0, 1))]
        charts.append(Chart(time_axis(array.times, language), Axis.around(values, unit, 4), lines, caption))
    yield Figure(stacked(title, charts), title)
    hint = Text("水圧比を求めるには、有効上載圧を入力してください。", "For the ratio, give the effective stress.")
    yield Remarks("", [hint.of(language)] * any(pore.ratio is None for pore in array.pores))


def trend_report(site: str, events: Sequence[Event], language: str) -> Report:
    def say(ja: str, en: str) -> str:
        return Text(ja, en).of(language)

    labels = {
        "base_gal": say("最深部の最大加速度 (gal)", "Deepest peak (gal)"),
        "amplification": say("増幅率", "Amplification"),
        "frequency_hz": say("1次ピーク (Hz)", "First peak (Hz)"),
        "effective_strain": say("有効ひずみ (%)", "Effective strain (%)"),
        "stiffness": say("剛性比 G/G0", "Stiffness G/G0"),
    }

    events = [each._replace(effective_strain=100 * each.effective_strain) for each in events]

    def chart(x: str, y: str) -> Chart:
        lines = []
        for at, name in enumerate(dict.fromkeys(event.component for event in events)):
            pairs = [(getattr(each, x), getattr(each, y)) for each in events if each.component == name]
            xs, ys = np.array(pairs, dtype=float).T
            lines.append(Line(xs, ys, pen_of(at, 0, list(Mark)[at % 4]), name))
        y_axis = Axis.around(extent(lines, "y"), labels[y], at_least=1.1)
        return Chart(decades(extent(lines, "x"), labels[x]), y_axis, lines)

    title = say("地震動の強さと剛性の低下", "Loss of stiffness with stronger shaking")
    if not events:
        why = say("2つ以上の深度で観測した記録がありません。", "No record has two or more depths.")
        return Report(title, site, [Remarks("", [why])])
    charts = [
        chart("base_gal", "amplification"),
        chart("base_gal", "stiffness"),
        chart("effective_strain", "stiffness"),
    ]
    rows = [
        Row(
            [
                *(each.name, each.component, number(each.base_gal, 1), number(each.amplification)),
                *(number(each.frequency_hz), number(each.effective_strain, 4), number(each.stiffness)),
            ]
        )
        for each in events
    ]
    note = say(
        "剛性比は、1次ピークの振動数を最も弱い地震のものと比べた比の2乗。最上部と最深部の深度が同じ記録だけを比べる。",
        "Stiffness is the square of the first peak's frequency over that in the weakest earthquake. "
        "Only records with the same top and bottom depths are compared.",
    )
    heads = [say("記録", "Record"), COMPONENT.of(language), *labels.values()]
    return Report(title, site, [Figure(side_by_side(title, charts)), Grid("", heads, rows, note)])
