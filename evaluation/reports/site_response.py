"""The report on a site response analysis: its sections and its tables. `site_response_figures` draws its figures."""

import numpy as np

from ekijoka.documents.blocks import Block, DataTable, Facts, Remarks, Report, Row, number_cell
from ekijoka.text import Text
from evaluation.engine.scenario import Motion
from evaluation.reports import site_response_figures as figures
from evaluation.reports.motion_charts import DEPTH, PORE_RATIO, depth_label
from evaluation.site_response.ground_model import Ground, Layer
from evaluation.site_response.results import Analysis, Outcome, Shaking, Strength, Study
from evaluation.site_response.safety_factor import LayerSafety, layer_safeties, outcome_for_fl
from evaluation.site_response.transfer import first_frequency_hz

_TITLE = Text("地震応答解析", "Site response")


def response_report(study: Study, language: str, sections: dict[str, list[Block]] | None = None) -> Report:
    """Return the report on a study, which opens with its cautions.

    A caller that already has the study's `report_sections` may pass them in, so that they are not drawn again.
    """
    if not sections:
        sections = report_sections(study, language)
    blocks: list[Block] = [Remarks("", [caution.in_language(language) for caution in study.cautions], warning=True)]
    for section in sections.values():
        blocks += section
    return Report(_TITLE.in_language(language), study.name, blocks)


def report_sections(study: Study, language: str) -> dict[str, list[Block]]:
    """Return the blocks of each section that the study has results for, in the order of the report.

    A section's name is also the name of the SVG file of its figure.
    """
    sections: dict[str, list[Block]] = {}
    sections["settings"] = [_settings_facts(study, language)]
    if study.outcomes:
        sections["settings"].append(_outcomes_grid(study.outcomes, language))
    sections["model"] = [_model_grid(study, language)]
    if study.shaking and study.outcomes:
        sections |= _result_sections(study, study.shaking, language)
    if strengths_figure := figures.strengths_figure(study, language):
        sections["strengths"] = [strengths_figure]
    return sections


def _result_sections(study: Study, shaking: Shaking, language: str) -> dict[str, list[Block]]:
    """Return the sections on the column's response to the motion."""
    sections: dict[str, list[Block]] = {}
    sections["peaks"] = [figures.peaks_figure(study, shaking, language)]
    sections["histories"] = [figures.histories_figure(study, shaking, language)]
    if loops_figure := figures.loops_figure(study, language):
        sections["loops"] = [loops_figure]
    sections["spectra"] = [figures.spectra_figure(study, shaking, language)]

    safeties = layer_safeties(study)
    outcome = outcome_for_fl(study)
    if safeties and outcome is not None:
        sections["safety"] = [
            figures.fl_figure(study.ground, safeties, language),
            _fl_grid(safeties, outcome.analysis, shaking.motion_type, language),
        ]
    return sections


def _settings_facts(study: Study, language: str) -> Facts:
    ground = study.ground
    shaking = study.shaking
    facts = {
        Text("地下水位", "Water table"): depth_label(ground.water_m),
        Text("1次固有振動数", "First frequency"): f"{first_frequency_hz(ground):.3f} Hz",
    }
    if shaking:
        facts[Text("入力地震動", "Input motion")] = _describe_input(ground, shaking, language)
    if shaking and study.outcomes:
        # Every analysis of a study has the same damping.
        damping = f"{100 * shaking.damping:g} %, {study.outcomes[0].damping_hz:.2f} Hz"
        facts[Text("減衰（剛性比例）", "Damping, by stiffness")] = damping
    return Facts([(label.in_language(language), value) for label, value in facts.items()])


def _describe_input(ground: Ground, shaking: Shaking, language: str) -> str:
    """Return one line that says which motion is put in, how strongly, at which depth and in which way."""
    if shaking.outcrop:
        outcrop = Text("解放基盤（2E）", "as an outcrop").in_language(language)
        boundary = f"{outcrop}, Vs {ground.base.vs:g} m/s, {ground.base.density:g} t/m³"
    else:
        boundary = Text("基盤内（E+F）", "within the base").in_language(language)
    peak_gal = np.abs(shaking.gal).max()
    return f"{shaking.name} × {shaking.scale:.4g}: {peak_gal:.1f} gal, {depth_label(ground.depth_m)}, {boundary}"


def _outcomes_grid(outcomes: tuple[Outcome, ...], language: str) -> DataTable:
    """Return the table that sums up each analysis. The row of one that did not converge is marked."""
    headers = [
        Text("解析", "Analysis"),
        Text("地表の最大加速度 (gal)", "Surface peak (gal)"),
        Text("最大ひずみ (%)", "Largest strain (%)"),
        PORE_RATIO,
        Text("ばねの数", "Springs"),
        Text("時間刻み (ms)", "Time step (ms)"),
        Text("刻み2倍との差 (%)", "Differs from twice the step (%)"),
    ]
    rows = []
    for outcome in outcomes:
        pore_ratio = outcome.pore_ratio.max() if outcome.analysis is Analysis.EFFECTIVE else None
        cells = [
            outcome.analysis.label.in_language(language),
            number_cell(outcome.peak_gal[0], 1),
            number_cell(100 * outcome.peak_strain.max(), 3),
            number_cell(pore_ratio),
            number_cell(outcome.middles_m.size, 0),
            number_cell(1000 * outcome.time_step_s, 3),
            number_cell(100 * outcome.difference),
        ]
        rows.append(Row(cells, marked=not outcome.converged))
    return DataTable("", [header.in_language(language) for header in headers], rows)


def _model_grid(study: Study, language: str) -> DataTable:
    """Return the table of the layers, with the Bu and the RL that the element tests gave."""
    strengths_by_layer = {strength.layer: strength for strength in study.strengths}
    bottoms_m = study.ground.boundaries_m[1:]
    rows = []
    for index, layer in enumerate(study.ground.layers):
        rows.append(_layer_row(layer, bottoms_m[index], strengths_by_layer.get(index)))

    headers = [
        Text("下端 (m)", "Bottom (m)").in_language(language),
        Text("土質", "Soil").in_language(language),
        "Vs (m/s)",
        "ρ (t/m³)",
        "φ (°)",
        "Bp",
        "θ (°)",
        "RL",
        "Bu",
        Text("モデルの RL", "RL of the model").in_language(language),
    ]
    note = Text(
        "f は RL に合わせて求めた Bu。φ のない層は線形。Bp の空欄は 0.1、θ の空欄は tan θ = 0.875 tan φ。",
        "f marks a Bu fitted to RL. A layer with no φ is linear. A blank Bp is 0.1; with no θ, tan θ = 0.875 tan φ.",
    )
    return DataTable(
        Text("地盤モデル", "Ground model").in_language(language), headers, rows, note.in_language(language)
    )


def _layer_row(layer: Layer, bottom_m: float, strength: Strength | None) -> Row:
    if strength is None:
        bu = number_cell(layer.bu, 3)
        simulated_rl = None
    else:
        bu = number_cell(strength.bu, 3, "f" if strength.fitted else "")
        simulated_rl = strength.rl
    cells = [
        number_cell(bottom_m),
        layer.name,
        number_cell(layer.vs, 0),
        number_cell(layer.density),
        number_cell(layer.phi_deg, 1),
        number_cell(layer.bp),
        number_cell(layer.theta_deg, 1),
        number_cell(layer.rl, 3),
        bu,
        number_cell(simulated_rl, 3),
    ]
    return Row(cells)


def _fl_grid(safeties: list[LayerSafety], analysis: Analysis, motion_type: Motion, language: str) -> DataTable:
    """Return the table of each layer's R, three loads and three FL. A layer whose computed FL is ≤ 1 is marked."""
    load_names = [name.in_language(language) for name in figures.LOAD_NAMES]
    headers = [DEPTH.in_language(language), "R"]
    headers += [f"L ({name})" for name in load_names]
    headers += [f"FL ({name})" for name in load_names]

    rows = []
    for safety in safeties:
        depths = f"{safety.top_m:.2f}–{safety.bottom_m:.2f}"
        cells = [number_cell(value, 3) for value in (safety.resistance, *safety.loads, *safety.fls)]
        rows.append(Row([depths, *cells], marked=safety.computed_fl <= 1))

    label = analysis.label
    numeral = "II" if motion_type == Motion.TYPE2 else "I"
    note = Text(
        f"L は{label.ja}解析の最大せん断応力を σv′ で割った値。R は RL にタイプ{numeral} の cw を掛けた値。"
        "色の付いた行は FL ≦ 1。",
        f"L is the peak shear stress ({label.en.lower()}) over σv′. R is RL times cw for type {numeral}. "
        "Tinted rows have a computed FL ≦ 1.",
    )
    return DataTable("", headers, rows, note.in_language(language))
