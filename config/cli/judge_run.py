"""The work of `ekijoka judge`: read, judge, write the results, and sum them up for the user."""

import datetime
import os
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import click
import django
from django.conf import settings
from rich.progress import Progress

from boreholes.logs.neighbours import Collar, find_neighbours_water
from boreholes.logs.soil_book import SoilBook
from boreholes.readers.reading import Reading
from config.cli.exit_status import ExitStatus, exit_status
from config.cli.judge_elevation import compare_with_terrain, read_elevation
from config.cli.judge_layers import read_history, read_landforms
from config.cli.judge_options import JudgeOptions, build_scenario, read_boundary, read_mesh
from config.cli.options import writing_to
from config.cli.reading import has_errors, progress_bars, read_borings, report_problems
from ekijoka.documents import csv_files
from ekijoka.documents.files import render_file
from ekijoka.problems import Problem, Severity
from ekijoka.text import NO_TEXT, Text, join_sentences
from evaluation.engine.doubts import find_doubts, try_zero_water
from evaluation.engine.milder import Mildness, foresee_mildness, measure_mildness
from evaluation.engine.notes import Note
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.ranks import Level, Rank
from evaluation.engine.scenario import Scenario
from evaluation.engine.sensitivity import analyse_sensitivity
from evaluation.engine.verdicts import judge_logs
from evaluation.hazard.settlement import scenario_settlements
from evaluation.reports import csv_tables
from evaluation.reports.calc_sheet import SHEETS_PER_FILE, build_sheet
from evaluation.reports.calc_sheet_bundle import Sheet, build_bundle
from evaluation.reports.case import Case
from evaluation.reports.csv_tables import JudgedBoring
from maps.city.overlays import PastLiquefaction
from maps.exports.csv_tables import validation_csv
from maps.exports.feature_tables import MapMetadata
from maps.services import result_files
from maps.zoning.risk_map import RiskMap, build_risk_map
from maps.zoning.scores import describe_map_accuracy
from maps.zoning.sites import LocatedVerdict
from maps.zoning.study_area import StudyArea

_OUTPUTS = ("summary.csv", "slices.csv", "problems.csv", "validation.csv", "results.gpkg", "zones.qml", "map.html")
_SHEET_FILE = re.compile(r"sheets-\d+-\d+\.(pdf|xlsx)")
_BATCH_SIZE = 2000

_Judged = list[JudgedBoring]


@dataclass(frozen=True)
class _Task:
    """What to judge by, and what to write."""

    scenario: Scenario
    mesh: PgaMesh | None
    book: SoilBook
    area: StudyArea
    history: list[PastLiquefaction]  # the liquefied ground of `area`, with its earthquakes
    sheet_formats: tuple[str, ...]
    out: Path
    language: str


def run(options: JudgeOptions) -> ExitStatus:
    """Judge the borings, write every output file, and return the exit status."""
    mesh = read_mesh(options)
    scenario = build_scenario(options, mesh)
    boundary = read_boundary(options)
    landforms = read_landforms(options.landforms, boundary, options.language)
    history = read_history(options.history, boundary, options.language)
    liquefied = [place.shape for place in history]
    elevation, elevation_problems = read_elevation(options.elevation, options.language)
    task = _Task(
        scenario=scenario,
        mesh=mesh,
        book=options.book,
        area=StudyArea(boundary=boundary, elevation=elevation, landforms=landforms, liquefied=liquefied),
        history=history,
        sheet_formats=options.sheets,
        out=options.out,
        language=options.language,
    )
    # map.html is rendered from Django templates, which need settings but no database.
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.page_settings"
    django.setup()

    with writing_to(task.out):
        judged, problems = _read_and_judge(options.paths, task)
        problems += elevation_problems
        if judged:
            mildness = _find_mildness(judged, task)
            zones = _write_maps(judged, task, mildness)
            summary = [*_rank_summary(judged, task), *_zone_summary(zones)]
            if mildness:
                warning = _describe_mildness(mildness)
                summary.append(Text(f"警告: {warning.ja}", f"Warning: {warning.en}"))
                problems.append(Problem("", NO_TEXT, Severity.WARNING, warning))
        else:
            summary = [Text("判定できるボーリングがありませんでした。", "No borehole could be judged.")]
        report_problems(problems, task.out, task.language)
    for line in summary:
        click.echo(line.in_language(task.language))
    return exit_status(has_results=bool(judged), has_errors=has_errors(problems))


def _read_and_judge(paths: tuple[Path, ...], task: _Task) -> tuple[_Judged, list[Problem]]:
    outputs = _output_paths(task.out)
    with progress_bars() as progress:
        readings, problems = read_borings(paths, outputs, task.book, progress, task.language, task.area.boundary)
        for path in outputs:  # so that no earlier result is taken for this run's
            path.unlink(missing_ok=True)
        judged = _judge_and_write_tables(readings, task, progress)
        if task.sheet_formats:
            _write_sheets(judged, task, progress)
    problems.extend(compare_with_terrain(readings, task.area.elevation))
    problems.extend(_result_problems(judged, task))
    return judged, problems


def _result_problems(judged: _Judged, task: _Task) -> Iterator[Problem]:
    """Yield an error for each log on which the engine failed, and a warning for each doubt about a rank."""
    logs = [boring.reading.log for boring in judged]
    verdicts = [boring.verdict for boring in judged]
    zero_water_warnings = try_zero_water(logs, verdicts, task.scenario, task.book, task.mesh)
    for position, (reading, verdict, doubts) in enumerate(judged):
        if Note.FAILED in verdict.notes:
            yield Problem(reading.source, reading.place, Severity.ERROR, Note.FAILED.text)
        for doubt in doubts:
            yield Problem(reading.source, reading.place, Severity.WARNING, doubt.message)
        if position in zero_water_warnings:
            yield Problem(reading.source, reading.place, Severity.WARNING, zero_water_warnings[position])


def _output_paths(out: Path) -> list[Path]:
    """Return every file that this run writes, and the calculation sheets of an earlier run."""
    paths = [out / name for name in _OUTPUTS]
    for path in out.glob("sheets-*"):
        if _SHEET_FILE.fullmatch(path.name):
            paths.append(path)
    return paths


def _judge_and_write_tables(readings: list[Reading], task: _Task, progress: Progress) -> _Judged:
    """Write summary.csv and slices.csv, and return the verdicts without their slices, to save memory."""
    bar = progress.add_task(
        Text("ボーリングの判定", "Judging boreholes").in_language(task.language), total=len(readings)
    )
    levels_m = find_neighbours_water([Collar.from_log(reading.log) for reading in readings])
    judged = []
    with (
        csv_files.open_csv(task.out / "summary.csv", csv_tables.SUMMARY_COLUMNS) as add_summary,
        csv_files.open_csv(task.out / "slices.csv", csv_tables.SLICE_COLUMNS) as add_slices,
    ):
        for start in range(0, len(readings), _BATCH_SIZE):
            levels_in_batch_m = {position - start: level_m for position, level_m in levels_m.items()}
            batch = _judge_batch(readings[start : start + _BATCH_SIZE], levels_in_batch_m, task)
            add_summary(_summary_rows(batch, task))
            for reading, verdict, doubts in batch:
                add_slices(csv_tables.slice_rows(reading, verdict))
                judged.append(JudgedBoring(reading, verdict._replace(slices=()), doubts))
            progress.advance(bar, len(batch))
    return judged


def _judge_batch(readings: list[Reading], neighbours_water_m: dict[int, float], task: _Task) -> _Judged:
    logs = [reading.log for reading in readings]
    verdicts = judge_logs(logs, task.scenario, task.book, with_slices=True, mesh=task.mesh)
    doubts = find_doubts(logs, verdicts, task.scenario, task.book, task.mesh, neighbours_water_m)
    return [JudgedBoring(*fields) for fields in zip(readings, verdicts, doubts, strict=True)]


def _summary_rows(batch: _Judged, task: _Task) -> Iterator[list[str]]:
    """Yield the rows of summary.csv. A log on which the engine failed has no sensitivity and no settlement."""
    logs = [boring.reading.log for boring in batch if Note.FAILED not in boring.verdict.notes]
    sensitivities = iter(analyse_sensitivity(logs, task.scenario, task.book, task.mesh))
    settlements_cm = iter(scenario_settlements(logs, task.scenario, task.book, task.mesh))
    for boring in batch:
        if Note.FAILED in boring.verdict.notes:
            yield csv_tables.summary_row(boring, None, None, task.language)
        else:
            yield csv_tables.summary_row(boring, next(sensitivities), next(settlements_cm), task.language)


def _write_sheets(judged: _Judged, task: _Task, progress: Progress) -> None:
    bar = progress.add_task(Text("計算書の作成", "Writing sheets").in_language(task.language), total=len(judged))
    for start in range(0, len(judged), SHEETS_PER_FILE):
        batch = judged[start : start + SHEETS_PER_FILE]
        sheets = [_calc_sheet(boring, task) for boring in batch]
        bundle = build_bundle(sheets, task.language)
        for suffix in set(task.sheet_formats):
            path = task.out / f"sheets-{start + 1:05}-{start + len(batch):05}.{suffix}"
            path.write_bytes(render_file(bundle, suffix, task.language))
        progress.advance(bar, len(batch))


def _calc_sheet(boring: JudgedBoring, task: _Task) -> Sheet:
    reading = boring.reading
    case = Case(reading.log, task.scenario, task.book, task.language, task.mesh, open_doubts=boring.doubts)
    cautions = [problem.message.in_language(task.language) for problem in reading.problems]
    return build_sheet(case, cautions)


def _write_maps(judged: _Judged, task: _Task, mildness: Mildness | None) -> RiskMap:
    """Draw the zones, write results.gpkg, map.html and validation.csv, and return the zones."""
    boreholes = []
    for reading, verdict, doubts in judged:
        log = reading.log
        boreholes.append(LocatedVerdict(log.lat, log.lon, verdict, log.elevation_m, doubted=bool(doubts)))
    zones = build_risk_map(boreholes, task.scenario.method, settings.RANGE_M, task.area, pga=task.mesh)
    about = MapMetadata(task.scenario, task.book, datetime.date.today(), settings.RANGE_M)
    result_files.write_geopackage(task.out / "results.gpkg", judged, zones, about, task.language)
    page = task.out / "map.html"
    result_files.write_map_page(page, judged, zones, about, task.language, mildness, task.area.boundary, task.history)
    (task.out / "validation.csv").write_bytes(validation_csv(zones.validation))
    return zones


def _rank_summary(judged: _Judged, task: _Task) -> Iterator[Text]:
    """Yield the lines that name the scenario and count the boreholes of each rank."""
    yield Text(f"結果: {task.out}", f"Results: {task.out}")
    yield task.scenario.method.full_name()
    yield task.scenario.earthquake()
    yield task.book.defaults_statement()
    yield Text(f"ボーリング {len(judged)} 本", f"Boreholes: {len(judged)}")

    counts = Counter((boring.verdict.rank, boring.verdict.basis) for boring in judged)
    for rank in Rank:
        by_pl10 = counts[rank, 10]
        line = f"  {rank:<8}{counts[rank, 20] + by_pl10:>6}"
        if by_pl10:
            yield Text(f"{line}（うち PL10 による判定 {by_pl10}）", f"{line}  ({by_pl10} of them by PL10)")
        else:
            yield Text(line, line)
    unranked = counts[None, None]
    yield Text(f"  判定なし{unranked:>6}", f"  no rank {unranked:>6}")

    doubted = sum(bool(boring.doubts) for boring in judged)
    if doubted:
        yield Text(
            f"A のうち {doubted} 本には疑義があり、A の区域の根拠にしていません（summary.csv の doubts 列）。",
            f"Rank A in doubt, and so no evidence for an A zone: {doubted}. See the column doubts of summary.csv.",
        )


def _find_mildness(judged: _Judged, task: _Task) -> Mildness | None:
    """Return why the scenario is milder than the standard earthquake, here or on other ground, or None if it is not."""
    logs = [boring.reading.log for boring in judged if boring.verdict.h1_m is not None]  # those that were judged
    batches = (logs[start : start + _BATCH_SIZE] for start in range(0, len(logs), _BATCH_SIZE))
    mildness = measure_mildness(batches, task.scenario, task.book, task.mesh)
    return mildness or foresee_mildness(task.scenario, task.mesh)


def _describe_mildness(mildness: Mildness) -> Text:
    causes = [cause.text for cause in mildness.causes]
    return join_sentences([mildness.headline, *causes])


def _zone_summary(zones: RiskMap) -> Iterator[Text]:
    """Yield the lines that give the area of each level, and the result of the validation."""
    areas = []
    for level in Level:
        hectares = sum(zone.hectares for zone in zones.zones if zone.level is level)
        areas.append(f"{level} {hectares:,.0f} ha")
    listed = ", ".join(areas)
    yield Text(f"区域: {listed}", f"Zones: {listed}")
    yield describe_map_accuracy(zones.validation)
