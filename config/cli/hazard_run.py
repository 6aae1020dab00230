"""The work of `ekijoka hazard`: read sources and borings, work out the curves, and write them as tables."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import click
import numpy as np
from rich.progress import Progress

from boreholes.logs.soil_book import SoilBook
from boreholes.readers.reading import Reading
from config import page_settings
from config.cli.exit_status import ExitStatus, exit_status
from config.cli.options import writing_to
from config.cli.reading import has_errors, progress_bars, read_borings, report_problems
from ekijoka.archives import is_system_file
from ekijoka.documents import csv_files
from ekijoka.problems import Problem, Severity
from ekijoka.text import NO_TEXT, Text
from evaluation.engine.scenario import Scenario, ScenarioError
from evaluation.engine.verdicts import Verdict, judge_logs
from evaluation.hazard.bedrock import mesh_numbers
from evaluation.hazard.curves import STANDARD_YEARS, Curve, CurveCalculator, Question
from evaluation.hazard.jshis.grids import UPPER_MAGNITUDE_RANGE, UpperMagnitudes
from evaluation.hazard.reading import NO_SOURCE_NEAR, all_sources_are_far, read_sources
from evaluation.hazard.sources import Source
from evaluation.reports import csv_tables

_OUTPUTS = ("curves.csv", "boreholes.csv", "contributions.csv", "problems.csv")
_CURVE_COLUMNS = [
    "source",
    "name",
    "settlement_cm",
    "probability",
    "probability_1yr",
    "probability_30yr",
    "probability_50yr",
    "basis",
]
# The columns of boreholes.csv that are blank for a borehole that is not assessed.
_RESULT_COLUMNS = [
    "basis",
    "water_assumed",
    "avs30",
    "amplification",
    "saturation_cm",
    "probability",
    "can_reach",
    "return_period_yr",
    "settlement_at_period_cm",
]
_BOREHOLE_COLUMNS = ["source", "name", "lat", "lon", *_RESULT_COLUMNS, "notes"]
_CONTRIBUTION_COLUMNS = ["source", "name", "settlement_cm", "earthquake", "share"]
_AVS30_LIMITS = (50, 3000)  # m/s
_BATCH_SIZE = 500


@dataclass(frozen=True)
class HazardOptions:
    """The arguments and options as click parsed them. hazard.py describes each."""

    paths: tuple[Path, ...]
    sources: tuple[Path, ...]
    out: Path
    years: float
    avs30: float | None
    settlement: float
    return_period: float
    settlement_scatter: float | None
    max_magnitude: float | None
    max_magnitude_subduction: float | None
    book: SoilBook
    language: str


def run(options: HazardOptions) -> ExitStatus:
    """Work out each borehole's settlement curve, write the tables, and return the exit status."""
    _check_range("--avs30", options.avs30, _AVS30_LIMITS)
    _check_range("--max-magnitude", options.max_magnitude, UPPER_MAGNITUDE_RANGE)
    _check_range("--max-magnitude-subduction", options.max_magnitude_subduction, UPPER_MAGNITUDE_RANGE)
    question = _build_question(options)

    with writing_to(options.out):
        outputs = [options.out / name for name in _OUTPUTS]
        for path in outputs:  # so that no earlier result is taken for this run's
            path.unlink(missing_ok=True)
        source_files = _source_files(options.sources)
        contents = ((str(path), path.read_bytes()) for path in source_files)
        sources, problems = read_sources(
            contents, UpperMagnitudes(options.max_magnitude, options.max_magnitude_subduction)
        )

        curves: list[Curve | None] = []
        if sources:
            with progress_bars() as progress:
                ignored = [*outputs, *source_files]
                readings, boring_problems = read_borings(
                    options.paths, ignored, options.book, progress, options.language
                )
                curves = _calculate_curves(CurveCalculator(sources, question), readings, options, progress)
            problems += boring_problems
            problems += _warn_if_sources_are_far(sources, readings, options)
            problems += _write_tables(readings, curves, options)
        report_problems(problems, options.out, options.language)

    unassessed = curves.count(None)
    assessed = len(curves) - unassessed
    summary = Text(
        f"震源 {len(sources)} 件、評価したボーリング {assessed} 本、未評価 {unassessed} 本: {options.out}",
        f"Sources: {len(sources)}. Boreholes assessed: {assessed}; not assessed: {unassessed}. See {options.out}",
    )
    click.echo(options.book.defaults_statement().in_language(options.language))
    click.echo(summary.in_language(options.language))
    return exit_status(has_results=assessed > 0, has_errors=has_errors(problems))


def _check_range(option: str, value: float | None, limits: tuple[float, float]) -> None:
    lowest, highest = limits
    if value is not None and not lowest <= value <= highest:
        raise click.UsageError(f"{option} must lie between {lowest} and {highest}.")


def _build_question(options: HazardOptions) -> Question:
    try:
        return Question(
            options.years,
            options.settlement,
            options.return_period,
            page_settings.AMPLIFICATION_EXPONENT,
            options.settlement_scatter,
        )
    except ScenarioError as error:
        raise click.UsageError(error.message.in_language(options.language)) from error


def _source_files(paths: Sequence[Path]) -> list[Path]:
    """Return the files among the paths, and those within the folders among them."""
    files = []
    for path in dict.fromkeys(paths):
        if not path.is_dir():
            files.append(path)
            continue
        for member in sorted(path.rglob("*")):
            if member.is_file() and not is_system_file(str(member.relative_to(path))):
                files.append(member)
    return files


def _calculate_curves(
    calculator: CurveCalculator, readings: list[Reading], options: HazardOptions, progress: Progress
) -> list[Curve | None]:
    """Return each boring's curve in the order given, with None for one that cannot be assessed."""
    label = Text("ハザード曲線の計算", "Working out curves")
    bar = progress.add_task(label.in_language(options.language), total=len(readings))
    # Boreholes in one mesh share its bedrock hazard, so they are calculated together.
    lats = np.array([reading.log.lat for reading in readings])
    lons = np.array([reading.log.lon for reading in readings])
    order = np.argsort(mesh_numbers(lats, lons)).tolist()

    curves: list[Curve | None] = [None] * len(readings)
    for start in range(0, len(order), _BATCH_SIZE):
        indices = order[start : start + _BATCH_SIZE]
        logs = [readings[index].log for index in indices]
        batch_curves = calculator.curves(logs, options.book, [options.avs30] * len(logs))
        for index, curve in zip(indices, batch_curves, strict=True):
            curves[index] = curve
        progress.advance(bar, len(indices))
    return curves


def _warn_if_sources_are_far(sources: list[Source], readings: list[Reading], options: HazardOptions) -> list[Problem]:
    """Print and return a warning if no source lies near the middle of the boreholes."""
    if not readings:
        return []
    lat, lon = np.median([(reading.log.lat, reading.log.lon) for reading in readings], axis=0)
    if not all_sources_are_far(sources, lat, lon):
        return []
    click.echo(NO_SOURCE_NEAR.in_language(options.language), err=True)
    return [Problem(str(options.sources[0]), NO_TEXT, Severity.WARNING, NO_SOURCE_NEAR)]


def _write_tables(readings: list[Reading], curves: list[Curve | None], options: HazardOptions) -> list[Problem]:
    """Write the three tables of results, and return a warning for each borehole that has no curve."""
    # The notes of the standard earthquake say what was assumed of a log, or why it cannot be assessed.
    standard_verdicts = judge_logs([reading.log for reading in readings], Scenario(), options.book)
    warnings = []
    with (
        csv_files.open_csv(options.out / "curves.csv", _CURVE_COLUMNS) as add_curve,
        csv_files.open_csv(options.out / "boreholes.csv", _BOREHOLE_COLUMNS) as add_borehole,
        csv_files.open_csv(options.out / "contributions.csv", _CONTRIBUTION_COLUMNS) as add_contributions,
    ):
        for reading, curve, verdict in zip(readings, curves, standard_verdicts, strict=True):
            add_borehole([_borehole_row(reading, curve, verdict, options.language)])
            if curve is None:
                warnings.append(_not_assessed_warning(reading, verdict))
            else:
                add_curve(_curve_rows(reading, curve, options.years))
                add_contributions(_contribution_rows(reading, curve))
    return warnings


def _source_and_name(reading: Reading) -> list[str]:
    return [csv_files.escape_formula(reading.source), csv_files.escape_formula(reading.log.name)]


def _borehole_row(reading: Reading, curve: Curve | None, verdict: Verdict, language: str) -> list[str]:
    return [
        *_source_and_name(reading),
        f"{reading.log.lat:.6f}",
        f"{reading.log.lon:.6f}",
        *_result_cells(curve),
        csv_tables.join_notes(verdict, language),
    ]


def _result_cells(curve: Curve | None) -> list[str]:
    cells = dict.fromkeys(_RESULT_COLUMNS, "")
    if curve is None:
        return list(cells.values())
    cells["basis"] = str(curve.basis)
    cells["water_assumed"] = str(int(curve.water_assumed))
    cells["avs30"] = f"{curve.avs30:.1f}"
    cells["amplification"] = f"{curve.amplification:.3f}"
    cells["saturation_cm"] = f"{curve.saturation_cm:.3f}"
    cells["probability"] = f"{curve.chance:.6g}"
    if curve.can_reach_if_known is not None:
        cells["can_reach"] = str(int(curve.can_reach_if_known))
    if math.isfinite(curve.return_period_yr):
        cells["return_period_yr"] = f"{curve.return_period_yr:.1f}"
    cells["settlement_at_period_cm"] = f"{curve.at_period_cm:.1f}"
    return list(cells.values())


def _curve_rows(reading: Reading, curve: Curve, years: float) -> Iterator[list[str]]:
    """Yield a row for each centimetre, with its probability in the asked span and in the standard spans."""
    source_and_name = _source_and_name(reading)
    columns = [curve.by_years[span].tolist() for span in (years, *STANDARD_YEARS)]
    for settlement_cm, probabilities in enumerate(zip(*columns, strict=True)):
        cells = [f"{probability:.6g}" for probability in probabilities]
        yield [*source_and_name, str(settlement_cm), *cells, str(curve.basis)]


def _contribution_rows(reading: Reading, curve: Curve) -> Iterator[list[str]]:
    for earthquake, share in curve.leading:
        yield [
            *_source_and_name(reading),
            f"{curve.leading_cm:g}",
            csv_files.escape_formula(earthquake),
            f"{share:.4f}",
        ]


def _not_assessed_warning(reading: Reading, verdict: Verdict) -> Problem:
    message = Text(
        f"{reading.log.name}: 未評価。{csv_tables.join_notes(verdict, 'ja')}",
        f"{reading.log.name}: not assessed. {csv_tables.join_notes(verdict, 'en')}",
    )
    return Problem(reading.source, reading.place, Severity.WARNING, message)
