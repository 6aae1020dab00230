"""A row of data whose cells are known by their columns."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from boreholes.readers.table import cell_text, cells
from boreholes.readers.table.columns import Column, Heading
from boreholes.readers.table.layout import Layout
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import Text

Value = TypeVar("Value")


class Line(NamedTuple):
    """A row of data, with the titles above it added and its ditto marks replaced by what they stand for.

    Each `read` method returns None for a blank cell or a missing column, and names the cell in a refusal.
    """

    layout: Layout
    number: int  # of the row
    texts: dict[Column, str]
    defect: InputError | None = None  # of the row as a whole, which costs its borehole

    def text(self, column: Column) -> str:
        """Return a column's text, or "" if the line has none."""
        return self.texts.get(column, "")

    def has_value(self, column: Column) -> bool:
        """Return whether a column holds anything but a blank or a word for "no value"."""
        return not cell_text.is_empty(self.text(column))

    def place(self, column: Column | None = None) -> Text:
        """Return the place of the line, or of one of its values, for a message."""
        return self.layout.place(self.number, column)

    def read(self, column: Column, parse: Callable[[str], Value]) -> Value | None:
        """Return a column's text as `parse` reads it."""
        text = self.texts.get(column)
        if not text:
            return None
        try:
            return parse(text)
        except InputError as refusal:
            raise refusal.with_place(self.place(column)) from refusal

    def read_or_warn(self, column: Column, parse: Callable[[str], Value], report: ProblemReport) -> Value | None:
        """Read a column, but take an unreadable text for a blank, and warn once of each such text.

        This is only for a value whose absence errs on the cautious side.
        """
        try:
            return self.read(column, parse)
        except InputError as refusal:
            message = refusal.message
            already_warned = any(problem.message.en.startswith(message.en) for problem in report.problems)
            if not already_warned:
                report.warn(f"{message.ja}空欄として扱います。", f"{message.en} It counts as blank.", refusal.place)
            return None

    def read_number(self, column: Column, unit: str = "") -> float | None:
        """Return a number in our `unit`, converted from that of the heading."""
        scales = self.layout.scales
        return self.read(column, lambda text: cells.parse_measurement(text, scales[column], unit))

    def read_lab_value(self, column: Column, unit: str) -> float | None:
        """Return a number as `read_number` does, but accept one below a limit of detection too."""
        scales = self.layout.scales
        return self.read(column, lambda text: cells.parse_lab_value(text, scales[column], unit))

    def read_depth(self, column: Column, parse: Callable[[str, Heading, float], Value | None]) -> Value | None:
        """Return a depth in metres, by a parser that needs the column's heading and its scale."""
        layout = self.layout
        return self.read(column, lambda text: parse(text, layout.headings[column], layout.scales[column]))
