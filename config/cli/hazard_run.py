"""The work of `ekijoka hazard`."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np
from rich.progress import Progress

from boreholes.logs.soil_book import SoilBook
from boreholes.readers.reading import Reading
from config import page_settings
from config.cli.reading import progress_bars, read_borings, tell_problems
from ekijoka.archives import is_litter
from ekijoka.documents import csv_files
from ekijoka.problems import Problem, Severity
from ekijoka.text import NO_TEXT, Text
from evaluation.engine.scenario import Scenario, ScenarioError
from evaluation.engine.verdicts import verdicts
from evaluation.hazard import reading
from evaluation.hazard.bedrock import mesh_of
from evaluation.hazard.curves import STANDARD_YEARS, Calculator, Curve, Question
from evaluation.hazard.jshis import MAGNITUDE_LIMITS, Limits
from evaluation.reports import csv_tables

OUTPUTS = ("curves.csv", "boreholes.csv", "contributions.csv", "problems.csv")
_CURVE_COLUMNS = "source name settlement_cm probability probability_1yr probability_30yr probability_50yr basis"
_BOREHOLE_COLUMNS = (
    "source name lat lon basis water_assumed avs30 amplification saturation_cm probability can_reach return_period_yr"
    " settlement_at_period_cm notes"
)
_BATCH = 500


class Task(NamedTuple):
    question: Question
    avs30: float | None
    limits: Limits
    book: SoilBook
    language: str

    @classmethod
    def of(cls, stated: dict[str, Any], book: SoilBook | None, language: str) -> "Task":
        ranges = {"avs30": (50, 3000), "max_magnitude": MAGNITUDE_LIMITS, "max_magnitude_subduction": MAGNITUDE_LIMITS}
        for name, (lowest, highest) in ranges.items():
            if stated[name] is not None and not lowest <= stated[name] <= highest:
                raise click.UsageError(f"--{name.replace('_', '-')} must lie between {lowest} and {highest}.")
        try:
            asked = (stated[name] for name in ("years", "settlement", "return_period"))
            question = Question(*asked, page_settings.AMPLIFICATION_EXPONENT, stated["settlement_scatter"])  # type: ignore[call-arg]
        except ScenarioError as error:
            raise click.UsageError(error.message.of(language)) from error
        limits = Limits(stated["max_magnitude"], stated["max_magnitude_subduction"])
        return cls(
            question, stated["avs30"], limits, book or SoilBook(assumed_water_m=page_settings.ASSUMED_WATER_M), language
        )


def run(paths: Sequence[Path], source_paths: Sequence[Path], out: Path, task: Task) -> int:
    """Returns the exit status."""
    outputs, language = [out / name for name in OUTPUTS], task.language
    for path in outputs:  # so that no earlier result is taken for this run's
        path.unlink(missing_ok=True)
    files = [each for path in dict.fromkeys(source_paths) for each in _files_in(path)]
    sources, problems = reading.read_sources(((str(path), path.read_bytes()) for path in files), task.limits)
    curves: list[Curve | None] = []
    if sources:
        with progress_bars() as progress:
            readings, met = read_borings(paths, [*outputs, *files], task.book, progress, language)
            curves = _curves(Calculator(sources, task.question), readings, task, progress)
        problems += met
        places = [(each.log.lat, each.log.lon) for each in readings]
        if places and reading.none_near(sources, *np.median(places, axis=0)):
            problems.append(Problem(str(source_paths[0]), NO_TEXT, Severity.WARNING, reading.TOO_FAR))
            click.echo(reading.TOO_FAR.of(language), err=True)
        problems += _write(readings, curves, out, task)
    errors, assessed = tell_problems(problems, out, language), sum(curve is not None for curve in curves)
    counts = Text(
        f"震源 {len(sources)} 件、評価したボーリング {assessed} 本、未評価 {len(curves) - assessed} 本: {out}",
        f"Sources: {len(sources)}. Boreholes assessed: {assessed}; not assessed: {len(curves) - assessed}. See {out}",
    )
    click.echo(counts.of(language))
    return 2 if not assessed else 1 if errors else 0


def _files_in(path: Path) -> list[Path]:
    found = sorted(path.rglob("*")) if path.is_dir() else [path]
    return [each for each in found if each == path or (each.is_file() and not is_litter(str(each.relative_to(path))))]


def _curves(calculator: Calculator, readings: list[Reading], task: Task, progress: Progress) -> list[Curve | None]:
    bar = progress.add_task(Text("ハザード曲線の計算", "Working out curves").of(task.language), total=len(readings))
    order = np.argsort(mesh_of(*np.reshape([(each.log.lat, each.log.lon) for each in readings], (-1, 2)).T)).tolist()
    found: dict[int, Curve | None] = {}
    for start in range(0, len(order), _BATCH):
        batch = order[start : start + _BATCH]
        logs = [readings[at].log for at in batch]
        found |= zip(batch, calculator.curves(logs, task.book, [task.avs30] * len(logs)), strict=True)
        progress.advance(bar, len(batch))
    return [found[at] for at in range(len(readings))]


def _write(readings: list[Reading], curves: list[Curve | None], out: Path, task: Task) -> Iterator[Problem]:
    """Yields a warning for each borehole that has no curve."""
    with (
        csv_files.table(out / "curves.csv", _CURVE_COLUMNS.split()) as add_curve,
        csv_files.table(out / "boreholes.csv", _BOREHOLE_COLUMNS.split()) as add_borehole,
        csv_files.table(
            out / "contributions.csv", ["source", "name", "settlement_cm", "earthquake", "share"]
        ) as add_shares,
    ):
        standard = verdicts([each.log for each in readings], Scenario(), task.book)
        for each, curve, verdict in zip(readings, curves, standard, strict=True):
            who, notes = (
                [csv_files.as_text(each.source), csv_files.as_text(each.log.name)],
                csv_tables.notes_of(verdict, task.language),
            )
            add_borehole([[*who, f"{each.log.lat:.6f}", f"{each.log.lon:.6f}", *_figures(curve), notes]])
            if curve is None:
                why = Text(*(csv_tables.notes_of(verdict, language) for language in ("ja", "en")))
                yield Problem(
                    each.source,
                    each.place,
                    Severity.WARNING,
                    Text(f"{each.log.name}: 未評価。{why.ja}", f"{each.log.name}: not assessed. {why.en}"),
                )
                continue
            spans = zip(
                *(curve.by_years[span].tolist() for span in (task.question.years, *STANDARD_YEARS)), strict=True
            )
            add_curve(
                [*who, str(cm), *(f"{chance:.6g}" for chance in chances), str(curve.basis)]
                for cm, chances in enumerate(spans)
            )
            add_shares(
                [*who, f"{curve.leading_cm:g}", csv_files.as_text(name), f"{share:.4f}"]
                for name, share in curve.leading
            )


def _figures(curve: Curve | None) -> list[str]:
    if curve is None:
        return [""] * 9
    return [
        *(str(curve.basis), str(int(curve.water_assumed)), f"{curve.avs30:.1f}", f"{curve.amplification:.3f}"),
        *(
            f"{curve.saturation_cm:.3f}",
            f"{curve.chance:.6g}",
            "" if curve.reaches is None else str(int(curve.reaches)),
        ),
        f"{curve.return_period_yr:.1f}" if math.isfinite(curve.return_period_yr) else "",
        f"{curve.at_period_cm:.1f}",
    ]
