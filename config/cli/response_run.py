"""The work of `ekijoka response`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from msgspec.structs import replace

from boreholes.logs.soil_book import SoilBook
from boreholes.readers import reading
from boreholes.readers.walk import Walker
from config.cli.reading import progress_bars
from ekijoka.problems import Refusal, Report, Severity
from ekijoka.text import Text
from evaluation.engine.scenario import Motion
from evaluation.reports.site_response_files import files_of
from evaluation.site_response import input_motion
from evaluation.site_response.from_log import ground_of
from evaluation.site_response.ground_model import Ground, read_layers
from evaluation.site_response.records import read_channels
from evaluation.site_response.results import Analysis, Study
from evaluation.site_response.vertical_array import Array

_ASSUMED_WATER_M = 1.0
_WATER_ASSUMED = Text(
    "地下水位の指定がないため、GL−1 m と仮定しました（--water）。",
    "No water table was given, so 1 m is assumed (--water).",
)
_OUTPUTS = [
    *(f"{name}{suffix}.csv" for name in ("profile", "histories") for suffix in ("", "-total", "-linear")),
    *(f"{name}.svg" for name in ("peaks", "histories", "loops", "spectra", "safety", "strengths")),
    *("model.csv", "transfer.csv", "fl.csv", "report.pdf"),
]


@contextmanager
def _told(source: Path, language: str) -> Iterator[Report]:
    """A refusal ends the command, under the file's name."""
    report = Report(str(source))
    try:
        yield report
    except Refusal as refusal:
        report.refuse(refusal)
        click.echo(report.problems[-1].line.of(language), err=True)
        raise SystemExit(2) from None


def run(model: Path, motion: Path, out: Path, stated: dict[str, Any], language: str) -> int:
    """Returns the exit status."""
    given = {model.resolve(), motion.resolve()}
    names = [name for name in _OUTPUTS if (out / name).resolve() not in given]
    for name in names:  # so that no earlier result is taken for this run's
        (out / name).unlink(missing_ok=True)
    with _told(model, language) as of_model:
        ground, notes = _ground(model, of_model, stated["water"])
        ground = replace(
            ground, **{name: stated[name] for name in ("base_vs", "base_density") if stated[name] is not None}
        )
        ground.check()
    with _told(motion, language) as of_motion:
        channels = read_channels(motion.read_bytes(), of_motion)
        # A sensor of unknown depth is KiK-net's borehole one, or a table's "base".
        if any(each.depth_m is None and each.is_horizontal for each in channels):
            if any(each.depth_m and each.is_horizontal for each in channels):
                raise Refusal(
                    "すべての列の見出しに深度を書いてください（acc_gal_35m）。",
                    "Give every column its depth: acc_gal_35m.",
                )
            channels = [
                replace(each, depth_m=ground.depth_m) if each.depth_m is None and not each.is_pore else each
                for each in channels
            ]
        shaking = replace(
            input_motion.shaking_of(motion.name, Array.of(channels), stated["component"]),
            **{name: stated[name] for name in ("outcrop", "damping", "damping_hz")},
            depths_m=stated["depths"],
            motion_type=Motion(stated["motion_type"]),
        )
        shaking, about_motion = input_motion.put_under(ground, shaking, stated["scale"], stated["peak"])
    notes += [*about_motion, *(each.line for each in (*of_model.problems, *of_motion.problems))]
    analyses = (
        Analysis.LINEAR if stated["linear"] else Analysis.TOTAL,
        *[Analysis.EFFECTIVE] * stated["effective_stress"],
    )
    with _told(model, language):
        study = _worked_out(Study(model.name, ground, shaking, analyses, tuple(notes)), language)
    for name, content in files_of(study, language).items():
        (out / (name if name in names else f"result-{name}")).write_bytes(content)
    for caution in study.cautions:
        click.echo(caution.of(language), err=True)
    peak = study.outcomes[-1].peak_gal[0]
    click.echo(Text(f"地表の最大加速度 {peak:.1f} gal: {out}", f"Surface peak: {peak:.1f} gal. See {out}").of(language))
    return 0 if all(each.converged for each in study.outcomes) else 1


def _ground(path: Path, report: Report, water_m: float | None) -> tuple[Ground, list[Text]]:
    try:
        layers = read_layers(path.read_bytes(), report)
    except Refusal:
        readings, problems = reading.read(Walker().path(path), book := SoilBook())
        if not readings:
            raise
        if len(readings) > 1 or any(each.severity is Severity.ERROR for each in problems):
            raise Refusal(
                "誤りのないボーリング1本だけのファイルを指定してください。", "Give a file of just one sound boring."
            ) from None
        report.problems += [*problems, *readings[0].problems]
        return ground_of(readings[0].log if water_m is None else replace(readings[0].log, water_m=water_m), book)
    return Ground(layers, _ASSUMED_WATER_M if water_m is None else water_m), [_WATER_ASSUMED] * (water_m is None)


def _worked_out(study: Study, language: str) -> Study:
    from evaluation.site_response import column, element_tests

    assert study.shaking is not None
    with progress_bars() as progress:
        words = Text("解析（初回は準備に時間がかかります）", "Analysing (the first run compiles)").of(language)
        bar = progress.add_task(words, total=len(study.analyses))
        if Analysis.EFFECTIVE in study.analyses:
            study = replace(study, strengths=element_tests.strengths_of(study.ground))
        for analysis in study.analyses:
            assert study.shaking is not None
            study = replace(
                study, outcomes=(*study.outcomes, column.respond(study.fitted_ground, study.shaking, analysis))
            )
            progress.advance(bar)
    return study
