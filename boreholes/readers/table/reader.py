"""The reader of our table: which rows belong to which borehole."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from boreholes.readers.table import cells, layout
from boreholes.readers.table.columns import DEPTH_COLUMNS, RESULT_COLUMNS, Column
from boreholes.readers.table.layout import Line
from boreholes.readers.table.log_builder import Entry, Site, assemble, site_of
from boreholes.readers.table.sheets import Sheet, sheets
from ekijoka.numbers import plain
from ekijoka.positions import Datum, Position
from ekijoka.problems import Refusal, Report, Severity
from ekijoka.text import excerpt

EXAMPLE_NAME, GUIDE_SHEET = "記入例-", "説明"  # of the template
_SUMMARY_ROW = re.compile("[合小総]?計|平均値?|(?:sub|grand )?total|sum|average|mean")
_POSITION = (Column.LAT, Column.LON, Column.X, Column.Y, Column.ZONE, Column.DATUM)
_MEASURED = (Column.BOTTOM, *DEPTH_COLUMNS, *RESULT_COLUMNS)


class NotOurTable(Refusal):
    def __init__(self) -> None:
        super().__init__(
            "見出し行が見つかりません。孔名、緯度、経度、土質名、深度、N値などの列名が必要です。",
            "No header row was found. It needs column names such as name, lat, lon, soil, depth_m and n.",
        )


class _Borehole:
    def __init__(self, name: str, site: Site | None, refusal: Refusal | None = None) -> None:
        self.name = name
        self.site = site
        self.refusal = refusal
        self.lines: list[Line] = []


def read(source: str, content: bytes, report: Report, unplaced_at: Position | None = None) -> list[Entry]:
    """One bad cell refuses its borehole, and the others go in."""
    grouping = _Grouping(PurePosixPath(source).stem, report)
    without_header = []
    found_header = False
    for sheet in sheets(content):
        try:
            lines = layout.lines(sheet, report, needs_position=unplaced_at is None)
            if lines is None:
                without_header.append(sheet)
                continue
            found_header = True
            if sheet.hidden:
                report.warn("非表示のシートは読みません。", "A hidden sheet is not read.", layout.sheet_place(sheet))
            else:
                grouping.add_sheet(lines)
        except Refusal as refusal:
            found_header = True
            report.refuse(refusal.at(layout.sheet_place(sheet)))
    if not found_header:
        raise NotOurTable
    _warn_of_unread(without_header, report)
    refused = any(problem.severity is Severity.ERROR for problem in report.problems)
    if not grouping.boreholes and not refused:
        raise Refusal("見出しの下にデータの行がありません。", "There is no row of data under the header.")
    for borehole in grouping.boreholes if unplaced_at else ():
        borehole.site = borehole.site or (unplaced_at and Site(unplaced_at, Datum.WORLD))
    # The template's example goes in only where it is all there is.
    own = [borehole for borehole in grouping.boreholes if not borehole.name.startswith(EXAMPLE_NAME)]
    if own or refused:
        return list(_entries(own, report))
    report.warn(
        "ひな形の記入例（架空のデータ）だけが入っています。試しに取り込んだのなら、後で取り消してください。",
        "This holds only the template's invented example. If it was a trial, withdraw it afterwards.",
    )
    return list(_entries(grouping.boreholes, report))


def _warn_of_unread(unread: list[Sheet], report: Report) -> None:
    for sheet in unread:
        if sheet.name != GUIDE_SHEET:
            report.warn(
                "見出し行がないシートは読みません。",
                "A sheet without a header row is not read.",
                layout.sheet_place(sheet),
            )


def _entries(boreholes: list[_Borehole], report: Report) -> Iterator[Entry]:
    for borehole in boreholes:
        try:
            if borehole.refusal or borehole.site is None:
                raise borehole.refusal or _no_position(borehole.lines[0])
            yield assemble(borehole.name, borehole.site, borehole.lines, Report(report.source))
        except Refusal as refusal:
            name = excerpt(borehole.name)
            ja, en = refusal.message.ja, refusal.message.en
            report.refuse(
                Refusal(f"{ja}「{name}」は取り込みません。", f'{en} Borehole "{name}" is left out.', refusal.place)
            )


def _no_position(line: Line) -> Refusal:
    column = Column.LAT if Column.LAT in line.layout.headings else Column.X
    return Refusal("位置が空欄です。", "The position is blank.", line.place(column))


class _Grouping:
    """A borehole is a name at a position: B-1 of two surveys is two boreholes.

    A blank name or position continues the row above, but never from one borehole into the next.
    """

    def __init__(self, file_name: str, report: Report) -> None:
        self.file_name = file_name
        self.report = report
        self.boreholes: list[_Borehole] = []
        self._by_name: dict[str, list[_Borehole]] = {}

    def add_sheet(self, lines: list[Line]) -> None:
        current: _Borehole | None = None
        position: dict[Column, str] = {}
        for line in lines:
            if self._is_aside(line):
                continue
            name = line.text(Column.NAME) or (current.name if current else self._unnamed(line))
            typed = {column: text for column in _POSITION if (text := line.text(column))}
            same_name = current is not None and plain(current.name) == plain(name)
            if current is None or not same_name or not typed.items() <= position.items():
                # A zone or datum typed once holds for the rows below it.
                kept = position if same_name else {c: position[c] for c in _POSITION[4:] if c in position}
                position = kept | typed
                current = self._borehole(name, line._replace(texts=line.texts | position))
            current.lines.append(line)
            current.refusal = current.refusal or line.defect

    def _unnamed(self, line: Line) -> str:
        return line.layout.sheet.name or self.file_name

    def _is_aside(self, line: Line) -> bool:
        """Totals, or a note: words alone in a row, with nothing about the ground."""
        if _SUMMARY_ROW.fullmatch(plain(line.text(Column.NAME)).lower()):
            self.report.warn("集計の行は読みません。", "A row of totals is not read.", line.place())
            return True
        own = line.layout.positions.keys() - {Column.REMARK}
        filled = [column for column, text in line.texts.items() if text and column in own]
        if len(filled) > 1 or line.defect or filled[0] in _MEASURED:
            return False
        words = line.text(filled[0])
        if filled[0] is not Column.NAME and any(char.isdigit() for char in words[:3]):
            return False
        if filled[0] is Column.NAME and len(words) <= 20 and any(char.isdigit() for char in words):
            return False  # B-2 alone in its row may head the rows below it
        self.report.warn(
            f"「{excerpt(words)}」だけの行は、注記とみなして読みません。",
            f'The row with only "{excerpt(words)}" is taken for a note, and is not read.',
            line.place(),
        )
        return True

    def _borehole(self, name: str, line: Line) -> _Borehole:
        namesakes = self._by_name.setdefault(plain(name), [])
        try:
            name, site, refusal = cells.label(name), site_of(line), None
        except Refusal as unreadable:
            site, refusal = None, unreadable
        for other in reversed(namesakes):
            if site is None or other.site in (None, site):
                other.site, other.refusal = other.site or site, other.refusal or refusal
                return other
        if namesakes:
            self.report.warn(
                f"「{excerpt(name)}」の位置が上の行と違うため、別のボーリングとして読みます。",
                f'"{excerpt(name)}" has another position than above, and is read as another borehole.',
                line.place(Column.LAT if Column.LAT in line.layout.headings else Column.X),
            )
        borehole = _Borehole(name, site, refusal)
        namesakes.append(borehole)
        self.boreholes.append(borehole)
        return borehole
