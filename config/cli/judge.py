"""`ekijoka judge`: files in, results out, with no database."""

from pathlib import Path
from typing import Any

import click

from boreholes.logs.soil_book import SoilBook
from config.cli.options import FILE, book_option, language_option, out_option, paths_argument, writing_to
from ekijoka.problems import Refusal
from ekijoka.text import Text
from evaluation.engine.pga_mesh import IN_ANOTHER_UNIT, WEAKEST_GAL, PgaMesh, read_pga_mesh
from evaluation.engine.scenario import (
    STANDARD_CS,
    STANDARD_MAGNITUDE,
    DesignLevel,
    Method,
    Motion,
    Scenario,
    ScenarioError,
)


@click.command()
@paths_argument
@out_option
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
@click.option("--pga-mesh", type=FILE, help="A table of mesh codes and accelerations, in place of --pga.")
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
@book_option
@click.option(
    "--boundary",
    type=FILE,
    help="Cut the zones to it: GeoJSON, a zipped Shapefile or a GeoPackage.",
)
@language_option
def judge(
    paths: tuple[Path, ...],
    out: Path,
    sheets: tuple[str, ...],
    pga_mesh: Path | None,
    book: SoilBook | None,
    boundary: Path | None,
    lang: str,
    **stated: Any,
) -> None:
    """Judge the borings in files, folders and zips.

    Exit status: 0; 1 where some input was refused and the rest was done; 2 where nothing could be done.
    """
    mesh = _read_mesh(pga_mesh, lang) if pga_mesh else None
    scenario = _scenario(stated, mesh, lang)
    from config.cli.judge_run import Task, read_boundary, run

    area = read_boundary(boundary, lang) if boundary else None
    with writing_to(out):
        status = run(paths, out, Task(scenario, mesh, book, sheets, lang), area)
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
    if scenario.pga_gal and scenario.pga_gal < WEAKEST_GAL:
        click.echo(f"--pga: {IN_ANOTHER_UNIT.of(language)}", err=True)
    for name in ("motion",) if scenario.method.is_aij else ("magnitude", "cs"):
        if name in scenario.stated():
            click.echo(f"Note: {scenario.method} does not use --{name}.", err=True)
    return scenario
