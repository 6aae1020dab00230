"""`ekijoka hazard`: borings and earthquake sources in, settlement curves out, with no database."""

from pathlib import Path
from typing import Any

import click

from config.cli.options import book_option, language_option, out_option, paths_argument, table_option


@click.command()
@paths_argument
@click.option(
    "--sources",
    required=True,
    multiple=True,
    type=click.Path(exists=True, path_type=Path),
    help="A table of sources, J-SHIS's files, or a zip or folder of them. May be given several times.",
)
@out_option
@click.option("--years", type=float, default=1.0, show_default=True, help="The span of the probabilities.")
@click.option("--avs30", type=float, metavar="V", help="In m/s, for all boreholes.  [default: from each log]")
@click.option(
    "--settlement", type=float, metavar="CM", default=10.0, show_default=True, help="To give a return period for."
)
@click.option(
    "--return-period", type=float, metavar="YEARS", default=100.0, show_default=True, help="To give a settlement for."
)
@click.option("--settlement-scatter", type=float, metavar="SIGMA", help="Of ln S, in place of the scatter on the PGA.")
@click.option("--max-magnitude", type=float, metavar="M", help="Of J-SHIS's background grids, which state none.")
@click.option("--max-magnitude-subduction", type=float, metavar="M", help="Another for interface and intraslab grids.")
@table_option
@book_option
@language_option
def hazard(**options: Any) -> None:
    """The probability of each settlement by liquefaction, for the borings in files, folders and zips.

    Exit status: 0; 1 where some input was refused and the rest was done; 2 where nothing could be done.
    """
    from config.cli.hazard_run import HazardOptions, run

    raise SystemExit(run(HazardOptions(**options)))
