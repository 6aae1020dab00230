"""The work of `ekijoka response`: read a ground model and a motion, analyse the column, and write the results."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import click
from msgspec.structs import replace

from boreholes.logs.soil_book import SoilBook
from boreholes.readers import reading
from boreholes.readers.reading import Reading
from boreholes.readers.walk import Walker
from config.cli.exit_status import ExitStatus
from config.cli.options import writing_to
from config.cli.reading import has_errors, progress_bars
from ekijoka.problems import InputError, Problem, ProblemReport
from ekijoka.text import Text
from evaluation.engine.scenario import Motion
from evaluation.reports.site_response_files import study_files
from evaluation.site_response import input_motion
from evaluation.site_response.channels import Channel
from evaluation.site_response.from_log import ground_from_log
from evaluation.site_response.ground_model import Ground, read_layers
from evaluation.site_response.records import read_channels
from evaluation.site_response.results import Analysis, Shaking, Study
from evaluation.site_response.vertical_array import VerticalArray

_OUTPUTS = (
    "profile.csv",
    "profile-total.csv",
    "profile-linear.csv",
    "histories.csv",
    "histories-total.csv",
    "histories-linear.csv",
    "model.csv",
    "transfer.csv",
    "fl.csv",
    "peaks.svg",
    "histories.svg",
    "loops.svg",
    "spectra.svg",
    "safety.svg",
    "strengths.svg",
    "report.pdf",
)


@dataclass(frozen=True)
class ResponseOptions:
    """The argument and options as click parsed them. response.py describes each."""

    model: Path
    motion: Path
    out: Path
    water: float | None
    effective_stress: bool
    linear: bool
    outcrop: bool
    base_vs: float | None
    base_density: float | None
    component: str | None
    scale: float | None
    peak: float | None
    damping: float
    damping_hz: float | None
    depths: tuple[float, ...]
    motion_type: str
    book: SoilBook
    language: str


def run(options: ResponseOptions) -> ExitStatus:
    """Analyse the column, write its tables and figures, and return the exit status."""
    with writing_to(options.out):
        for name in _OUTPUTS:  # so that no earlier result is taken for this run's
            if not _is_input(options.out / name, options):
                (options.out / name).unlink(missing_ok=True)
        study = _read_study(options)
        with _reporting_on(options.model, options.language):
            study = _analyse(study, options.language)
        for name, content in study_files(study, options.language).items():
            _output_path(name, options).write_bytes(content)

    for caution in study.cautions:
        click.echo(caution.in_language(options.language), err=True)
    surface_gal = study.outcomes[-1].peak_gal[0]
    summary = Text(
        f"地表の最大加速度 {surface_gal:.1f} gal: {options.out}",
        f"Surface peak: {surface_gal:.1f} gal. See {options.out}",
    )
    click.echo(summary.in_language(options.language))
    if all(outcome.converged for outcome in study.outcomes):
        return ExitStatus.DONE
    return ExitStatus.PARTLY_DONE


def _is_input(path: Path, options: ResponseOptions) -> bool:
    return path.resolve() in (options.model.resolve(), options.motion.resolve())


def _output_path(name: str, options: ResponseOptions) -> Path:
    """Return where to write a result, under another name if it would overwrite an input."""
    if _is_input(options.out / name, options):
        return options.out / f"result-{name}"
    return options.out / name


@contextmanager
def _reporting_on(path: Path, language: str) -> Iterator[ProblemReport]:
    """Collect a file's warnings. A refusal is printed under the file's name, and ends the command."""
    report = ProblemReport(str(path))
    try:
        yield report
    except InputError as refusal:
        click.echo(refusal.to_problem(str(path)).one_line.in_language(language), err=True)
        raise SystemExit(ExitStatus.NOTHING_DONE) from None


def _read_study(options: ResponseOptions) -> Study:
    """Return the study that the files and options describe, not yet analysed."""
    with _reporting_on(options.model, options.language) as model_report:
        ground, ground_notes = _read_ground(options, model_report)
        if options.base_vs is not None:
            ground = replace(ground, base_vs=options.base_vs)
        if options.base_density is not None:
            ground = replace(ground, base_density=options.base_density)
        ground.check()
    with _reporting_on(options.motion, options.language) as motion_report:
        shaking = _read_motion(options, ground, motion_report)
        shaking, motion_notes = input_motion.prepare_shaking(ground, shaking, options.scale, options.peak)

    warnings = [problem.one_line for problem in model_report.problems + motion_report.problems]
    analyses = [Analysis.LINEAR if options.linear else Analysis.TOTAL]
    if options.effective_stress:
        analyses.append(Analysis.EFFECTIVE)
    return Study(options.model.name, ground, shaking, tuple(analyses), (*ground_notes, *motion_notes, *warnings))


def _read_ground(options: ResponseOptions, report: ProblemReport) -> tuple[Ground, list[Text]]:
    """Return the ground model of a table of layers or of one boring, and notes on what was assumed."""
    book = options.book
    try:
        layers = read_layers(options.model.read_bytes(), report)
    except InputError:
        readings, problems = reading.read_members(Walker().walk_path(options.model), book)
        if not readings:
            raise  # it is no boring either, so the complaint about the table stands
        return _ground_from_boring(readings, problems, options.water, book, report)

    if options.water is not None:
        return Ground(layers, options.water), []
    note = Text(
        f"地下水位の指定がないため、GL−{book.assumed_water_m:g} m と仮定しました（--water）。",
        f"No water table was given, so {book.assumed_water_m:g} m is assumed (--water).",
    )
    return Ground(layers, book.assumed_water_m), [note]


def _ground_from_boring(
    readings: list[Reading], problems: list[Problem], water_m: float | None, book: SoilBook, report: ProblemReport
) -> tuple[Ground, list[Text]]:
    if len(readings) > 1 or has_errors(problems):
        raise InputError(
            "誤りのないボーリング1本だけのファイルを指定してください。", "Give a file of just one sound boring."
        )
    (boring,) = readings
    report.problems += [*problems, *boring.problems]
    log = boring.log
    if water_m is not None:
        log = replace(log, water_m=water_m)
    ground, notes = ground_from_log(log, book)
    return ground, [*notes, book.defaults_statement()]


def _read_motion(options: ResponseOptions, ground: Ground, report: ProblemReport) -> Shaking:
    channels = read_channels(options.motion.read_bytes(), report)
    array = VerticalArray.from_channels(_with_depths(channels, ground.depth_m))
    return replace(
        input_motion.shaking_from_record(options.motion.name, array, options.component),
        outcrop=options.outcrop,
        damping=options.damping,
        damping_hz=options.damping_hz,
        depths_m=options.depths,
        motion_type=Motion(options.motion_type),
    )


def _with_depths(channels: list[Channel], base_depth_m: float) -> list[Channel]:
    """Put sensors of unknown depth at the base. They are KiK-net's borehole sensor, or a table's "base" column."""
    horizontal = [channel for channel in channels if channel.is_horizontal]
    if all(channel.depth_m is not None for channel in horizontal):
        return channels
    if any(channel.depth_m for channel in horizontal):
        raise InputError(
            "すべての列の見出しに深度を書いてください（acc_gal_35m）。",
            "Give every column its depth: acc_gal_35m.",
        )
    placed = []
    for channel in channels:
        if channel.depth_m is None and not channel.is_pore:
            placed.append(replace(channel, depth_m=base_depth_m))
        else:
            placed.append(channel)
    return placed


def _analyse(study: Study, language: str) -> Study:
    """Return the study with the outcome of each of its analyses."""
    from evaluation.site_response import column, element_tests  # numba is slow to import, and bad input needs none

    shaking = study.shaking
    assert shaking is not None
    with progress_bars() as progress:
        label = Text("解析（初回は準備に時間がかかります）", "Analysing (the first run compiles)")
        bar = progress.add_task(label.in_language(language), total=len(study.analyses))
        if Analysis.EFFECTIVE in study.analyses:
            study = replace(study, strengths=element_tests.simulate_element_tests(study.ground))
        outcomes = []
        for analysis in study.analyses:
            outcomes.append(column.run_analysis(study.fitted_ground, shaking, analysis))
            progress.advance(bar)
    return replace(study, outcomes=tuple(outcomes))
