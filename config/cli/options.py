"""Arguments and options that several commands have."""

import locale
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from boreholes.logs.soil_book import SoilBook

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def system_language() -> str:
    setting = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), locale.getlocale()[0])
    return "ja" if (setting or "").lower().startswith("ja") else "en"


def _read_book(context: click.Context, parameter: click.Parameter, path: Path | None) -> SoilBook | None:
    try:
        return SoilBook.from_file(path.read_bytes()) if path else None
    except ValueError as error:
        raise click.UsageError(f"{path} is not a soil book: {error}") from error


paths_argument = click.argument(
    "paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False)
)
out_option = click.option(
    "--out", required=True, type=click.Path(file_okay=False, path_type=Path), help="The folder for the results."
)
book_option = click.option(
    "--soil-book",
    "book",
    type=FILE,
    callback=_read_book,
    help="A city's soil names and defaults, as its service exports them.",
)
language_option = click.option(
    "--lang",
    type=click.Choice(["ja", "en"]),
    default=system_language,
    help="Of the messages and results.  [default: the system's]",
)


@contextmanager
def writing_to(out: Path) -> Iterator[None]:
    try:
        out.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        click.echo(f"Error: {error.filename or out} cannot be written: {error.strerror}.", err=True)
        raise SystemExit(2) from error
