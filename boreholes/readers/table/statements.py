"""One cell's statement of a fact. A table may state the same fact in several columns and titles."""

import math
from typing import NamedTuple

from boreholes.readers.table.columns import Column, Heading

# Two statements agree if they differ by no more than rounding does. Each limit is in the unit of a Log.
_ROUNDING = {
    Column.LAT: 0.0003,  # about a second of arc
    Column.LON: 0.0003,
    Column.X: 1.0,
    Column.Y: 1.0,
    Column.ELEVATION: 0.05,
    Column.UNIT_WEIGHT: 0.5,  # g may have been taken as 9.8 or as 10
    Column.NSW: 0.5,
    Column.FC: 0.5,
}


class Statement(NamedTuple):
    """The text of a title or of a cell of data, with the heading that gives it its meaning."""

    heading: Heading
    text: str
    row_number: int
    column_index: int
    is_title: bool = False

    @property
    def column(self) -> Column:
        """The fact that is stated."""
        return self.heading.column


def group_by_column(statements: list[Statement]) -> dict[Column, list[Statement]]:
    """Return the statements of each fact, in their order."""
    by_column: dict[Column, list[Statement]] = {}
    for statement in statements:
        by_column.setdefault(statement.column, []).append(statement)
    return by_column


def values_agree(column: Column, first: object, second: object) -> bool:
    """Return whether two values of one fact are the same, apart from rounding."""
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, abs_tol=_ROUNDING.get(column, 0.0))
    return first == second
