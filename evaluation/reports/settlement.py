"""The sheet's blocks on settlement: under its own scenario, and by probability."""

import math

import numpy as np

from ekijoka.documents.blocks import Block, Figure, Grid, Remarks, Row, chance, number
from ekijoka.figures.plot import COLOURS, QUIET, Axis, Pen, add_legend, one_panel
from ekijoka.figures.scene import Scene
from ekijoka.text import Text
from evaluation.engine.scenario import Method
from evaluation.hazard import settlement
from evaluation.hazard.curves import Curve, Question
from evaluation.reports.case import Case

_LISTED_CM = (0, 1, 2, 5, 10, 15, 20, 30, 40, 50, 75, 100)
_LEAST_SHOWN = 1e-6
_METHOD = [
    Text(
        "司・翠川（1999）による工学的基盤の加速度に (400/AVS30) の累乗を掛け、"
        "道示 H29 の FL（地殻内地震はタイプII）から"
        "沈下量を求め、全震源について合算した。水位は調査時のもので、想定地震の選択にはよらない。",
        "Si and Midorikawa's PGA on bedrock is multiplied by a power of 400/AVS30. FL is by JRA 2017, as type II for "
        "crustal sources, under the surveyed water table. The sheet's scenario plays no part.",
    ),
    Text(
        "地盤の沈下量の推定で、建物の沈下量ではない。増幅率と相対密度の式は未確認で、結果は与えた震源に大きく左右される。",
        "It estimates the ground's settlement, not a house's. The amplification and the relative density are "
        "unconfirmed, and the result is only as complete as the sources.",
    ),
]


def strain_grid(case: Case) -> Grid | None:
    numbered = [
        (at, row)
        for at, row in enumerate(case.by_method[Method.JRA2017_PL].slices, 1)
        if row.fl is not None and row.fl < 2
    ]
    if case.settlement_cm is None or not numbered:
        return None
    na, fl, thickness = np.array([(row.na, row.fl, row.bottom_m - row.top_m) for _, row in numbered], dtype=float).T
    density = settlement.relative_density(na)
    runaway, strain = settlement.runaway_fl(density), 100 * settlement.volumetric_strain(density, fl)
    columns = (
        thickness,
        na,
        fl,
        density,
        runaway,
        100 * settlement.shear_strain(fl, runaway),
        strain,
        strain * thickness,
    )
    rows = [
        Row([number(at, 0), *(number(each, 3) for each in values)])
        for (at, _), *values in zip(numbered, *columns, strict=True)
    ]
    rows.append(Row([*[""] * 7, case.say("合計", "Sum"), number(case.settlement_cm, 3)]))
    heads = [
        "No.",
        case.say("層厚 (m)", "Thickness (m)"),
        "Na (H29)",
        "FL (H29)",
        "Dr",
        "Fa",
        "γ (%)",
        "εv (%)",
        "ΔS (cm)",
    ]
    formulas = (
        "Dr = 0.21 √(Na/1.7) (0.3–1), Fa = 0.032 + 4.7 D − 6 D² (D = max(Dr, 0.392)), "
        "γ = min(0.035 (2 − FL)(1 − Fa)/(FL − Fa), 0.08), εv = 1.5 exp(−2.5 Dr) γ"
    )
    note = case.say(
        "同じ地震動での道示 H29 の FL が 2 未満の区間。",
        "Slices whose FL by JRA 2017, under the same shaking, is below 2. ",
    )
    return Grid(
        case.say("沈下量（石原・吉嶺の体積ひずみ）", "Settlement, by Ishihara and Yoshimine's strain"),
        heads,
        rows,
        note + formulas,
    )


def _years(span: float, language: str) -> str:
    return Text(f"{span:g}年間", "In a year" if span == 1 else f"In {span:g} years").of(language)


def curve_figure(curve: Curve, language: str) -> Scene:
    steps = np.arange(curve.by_years[1].size)
    x = Axis.around(steps, Text("沈下量 (cm)", "Settlement (cm)").of(language), most_ticks=8, at_least=5)
    y = Axis(_LEAST_SHOWN, 1, Text("超過確率", "Probability of exceeding it").of(language), log=True)
    panel = one_panel(
        Text("沈下量のハザード曲線", "The hazard curve of settlement").of(language), x, y, 560, 320
    ).frame()
    legend = []
    for position, (span, chances) in enumerate(curve.by_years.items()):
        pen = Pen(COLOURS[position], 1.8, dashed=position == 2)
        panel.curve(steps, np.maximum(chances, 1e-30), pen)
        legend.append((_years(span, language), pen))
    limit = Pen(QUIET, 1, dashed=True)
    panel.upright(curve.saturation_cm, limit)
    add_legend(panel.scene, [*legend, (Text("飽和する沈下量", "Saturation").of(language), limit)], 66)
    return panel.scene


def hazard_blocks(
    curve: Curve | None, question: Question, sources: str, cautions: list[Text], language: str
) -> list[Block]:
    def say(ja: str, en: str) -> str:
        return Text(ja, en).of(language)

    title = say("確率論的な沈下量", "Probability of settlement")
    if curve is None:
        return [
            Remarks(
                title, [say("道示 H29 で判定できないため、評価しません。", "Not assessed: JRA 2017 gives it no rank.")]
            )
        ]
    asked, period = f"{question.settlement_cm:g} cm", f"{question.return_period_yr:,g}"
    never = {
        True: say("この震源では起きない", "Not by these sources"),
        False: say(f"沈下は {asked} 以下", "Cannot settle so much"),
        None: say("調査が浅く不明", "Not known: a shallow log"),
    }[curve.reaches]
    summary = {
        "AVS30 (m/s)": number(curve.avs30, 0),
        say("AVS30 の出典", "AVS30 from"): say("メッシュ", "the mesh")
        if curve.avs30_given
        else say("柱状図", "the log"),
        say("増幅率", "Amplification"): number(curve.amplification),
        say("飽和する沈下量 (cm)", "Saturates at (cm)"): number(curve.saturation_cm, 1),
        say(f"再現期間 {period} 年の沈下量 (cm)", f"Once in {period} years (cm)"): number(curve.at_period_cm, 1),
        say(f"{asked} の再現期間（年）", f"Return period of {asked} (years)"): (
            number(curve.return_period_yr, 0) if math.isfinite(curve.return_period_yr) else never
        ),
    }
    if curve.basis == 10:
        cautions = [
            *cautions,
            Text(
                "調査より深い地盤を含まないため、沈下量は下限値です。",
                "Ground below the log is not counted: these are lower bounds.",
            ),
        ]
    listed = [cm for cm in _LISTED_CM if cm < curve.by_years[1].size]
    chances = [
        Row([_years(span, language), *(chance(each[cm]) for cm in listed)]) for span, each in curve.by_years.items()
    ]
    scatter = say("加速度のばらつき 0.27（常用対数）", "scatter of 0.27 in log10 PGA")
    if question.settlement_scatter:
        scatter = say(
            f"沈下量のばらつき {question.settlement_scatter:g}（自然対数）",
            f"scatter of {question.settlement_scatter:g} in ln S",
        )
    note = say(
        f"震源: {sources}。増幅率の指数 {question.exponent:g}、{scatter}。",
        f"Sources: {sources}. Exponent {question.exponent:g}; {scatter}.",
    )
    blocks: list[Block] = [
        Figure(curve_figure(curve, language), title, note),
        Remarks("", [each.of(language) for each in cautions], warning=True),
        Grid("", list(summary), [Row(list(summary.values()))]),
        Grid("", [say("超過確率", "Probability"), *(f"> {cm} cm" for cm in listed)], chances),
    ]
    if curve.leading:
        about = f"{curve.leading_cm:g} cm", _years(question.years, language)
        heading = say(
            f"寄与の大きい震源（{about[1]}に {about[0]} 超）", f"Leading sources: over {about[0]}, {about[1].lower()}"
        )
        rows = [Row([name, number(100 * share, 1)]) for name, share in curve.leading]
        blocks.append(Grid(heading, [say("震源", "Source"), say("寄与率 (%)", "Share (%)")], rows))
    return [*blocks, Remarks("", [each.of(language) for each in _METHOD])]
