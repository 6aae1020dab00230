"""The work of `ekijoka house`."""

import json
from dataclasses import dataclass
from pathlib import Path

import click

from boreholes.logs.soil_book import SoilBook
from boreholes.readers.walk import Walker
from config.cli.exit_status import ExitStatus, exit_status
from config.cli.reading import has_errors, print_problem
from ekijoka.text import Text, excerpt
from evaluation.engine.scenario import Scenario
from evaluation.house import survey
from evaluation.house.damage import effect_on_health
from evaluation.house.sinking import NO_BASIS_FOR_DESIGN, Estimate, House, Sinking


@dataclass(frozen=True)
class HouseOptions:
    """The argument and options as click parsed them. house.py describes each."""

    path: Path
    width: float
    length: float
    load: float
    foundation_height: float
    dense: bool
    average: bool
    water: float | None
    as_json: bool
    book: SoilBook
    language: str


def run(options: HouseOptions) -> ExitStatus:
    """Print how far the house sinks and tilts, and return the exit status."""
    house = _build_house(options)
    walker = Walker()
    results, survey_problems = survey.estimate_from_files(
        walker.walk_path(options.path), house, options.book, options.water
    )
    problems = walker.problems + survey_problems
    for problem in problems:
        print_problem(problem, options.language)
    if results:
        _print_results(results, options)
    return exit_status(has_results=bool(results), has_errors=has_errors(problems))


def _build_house(options: HouseOptions) -> House:
    estimate = Estimate.AVERAGE if options.average else Estimate.CAUTIOUS
    try:
        return House(options.width, options.length, options.load, options.foundation_height, options.dense, estimate)
    except ValueError as error:
        raise click.UsageError(str(error)) from error


def _print_results(results: list[Sinking], options: HouseOptions) -> None:
    if options.as_json:
        click.echo(json.dumps(survey.as_json(results, options.language), ensure_ascii=False, indent=2))
        return
    for line in _describe_worst(results, options.book):
        click.echo(line.in_language(options.language))


def _describe_worst(results: list[Sinking], book: SoilBook) -> list[Text]:
    """Return the lines that describe the first result, which is the worst."""
    worst = results[0]
    name = excerpt(worst.log.name)
    title = Text(name, name)
    if worst.inconclusive:
        return [title, *worst.cautions]
    if len(results) > 1:
        title = Text(f"{name}（{len(results)} 地点のうち最も大きいもの）", f"{name} (the worst of {len(results)})")

    settlement = _describe_settlement(worst)
    tilt = f"{worst.tilt_per_mille:.1f}/1000"
    health = effect_on_health(worst.tilt_per_mille)
    return [
        title,
        Scenario().earthquake(),
        book.defaults_statement(),
        Text(f"めり込み沈下量: {settlement.ja}", f"Sinking: {settlement.en}"),
        Text(f"傾斜: {tilt}　{health.ja}", f"Tilt: {tilt}. {health.en}"),
        Text(f"被害の程度: {worst.grade}", f"Damage grade: {worst.grade.label.en} ({worst.grade})"),
        *worst.cautions,
        NO_BASIS_FOR_DESIGN,
    ]


def _describe_settlement(sinking: Sinking) -> Text:
    estimate_cm = f"{sinking.settlement_m * 100:.1f}"
    upper_cm = f"{sinking.settlement_upper_m * 100:.1f}"
    if sinking.too_thin:
        return Text(f"{estimate_cm}～{upper_cm} cm", f"{estimate_cm} to {upper_cm} cm")
    return Text(f"{estimate_cm} cm（上限 {upper_cm} cm）", f"{estimate_cm} cm (at most {upper_cm} cm)")
