"""Read CSV, TSV and other delimited text as rows."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from boreholes.readers.table.headings import parse_heading
from boreholes.readers.table.rows import HEADER_SEARCH_ROWS, MAX_COLUMNS, Row, Sheet, row_place
from ekijoka.problems import InputError

_DELIMITERS = (",", "\t", ";", "|")  # of two that fit equally well, the earlier is taken
_DETECTION_LENGTH = 200_000  # the delimiter is told from at most so many characters


class _DelimiterFit(NamedTuple):
    """How well a delimiter splits the start of a file. The fields count in order."""

    most_headings: int  # in any one line; this decides for a table of boreholes
    split_lines: int  # this decides for any other kind of table


def read_delimited(text: str) -> Sheet:
    """Return a text file as a sheet, split by the delimiter that fits it best."""
    if "\x00" in text:
        raise InputError("表ではないバイナリのファイルです。", "This is a binary file, not a table.")
    delimiter = _detect_delimiter(text)
    return Sheet(
        name="",
        rows=_read_rows(text, delimiter),
        delimiter=delimiter,
        unterminated=not text.endswith(("\n", "\r")),
    )


def _detect_delimiter(text: str) -> str:
    start = io.StringIO(text[:_DETECTION_LENGTH], newline=None)
    lines = [line.replace('"', "") for line in islice(start, HEADER_SEARCH_ROWS)]
    return max(_DELIMITERS, key=lambda delimiter: _measure_fit(lines, delimiter))


def _measure_fit(lines: list[str], delimiter: str) -> _DelimiterFit:
    most_headings = 0
    split_lines = 0
    for line in lines:
        cells = line.split(delimiter)[:MAX_COLUMNS]
        headings = [cell for cell in cells if parse_heading(cell) is not None]
        most_headings = max(most_headings, len(headings))
        if len(cells) > 1:
            split_lines += 1
    return _DelimiterFit(most_headings, split_lines)


def _read_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield the rows that are not empty. An unmatched quotation mark is refused, since it swallows rows."""
    text = text.replace("\r\r\n", "\r\n")
    # Spaces after a closing quote are harmless, but a strict reader would refuse them.
    spaces_after_quote = rf'(?<=[^"{delimiter}\s]") +(?=[{delimiter}\r\n]|\Z)'
    text = re.sub(spaces_after_quote, "", text)
    reader = csv.reader(
        io.StringIO(text, newline=None),
        delimiter=delimiter,
        skipinitialspace=delimiter != "\t",
        strict=True,
    )
    row_number = 0
    try:
        for row_number, raw_cells in enumerate(reader, 1):
            cells = [cell.strip() for cell in raw_cells]
            if any(cells):
                yield Row(row_number, cells)
    except csv.Error as error:
        raise InputError(
            '引用符（"）の対応が取れていないか、ファイルが途中で切れています。',
            f'A quotation mark (") is not matched, or the file is cut off ({error}).',
            row_place(row_number + 1),
        ) from error
