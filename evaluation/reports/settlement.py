"""The calculation sheet's blocks on settlement: under the sheet's own scenario, and by probability."""

import math

import numpy as np

from ekijoka.documents.blocks import Block, Cell, DataTable, Figure, Remarks, Row, number_cell, scientific_cell
from ekijoka.figures.plot import COLOURS, MUTED_COLOUR, Axis, Pen, add_legend, one_panel
from ekijoka.figures.scene import Scene
from ekijoka.text import Text
from evaluation.engine.scenario import Method
from evaluation.hazard import settlement
from evaluation.hazard.curves import Curve, Question
from evaluation.reports.calc_sheet_tables import depth_cells, depth_heads
from evaluation.reports.case import Case

_LISTED_SETTLEMENTS_CM = (0, 1, 2, 5, 10, 15, 20, 30, 40, 50, 75, 100)
_MIN_PLOTTED_PROBABILITY = 1e-6
_FIGURE_WIDTH = 560
_FIGURE_HEIGHT = 320
_LEGEND_LEFT = 66  # in line with the panel's left edge
_DASHED_CURVE_INDEX = 2  # the curve for 50 years

_LOWER_BOUND = Text(
    "調査より深い地盤を含まないため、沈下量は下限値です。",
    "Ground below the log is not counted: these are lower bounds.",
)
_METHOD_NOTES = [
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


def strain_grid(case: Case) -> DataTable | None:
    """Return the table of each slice's strain and settlement under the sheet's scenario.

    Returns None where no slice settles, or where the borehole has no rank.
    """
    rows = _strain_rows(case)
    if case.settlement_cm is None or not rows:
        return None

    language = case.language
    thickness = Text("層厚 (m)", "Thickness (m)").in_language(language)
    headers = ["No.", *depth_heads(case), thickness, "Na (H29)", "FL (H29)", "Dr", "Fa", "γ (%)", "εv (%)", "ΔS (cm)"]
    total: list[Cell] = [Text("合計", "Sum").in_language(language), number_cell(case.settlement_cm, 3)]
    blanks: list[Cell] = [""] * (len(headers) - len(total))
    rows.append(Row(blanks + total))

    title = Text(
        "参考: 石原・吉嶺法による沈下量 S（Dcy とは別の推定で、判定には使いません）",
        "Cross-check: settlement S by Ishihara and Yoshimine (not Dcy, and no part of the rank)",
    )
    return DataTable(title.in_language(language), headers, rows)


def _strain_rows(case: Case) -> list[Row]:
    """Return a row for each slice that settles, under the number that it has among all the slices."""
    slice_numbers = []
    slices = []
    for slice_number, soil_slice in enumerate(case.by_method[Method.JRA2017_PL].slices, 1):
        if soil_slice.fl is not None and soil_slice.fl < settlement.STRAIN_FREE_FL:
            slice_numbers.append(slice_number)
            slices.append(soil_slice)

    thickness_m = np.array([soil_slice.bottom_m - soil_slice.top_m for soil_slice in slices], dtype=float)
    na = np.array([soil_slice.na for soil_slice in slices], dtype=float)
    fl = np.array([soil_slice.fl for soil_slice in slices], dtype=float)
    density = settlement.relative_density(na)
    fa = settlement.limiting_fl(density)
    shear_percent = 100 * settlement.shear_strain(fl, fa)
    volumetric_percent = 100 * settlement.volumetric_strain(density, fl)
    settlement_cm = volumetric_percent * thickness_m
    columns = (thickness_m, na, fl, density, fa, shear_percent, volumetric_percent, settlement_cm)

    rows = []
    for index, slice_number in enumerate(slice_numbers):
        cells = [number_cell(column[index], 3) for column in columns]
        depths = depth_cells(case, slices[index].top_m, slices[index].bottom_m, decimals=3)
        rows.append(Row([number_cell(slice_number, 0), *depths, *cells]))
    return rows


def hazard_blocks(
    curve: Curve | None, question: Question, sources: str, cautions: list[Text], language: str
) -> list[Block]:
    """Return the section on the probability of settlement.

    `curve` is None for a borehole that is not assessed, and `sources` is the name of the set of sources.
    """
    title = Text("確率論的な沈下量", "Probability of settlement").in_language(language)
    if curve is None:
        reason = Text("道示 H29 で判定できないため、評価しません。", "Not assessed: JRA 2017 gives it no rank.")
        return [Remarks(title, [reason.in_language(language)])]

    if curve.is_lower_bound:
        cautions = [*cautions, _LOWER_BOUND]
    blocks: list[Block] = [
        Figure(curve_figure(curve, language), title, _settings_note(question, sources).in_language(language)),
        Remarks("", [caution.in_language(language) for caution in cautions], warning=True),
        _summary_grid(curve, question, language),
        _probability_grid(curve, language),
    ]
    if curve.leading:
        blocks.append(_leading_sources_grid(curve, question, language))
    method_title = Text("確率論的な沈下量の求め方", "How the probability of settlement is found").in_language(language)
    method_notes = [note.in_language(language) for note in _METHOD_NOTES]
    blocks.append(Remarks(method_title, method_notes, is_general=True))
    return blocks


def curve_figure(curve: Curve, language: str) -> Scene:
    """Draw the hazard curve for each span of years, with a line at the settlement where the ground saturates."""
    settlements_cm = np.arange(curve.by_years[1].size)
    x_label = Text("沈下量 (cm)", "Settlement (cm)").in_language(language)
    y_label = Text("超過確率", "Probability of exceeding it").in_language(language)
    x_axis = Axis.covering(settlements_cm, x_label, max_ticks=8, at_least=5)
    y_axis = Axis(_MIN_PLOTTED_PROBABILITY, 1, y_label, log=True)
    description = Text("沈下量のハザード曲線", "The hazard curve of settlement").in_language(language)
    panel = one_panel(description, x_axis, y_axis, _FIGURE_WIDTH, _FIGURE_HEIGHT).draw_frame()

    legend = []
    for index, (span, probabilities) in enumerate(curve.by_years.items()):
        pen = Pen(COLOURS[index], 1.8, dashed=index == _DASHED_CURVE_INDEX)
        # A probability of 0 has no place on a logarithmic axis, so it is drawn far below the panel.
        panel.draw_curve(settlements_cm, np.maximum(probabilities, 1e-30), pen)
        legend.append((_span_label(span, language), pen))

    saturation_pen = Pen(MUTED_COLOUR, 1, dashed=True)
    panel.draw_vertical_line(curve.saturation_cm, saturation_pen)
    legend.append((Text("飽和する沈下量", "Saturation").in_language(language), saturation_pen))
    add_legend(panel.scene, legend, _LEGEND_LEFT)
    return panel.scene


def _span_label(years: float, language: str) -> str:
    english = "In a year" if years == 1 else f"In {years:g} years"
    return Text(f"{years:g}年間", english).in_language(language)


def _settings_note(question: Question, sources: str) -> Text:
    """Return the note that names the sources, the exponent of the amplification and the scatter."""
    sigma = question.settlement_scatter
    if sigma:
        scatter = Text(f"沈下量のばらつき {sigma:g}（自然対数）", f"scatter of {sigma:g} in ln S")
    else:
        scatter = Text("加速度のばらつき 0.27（常用対数）", "scatter of 0.27 in log10 PGA")
    return Text(
        f"震源: {sources}。増幅率の指数 {question.exponent:g}、{scatter.ja}。",
        f"Sources: {sources}. Exponent {question.exponent:g}; {scatter.en}.",
    )


def _summary_grid(curve: Curve, question: Question, language: str) -> DataTable:
    """Return the table of one row that describes the ground and answers the question."""
    amount = f"{question.settlement_cm:g} cm"
    period = f"{question.return_period_yr:,g}"
    avs30_source = Text("メッシュ", "the mesh") if curve.avs30_given else Text("柱状図", "the log")
    if math.isfinite(curve.return_period_yr):
        return_period = number_cell(curve.return_period_yr, 0)
    else:
        return_period = _why_no_return_period(curve, amount).in_language(language)

    cells_by_header = {
        Text("AVS30 (m/s)", "AVS30 (m/s)"): number_cell(curve.avs30, 0),
        Text("AVS30 の出典", "AVS30 from"): avs30_source.in_language(language),
        Text("増幅率", "Amplification"): number_cell(curve.amplification),
        Text("飽和する沈下量 (cm)", "Saturates at (cm)"): number_cell(curve.saturation_cm, 1),
        Text(f"再現期間 {period} 年の沈下量 (cm)", f"Once in {period} years (cm)"): number_cell(curve.at_period_cm, 1),
        Text(f"{amount} の再現期間（年）", f"Return period of {amount} (years)"): return_period,
    }
    headers = [header.in_language(language) for header in cells_by_header]
    return DataTable("", headers, [Row(list(cells_by_header.values()))])


def _why_no_return_period(curve: Curve, amount: str) -> Text:
    if curve.can_reach_if_known is None:
        return Text("調査が浅く不明", "Not known: a shallow log")
    if curve.can_reach_if_known:
        return Text("この震源では起きない", "Not by these sources")
    return Text(f"沈下は {amount} 以下", "Cannot settle so much")


def _probability_grid(curve: Curve, language: str) -> DataTable:
    """Return the table of the probabilities of exceeding some round settlements, with a row for each span of years."""
    listed_cm = [cm for cm in _LISTED_SETTLEMENTS_CM if cm < curve.by_years[1].size]
    headers = [Text("超過確率", "Probability").in_language(language)]
    headers += [f"> {cm} cm" for cm in listed_cm]
    rows = []
    for span, probabilities in curve.by_years.items():
        cells = [scientific_cell(probabilities[cm]) for cm in listed_cm]
        rows.append(Row([_span_label(span, language), *cells]))
    return DataTable("", headers, rows)


def _leading_sources_grid(curve: Curve, question: Question, language: str) -> DataTable:
    amount = f"{curve.leading_cm:g} cm"
    span = _span_label(question.years, language)
    title = Text(f"寄与の大きい震源（{span}に {amount} 超）", f"Leading sources: over {amount}, {span.lower()}")
    headers = [Text("震源", "Source").in_language(language), Text("寄与率 (%)", "Share (%)").in_language(language)]
    rows = [Row([name, number_cell(100 * share, 1)]) for name, share in curve.leading]
    return DataTable(title.in_language(language), headers, rows)
