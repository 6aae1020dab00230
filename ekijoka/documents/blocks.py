"""What a report is made of. Its words are already in the reader's language."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ekijoka.figures.scene import Scene

LIQUEFIED_TINT = "#ffe0d2"


class Number(NamedTuple):
    """A workbook keeps it whole, and only shows it rounded."""

    value: float
    decimals: int = 2
    tag: str = ""  # a letter that the table's note explains
    scientific: bool = False

    def __str__(self) -> str:
        return f"{self.value:.{self.decimals}{'e' if self.scientific else 'f'}}{f' {self.tag}' * bool(self.tag)}"


Cell = Number | str


def number(value: float | None, decimals: int = 2, tag: str = "") -> Cell:
    return "" if value is None or value != value else Number(float(value), decimals, tag)


def chance(value: float) -> Cell:
    """A probability, or anything else that spans many powers of ten."""
    return Number(float(value), 2, scientific=True) if value else Number(0, 0)


class Row(NamedTuple):
    cells: list[Cell]  # where they are fewer than the columns, the last fills the rest
    marked: bool = False


@dataclass
class Grid:
    title: str
    heads: list[str]
    rows: list[Row]
    note: str = ""
    kind = "grid"

    def spanned(self) -> list[tuple[bool, list[tuple[str, bool, int]]]]:
        """For a page: each row's mark, and each cell's words, whether it is a number, and its width in columns."""
        return [
            (
                row.marked,
                [
                    (str(cell), isinstance(cell, Number), len(self.heads) - at if at == len(row.cells) - 1 else 1)
                    for at, cell in enumerate(row.cells)
                ],
            )
            for row in self.rows
        ]

    def numeric(self) -> list[tuple[str, bool]]:
        """Each head, and whether its column holds numbers."""
        return [
            (head, any(isinstance(row.cells[at], Number) for row in self.rows if at < len(row.cells)))
            for at, head in enumerate(self.heads)
        ]


@dataclass
class Facts:
    pairs: list[tuple[str, str]]
    title: str = ""
    kind = "facts"


@dataclass
class Remarks:
    title: str
    lines: list[str]
    warning: bool = False
    kind = "remarks"


@dataclass
class Figure:
    scene: Scene
    title: str = ""
    note: str = ""
    kind = "figure"


Block = Grid | Facts | Remarks | Figure


@dataclass
class Report:
    title: str
    subject: str
    blocks: list[Block] = field(default_factory=list)
