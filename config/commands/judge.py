"""`ekijoka judge`: files in, results out, with no database."""

import locale
import os
from pathlib import Path

import click

from boreholes.logs.soil_book import SoilBook
from evaluation.engine.scenario import STANDARD_MAGNITUDE, Method, Motion, Scenario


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
@click.option("--magnitude", type=float, metavar="M", default=STANDARD_MAGNITUDE, show_default=True, help="For AIJ.")
@click.option(
    "--motion",
    type=click.Choice([m.value for m in Motion]),
    default=Motion.TYPE1.value,
    show_default=True,
    help="For JRA.",
)
@click.option("--design-water", type=float, metavar="M", help="Water table depth.  [default: as surveyed]")
@click.option(
    "--soil-book",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A city's soil names and defaults, as its service exports them.",
)
@click.option(
    "--boundary",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Cut the zones to it: GeoJSON, a zipped Shapefile or a GeoPackage.",
)
@language_option
def judge(
    paths: tuple[Path, ...],
    out: Path,
    method: str,
    pga: float | None,
    magnitude: float,
    motion: str,
    design_water: float | None,
    soil_book: Path | None,
    boundary: Path | None,
    lang: str,
) -> None:
    """Judge the borings in files, folders and zips.

    Exit status: 0; 1 where some input was refused and the rest was done; 2 where nothing could be done.
    """
    try:
        scenario = Scenario(Method(method), pga, magnitude, Motion(motion), design_water)
    except ValueError as error:
        raise click.UsageError(str(error)) from error
    if scenario.motion is not Motion.TYPE1 if scenario.method.is_aij else magnitude != STANDARD_MAGNITUDE:
        click.echo(f"Note: {method} does not use {'--motion' if scenario.method.is_aij else '--magnitude'}.", err=True)
    try:
        book = SoilBook.from_file(soil_book.read_bytes()) if soil_book else None
    except ValueError as error:
        raise click.UsageError(f"{soil_book} is not a soil book: {error}") from error
    from .judging import read_boundary, run

    try:
        status = run(paths, out, scenario, book, read_boundary(boundary, lang) if boundary else None, lang)
    except OSError as error:
        click.echo(f"Error: {error.filename or out} cannot be written: {error.strerror}.", err=True)
        status = 2
    raise SystemExit(status)
