"""`ekijoka judge`: files in, results out, with no database."""

import locale
import os
from pathlib import Path
from typing import Any

import click

from boreholes.logs.problems import Refusal
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.text import Text
from evaluation.engine.pga_mesh import PgaMesh, read_pga_mesh
from evaluation.engine.scenario import (
    STANDARD_CS,
    STANDARD_MAGNITUDE,
    DesignLevel,
    Method,
    Motion,
    Scenario,
    ScenarioError,
)

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def system_language() -> str:
    setting = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), locale.getlocale()[0])
    return "ja" if (setting or "").lower().startswith("ja") else "en"


language_option = click.option(
    "--lang",
    type=click.Choice(["ja", "en"]),
    default=system_language,
    help="Of the messages and results.  [default: the system's]",
)


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the results.",
)
@click.option(
    "--method",
    type=click.Choice([m.value for m in Method]),
    default=Method.JRA2017_PL.value,
    show_default=True,
)
@click.option("--pga", type=float, metavar="GAL", help="Peak surface acceleration.  [default: 200 gal; kh 0.20]")
@click.option("--kh", type=float, help="A seismic coefficient, in place of --pga.")
@click.option(
    "--design-level",
    type=click.Choice([level.value for level in DesignLevel]),
    help="kh from JRA's table, by each borehole's ground class, in place of --pga.",
)
@click.option("--regional-factor", type=float, default=1.0, show_default=True, help="On the kh of --design-level.")
@click.option("--pga-mesh", type=_FILE, help="A table of mesh codes and accelerations, in place of --pga.")
@click.option("--magnitude", type=float, metavar="M", default=STANDARD_MAGNITUDE, show_default=True, help="For AIJ.")
@click.option("--cs", type=float, default=STANDARD_CS, show_default=True, help="For AIJ.")
@click.option(
    "--motion",
    type=click.Choice([m.value for m in Motion]),
    default=Motion.TYPE1.value,
    show_default=True,
    help="For JRA.",
)
@click.option("--design-water", type=float, metavar="M", help="Water table depth.  [default: as surveyed]")
@click.option(
    "--water-change", type=float, metavar="M", default=0.0, help="Lowers the water table; negative raises it."
)
@click.option("--soft-clay", is_flag=True, help="Count no wet young clay with N ≤ 2 as crust, fill or not.")
@click.option("--no-screening", is_flag=True, help="Judge every wet slice, whatever its FC and Ip.")
@click.option("--sheets", type=click.Choice(["pdf", "xlsx"]), multiple=True, help="Also write calculation sheets.")
@click.option(
    "--soil-book",
    type=_FILE,
    help="A city's soil names and defaults, as its service exports them.",
)
@click.option(
    "--boundary",
    type=_FILE,
    help="Cut the zones to it: GeoJSON, a zipped Shapefile or a GeoPackage.",
)
@language_option
def judge(
    paths: tuple[Path, ...],
    out: Path,
    sheets: tuple[str, ...],
    pga_mesh: Path | None,
    soil_book: Path | None,
    boundary: Path | None,
    lang: str,
    **stated: Any,
) -> None:
    """Judge the borings in files, folders and zips.

    Exit status: 0; 1 where some input was refused and the rest was done; 2 where nothing could be done.
    """
    mesh = _read_mesh(pga_mesh, lang) if pga_mesh else None
    scenario = _scenario(stated, mesh, lang)
    try:
        book = SoilBook.from_file(soil_book.read_bytes()) if soil_book else None
    except ValueError as error:
        raise click.UsageError(f"{soil_book} is not a soil book: {error}") from error
    from .judging import Task, read_boundary, run

    try:
        status = run(
            paths, out, Task(scenario, mesh, book, sheets, lang), read_boundary(boundary, lang) if boundary else None
        )
    except OSError as error:
        click.echo(f"Error: {error.filename or out} cannot be written: {error.strerror}.", err=True)
        status = 2
    raise SystemExit(status)


def _read_mesh(path: Path, language: str) -> PgaMesh:
    try:
        mesh, blank = read_pga_mesh(path.read_bytes())
    except Refusal as refusal:
        raise click.UsageError(refusal.of(str(path)).line.of(language)) from refusal
    if blank:
        told = Text(f"{path}: 加速度のないメッシュ {blank} 件", f"{path}: meshes with no acceleration: {blank}")
        click.echo(told.of(language), err=True)
    return mesh


def _scenario(stated: dict[str, Any], mesh: PgaMesh | None, language: str) -> Scenario:
    try:
        scenario = Scenario(
            method=Method(stated["method"]),
            pga_gal=stated["pga"],
            design_level=stated["design_level"] and DesignLevel(stated["design_level"]),
            pga_mesh=mesh.digest() if mesh else None,
            motion=Motion(stated["motion"]),
            design_water_m=stated["design_water"],
            water_change_m=stated["water_change"],
            soft_clay_anywhere=stated["soft_clay"],
            screening=not stated["no_screening"],
            **{name: stated[name] for name in ("kh", "regional_factor", "magnitude", "cs")},
        )
    except ScenarioError as error:
        raise click.UsageError(error.message.of(language)) from error
    for name in ("motion",) if scenario.method.is_aij else ("magnitude", "cs"):
        if name in scenario.stated():
            click.echo(f"Note: {scenario.method} does not use --{name}.", err=True)
    return scenario
