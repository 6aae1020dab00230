"""`ekijoka judge`: files in, results out, with no database."""

from pathlib import Path
from typing import Any

import click

from config.cli.options import FILE, book_option, language_option, out_option, paths_argument, table_option
from evaluation.engine.scenario import STANDARD_CS, STANDARD_MAGNITUDE, DesignLevel, Method, Motion


@click.command()
@paths_argument
@out_option
@click.option(
    "--method",
    type=click.Choice([method.value for method in Method]),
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
    type=click.Choice([motion.value for motion in Motion]),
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
@table_option
@book_option
@click.option(
    "--boundary",
    type=FILE,
    help="Cut the zones to it: GeoJSON, a zipped Shapefile or a GeoPackage.",
)
@click.option(
    "--elevation",
    type=click.Path(exists=True, path_type=Path),
    multiple=True,
    help="GSI's elevation model (基盤地図情報 数値標高モデル): a zip, a folder or an XML file. May be repeated.",
)
@click.option("--landforms", type=FILE, help="A map of landforms, by J-SHIS's or GSI's names or codes.")
@click.option("--history", type=FILE, help="Points, lines or areas that have liquefied. They are never shown as A.")
@language_option
def judge(**options: Any) -> None:
    """Judge the borings in files, folders and zips.

    Exit status: 0; 1 where some input was refused and the rest was done; 2 where nothing could be done.
    """
    from config.cli.judge_options import JudgeOptions
    from config.cli.judge_run import run

    raise SystemExit(run(JudgeOptions(**options)))
