"""The calculation sheet of a borehole, which shows every step from its log to its rank."""

from collections.abc import Sequence

from boreholes.logs.defects import find_defects
from boreholes.logs.ground_level import describe_change
from boreholes.logs.model import GroundChange, Probe
from ekijoka.documents.blocks import Block, DataTable, Facts, Figure, Remarks, SignOff
from ekijoka.positions import Datum
from ekijoka.text import Text
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.doubts import try_zero_water
from evaluation.engine.milder import measure_mildness
from evaluation.engine.notes import Note
from evaluation.figures.soil_column import borehole_figure
from evaluation.figures.strength_curves import measured_figure
from evaluation.reports import calc_sheet_slices, calc_sheet_tables, formulas
from evaluation.reports.calc_sheet_bundle import Sheet
from evaluation.reports.calc_sheet_decision import decision_callout, notes_in_decision
from evaluation.reports.calc_sheet_doubts import doubt_callouts
from evaluation.reports.calc_sheet_water import water_grid
from evaluation.reports.case import Case
from evaluation.reports.settlement import strain_grid

SHEETS_PER_FILE = 100
TITLE = Text("液状化判定計算書", "Liquefaction calculation sheet")

_MAX_DEFECTS_LISTED = 20
_DIGEST_LENGTH = 12  # the characters of a digest that are printed

# These notes are listed among the borehole's own assumptions. All others are warnings, and stand under the result.
_ASSUMPTION_NOTES = {Note.BORROWED_N, Note.SOIL_ASSUMED, Note.SOUNDING}
_SURVEYED_STRESS = Text(
    "深度と水位は「深度の基準面」から測ります。σvN′ だけは、調査時の地表面（孔口）と水位による値です。",
    "Depths and water levels are from the level in the heading. Only σvN′ keeps the collar and water of the survey.",
)
_N_CONVERSIONS = {
    Probe.SCREW: Text(
        "N = 2 Wsw + 0.067 Nsw（砂質土・礫質土）、3 Wsw + 0.05 Nsw（粘性土）。",
        "N = 2 Wsw + 0.067 Nsw in sand and gravel, and 3 Wsw + 0.05 Nsw in fine soil.",
    ),
    Probe.CONE: Text("N = qt/0.48（qt は MPa）。", "N = qt/0.48, with qt in MPa."),
}


def build_sheet(case: Case, cautions: Sequence[str] = (), further: Sequence[Block] = ()) -> Sheet:
    """Return a borehole's calculation sheet, with `cautions` under the result and `further` blocks after its own.

    The sheet of a log that cannot be judged lists its defects instead of a result.
    """
    sheet = Sheet(
        title=TITLE.in_language(case.language),
        subject=case.log.name,
        blocks=[_facts(case), decision_callout(case)],
        sign_off=_sign_off(case),
        conditions=_conditions(case),
    )
    warnings = [*cautions, *_note_warnings(case)]
    if not case.is_judged:
        defects = [defect.message.in_language(case.language) for defect in find_defects(case.log)]
        sheet.blocks.append(Remarks("", warnings + defects[:_MAX_DEFECTS_LISTED], warning=True))
        return sheet

    if case.sensitivity.soft_clay != case.verdict.rank:
        warnings.append(_soft_clay_warning(case))
    warnings += _zero_water_warnings(case)
    warnings += _milder_warnings(case)
    blocks: list[Block | None] = [
        *doubt_callouts(case),
        calc_sheet_tables.result_grid(case),
        Remarks("", warnings, warning=True),
        _borehole_figure(case),
        calc_sheet_tables.inputs_grid(case),
        _own_assumptions(case),
        water_grid(case),
        calc_sheet_slices.soils_grid(case),
        calc_sheet_tables.adjustments_grid(case),
        calc_sheet_slices.steps_grid(case),
        calc_sheet_tables.methods_grid(case),
        _sensitivity_grid(case),
        strain_grid(case),
        _measured_figure(case),
        *further,
        *_general_notes(case),
    ]
    sheet.blocks += [block for block in blocks if block is not None]
    sheet.summary = calc_sheet_tables.summary_cells(case)
    return sheet


def _sign_off(case: Case) -> SignOff:
    return SignOff(
        roles=[case.translate("作成", "Prepared by"), case.translate("照査", "Checked by")],
        name=case.translate("氏名", "Name"),
        date=case.translate("日付", "Date"),
        seal=case.translate("印", "Seal"),
    )


def _facts(case: Case) -> Facts:
    """Return the sheet's heading: what was judged, how, and by which versions of the engine and the data."""
    log = case.log
    date = log.date.removesuffix("-00").removesuffix("-00")  # an unknown day or month is 00
    survey = f"{log.survey} {date}".strip()
    probe = log.probe.label.in_language(case.language)
    pairs = [
        (case.translate("調査", "Survey"), survey or "–"),
        (case.translate("位置", "Position"), _describe_position(case)),
        (case.translate("試験・掘進長", "Test, length"), f"{probe}, {log.bottom_m:.2f} m"),
        (case.translate("孔口標高", "Collar elevation"), _describe_collar(case)),
        *_conditions(case, case.verdict.basis),
        (case.translate("Ekijoka の版", "Ekijoka"), _describe_versions(case)),
    ]
    if log.ground_change:
        label = case.translate("深度の基準面", "Depths are from")
        pairs.append((label, _describe_ground_level(case, log.ground_change)))
    return Facts(pairs)


def _conditions(case: Case, basis: int | None = 20) -> list[tuple[str, str]]:
    """Return the facts that do not depend on the borehole, but for the method's name under basis 10."""
    scenario = case.scenario
    return [
        (case.translate("判定手法", "Method"), scenario.method.full_name(basis).in_language(case.language)),
        (case.translate("想定地震", "Earthquake"), scenario.earthquake().in_language(case.language)),
        (case.translate("土質の標準値", "Soil defaults"), case.book.describe_defaults().in_language(case.language)),
    ]


def _describe_position(case: Case) -> str:
    log = case.log
    position = f"{log.lat:.6f}, {log.lon:.6f}"
    if log.datum is Datum.TOKYO:
        position += case.translate("（日本測地系から変換）", " (from the Tokyo datum)")
    return position


def _describe_collar(case: Case) -> str:
    if case.log.elevation_m is None:
        return case.translate("記録なし", "Not recorded")
    return f"{case.log.elevation_m:.2f} m"


def _describe_ground_level(case: Case, change: GroundChange) -> str:
    """Return the level from which the sheet's depths are measured, with the reason that staff gave for it."""
    parts = [describe_change(change).in_language(case.language)]
    elevation_m = case.elevation_at(0)
    if elevation_m is not None:
        parts.append(case.translate(f"標高 {elevation_m:.2f} m", f"elevation {elevation_m:.2f} m"))
    if change.reason:
        parts.append(case.translate(f"理由: {change.reason}", f"reason: {change.reason}"))
    return case.translate("、", ", ").join(parts)


def _describe_versions(case: Case) -> str:
    log_digest = case.log.digest()[:_DIGEST_LENGTH]
    book_digest = case.book.digest()[:_DIGEST_LENGTH]
    return case.translate(
        f"エンジン {ENGINE_VERSION}、柱状図 {log_digest}、標準値 {book_digest}",
        f"Engine {ENGINE_VERSION}, log {log_digest}, defaults {book_digest}",
    )


def _note_warnings(case: Case) -> list[str]:
    told_elsewhere = _ASSUMPTION_NOTES | notes_in_decision(case.verdict)
    return [note.text.in_language(case.language) for note in case.verdict.notes if note not in told_elsewhere]


def _soft_clay_warning(case: Case) -> str:
    other_rank = case.sensitivity.soft_clay or case.translate("判定なし", "no rank")
    return case.translate(
        f"N値2以下の粘性土の扱い（沖積層も含めるかどうか）を変えると、判定は {other_rank} になります。",
        f"With the soft clay rule read the other way (fill only, or all young clay), this would be {other_rank}.",
    )


def _milder_warnings(case: Case) -> list[str]:
    """Return a warning with its causes if the scenario ranks this borehole milder than the standard earthquake."""
    mildness = measure_mildness([[case.log]], case.scenario, case.book, case.mesh)
    if mildness is None:
        return []
    headline = case.translate(
        "この想定地震では、標準の地震より軽い判定になっています。",
        "This scenario gives the borehole a milder rank than the standard earthquake does.",
    )
    causes = [cause.text.in_language(case.language) for cause in mildness.causes]
    return [" ".join([headline, *causes])]


def _zero_water_warnings(case: Case) -> list[str]:
    warnings = try_zero_water([case.log], [case.verdict], case.scenario, case.book, case.mesh)
    return [warning.in_language(case.language) for warning in warnings.values()]


def _borehole_figure(case: Case) -> Figure:
    scene = borehole_figure(case.judged_log, case.book, case.scenario.method, case.by_method, case.language)
    return Figure(scene)


def _sensitivity_grid(case: Case) -> DataTable | None:
    """Return the table of the rank under other assumptions, or None if the log gets no rank under any."""
    other_ranks = [rank for _assumption, rank in case.sensitivity.cases(case.scenario)]
    if case.verdict.rank is None and not any(other_ranks):
        return None
    return calc_sheet_tables.sensitivity_grid(case)


def _measured_figure(case: Case) -> Figure | None:
    strengths = case.measured_strengths()
    if not strengths:
        return None
    return Figure(measured_figure(strengths, case.language), case.translate("実測の RL と推定式", "Measured RL"))


def _own_assumptions(case: Case) -> Remarks:
    assumptions = [note.text for note in case.verdict.notes if note in _ASSUMPTION_NOTES]
    if case.log.probe in _N_CONVERSIONS:
        assumptions.append(_N_CONVERSIONS[case.log.probe])
    if case.log.ground_change:
        assumptions.append(_SURVEYED_STRESS)
    lines = [assumption.in_language(case.language) for assumption in assumptions]
    return Remarks(case.translate("この地点での仮定", "Assumed for this borehole"), lines)


def _general_notes(case: Case) -> list[Remarks]:
    """Return the notes that are the same for every borehole under the scenario."""
    notes_by_title = {
        case.translate("計算式", "Formulas"): formulas.formulas(case.scenario),
        case.translate("共通の仮定", "Assumed for every borehole"): formulas.standing_assumptions(case.scenario),
        case.translate("記号と図表の見方", "How to read the sheet"): formulas.KEY,
    }
    blocks = []
    for title, notes in notes_by_title.items():
        lines = [note.in_language(case.language) for note in notes]
        blocks.append(Remarks(title, lines, is_general=True))
    return blocks
