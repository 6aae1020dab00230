"""The calculation sheet of a borehole, which shows every step from its log to its rank."""

from collections.abc import Sequence

from boreholes.logs.defects import find_defects
from boreholes.logs.model import Probe
from ekijoka.documents.blocks import Block, DataTable, Facts, Figure, Remarks, Report, Row
from ekijoka.positions import Datum
from ekijoka.text import Text
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Scenario
from evaluation.figures.soil_column import borehole_figure
from evaluation.figures.strength_curves import measured_figure
from evaluation.reports import calc_sheet_slices, calc_sheet_tables
from evaluation.reports.case import Case
from evaluation.reports.formulas import formulas, standing_assumptions
from evaluation.reports.settlement import strain_grid

SHEETS_PER_FILE = 100
TITLE = Text("液状化判定計算書", "Liquefaction calculation sheet")

_MAX_DEFECTS_LISTED = 20
_DIGEST_LENGTH = 12  # the characters of a digest that are printed

# These notes are listed among the assumptions. All others are warnings, and stand under the result.
_ASSUMPTION_NOTES = {Note.BORROWED_N, Note.SOIL_ASSUMED, Note.SOUNDING}
_N_CONVERSIONS = {
    Probe.SCREW: Text(
        "N = 2 Wsw + 0.067 Nsw（砂質土・礫質土）、3 Wsw + 0.05 Nsw（粘性土）。",
        "N = 2 Wsw + 0.067 Nsw in sand and gravel, and 3 Wsw + 0.05 Nsw in fine soil.",
    ),
    Probe.CONE: Text("N = qt/0.48（qt は MPa）。", "N = qt/0.48, with qt in MPa."),
}


def build_sheet(case: Case, cautions: Sequence[str] = (), further: Sequence[Block] = ()) -> Report:
    """Return a borehole's calculation sheet, with `cautions` under the result and `further` blocks at the end.

    The sheet of a log that cannot be judged lists its defects instead of a result.
    """
    title = TITLE.in_language(case.language)
    warnings = [*cautions, *_note_warnings(case)]
    if not case.is_judged:
        defects = [defect.message.in_language(case.language) for defect in find_defects(case.log)]
        reasons = Remarks("", warnings + defects[:_MAX_DEFECTS_LISTED], warning=True)
        return Report(title, case.log.name, [_facts(case), reasons])

    if case.sensitivity.soft_clay != case.verdict.rank:
        warnings.append(_soft_clay_warning(case))
    blocks: list[Block | None] = [
        _facts(case),
        calc_sheet_tables.result_grid(case),  # `_find_result` looks for it in this place
        Remarks("", warnings, warning=True),
        _borehole_figure(case),
        calc_sheet_tables.inputs_grid(case),
        calc_sheet_slices.soils_grid(case),
        calc_sheet_tables.adjustments_grid(case),
        calc_sheet_slices.steps_grid(case),
        strain_grid(case),
        calc_sheet_tables.methods_grid(case),
        calc_sheet_tables.sensitivity_grid(case),
        _measured_figure(case),
        _formulas(case),
        _assumptions(case),
        *further,
    ]
    return Report(title, case.log.name, [block for block in blocks if block is not None])


def _facts(case: Case) -> Facts:
    """Return the sheet's heading: what was judged, how, and by which versions of the engine and the data."""
    log = case.log
    date = log.date.removesuffix("-00").removesuffix("-00")  # an unknown day or month is 00
    survey = f"{log.survey} {date}".strip()
    method = case.scenario.method.full_name(case.verdict.basis)
    probe = log.probe.label.in_language(case.language)
    return Facts(
        [
            (case.translate("調査", "Survey"), survey or "–"),
            (case.translate("位置", "Position"), _describe_position(case)),
            (case.translate("判定手法", "Method"), method.in_language(case.language)),
            (case.translate("想定地震", "Earthquake"), case.scenario.earthquake().in_language(case.language)),
            (case.translate("試験・掘進長", "Test, length"), f"{probe}, {log.bottom_m:.2f} m"),
            (case.translate("計算の版", "Versions"), _describe_versions(case)),
        ]
    )


def _describe_position(case: Case) -> str:
    log = case.log
    position = f"{log.lat:.6f}, {log.lon:.6f}"
    if log.datum is Datum.TOKYO:
        position += case.translate("（日本測地系から変換）", " (from the Tokyo datum)")
    if log.elevation_m is not None:
        position += case.translate(f"、標高 {log.elevation_m:.2f} m", f", elevation {log.elevation_m:.2f} m")
    return position


def _describe_versions(case: Case) -> str:
    log_digest = case.log.digest()[:_DIGEST_LENGTH]
    book_digest = case.book.digest()[:_DIGEST_LENGTH]
    return case.translate(
        f"Ekijoka 計算エンジン {ENGINE_VERSION}、柱状図 {log_digest}、土質の標準値 {book_digest}",
        f"Ekijoka engine {ENGINE_VERSION}, log {log_digest}, soil defaults {book_digest}",
    )


def _note_warnings(case: Case) -> list[str]:
    return [note.text.in_language(case.language) for note in case.verdict.notes if note not in _ASSUMPTION_NOTES]


def _soft_clay_warning(case: Case) -> str:
    other_rank = case.sensitivity.soft_clay or case.translate("判定なし", "no rank")
    return case.translate(
        f"N値2以下の粘性土の扱い（沖積層も含めるかどうか）を変えると、判定は {other_rank} になります。",
        f"With the soft clay rule read the other way (fill only, or all young clay), this would be {other_rank}.",
    )


def _borehole_figure(case: Case) -> Figure:
    scene = borehole_figure(case.log, case.book, case.scenario.method, case.by_method, case.language)
    return Figure(
        scene, note=case.translate("3 以上の FL は、3 の位置に描いています。", "An FL of 3 or more is drawn at 3.")
    )


def _measured_figure(case: Case) -> Figure | None:
    strengths = case.measured_strengths()
    if not strengths:
        return None
    return Figure(measured_figure(strengths, case.language), case.translate("実測の RL と推定式", "Measured RL"))


def _formulas(case: Case) -> Remarks:
    lines = [formula.in_language(case.language) for formula in formulas(case.scenario)]
    return Remarks(case.translate("計算式", "Formulas"), lines)


def _assumptions(case: Case) -> Remarks:
    """Return the assumptions made for this log, followed by those that hold for every log."""
    assumptions = [note.text for note in case.verdict.notes if note in _ASSUMPTION_NOTES]
    if case.log.probe in _N_CONVERSIONS:
        assumptions.append(_N_CONVERSIONS[case.log.probe])
    assumptions += standing_assumptions(case.scenario)
    lines = [assumption.in_language(case.language) for assumption in assumptions]
    return Remarks(case.translate("仮定", "Assumptions"), lines)


def with_contents(reports: Sequence[Report], scenario: Scenario, language: str) -> list[Report]:
    """Return the sheets, led by a list of their results if there is more than one."""
    if len(reports) <= 1:
        return list(reports)
    return [_contents(reports, scenario, language), *reports]


def _contents(sheets: Sequence[Report], scenario: Scenario, language: str) -> Report:
    """Return a report that repeats each sheet's row of results."""
    result_heads = [""]  # stays so only if no sheet has a result
    rows = []
    for sheet in sheets:
        result = _find_result(sheet)
        if result is None:
            rows.append(Row([sheet.subject, Text("判定なし", "No rank").in_language(language)]))
        else:
            result_heads = result.headers
            rows.append(Row([sheet.subject, *result.rows[0].cells]))

    conditions = Remarks(
        "", [scenario.method.full_name().in_language(language), scenario.earthquake().in_language(language)]
    )
    results = DataTable("", [Text("孔名", "Borehole").in_language(language), *result_heads], rows)
    return Report(TITLE.in_language(language), Text("一覧", "Contents").in_language(language), [conditions, results])


def _find_result(sheet: Report) -> DataTable | None:
    """Return a sheet's table of results, which follows its heading, or None if its log was not judged."""
    _heading, second_block, *_ = sheet.blocks
    return second_block if isinstance(second_block, DataTable) else None
