"""CSV files that Excel opens correctly."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Rows = Iterable[list[str]]


def as_text(value: str) -> str:
    """Keeps a spreadsheet from running a user's text as a formula.

    >>> as_text("=1+1"), as_text("B-1")
    ("'=1+1", 'B-1')
    """
    return f"'{value}" if value.lstrip().startswith(tuple("=+-@＝＋－＠")) or value[:1] in ("\t", "\r") else value


@contextmanager
def table(path: Path, columns: list[str]) -> Iterator[Callable[[Rows], None]]:
    """Yields the function that adds rows. The byte-order mark tells Excel that it is UTF-8."""
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(columns)
        yield writer.writerows


def csv_bytes(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([columns, *rows])
    return text.getvalue().encode("utf-8-sig")
