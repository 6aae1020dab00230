"""`ekijoka house`: how far a house sinks and tilts, with no database."""

from typing import Any

import click

from config.cli.options import UNCHECKED_PATH, book_option, language_option, table_option


@click.command()
@click.argument("path", type=UNCHECKED_PATH)
@click.option("--width", type=float, required=True, metavar="M")
@click.option("--length", type=float, required=True, metavar="M")
@click.option("--load", type=float, default=10.0, show_default=True, metavar="KN/M2")
@click.option("--foundation-height", type=float, default=0.3, show_default=True, metavar="M")
@click.option("--dense", is_flag=True, help="The houses around it stand close.")
@click.option("--average", is_flag=True, help="The average estimate (G1/G0 ≥ 1/200), not the cautious (1/300).")
@click.option("--water", type=click.FloatRange(0, 100), metavar="M", help="Water table depth.  [default: as surveyed]")
@click.option("--json", "as_json", is_flag=True)
@table_option
@book_option
@language_option
def house(**options: Any) -> None:
    """Estimate how far a house sinks and tilts. Of several borings in PATH, the worst leads.

    Exit status: 0; 1 where some input was refused and the rest was done; 2 where nothing could be done.
    """
    from config.cli.house_run import HouseOptions, run

    raise SystemExit(run(HouseOptions(**options)))
