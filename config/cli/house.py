"""`ekijoka house`: how far a house sinks and tilts, with no database."""

import json
from pathlib import Path

import click

from boreholes.logs.soil_book import STANDARD_BOOK
from boreholes.readers.walk import Walker
from config.cli.options import language_option
from ekijoka.problems import Severity
from ekijoka.text import Text, excerpt
from evaluation.engine.scenario import Scenario
from evaluation.house.damage import effect_on_health
from evaluation.house.sinking import NO_BASIS_FOR_DESIGN, Estimate, House, Sinking


@click.command()
@click.argument("path", type=click.Path(path_type=Path, readable=False))
@click.option("--width", type=float, required=True, metavar="M")
@click.option("--length", type=float, required=True, metavar="M")
@click.option("--load", type=float, default=10.0, show_default=True, metavar="KN/M2")
@click.option("--foundation-height", type=float, default=0.3, show_default=True, metavar="M")
@click.option("--dense", is_flag=True, help="The houses around it stand close.")
@click.option("--average", is_flag=True, help="The average estimate (G1/G0 ≥ 1/200), not the cautious (1/300).")
@click.option("--water", type=click.FloatRange(0, 100), metavar="M", help="Water table depth.  [default: as surveyed]")
@click.option("--json", "as_json", is_flag=True)
@language_option
def house(
    path: Path,
    width: float,
    length: float,
    load: float,
    foundation_height: float,
    dense: bool,
    average: bool,
    water: float | None,
    as_json: bool,
    lang: str,
) -> None:
    """Estimate how far a house sinks and tilts. Of several borings in PATH, the worst leads.

    Exit status: 0; 1 where some input was refused and the rest was done; 2 where nothing could be done.
    """
    from evaluation.house import survey

    try:
        built = House(width, length, load, foundation_height, dense, Estimate.AVERAGE if average else Estimate.CAUTIOUS)
    except ValueError as error:
        raise click.UsageError(str(error)) from error
    walker = Walker()
    found, problems = survey.under_files(walker.path(path), built, STANDARD_BOOK, water)
    problems = walker.problems + problems
    for problem in problems:
        click.echo(excerpt(problem.line.of(lang), 1000), err=True)
    if not found:
        raise SystemExit(2)
    if as_json:
        click.echo(json.dumps(survey.as_json(found, lang), ensure_ascii=False, indent=2))
    else:
        click.echo("\n".join(line.of(lang) for line in _lines(found)))
    raise SystemExit(1 if any(problem.severity is Severity.ERROR for problem in problems) else 0)


def _lines(found: list[Sinking]) -> list[Text]:
    worst, name = found[0], excerpt(found[0].log.name)
    if worst.inconclusive:
        return [Text(name, name), *worst.cautions]
    low, high = f"{worst.settlement_m * 100:.1f}", f"{worst.settlement_upper_m * 100:.1f}"
    ja, en = (
        (f"{low}～{high} cm", f"{low} to {high} cm")
        if worst.too_thin
        else (f"{low} cm（上限 {high} cm）", f"{low} cm (at most {high} cm)")
    )
    tilt, health = f"{worst.tilt_per_mille:.1f}/1000", effect_on_health(worst.tilt_per_mille)
    several = (
        Text(f"（{len(found)} 地点のうち最も大きいもの）", f" (the worst of {len(found)})")
        if found[1:]
        else Text("", "")
    )
    return [
        Text(name + several.ja, name + several.en),
        Scenario().earthquake(),
        Text(f"めり込み沈下量: {ja}", f"Sinking: {en}"),
        Text(f"傾斜: {tilt}　{health.ja}", f"Tilt: {tilt}. {health.en}"),
        Text(f"被害の程度: {worst.grade}", f"Damage grade: {worst.grade.label.en} ({worst.grade})"),
        *worst.cautions,
        NO_BASIS_FOR_DESIGN,
    ]
