"""What is shown of a site response analysis."""

from collections.abc import Iterator

import numpy as np

from ekijoka.documents.blocks import Block, Facts, Figure, Grid, Remarks, Report, Row, number
from ekijoka.figures.panels import Chart, Line, about_zero, decades, extent, side_by_side, stacked
from ekijoka.figures.plot import QUIET, Axis, Mark, Pen
from ekijoka.figures.scene import INK
from ekijoka.text import Text
from evaluation.reports.motion_records import (
    DEPTH,
    PEAK_GAL,
    PORE_RATIO,
    level,
    pen_of,
    ratio_chart,
    spectrum_chart,
    spectrum_line,
    time_axis,
)
from evaluation.site_response import spectra
from evaluation.site_response.results import Analysis, Outcome, Shaking, Study
from evaluation.site_response.safety_factor import outcome_for_fl, safety_of
from evaluation.site_response.transfer import FREQUENCIES_HZ, first_frequency_hz, transfer

TITLE = Text("地震応答解析", "Site response")
_RECORDED = Pen(INK, 0.7)
_STRESS = Text("せん断応力 (kN/m²)", "Shear stress (kN/m²)")
_STRAIN = Text("せん断ひずみ (%)", "Shear strain (%)")


class Parts:
    """Each gives its blocks, or none where the study has nothing of the kind."""

    def __init__(self, study: Study, language: str) -> None:
        self.study, self.language = study, language

    def say(self, ja: str, en: str) -> str:
        return Text(ja, en).of(self.language)

    def _look(self, outcome: Outcome, width: float = 1.4) -> tuple[Pen, str]:
        return pen_of((list(Analysis).index(outcome.analysis) + 2) % 3, width), outcome.analysis.label.of(self.language)

    def _depth_axis(self, deepest_m: float) -> Axis:
        return Axis(deepest_m, 0, DEPTH.of(self.language), most_ticks=8)

    def settings(self) -> Iterator[Block]:
        say, ground, shaking = self.say, self.study.ground, self.study.shaking
        pairs = [
            (say("地下水位", "Water table"), level(ground.water_m)),
            (say("1次固有振動数", "First frequency"), f"{first_frequency_hz(ground):.3f} Hz"),
        ]
        if shaking:
            where = say("基盤内（E+F）", "within the base")
            if shaking.outcrop:
                where = (
                    f"{say('解放基盤（2E）', 'as an outcrop')}, Vs {ground.base.vs:g} m/s, {ground.base.density:g} t/m³"
                )
            given = f"{shaking.name} × {shaking.scale:.4g}: {np.abs(shaking.gal).max():.1f} gal"
            pairs.append((say("入力地震動", "Input motion"), f"{given}, {level(ground.depth_m)}, {where}"))
            pairs += [
                (
                    say("減衰（剛性比例）", "Damping, by stiffness"),
                    f"{100 * shaking.damping:g} %, {each.damping_hz:.2f} Hz",
                )
                for each in self.study.outcomes[:1]
            ]
        yield Facts(pairs)
        heads = [say("解析", "Analysis"), say("地表の最大加速度 (gal)", "Surface peak (gal)")]
        heads += [say("最大ひずみ (%)", "Largest strain (%)"), PORE_RATIO.of(self.language), say("ばねの数", "Springs")]
        heads += [say("時間刻み (ms)", "Time step (ms)"), say("刻み2倍との差 (%)", "Differs from twice the step (%)")]
        rows = [
            Row(
                [
                    *(
                        each.analysis.label.of(self.language),
                        number(each.peak_gal[0], 1),
                        number(100 * each.peak_strain.max(), 3),
                    ),
                    number(each.pore_ratio.max()) if each.analysis is Analysis.EFFECTIVE else "",
                    *(
                        number(each.middles_m.size, 0),
                        number(1000 * each.time_step_s, 3),
                        number(100 * each.difference),
                    ),
                ],
                not each.converged,
            )
            for each in self.study.outcomes
        ]
        yield from [Grid("", heads, rows)] * bool(rows)

    def peaks(self, shaking: Shaking) -> Iterator[Block]:
        quantities = (
            ("peak_gal", 1, PEAK_GAL),
            ("peak_cm_s", 1, Text("相対速度 (cm/s)", "Relative velocity (cm/s)")),
            ("peak_cm", 1, Text("相対変位 (cm)", "Relative displacement (cm)")),
            ("peak_stress", 1, _STRESS),
            ("peak_strain", 100, _STRAIN),
            ("pore_ratio", 1, PORE_RATIO),
        )
        charts = []
        for name, factor, label in quantities:
            lines = [
                Line(
                    factor * values,
                    each.nodes_m if values.size == each.nodes_m.size else each.middles_m,
                    *self._look(each),
                )
                for each in self.study.outcomes
                if (values := getattr(each, name)).any()
            ]
            seen = {"peak_gal": shaking.recorded, "pore_ratio": shaking.recorded_ratios}.get(name)
            if seen and lines:
                peaks, depths = np.array([(np.abs(each.values).max(), each.depth_m) for each in seen]).T
                lines.append(Line(peaks, depths, Pen(INK, 0, mark=Mark.DISC), self.say("観測", "Recorded")))
            x = Axis.around(extent(lines, "x"), label.of(self.language), 4, at_least=name == "pore_ratio")
            charts += [Chart(x, self._depth_axis(self.study.ground.depth_m), lines)] * bool(lines)
        title = self.say("最大値の深度分布", "Peaks against depth")
        yield Figure(side_by_side(title, charts, height=320), title)

    def histories(self, shaking: Shaking) -> Iterator[Block]:
        times, outcomes, seen = shaking.times, self.study.outcomes, self.say("観測", "Recorded")
        x, recorded = time_axis(times, self.language), {each.depth_m: each.values for each in shaking.recorded}
        rows = {}
        for depth in sorted({0.0, *shaking.depths_m, *recorded}):
            rows[level(depth)] = [Line(times, recorded[depth], _RECORDED, seen)] if depth in recorded else []
            rows[level(depth)] += [Line(times, each.gal_at(depth), *self._look(each, 0.7)) for each in outcomes]
        rows[self.say("入力", "Input")] = [Line(times, shaking.gal, Pen(QUIET, 0.7))]
        y = about_zero(extent([line for lines in rows.values() for line in lines], "y"), "gal")
        charts = [Chart(x, y, lines, caption) for caption, lines in rows.items()]
        moved = [Line(times, each.surface_cm, *self._look(each, 0.7)) for each in outcomes]
        charts.append(
            Chart(x, about_zero(extent(moved, "y"), "cm"), moved, self.say("地表の相対変位", "Surface, relative"))
        )
        for outcome in (each for each in outcomes if each.analysis is Analysis.EFFECTIVE):
            beside = {outcome.loop_at(each.depth_m).depth_m: each.values for each in shaking.recorded_ratios}
            for loop in (each for each in outcome.loops if each.pore_ratio.any() or each.depth_m in beside):
                lines = [Line(times, beside[loop.depth_m], _RECORDED, seen)] if loop.depth_m in beside else []
                lines.append(Line(times, loop.pore_ratio, *self._look(outcome, 0.7)))
                caption = f"{PORE_RATIO.of(self.language)}, {level(loop.depth_m)}"
                charts.append(Chart(x, Axis(0, 1, "u/σv′", most_ticks=2), lines, caption))
        title = self.say("時刻歴", "Histories")
        yield Figure(stacked(title, charts), title)

    def loops(self, shaking: Shaking) -> Iterator[Block]:
        charts = [
            Chart(
                about_zero(100 * loop.strain, _STRAIN.of(self.language), 4),
                about_zero(loop.stress, _STRESS.of(self.language), 4),
                [Line(100 * loop.strain, loop.stress, *self._look(outcome, 0.6))],
                level(loop.depth_m),
            )
            for outcome in self.study.outcomes
            for loop in outcome.loops * (outcome.analysis is not Analysis.LINEAR)
        ]
        if charts:
            title = self.say("応力・ひずみ関係", "Stress–strain loops")
            yield Figure(side_by_side(title, charts, height=250), title)

    def spectra(self, shaking: Shaking) -> Iterator[Block]:
        ground, step_s, outcomes = self.study.ground, shaking.step_s, self.study.outcomes
        seen = [
            (each.values, _RECORDED._replace(width=1.4), self.say("観測", "Recorded")) for each in shaking.recorded[:1]
        ]
        depth = shaking.recorded[0].depth_m if seen else 0.0
        motions = [*seen, *((each.gal_at(depth), *self._look(each)) for each in outcomes)]
        responses = [spectrum_line(gal, step_s, pen, name) for gal, pen, name in motions]
        responses.append(spectrum_line(shaking.gal, step_s, Pen(QUIET, 1, dashed=True), self.say("入力", "Input")))
        ratios = [Line(*spectra.spectral_ratio(gal, shaking.gal, step_s), pen) for gal, pen, _ in motions]
        linear = self.say("伝達関数（線形、減衰 2 %、基盤内）", "Transfer function: linear, 2 %, within the base")
        ratios.append(Line(FREQUENCIES_HZ, transfer(ground, upper_m=depth), pen_of(3, 1), linear))
        charts = [
            spectrum_chart(responses, self.language, level(depth)),
            ratio_chart(ratios, self.language, f"{level(depth)} / {self.say('入力', 'input')}"),
        ]
        title = self.say("スペクトル", "Spectra")
        yield Figure(side_by_side(title, charts), title)

    def safety(self, shaking: Shaking) -> Iterator[Block]:
        say, found, outcome = self.say, safety_of(self.study), outcome_for_fl(self.study)
        if not found or outcome is None:
            return
        names = [
            say("応答解析", "computed"),
            say("道示、解析の地表加速度", "JRA, computed surface peak"),
            say("道示、kh 0.20", "JRA, kh 0.20"),
        ]
        fl = np.array([each.fls for each in found])
        depths = np.array([(each.top_m + each.bottom_m) / 2 for each in found])
        lines = [Line(fl[:, at], depths, pen_of(at, 0, list(Mark)[at]), name) for at, name in enumerate(names)]
        deepest = min(self.study.ground.depth_m, 20)
        lines.append(Line(np.ones(2), np.array([0, deepest]), Pen(QUIET, 1, dashed=True)))
        title = say("せん断応力から求めた FL", "FL with the computed shear stress")
        yield Figure(
            side_by_side(title, [Chart(Axis(0, 3, "FL"), self._depth_axis(deepest), lines)], height=340), title
        )
        rows = [
            Row(
                [
                    f"{each.top_m:.2f}–{each.bottom_m:.2f}",
                    *(number(value, 3) for value in (each.resistance, *each.loads, *own)),
                ],
                own[0] <= 1,
            )
            for each, own in zip(found, fl.tolist(), strict=True)
        ]
        analysis, motion = outcome.analysis.label.of(self.language), "I" * (1 + (shaking.motion_type == "type2"))
        note = say(
            f"L は{analysis}解析の最大せん断応力を σv′ で割った値。R は RL にタイプ{motion} の cw を掛けた値。"
            "色の付いた行は FL ≦ 1。",
            f"L is the peak shear stress ({analysis.lower()}) over σv′. R is RL times cw for type {motion}. "
            "Tinted rows have a computed FL ≦ 1.",
        )
        heads = [DEPTH.of(self.language), "R", *(f"{symbol} ({name})" for symbol in ("L", "FL") for name in names)]
        yield Grid("", heads, rows, note)

    def strengths(self) -> Iterator[Block]:
        edges = self.study.ground.boundaries_m
        lines = [
            Line(each.cycles, each.stress_ratio, pen_of(at), f"{edges[each.layer]:g}–{edges[each.layer + 1]:g} m")
            for at, each in enumerate(each for each in self.study.strengths if each.cycles.size)
        ]
        if lines:
            title = self.say(
                "液状化強度曲線（要素試験のシミュレーション）", "Strength curves, by simulated element tests"
            )
            x = decades(np.array([1, 999.0]), self.say("繰返し回数", "Cycles"))
            y = Axis.around(np.minimum(extent(lines, "y"), 1), self.say("せん断応力比", "Stress ratio"))
            note = self.say(
                "両振幅せん断ひずみ 7.5 % か、過剰間隙水圧比 0.9 に達するまでの回数。",
                "Cycles to 7.5 % of shear strain in double amplitude, or to a pore pressure ratio of 0.9.",
            )
            yield Figure(side_by_side(title, [Chart(x, y, lines)], height=320), title, note)

    def model(self) -> Iterator[Block]:
        say, ground, rows = self.say, self.study.ground, []
        tested = {each.layer: each for each in self.study.strengths}
        for at, layer in enumerate(ground.layers):
            test = tested.get(at)
            rows.append(
                Row(
                    [
                        *(number(ground.boundaries_m[at + 1]), layer.name, number(layer.vs, 0), number(layer.density)),
                        *(number(layer.phi_deg, 1), number(layer.bp), number(layer.theta_deg, 1), number(layer.rl, 3)),
                        number(test.bu, 3, "f" * test.fitted) if test else number(layer.bu, 3),
                        number(test.rl if test else None, 3),
                    ]
                )
            )
        heads = [
            say("下端 (m)", "Bottom (m)"),
            say("土質", "Soil"),
            "Vs (m/s)",
            "ρ (t/m³)",
            "φ (°)",
            "Bp",
            "θ (°)",
            "RL",
            "Bu",
        ]
        note = say(
            "f は RL に合わせて求めた Bu。φ のない層は線形。Bp の空欄は 0.1、θ の空欄は tan θ = 0.875 tan φ。",
            "f marks a Bu fitted to RL. A layer with no φ is linear. "
            "A blank Bp is 0.1; with no θ, tan θ = 0.875 tan φ.",
        )
        yield Grid(say("地盤モデル", "Ground model"), [*heads, say("モデルの RL", "RL of the model")], rows, note)

    def by_name(self) -> dict[str, list[Block]]:
        found = {"settings": list(self.settings()), "model": list(self.model())}
        if (shaking := self.study.shaking) and self.study.outcomes:
            parts = self.peaks, self.histories, self.loops, self.spectra, self.safety
            found |= {part.__name__: list(part(shaking)) for part in parts}
        return found | {"strengths": list(self.strengths())}


def response_report(study: Study, language: str, parts: dict[str, list[Block]] | None = None) -> Report:
    blocks = [block for each in (parts or Parts(study, language).by_name()).values() for block in each]
    warnings = Remarks("", [each.of(language) for each in study.cautions], warning=True)
    return Report(TITLE.of(language), study.name, [warnings, *blocks])
