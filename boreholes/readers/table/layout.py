"""Record where each column stands under one header, and in which unit."""

import re

from openpyxl.utils import get_column_letter

from boreholes.readers.table.columns import DEPTH_COLUMNS, RESULT_COLUMNS, Column, Heading
from boreholes.readers.table.headings import is_ignored_column, parse_heading
from boreholes.readers.table.rows import Row, Sheet, row_place
from boreholes.readers.table.title_block import Title
from boreholes.readers.table.units import unit_scale
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import Text, excerpt, join_texts

# Tables often have two of these, such as 孔名 and 調査地点. The one with the more usual name is read.
_MAY_COME_TWICE = (Column.NAME, Column.ELEVATION, Column.SOIL, Column.ORIGIN, Column.QT, Column.REMARK)
# A table needs soil names, unless it gives the fines content or is of a sounding.
_SOIL_OR_SUBSTITUTES = (Column.SOIL, Column.FC, Column.WSW, Column.QT, Column.CONVERTED_N)
_MINUTES_HEADING = re.compile("[^度]*度?[(（]?分[)）]?")
_SECONDS_HEADING = re.compile("[^度]*度?[(（]?秒[)）]?")


class Layout:
    """The columns under one header. A title above the header stands in for a column that it lacks.

    Making one warns of the columns that are not read, and refuses an unknown unit or a column that comes twice.
    """

    def __init__(self, sheet: Sheet, header: Row, titles: dict[Column, Title], report: ProblemReport) -> None:
        self.sheet = sheet
        self.header = header
        self._report = report

        self.indices: dict[Column, int] = {}  # of the header's own columns
        self.headings: dict[Column, Heading] = {}  # of those, and of the titles
        self.split_angles: set[Column] = set()  # those whose degrees, minutes and seconds have a cell each
        self._unnamed_indices = {index for index, words in enumerate(header.cells) if not words}
        self._read_header()

        self.titles = {column: title for column, title in titles.items() if column not in self.indices}
        for column, title in self.titles.items():
            self.headings[column] = title.heading

        self.scales = {column: self._read_scale(column) for column in self.headings}  # the factors to our units

    # Reading the header

    def _read_header(self) -> None:
        minute_and_second_indices: set[int] = set()
        for index, words in enumerate(self.header.cells):
            if not words or index in minute_and_second_indices:
                continue
            heading = parse_heading(words)
            if heading is None:
                if not is_ignored_column(words):
                    self._warn_unread(index, Text("知らない見出しの", "is not known"))
                continue
            self._add_column(heading, index)
            if heading.column in (Column.LAT, Column.LON) and self._minutes_and_seconds_follow(index):
                self.split_angles.add(heading.column)
                minute_and_second_indices |= {index + 1, index + 2}
        self._unnamed_indices -= minute_and_second_indices

    def _minutes_and_seconds_follow(self, index: int) -> bool:
        """Return whether the two cells after a heading are blank, or are headed as minutes and seconds."""
        following = self.header.cells[index + 1 : index + 3]
        if len(following) < 2:
            return False
        minutes, seconds = following
        if minutes and not _MINUTES_HEADING.fullmatch(minutes):
            return False
        return not seconds or bool(_SECONDS_HEADING.fullmatch(seconds))

    def _add_column(self, heading: Heading, index: int) -> None:
        column = heading.column
        if column in self.headings and not self._replaces_earlier(heading, index):
            return
        self.indices[column] = index
        self.headings[column] = heading

    def _replaces_earlier(self, heading: Heading, index: int) -> bool:
        """Choose between two headings of one column, and return whether the later one is to be read."""
        column = heading.column
        earlier = self.headings[column]
        is_more_usual = heading.name_rank < earlier.name_rank
        if column is Column.REMARK:
            return is_more_usual  # a second column of remarks is not worth a warning
        if column not in _MAY_COME_TWICE or heading.name_rank == earlier.name_rank:
            first = excerpt(earlier.words)
            second = excerpt(heading.words)
            raise InputError(
                f"「{first}」と「{second}」は同じ項目の列です。どちらか1つにしてください。",
                f'The columns "{first}" and "{second}" mean the same. Keep one of them.',
                self.cell_place(self.header.number, index),
            )
        unread_index = self.indices[column] if is_more_usual else index
        self._warn_unread(unread_index, Text("別の列と同じ項目の", "means the same as another"))
        return is_more_usual

    def _warn_unread(self, index: int, reason: Text) -> None:
        words = excerpt(self.header.cells[index])
        self._report.warn(
            f"列「{words}」は{reason.ja}ため、読みません。",
            f'The column "{words}" {reason.en}, and is not read.',
            self.cell_place(self.header.number, index),
        )

    def _read_scale(self, column: Column) -> float:
        try:
            return unit_scale(self.headings[column])
        except InputError as refusal:
            raise refusal.with_place(self.place(self.header.number, column)) from refusal

    # Checks

    def check_needed_columns(self, needs_position: bool) -> None:
        """Refuse a layout that lacks a position, a soil, a depth or a test result."""
        missing = []
        if needs_position and not self._has_position():
            missing.append(Text("緯度と経度（または X・Y・系）", "lat and lon (or x, y and zone)"))
        if not self._has_any(_SOIL_OR_SUBSTITUTES):
            missing.append(Text("土質名", "soil"))
        if not self._has_any(DEPTH_COLUMNS):
            missing.append(Text("深度", "depth_m"))
        if not self._has_any(RESULT_COLUMNS):
            missing.append(Text("N値", "n"))
        if missing:
            names = join_texts(missing)
            raise InputError(
                f"必要な列がありません: {names.ja}。",
                f"A needed column is missing: {names.en}.",
                self.place(self.header.number),
            )

    def _has_any(self, columns: tuple[Column, ...]) -> bool:
        return any(column in self.headings for column in columns)

    def _has_position(self) -> bool:
        if Column.LAT in self.headings and Column.LON in self.headings:
            return True
        has_zone = Column.ZONE in self.headings or any(heading.zone for heading in self.headings.values())
        return Column.X in self.headings and Column.Y in self.headings and has_zone

    def warn_of_unnamed_columns(self, row: Row) -> None:
        """Warn of a value in a column without a heading, once for each such column."""
        for index in list(self._unnamed_indices):
            # Left of the first heading stand row numbers. Anywhere else, the text may be part of a value.
            if row.cell(index) and index > min(self.indices.values()):
                self._unnamed_indices.remove(index)
                self._report.warn(
                    "見出しのない列は読みません。",
                    "A column without a header is not read.",
                    self.cell_place(row.number, index),
                )

    # Places, for messages

    def place(self, row_number: int, column: Column | None = None) -> Text:
        """Return the place of a column's value for a row: its cell or its title, or else the row alone."""
        if column in self.titles:
            title = self.titles[column]
            return self.cell_place(title.row_number, title.column_index, title.heading.words)
        if column in self.indices:
            return self.cell_place(row_number, self.indices[column])
        return join_texts([self.sheet.place, row_place(row_number)])

    def cell_place(self, row_number: int, index: int, label: str = "") -> Text:
        """Return the sheet, row and column of a cell, with `label` or else the header's words for the column."""
        letter = get_column_letter(index + 1)
        words = excerpt(label or self.header.cell(index))
        if words:
            column_place = Text(f"{letter}列「{words}」", f"column {letter} ({words})")
        else:
            column_place = Text(f"{letter}列", f"column {letter}")
        return join_texts([self.sheet.place, row_place(row_number), column_place])
