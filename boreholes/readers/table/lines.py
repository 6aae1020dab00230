"""A row of data whose cells are known by their columns."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from boreholes.readers.table import cell_text, cells
from boreholes.readers.table.columns import DEPTH_COLUMNS, SITE_COLUMNS, Column, Heading
from boreholes.readers.table.layout import Layout
from boreholes.readers.table.statements import Statement, values_agree
from boreholes.readers.table.units import unit_scale
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import Text, excerpt

Value = TypeVar("Value")


class Line(NamedTuple):
    """A row of data, with the titles above it added and its ditto marks replaced by what they stand for.

    Each `read` method returns None for a blank cell or a missing column, and names the cell in a refusal. Where a
    fact is stated more than once, it reads every statement, and reports those that differ.
    """

    layout: Layout
    number: int  # of the row
    texts: dict[Column, str]  # of the filled cells, in the first column for each fact
    others: dict[Column, list[Statement]]  # any further columns and the titles; lines may share this
    defect: InputError | None = None  # of the row as a whole, which costs its borehole

    def statements(self, column: Column) -> list[Statement]:
        """Return all that is stated of one fact, with the row's own cells before the titles."""
        others = self.others.get(column, [])
        if column not in self.texts:
            return others
        own = Statement(self.layout.headings[column], self.texts[column], self.number, self.layout.indices[column])
        return [own, *others]

    def with_statements(self, added: list[Statement]) -> "Line":
        """Return the line with further statements, which come after its own."""
        if not added:
            return self
        others = dict(self.others)
        for statement in added:
            others[statement.column] = [*others.get(statement.column, []), statement]
        return self._replace(others=others)

    def text(self, column: Column) -> str:
        """Return the first text for a column, or "" if the line has none."""
        if column in self.texts:
            return self.texts[column]
        if column in self.others:
            return self.others[column][0].text
        return ""

    def free_text(self, column: Column) -> str:
        """Return all the different texts for a column as one."""
        texts = [statement.text for statement in self.statements(column) if not cell_text.is_empty(statement.text)]
        return " ".join(dict.fromkeys(texts))

    def has_value(self, column: Column) -> bool:
        """Return whether a column holds anything but a blank or a word for "no value"."""
        if column not in self.others:
            return not cell_text.is_empty(self.texts.get(column, ""))
        return any(not cell_text.is_empty(statement.text) for statement in self.statements(column))

    def place(self, column: Column | None = None) -> Text:
        """Return the place of the line, or of one of its values, for a message."""
        if column in self.others and column not in self.texts:
            return self.layout.statement_place(self.others[column][0])
        return self.layout.place(self.number, column)

    def read(self, column: Column, parse: Callable[[str], Value]) -> Value | None:
        """Return a column's text as `parse` reads it."""
        return self.read_with_heading(column, lambda text, _: parse(text))

    def read_with_heading(self, column: Column, parse: Callable[[str, Heading], Value]) -> Value | None:
        """Return the first value that is stated for a column, by a parser that needs the heading too."""
        if column not in self.texts and column not in self.others:
            return None
        first = None
        first_value = None
        for statement in self.statements(column):
            try:
                value = parse(statement.text, statement.heading)
            except InputError as refusal:
                raise refusal.with_place(self.layout.statement_place(statement)) from refusal
            if value is None:
                continue
            if first is None:
                first = statement
                first_value = value
            elif not values_agree(column, first_value, value):
                self.report_disagreement(first, statement)
        if first is not None and column in DEPTH_COLUMNS and column not in self.texts:
            # Two columns of depths that are filled in different rows are those of different things.
            self.report_disagreement(first._replace(heading=self.layout.headings[column], text=""), first)
        return first_value

    def report_disagreement(self, first: Statement, second: Statement) -> None:
        """Refuse two statements of one fact that differ, or warn if the first is clearly the one to go by."""
        ja = f"「{excerpt(first.heading.words)}」の「{excerpt(first.text)}」と"
        ja += f"「{excerpt(second.heading.words)}」の「{excerpt(second.text)}」は同じ項目ですが、値が違います。"
        en = f'"{excerpt(first.heading.words)}" and "{excerpt(second.heading.words)}" mean the same, '
        en += f'but give "{excerpt(first.text)}" and "{excerpt(second.text)}".'
        place = self.layout.statement_place(second)

        is_more_particular = second.is_title and not first.is_title
        is_more_certain = second.heading.guessed and not first.heading.guessed
        if first.column in SITE_COLUMNS and (is_more_particular or is_more_certain):
            self.layout.warn_once(f"{ja}前者を使います。", f"{en} The first is used.", place)
        else:
            raise InputError(f"{ja}どちらか1つにしてください。", f"{en} Keep one of them.", place)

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
        return self.read_with_heading(
            column, lambda text, heading: cells.parse_measurement(text, unit_scale(heading), unit)
        )

    def read_lab_value(self, column: Column, unit: str) -> float | None:
        """Return a number as `read_number` does, but accept one below a limit of detection too."""
        return self.read_with_heading(
            column, lambda text, heading: cells.parse_lab_value(text, unit_scale(heading), unit)
        )

    def read_depth(self, column: Column, parse: Callable[[str, Heading, float], Value | None]) -> Value | None:
        """Return a depth in metres, by a parser that needs the column's heading and its scale."""
        return self.read_with_heading(column, lambda text, heading: parse(text, heading, unit_scale(heading)))
