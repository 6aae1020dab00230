"""`ekijoka response`: a ground model and a motion in, the column's response out, with no database."""

from typing import Any

import click

from config.cli.options import FILE, book_option, language_option, out_option, table_option


@click.command()
@click.argument("model", type=FILE)
@click.option("--motion", required=True, type=FILE, help="A K-NET or KiK-net file, or a table of t_s and acc_gal.")
@out_option
@click.option("--water", type=float, metavar="M", help="The depth of the water table.  [default: a boring's, or 1]")
@click.option("--effective-stress", is_flag=True, help="With pore pressure, beside total stress. It is unconfirmed.")
@click.option("--linear", is_flag=True, help="Linear, in place of total stress.")
@click.option("--outcrop", is_flag=True, help="The motion is that of an outcrop, not that within the base.")
@click.option(
    "--base-vs", type=float, metavar="V", help="Of the base under an outcrop motion.  [default: last layer's]"
)
@click.option("--base-density", type=float, metavar="T/M3", help="Likewise.")
@click.option("--component", metavar="NAME", help="NS or EW, where the motion has both.")
@click.option("--scale", type=float, help="A factor on the motion.")
@click.option("--peak", type=float, metavar="GAL", help="The peak to scale the motion to.")
@click.option("--damping", type=float, default=0.02, show_default=True, help="Of the dashpots.")
@click.option(
    "--damping-hz", type=float, metavar="HZ", help="Where they give it.  [default: 0.9 × the first frequency]"
)
@click.option("--depth", "depths", type=float, multiple=True, metavar="M", help="A further depth to give histories at.")
@click.option(
    "--motion-type", type=click.Choice(["type1", "type2"]), default="type1", show_default=True, help="For FL."
)
@table_option
@book_option
@language_option
def response(**options: Any) -> None:
    """The response of a soil column. MODEL is a table of layers, or the file of one boring.

    Exit status: 0; 1 where a run did not converge; 2 where nothing could be done.
    """
    from config.cli.response_run import ResponseOptions, run

    raise SystemExit(run(ResponseOptions(**options)))
