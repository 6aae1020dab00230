"""The blocks that a report is built from: tables, facts, remarks, callouts and figures.

One report can be rendered as a page, a PDF or a workbook. Its text is already in the reader's language. Each block
has a `kind`, by which the page's template tells the blocks apart.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from ekijoka.figures.scene import Scene

LIQUEFIED_TINT = "#ffe0d2"  # the background of a marked row


class Number(NamedTuple):
    """A number in a table, with its format. A workbook stores the full value, and only displays it rounded."""

    value: float
    decimals: int = 2
    tag: str = ""  # a letter after the number, which the table's note explains
    scientific: bool = False

    def __str__(self) -> str:
        notation = "e" if self.scientific else "f"
        digits = f"{self.value:z.{self.decimals}{notation}}"
        if self.tag:
            return f"{digits} {self.tag}"
        return digits


Cell = Number | str


def number_cell(value: float | None, decimals: int = 2, tag: str = "") -> Cell:
    """Return a cell that shows the value with fixed decimals, or an empty cell for None or NaN."""
    if value is None or math.isnan(value):
        return ""
    return Number(float(value), decimals, tag)


def scientific_cell(value: float) -> Cell:
    """Return a cell in scientific notation, for a probability or another value that spans many powers of ten."""
    if not value:
        return Number(0, decimals=0)
    return Number(float(value), decimals=2, scientific=True)


class Row(NamedTuple):
    """A row of a table. If it has fewer cells than the table has columns, its last cell spans the rest."""

    cells: list[Cell]
    marked: bool = False  # tinted, as a slice that liquefies is


class Column(NamedTuple):
    """The header of a table's column, and whether the column holds any number."""

    header: str
    is_numeric: bool


class PageCell(NamedTuple):
    """A cell as a page shows it."""

    text: str
    is_numeric: bool
    span: int  # its width in columns


class PageRow(NamedTuple):
    """A row as a page shows it."""

    marked: bool
    cells: list[PageCell]


@dataclass
class DataTable:
    """A table with one row of headers, and an optional note under it."""

    title: str
    headers: list[str]
    rows: list[Row]
    note: str = ""
    kind = "grid"

    def spanned(self) -> list[PageRow]:
        """Return the rows for a page, with each cell formatted and its column span worked out."""
        page_rows = []
        for row in self.rows:
            cells = []
            for index, cell in enumerate(row.cells):
                is_last = index == len(row.cells) - 1
                span = len(self.headers) - index if is_last else 1
                cells.append(PageCell(text=str(cell), is_numeric=isinstance(cell, Number), span=span))
            page_rows.append(PageRow(row.marked, cells))
        return page_rows

    def numeric(self) -> list[Column]:
        """Return each column's header, and whether the column holds any number."""
        columns = []
        for index, header in enumerate(self.headers):
            cells = (row.cells[index] for row in self.rows if index < len(row.cells))
            is_numeric = any(isinstance(cell, Number) for cell in cells)
            columns.append(Column(header, is_numeric))
        return columns


@dataclass
class Facts:
    """A list of (label, value) pairs."""

    pairs: list[tuple[str, str]]
    title: str = ""
    kind = "facts"


@dataclass
class Remarks:
    """A bulleted list of sentences. Without any line it is left out, and so is its title."""

    title: str
    lines: list[str]
    warning: bool = False  # shown in the warning colour
    is_general: bool = False  # the same in every report of its kind, so that a bundle needs it only once
    kind = "remarks"


@dataclass
class Callout:
    """A statement in a box, which the reader must not miss. Its details follow it in smaller type."""

    statement: str
    details: list[str] = field(default_factory=list)
    warning: bool = False  # shown in the warning colour
    title = ""
    kind = "callout"


@dataclass
class Figure:
    """A drawing, with an optional note under it."""

    scene: Scene
    title: str = ""
    note: str = ""
    kind = "figure"


Block = DataTable | Facts | Remarks | Callout | Figure


class SignOff(NamedTuple):
    """The labels of the empty boxes in which those who answer for a report write their name, date and seal."""

    roles: list[str]  # each gets one box
    name: str
    date: str
    seal: str


@dataclass
class Report:
    """A titled sequence of blocks. It begins a new page in a PDF, and is one worksheet in a workbook."""

    title: str
    subject: str  # what it is about, such as the name of a borehole
    blocks: list[Block] = field(default_factory=list)
    sign_off: SignOff | None = None  # stands beside the heading
    footer: str = ""  # stands at the foot of each page of a PDF, and at the end of a worksheet
