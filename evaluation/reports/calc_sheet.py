"""The calculation sheet of a borehole: every step from its log to its rank."""

from collections.abc import Sequence

from boreholes.logs import checks
from boreholes.logs.model import Probe
from ekijoka.documents.blocks import Block, Facts, Figure, Grid, Remarks, Report, Row
from ekijoka.positions import Datum
from ekijoka.text import Text
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Scenario
from evaluation.figures.soil_column import borehole_figure
from evaluation.figures.strength_curves import measured_figure
from evaluation.reports import calc_sheet_tables as tables
from evaluation.reports.case import Case
from evaluation.reports.formulas import formulas, standing_assumptions
from evaluation.reports.settlement import strain_grid

SHEETS_A_FILE = 100
TITLE = Text("液状化判定計算書", "Liquefaction calculation sheet")
# Said under the result. The other notes are assumptions.
_WARNINGS = set(Note) - {Note.BORROWED_N, Note.SOIL_ASSUMED, Note.SOUNDING}
_CONVERSIONS = {
    Probe.SCREW: Text(
        "N = 2 Wsw + 0.067 Nsw（砂質土・礫質土）、3 Wsw + 0.05 Nsw（粘性土）。",
        "N = 2 Wsw + 0.067 Nsw in sand and gravel, and 3 Wsw + 0.05 Nsw in fine soil.",
    ),
    Probe.CONE: Text("N = qt/0.48（qt は MPa）。", "N = qt/0.48, with qt in MPa."),
}


def sheet_of(case: Case, cautions: Sequence[str] = (), further: Sequence[Block] = ()) -> Report:
    """`cautions` go under the result, and `further` blocks at the end."""
    say, language, notes = case.say, case.language, case.verdict.notes
    report = Report(TITLE.of(language), case.log.name, [_facts(case)])
    warnings = [*cautions, *(note.text.of(language) for note in notes if note in _WARNINGS)]
    if not case.is_judged:
        faults = [each.message.of(language) for each in checks.defects(case.log)]
        report.blocks.append(Remarks("", warnings + faults[:20], warning=True))
        return report
    if case.firmness.soft_clay != case.verdict.rank:
        other = case.firmness.soft_clay or say("判定なし", "no rank")
        warnings.append(
            say(
                f"N値2以下の粘性土の扱い（沖積層も含めるかどうか）を変えると、判定は {other} になります。",
                f"With the soft clay rule read the other way (fill only, or all young clay), this would be {other}.",
            )
        )
    assumptions = [note.text for note in notes if note not in _WARNINGS]
    assumptions += [_CONVERSIONS[case.log.probe]] if case.log.probe in _CONVERSIONS else []
    measured = case.measured_strengths()
    blocks: list[Block | None] = [
        tables.result_grid(case),
        Remarks("", warnings, warning=True),
        Figure(
            borehole_figure(case.log, case.book, case.scenario.method, case.by_method, language),
            note=say("3 以上の FL は、3 の位置に描いています。", "An FL of 3 or more is drawn at 3."),
        ),
        tables.inputs_grid(case),
        tables.soils_grid(case),
        tables.adjustments_grid(case),
        tables.steps_grid(case),
        strain_grid(case),
        tables.methods_grid(case),
        tables.firmness_grid(case),
        Figure(measured_figure(measured, language), say("実測の RL と推定式", "Measured RL")) if measured else None,
        Remarks(say("計算式", "Formulas"), [each.of(language) for each in formulas(case.scenario)]),
        Remarks(
            say("仮定", "Assumptions"),
            [each.of(language) for each in assumptions + standing_assumptions(case.scenario)],
        ),
    ]
    report.blocks += [*filter(None, blocks), *further]
    return report


def _facts(case: Case) -> Facts:
    say, log, language = case.say, case.log, case.language
    position = f"{log.lat:.6f}, {log.lon:.6f}" + say("（日本測地系から変換）", " (from the Tokyo datum)") * (
        log.datum is Datum.TOKYO
    )
    if log.elevation_m is not None:
        position += say(f"、標高 {log.elevation_m:.2f} m", f", elevation {log.elevation_m:.2f} m")
    versions = ENGINE_VERSION, log.digest()[:12], case.book.digest()[:12]
    return Facts(
        [
            (say("調査", "Survey"), f"{log.survey} {log.date.removesuffix('-00').removesuffix('-00')}".strip() or "–"),
            (say("位置", "Position"), position),
            (say("判定手法", "Method"), case.scenario.method.full_name(case.verdict.basis).of(language)),
            (say("想定地震", "Earthquake"), case.scenario.earthquake().of(language)),
            (say("試験・掘進長", "Test, length"), f"{log.probe.label.of(language)}, {log.bottom_m:.2f} m"),
            (
                say("計算の版", "Versions"),
                say(
                    "Ekijoka 計算エンジン {}、柱状図 {}、土質の標準値 {}", "Ekijoka engine {}, log {}, soil defaults {}"
                ).format(*versions),
            ),
        ]
    )


def with_contents(reports: Sequence[Report], scenario: Scenario, language: str) -> list[Report]:
    """Several sheets are led by a list of their results."""
    return [*[_contents(reports, scenario, language)] * (len(reports) > 1), *reports]


def _contents(reports: Sequence[Report], scenario: Scenario, language: str) -> Report:
    results = [each.blocks[1] if isinstance(each.blocks[1], Grid) else None for each in reports]
    heads = next((grid.heads for grid in results if grid), [""])
    unjudged = [Text("判定なし", "No rank").of(language)]
    rows = [
        Row([report.subject, *(grid.rows[0].cells if grid else unjudged)])
        for report, grid in zip(reports, results, strict=True)
    ]
    about = Remarks("", [each.of(language) for each in (scenario.method.full_name(), scenario.earthquake())])
    listed = Grid("", [Text("孔名", "Borehole").of(language), *heads], rows)
    return Report(TITLE.of(language), Text("一覧", "Contents").of(language), [about, listed])
