"""Finding the header of a sheet, and turning the rows under it into lines of named cells."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from openpyxl.utils import get_column_letter

from ..numbers import number_or_none
from ..problems import Refusal, Report
from ..text import NO_TEXT, Text, excerpt, joined
from . import cells
from .columns import DEPTH_COLUMNS, RESULT_COLUMNS, Column, Heading, heading, is_bystander, unit_alone
from .sheets import HEADER_SEARCH_ROWS, MAX_COLUMNS, Row, Sheet

Value = TypeVar("Value")
_HEADINGS_IN_A_HEADER = 3


class Layout:
    """Where each column stands under one header."""

    def __init__(self, sheet: Sheet, header: Row, report: Report) -> None:
        self.sheet = sheet
        self.header = header
        self.positions: dict[Column, int] = {}
        self.headings: dict[Column, Heading] = {}
        self.scales: dict[Column, float] = {}
        for position, words in enumerate(header.cells):
            if found := heading(words):
                self._add(found, position)
            elif words and not is_bystander(words):
                report.warn(
                    f"列「{excerpt(words)}」は知らない見出しのため、読みません。",
                    f'The column "{excerpt(words)}" is not known, and is not read.',
                    self.place(header.number, position),
                )
        self._require_columns()

    def _add(self, found: Heading, position: int) -> None:
        if found.column in self.positions:
            if found.column is Column.REMARK:
                return
            first, second = excerpt(self.headings[found.column].words), excerpt(found.words)
            raise Refusal(
                f"「{first}」と「{second}」は同じ項目の列です。どちらか1つにしてください。",
                f'The columns "{first}" and "{second}" mean the same. Keep one of them.',
                self.place(self.header.number, position),
            )
        try:
            self.scales[found.column] = found.scale()
        except Refusal as refusal:
            raise refusal.at(self.place(self.header.number, position)) from refusal
        self.positions[found.column] = position
        self.headings[found.column] = found

    def _require_columns(self) -> None:
        present = self.positions.keys()
        needs = [
            ({Column.LAT, Column.LON} <= present or {Column.X, Column.Y, Column.ZONE} <= present,
             Text("緯度と経度（または X・Y・系）", "lat and lon (or x, y and zone)")),
            (bool({Column.SOIL, Column.FC, Column.WSW, Column.QT} & present), Text("土質名", "soil")),
            (bool(present & DEPTH_COLUMNS), Text("深度", "depth_m")),
            (bool(present & RESULT_COLUMNS), Text("N値", "n")),
        ]  # fmt: skip
        if missing := joined(name for met, name in needs if not met):
            raise Refusal(
                f"必要な列がありません: {missing.ja}。",
                f"A needed column is missing: {missing.en}.",
                self.place(self.header.number),
            )

    def place(self, row: int, position: int | None = None) -> Text:
        parts = [sheet_place(self.sheet), Text(f"{row}行目", f"row {row}")]
        if position is not None:
            letter = get_column_letter(position + 1)
            words = excerpt(self.header.cells[position]) if position < len(self.header.cells) else ""
            parts.append(
                Text(f"{letter}列「{words}」", f"column {letter} ({words})")
                if words
                else Text(f"{letter}列", f"column {letter}")
            )
        return joined(parts)


class Line(NamedTuple):
    """A row of data. Ditto marks have been replaced by what they stand for."""

    layout: Layout
    number: int
    texts: dict[Column, str]
    defect: Refusal | None = None  # of the row as a whole

    def text(self, column: Column) -> str:
        return self.texts.get(column, "")

    def place(self, column: Column | None = None) -> Text:
        return self.layout.place(self.number, self.layout.positions.get(column) if column else None)

    def read(self, column: Column, parse: Callable[[str], Value]) -> Value | None:
        if not self.text(column):
            return None
        try:
            return parse(self.texts[column])
        except Refusal as refusal:
            raise refusal.at(self.place(column)) from refusal

    def measure(self, column: Column, unit: str = "") -> float | None:
        return self.read(column, lambda text: cells.measure(text, self.layout.scales[column], unit))

    def length(self, column: Column, parse: Callable[[str, Heading, float], float | None]) -> float | None:
        layout = self.layout
        return self.read(column, lambda text: parse(text, layout.headings[column], layout.scales[column]))


def sheet_place(sheet: Sheet) -> Text:
    return Text(f"シート「{sheet.name}」", f'sheet "{sheet.name}"') if sheet.name else NO_TEXT


def lines(sheet: Sheet, report: Report) -> Iterator[Line] | None:
    """None where the sheet has no header of ours. Titles above the header are passed over."""
    above = None
    for _, row in zip(range(HEADER_SEARCH_ROWS), sheet.rows, strict=False):
        if _is_header(row):
            return _lines_under(_upper_tier(above, row), sheet, report)
        above = row
    return None


def _is_header(row: Row) -> bool:
    if any(cell[:1].isdigit() and number_or_none(cell) is not None for cell in row.cells):
        return False
    found = {found.column for words in row.cells[:MAX_COLUMNS] if words and (found := heading(words))}
    return len(found) >= _HEADINGS_IN_A_HEADER


def _upper_tier(above: Row | None, header: Row) -> Row:
    """Headings that stand one row up, over a blank: a header of two tiers."""
    if above is None or above.number != header.number - 1:
        return header
    upper = [words if heading(words) else "" for words in above.cells]
    known = {found.column for words in header.cells if (found := heading(words))}
    upper = [words if (found := heading(words)) and found.column not in known else "" for words in upper]
    return Row(header.number, [low or up for up, low in _paired(upper, header.cells)])


def _lower_tier(header: Row, row: Row) -> Row | None:
    """The header joined with the row under it, where that holds units or more headings."""
    joined_cells = []
    for up, low in _paired(header.cells, row.cells):
        unit = unit_alone(low)
        if not low or low == up:
            joined_cells.append(up)
        elif (found := heading(low)) and not (found.column is Column.X and up):
            upper = heading(up)
            joined_cells.append(up if upper and upper.column is found.column and not found.note else low)
        elif unit is not None:
            joined_cells.append(f"{up}({unit})")
        elif number_or_none(low) is None and heading(up) is None:
            joined_cells.append(low)
        else:
            return None
    return Row(header.number, joined_cells)


def _paired(upper: list[str], lower: list[str]) -> Iterator[tuple[str, str]]:
    width = max(len(upper), len(lower))
    return zip(upper + [""] * (width - len(upper)), lower + [""] * (width - len(lower)), strict=True)


def _lines_under(header: Row, sheet: Sheet, report: Report) -> Iterator[Line]:
    layout: Layout | None = None
    above: dict[Column, str] = {}
    narrowest = MAX_COLUMNS
    row = next(sheet.rows, None)
    while row is not None:
        following = next(sheet.rows, None)
        if layout is None and (tiers := _lower_tier(header, row)):
            header = tiers
        elif _is_header(row):  # tables pasted one under another, or a header on every printed page
            header, layout, above = row, None, {}
        else:
            layout = layout or Layout(sheet, header, report)
            cut_off = (
                following is None
                and sheet.unterminated
                and len(row.cells) < min(narrowest, len(header.cells))
                and sum(map(bool, row.cells)) > 1
            )
            line = _line(layout, row, above, cut_off)
            narrowest = min(narrowest, len(row.cells))
            above = above | {column: text for column, text in line.texts.items() if text}
            if any(text for column, text in line.texts.items() if column is not Column.REMARK):
                yield line
        row = following
    if layout is None:
        Layout(sheet, header, report)  # says what is wrong with a header that has no rows


def _line(layout: Layout, row: Row, above: dict[Column, str], cut_off: bool) -> Line:
    texts = {column: row.cells[at] for column, at in layout.positions.items() if at < len(row.cells)}
    defect = None
    for column, text in texts.items():
        if text and cells.is_ditto(text):
            texts[column] = above.get(column, text)
    width = len(layout.header.cells)
    # In a text file, a cell too many means that an unquoted delimiter has shifted the others.
    if layout.sheet.delimiter and any(row.cells[width:]):
        defect = Refusal(
            f"見出し（{width}列）より列が多く、値がずれているおそれがあります。",
            f"The row has more cells than the header's {width}, so its values may be shifted.",
            layout.place(row.number, width),
        )
    elif cut_off:
        defect = Refusal(
            "ファイルが行の途中で切れています。",
            "The file is cut off in the middle of this row.",
            layout.place(row.number),
        )
    return Line(layout, row.number, texts, defect)
