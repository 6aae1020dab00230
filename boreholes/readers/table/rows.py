"""A sheet as rows of text, whichever format it was saved in."""

from collections.abc import Iterator
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from ekijoka.text import NO_TEXT, Text, excerpt, join_texts

MAX_COLUMNS = 256
HEADER_SEARCH_ROWS = 100  # a header must lie within so many rows that are not empty

# These stand in for the text of a workbook's cell that has lost its value. Reading one is refused.
UNCALCULATED = "#UNCALCULATED"  # a formula whose result the file does not hold
FRACTION = "#FRACTION"  # a number that is formatted as a fraction: 50/12 has become 4.17


class Row(NamedTuple):
    """A row of trimmed texts. It may be shorter or longer than the header."""

    number: int  # from 1, as a spreadsheet shows it
    cells: list[str]

    def cell(self, index: int) -> str:
        """Return the text of a cell, or "" if the row ends before it."""
        if index < len(self.cells):
            return self.cells[index]
        return ""


class Sheet(NamedTuple):
    """A worksheet, or the whole of a text file."""

    name: str  # blank for a text file
    rows: Iterator[Row]  # without the empty ones; it can be read only once, and may raise InputError
    hidden: bool = False
    delimiter: str = ""  # blank for a worksheet
    unterminated: bool = False  # a text file whose last line has no line end

    @property
    def place(self) -> Text:
        """The sheet's name for a message, or nothing for a text file."""
        if not self.name:
            return NO_TEXT
        return Text(f"シート「{self.name}」", f'sheet "{self.name}"')

    def cell_place(self, row_number: int, index: int, label: str = "") -> Text:
        """Return the sheet, row and column of a cell, with the `label` of its column if it has one."""
        letter = get_column_letter(index + 1)
        words = excerpt(label)
        if words:
            column_place = Text(f"{letter}列「{words}」", f"column {letter} ({words})")
        else:
            column_place = Text(f"{letter}列", f"column {letter}")
        return join_texts([self.place, row_place(row_number), column_place])


def row_place(number: int) -> Text:
    """Return the words by which a message names a row."""
    return Text(f"{number}行目", f"row {number}")
