"""Writing CSV files that Excel opens correctly and safely."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Rows = Iterable[list[str]]

_ENCODING = "utf-8-sig"  # the byte-order mark tells Excel that the file is UTF-8
_FORMULA_PREFIXES = tuple("=+-@＝＋－＠")


def escape_formula(value: str) -> str:
    """Return a user's text with an apostrophe in front if a spreadsheet would otherwise run it as a formula.

    >>> escape_formula("=1+1"), escape_formula("B-1")
    ("'=1+1", 'B-1')
    """
    if value.lstrip().startswith(_FORMULA_PREFIXES) or value.startswith(("\t", "\r")):
        return f"'{value}"
    return value


@contextmanager
def open_csv(path: Path, columns: list[str]) -> Iterator[Callable[[Rows], None]]:
    """Create a CSV file with a header row, and yield a function that appends rows to it."""
    with path.open("w", encoding=_ENCODING, newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(columns)
        yield writer.writerows


def csv_bytes(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """Return the content of a CSV file with a header row and the given rows."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(columns)
    writer.writerows(rows)
    return stream.getvalue().encode(_ENCODING)
