"""Finding the headers of a sheet, and turning the rows under them into lines of named cells."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from openpyxl.utils import get_column_letter

from boreholes.readers.table import cells, multirow_headers, title_block
from boreholes.readers.table.columns import DEPTH_COLUMNS, RESULT_COLUMNS, Column, Heading, heading, is_bystander
from boreholes.readers.table.sheets import HEADER_SEARCH_ROWS, MAX_COLUMNS, Row, Sheet
from boreholes.readers.table.title_block import Stated
from ekijoka.problems import Refusal, Report
from ekijoka.text import NO_TEXT, Text, excerpt, joined

Value = TypeVar("Value")
# Tables often have two of these, such as 孔名 and 調査地点. The one with the more usual name is read.
_MAY_COME_TWICE = (Column.NAME, Column.ELEVATION, Column.SOIL, Column.ORIGIN, Column.QT, Column.REMARK)


class Layout:
    """Where each column stands under one header. What is `stated` above it serves for a missing column."""

    def __init__(self, sheet: Sheet, header: Row, stated: dict[Column, Stated], report: Report) -> None:
        self.sheet = sheet
        self.header = header
        self.report = report
        self.positions: dict[Column, int] = {}
        self.headings: dict[Column, Heading] = {}
        self.in_three: set[Column] = set()  # degrees, minutes and seconds, a cell each
        self.unnamed = {position for position, words in enumerate(header.cells) if not words}
        taken: set[int] = set()
        for position, words in enumerate(header.cells):
            if position in taken or not words:
                continue
            if found := heading(words):
                self._add(found, position)
                if found.column in (Column.LAT, Column.LON) and self._minutes_and_seconds_follow(position):
                    self.in_three.add(found.column)
                    taken |= {position + 1, position + 2}
            elif not is_bystander(words):
                self._warn_unread(position, "知らない見出しの", "is not known")
        self.unnamed -= taken
        self.stated = {column: each for column, each in stated.items() if column not in self.positions}
        self.headings |= {column: each.heading for column, each in self.stated.items()}
        self.scales = {column: self._scale(column) for column in self.headings}

    def _minutes_and_seconds_follow(self, position: int) -> bool:
        following = self.header.cells[position + 1 : position + 3]
        units = ("[^度]*度?[(（]?分[)）]?", "[^度]*度?[(（]?秒[)）]?")
        return len(following) == 2 and all(not w or re.fullmatch(u, w) for w, u in zip(following, units, strict=True))

    def _add(self, found: Heading, position: int) -> None:
        column, unread = found.column, None
        if rival := self.headings.get(column):
            if column not in _MAY_COME_TWICE or (rival.usualness == found.usualness and column is not Column.REMARK):
                first, second = excerpt(rival.words), excerpt(found.words)
                raise Refusal(
                    f"「{first}」と「{second}」は同じ項目の列です。どちらか1つにしてください。",
                    f'The columns "{first}" and "{second}" mean the same. Keep one of them.',
                    self.place(self.header.number, position),
                )
            unread = position if rival.usualness >= found.usualness else self.positions[column]
            if column is not Column.REMARK:
                self._warn_unread(unread, "別の列と同じ項目の", "means the same as another")
        if unread != position:
            self.positions[column], self.headings[column] = position, found

    def _warn_unread(self, position: int, why_ja: str, why_en: str) -> None:
        words = excerpt(self.header.cells[position])
        self.report.warn(
            f"列「{words}」は{why_ja}ため、読みません。",
            f'The column "{words}" {why_en}, and is not read.',
            self.place(self.header.number, position),
        )

    def _scale(self, column: Column) -> float:
        try:
            return self.headings[column].scale()
        except Refusal as refusal:
            raise refusal.at(self.place_of(self.header.number, column)) from refusal

    def checked(self, needs_position: bool) -> "Layout":
        present = self.headings.keys()
        zoned = Column.ZONE in present or any(each.zone for each in self.headings.values())
        soilless = {Column.FC, Column.WSW, Column.QT, Column.CONVERTED_N}
        needs = [
            (not needs_position or {Column.LAT, Column.LON} <= present or ({Column.X, Column.Y} <= present and zoned),
             Text("緯度と経度（または X・Y・系）", "lat and lon (or x, y and zone)")),
            (bool({Column.SOIL, *soilless} & present), Text("土質名", "soil")),
            (bool(present & DEPTH_COLUMNS), Text("深度", "depth_m")),
            (bool(present & RESULT_COLUMNS), Text("N値", "n")),
        ]  # fmt: skip
        if missing := joined(name for met, name in needs if not met):
            raise Refusal(
                f"必要な列がありません: {missing.ja}。",
                f"A needed column is missing: {missing.en}.",
                self.place(self.header.number),
            )
        return self

    def place_of(self, row: int, column: Column | None) -> Text:
        if column and (stated := self.stated.get(column)):
            return self.place(stated.row, stated.position, stated.heading.words)
        return self.place(row, self.positions.get(column) if column else None)

    def place(self, row: int, position: int | None = None, words: str = "") -> Text:
        parts = [sheet_place(self.sheet), Text(f"{row}行目", f"row {row}")]
        if position is not None:
            letter = get_column_letter(position + 1)
            words = excerpt(words or "".join(self.header.cells[position : position + 1]))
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
        return self.layout.place_of(self.number, column)

    def read(self, column: Column, parse: Callable[[str], Value]) -> Value | None:
        if not self.text(column):
            return None
        try:
            return parse(self.texts[column])
        except Refusal as refusal:
            raise refusal.at(self.place(column)) from refusal

    def read_if_possible(self, column: Column, parse: Callable[[str], Value], report: Report) -> Value | None:
        """For a value whose absence errs on the cautious side."""
        try:
            return self.read(column, parse)
        except Refusal as refusal:
            message = refusal.message
            if all(not problem.message.en.startswith(message.en) for problem in report.problems):
                report.warn(f"{message.ja}空欄として扱います。", f"{message.en} It counts as blank.", refusal.place)
            return None

    def measure(self, column: Column, unit: str = "") -> float | None:
        return self.read(column, lambda text: cells.measure(text, self.layout.scales[column], unit))

    def length(self, column: Column, parse: Callable[[str, Heading, float], Value]) -> Value | None:
        layout = self.layout
        return self.read(column, lambda text: parse(text, layout.headings[column], layout.scales[column]))


def sheet_place(sheet: Sheet) -> Text:
    return Text(f"シート「{sheet.name}」", f'sheet "{sheet.name}"') if sheet.name else NO_TEXT


def lines(sheet: Sheet, report: Report, needs_position: bool = True) -> list[Line] | None:
    """None where the sheet has no header of ours.

    Headers may come again: on every printed page, or over each borehole with its own titles.
    """
    found: list[Line] = []
    header: Row | None = None
    layout: Layout | None = None
    stated: dict[Column, Stated] = {}
    above: dict[Column, str] = {}
    narrowest, last_data = MAX_COLUMNS, 0
    skipped: Row | None = None
    for count, (previous, row, following) in enumerate(_with_neighbours(sheet.rows)):
        if header is None and count >= HEADER_SEARCH_ROWS:
            return None
        if row is skipped:
            continue
        titled = title_block.labelled_values(row)
        if not titled and multirow_headers.is_header(row):
            lower = following if following and multirow_headers.continues(row, following) else None
            whole = multirow_headers.as_one(previous if previous and previous.number != last_data else None, row, lower)
            under = title_block.under_labels(whole, following) if following and not lower else None
            if under is None:
                header, layout, above, skipped = whole, None, {}, lower
                continue
            titled, skipped = under, following
        if titled or header is None:
            if titled and layout:  # the next borehole begins
                stated, layout = {column: each for column, each in stated.items() if column is Column.DATUM}, None
            stated = stated | {each.heading.column: each for each in titled or title_block.datum_in(row)}
            last_data = (skipped or row).number if titled else last_data
            continue
        layout = layout or Layout(sheet, header, stated, report).checked(needs_position)
        short = len(row.cells) < min(narrowest, len(header.cells)) and sum(map(bool, row.cells)) > 1
        line = _line(layout, row, above, cut_off=following is None and sheet.unterminated and short)
        narrowest, last_data = min(narrowest, len(row.cells)), row.number
        above |= {column: text for column, text in line.texts.items() if text}
        if any(text for column, text in line.texts.items() if column is not Column.REMARK):
            found.append(
                line._replace(texts={column: each.text for column, each in layout.stated.items()} | line.texts)
            )
    if header is None and not stated.keys() >= {Column.LAT, Column.LON}:
        return None
    if not found:
        # Says what is wrong with a header that has no rows.
        Layout(sheet, header or Row(1, []), stated, report).checked(needs_position)
    return found


def _with_neighbours(rows: Iterator[Row]) -> Iterator[tuple[Row | None, Row, Row | None]]:
    previous, row = None, next(rows, None)
    while row is not None:
        following = next(rows, None)
        yield previous, row, following
        previous, row = row, following


def _line(layout: Layout, row: Row, above: dict[Column, str], cut_off: bool) -> Line:
    texts = {column: row.cells[at] for column, at in layout.positions.items() if at < len(row.cells)}
    for column, text in texts.items():
        if text and cells.is_ditto(text):
            texts[column] = above.get(column, text)
        elif column in layout.in_three:
            at = layout.positions[column]
            texts[column] = " ".join(row.cells[at : at + 3]).strip()
    width = len(layout.header.cells)
    defect = None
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
    # Left of the first heading stand row numbers. Anywhere else it may be part of a value.
    for position in [at for at in layout.unnamed if min(layout.positions.values()) < at < len(row.cells)]:
        if row.cells[position]:
            layout.unnamed.remove(position)
            layout.report.warn(
                "見出しのない列は読みません。",
                "A column without a header is not read.",
                layout.place(row.number, position),
            )
    return Line(layout, row.number, texts, defect)
