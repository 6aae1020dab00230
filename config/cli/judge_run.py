"""The work of `ekijoka judge`, and what it tells the user."""

import datetime
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import click
import django
from django.conf import settings
from rich.progress import Progress
from shapely.geometry.base import BaseGeometry

from boreholes.logs.soil_book import SoilBook
from boreholes.readers.reading import Reading
from config.cli.reading import progress_bars, read_borings, tell_problems
from ekijoka.documents import csv_files
from ekijoka.documents.files import file_of
from ekijoka.problems import Problem, Refusal, Severity
from ekijoka.text import Text
from evaluation.engine.notes import Note
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.ranks import Level, Rank
from evaluation.engine.scenario import Scenario
from evaluation.engine.sensitivity import firmness
from evaluation.engine.verdicts import Verdict, verdicts
from evaluation.hazard.settlement import fixed_settlements
from evaluation.reports import csv_tables
from evaluation.reports.calc_sheet import SHEETS_A_FILE, sheet_of, with_contents
from evaluation.reports.case import Case
from maps.city import gis_files
from maps.city.features import Choice, features_of
from maps.city.layer_kinds import Kind
from maps.exports.csv_tables import validation_table
from maps.exports.feature_tables import About
from maps.services import result_files
from maps.zoning.risk_map import risk_map
from maps.zoning.validation import main_sentence

OUTPUTS = ("summary.csv", "slices.csv", "problems.csv", "validation.csv", "results.gpkg", "zones.qml", "map.html")
_BATCH = 2000


class Task(NamedTuple):
    scenario: Scenario
    mesh: PgaMesh | None
    book: SoilBook | None
    sheets: Sequence[str]  # their formats
    language: str


def run(paths: Sequence[Path], out: Path, task: Task, boundary: BaseGeometry | None) -> int:
    """Returns the exit status."""
    scenario, language = task.scenario, task.language
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.page_settings"
    django.setup()
    book = task.book or SoilBook(assumed_water_m=settings.ASSUMED_WATER_M)
    with progress_bars() as progress:
        readings, problems = read_borings(paths, _outputs(out), book, progress, language)
        for path in _outputs(out):  # so that no earlier result is taken for this run's
            path.unlink(missing_ok=True)
        judged = _judge(readings, out, task, book, progress)
        if task.sheets:
            _write_sheets([each for each, _ in judged], out, task, book, progress)
    problems += [
        Problem(each.source, each.place, Severity.ERROR, Note.FAILED.text)
        for each, verdict in judged
        if Note.FAILED in verdict.notes
    ]
    zoned: list[Text] = []
    if judged:
        zoned = _write_maps(judged, out, task, boundary)

    errors = tell_problems(problems, out, language)
    for line in (*_closing_lines([verdict for _, verdict in judged], scenario, out), *zoned):
        click.echo(line.of(language))
    return 2 if not judged else 1 if errors else 0


def _outputs(out: Path) -> list[Path]:
    sheets = (path for path in out.glob("sheets-*") if re.fullmatch(r"sheets-\d+-\d+\.(pdf|xlsx)", path.name))
    return [*(out / name for name in OUTPUTS), *sheets]


def read_boundary(path: Path, language: str) -> BaseGeometry:
    try:
        table, *others = gis_files.tables(path.name, path.read_bytes())
        if others or table.shapes is None:
            raise Refusal(
                "図形のレイヤーが1つだけのファイルを指定してください。", "It must hold just one layer of shapes."
            )
        return features_of(table, Kind.BOUNDARY, Choice()).features[0].shape
    except Refusal as refusal:
        raise click.UsageError(refusal.of(str(path)).line.of(language)) from refusal


def _judge(readings: list[Reading], out: Path, task: Task, book: SoilBook, progress: Progress) -> result_files.Judged:
    scenario, language = task.scenario, task.language
    bar = progress.add_task(Text("ボーリングの判定", "Judging boreholes").of(language), total=len(readings))
    judged = []
    with (
        csv_files.table(out / "summary.csv", csv_tables.SUMMARY_COLUMNS) as add_summary,
        csv_files.table(out / "slices.csv", csv_tables.SLICE_COLUMNS) as add_slices,
    ):
        for start in range(0, len(readings), _BATCH):
            batch = readings[start : start + _BATCH]
            found = verdicts([each.log for each in batch], scenario, book, with_slices=True, mesh=task.mesh)
            sound = [each.log for each, verdict in zip(batch, found, strict=True) if Note.FAILED not in verdict.notes]
            given = sound, scenario, book, task.mesh
            further = zip(firmness(*given), fixed_settlements(*given), strict=True)
            for each, verdict in zip(batch, found, strict=True):
                firm, settlement_cm = (None, None) if Note.FAILED in verdict.notes else next(further)
                add_summary([csv_tables.summary_row(each, verdict, firm, settlement_cm, language)])
                add_slices(csv_tables.slice_rows(each, verdict))
                judged.append((each, verdict._replace(slices=())))
            progress.advance(bar, len(batch))
    return judged


def _write_sheets(readings: list[Reading], out: Path, task: Task, book: SoilBook, progress: Progress) -> None:
    scenario, language = task.scenario, task.language
    bar = progress.add_task(Text("計算書の作成", "Writing sheets").of(language), total=len(readings))
    for start in range(0, len(readings), SHEETS_A_FILE):
        batch = readings[start : start + SHEETS_A_FILE]
        sheets = [
            sheet_of(
                Case(each.log, scenario, book, language, task.mesh), [p.message.of(language) for p in each.problems]
            )
            for each in batch
        ]
        for suffix in set(task.sheets):
            content = file_of(with_contents(sheets, scenario, language), suffix, language)
            (out / f"sheets-{start + 1:05}-{start + len(batch):05}.{suffix}").write_bytes(content)
        progress.advance(bar, len(batch))


def _write_maps(judged: result_files.Judged, out: Path, task: Task, boundary: BaseGeometry | None) -> list[Text]:
    """Returns what to tell the user of the zones."""
    scenario, language = task.scenario, task.language
    boreholes = [(each.log.lat, each.log.lon, verdict) for each, verdict in judged]
    found = risk_map(boreholes, scenario.method, settings.RANGE_M, boundary, pga=task.mesh)
    about = About(scenario, datetime.date.today(), settings.RANGE_M)
    result_files.write_geopackage(out / "results.gpkg", judged, found, about, language)
    result_files.write_page(out / "map.html", judged, found, about, settings.BASE_MAP, language)
    (out / "validation.csv").write_bytes(validation_table(found.validation))
    areas = ", ".join(f"{level} {sum(z.hectares for z in found.zones if z.level is level):,.0f} ha" for level in Level)
    return [Text(f"区域: {areas}", f"Zones: {areas}"), main_sentence(found.validation)]


def _closing_lines(found: list[Verdict], scenario: Scenario, out: Path) -> Iterator[Text]:
    if not found:
        yield Text("判定できるボーリングがありませんでした。", "No borehole could be judged.")
        return
    yield Text(f"結果: {out}", f"Results: {out}")
    yield scenario.method.full_name()
    yield scenario.earthquake()
    yield Text(f"ボーリング {len(found)} 本", f"Boreholes: {len(found)}")
    counts = Counter((verdict.rank, verdict.basis) for verdict in found)
    for rank in Rank:
        total, short = counts[rank, 20] + counts[rank, 10], counts[rank, 10]
        yield Text(
            f"  {rank:<8}{total:>6}" + (f"（うち PL10 による判定 {short}）" if short else ""),
            f"  {rank:<8}{total:>6}" + (f"  ({short} of them by PL10)" if short else ""),
        )
    yield Text(f"  判定なし{counts[None, None]:>6}", f"  no rank {counts[None, None]:>6}")
