"""Arguments and options that several commands have."""

import locale
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click
from msgspec.structs import replace

from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilTable
from config.cli.exit_status import ExitStatus

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
# The readers report a missing or unreadable path themselves, and go on with the others.
UNCHECKED_PATH = click.Path(path_type=Path, readable=False)
PORT = click.IntRange(1, 65535)
_SOIL_TABLE_KEY = "ekijoka.soil_table"


def system_language() -> str:
    """Return "ja" under a Japanese locale, and "en" under any other."""
    if _locale_name().lower().startswith("ja"):
        return "ja"
    return "en"


def _locale_name() -> str:
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if os.environ.get(variable):
            return os.environ[variable]
    name, _encoding = locale.getlocale()
    return name or ""


def _keep_soil_table(context: click.Context, parameter: click.Parameter, name: str | None) -> None:
    if name is not None:
        context.meta[_SOIL_TABLE_KEY] = SoilTable(name)


def _read_soil_book(context: click.Context, parameter: click.Parameter, path: Path | None) -> SoilBook:
    """Return the book of --soil-book on the table of --soil-defaults. Either of them may be left out."""
    table = context.meta.get(_SOIL_TABLE_KEY)
    if path is None:
        from config import page_settings

        return replace(SoilBook.from_table(table or SoilTable.CAUTIOUS), assumed_water_m=page_settings.ASSUMED_WATER_M)
    try:
        book = SoilBook.from_file(path.read_bytes(), table)
    except ValueError as error:
        raise click.UsageError(f"{path} is not a soil book: {error}") from error
    for soil_class, defaults in book.own_defaults().items():
        for sentence in defaults.contradictions():
            click.echo(f"{path}: {soil_class}: {sentence.in_language(context.params['language'])}", err=True)
    return book


paths_argument = click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=UNCHECKED_PATH)
out_option = click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the results.",
)
table_option = click.option(
    "--soil-defaults",
    type=click.Choice([table.value for table in SoilTable]),
    callback=_keep_soil_table,
    is_eager=True,  # --soil-book needs it
    expose_value=False,
    help="The table of soil values for where none was measured. A soil book's own values are kept.  "
    "[default: the soil book's, else cautious]",
)
book_option = click.option(
    "--soil-book",
    "book",
    type=FILE,
    callback=_read_soil_book,
    help="A city's soil names and defaults, as its service exports them.",
)
language_option = click.option(
    "--lang",
    "language",
    type=click.Choice(["ja", "en"]),
    default=system_language,
    is_eager=True,  # for the warnings of --soil-book
    help="Of the messages and results.  [default: the system's]",
)
data_option = click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="EKIJOKA_DATA",
    help="The data folder.  [default: $EKIJOKA_DATA, else ~/.local/share/ekijoka]",
)
host_option = click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")


@contextmanager
def writing_to(out: Path) -> Iterator[None]:
    """Create the output folder, and end the command with a plain message if a file cannot be written."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        click.echo(f"Error: {error.filename or out} cannot be written: {error.strerror}.", err=True)
        raise SystemExit(ExitStatus.NOTHING_DONE) from error
