"""Record where each column stands under one header, and in which unit."""

import re

from boreholes.readers.table.column_choice import choose_sources
from boreholes.readers.table.columns import (
    DEPTH_COLUMNS,
    PERCENT_ONLY_NAMES,
    RESULT_COLUMNS,
    Column,
    Heading,
    normalise_header,
)
from boreholes.readers.table.headings import is_ignored_column, parse_heading
from boreholes.readers.table.rows import Row, Sheet, row_place
from boreholes.readers.table.statements import Statement, group_by_column
from boreholes.readers.table.units import unit_scale
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import Text, excerpt, join_texts

# A table needs soil names, unless it gives the fines content or is of a sounding.
_SOIL_OR_SUBSTITUTES = (
    Column.SOIL,
    Column.FC,
    Column.SILT,
    Column.WSW,
    Column.QT,
    Column.CONVERTED_N,
    Column.CONE_BLOWS,
)
_MINUTES_HEADING = re.compile("[^度]*度?[(（]?分[)）]?")
_SECONDS_HEADING = re.compile("[^度]*度?[(（]?秒[)）]?")


class Layout:
    """The columns under one header, and the titles above it.

    Making one warns of the columns and titles that are not read, and refuses an unknown unit.
    """

    def __init__(self, sheet: Sheet, header: Row, titles: list[Statement], report: ProblemReport) -> None:
        self.sheet = sheet
        self.header = header
        self._report = report
        self._warnings_given: set[str] = set()

        self.split_angles: set[int] = set()  # the indices of degrees whose minutes and seconds have a cell each
        self._unnamed_indices = {index for index, words in enumerate(header.cells) if not words}
        sources = self._choose_sources(self._read_header() + titles)

        self.columns = [source for source in sources if not source.is_title]  # the header's cells that are read
        # A mention in free text comes after a title that has a label.
        own_titles = sorted((source for source in sources if source.is_title), key=lambda title: title.heading.guessed)
        self.titles = group_by_column(own_titles)
        self.indices: dict[Column, int] = {}  # of the first column for each fact
        self.headings: dict[Column, Heading] = {}  # of that column, or else of the first title
        for source in self.columns:
            self.indices.setdefault(source.column, source.column_index)
        for source in self.columns + own_titles:
            self.headings.setdefault(source.column, source.heading)

        # A top and a bottom are then all that is known of the depth of a row's test.
        self.has_only_spans = Column.TOP in self.indices and not self._has_any(DEPTH_COLUMNS)
        water_names = {source.heading.words for source in sources if source.column is Column.WATER}
        self.has_several_water_names = len(water_names) > 1

    # Reading the header

    def _read_header(self) -> list[Statement]:
        """Return a statement without a text for each cell of the header that names a column."""
        sources = []
        minute_and_second_indices: set[int] = set()
        for index, words in enumerate(self.header.cells):
            if not words or index in minute_and_second_indices:
                continue
            heading = parse_heading(words)
            if heading is None:
                self._warn_unknown(words, index)
                continue
            sources.append(Statement(heading, "", self.header.number, index))
            if heading.column in (Column.LAT, Column.LON) and self._minutes_and_seconds_follow(index):
                self.split_angles.add(index)
                minute_and_second_indices |= {index + 1, index + 2}
        self._unnamed_indices -= minute_and_second_indices
        return sources

    def _minutes_and_seconds_follow(self, index: int) -> bool:
        """Return whether the two cells after a heading are blank, or are headed as minutes and seconds."""
        following = self.header.cells[index + 1 : index + 3]
        if len(following) < 2:
            return False
        minutes, seconds = following
        if minutes and not _MINUTES_HEADING.fullmatch(minutes):
            return False
        return not seconds or bool(_SECONDS_HEADING.fullmatch(seconds))

    def _choose_sources(self, sources: list[Statement]) -> list[Statement]:
        chosen, unread = choose_sources(sources)
        for source, reason in unread:
            self._warn_unread(source.heading.words, reason, self.statement_place(source), source.is_title)
        for source in chosen:
            try:
                unit_scale(source.heading)
            except InputError as refusal:
                raise refusal.with_place(self.statement_place(source)) from refusal
        return chosen

    def _warn_unknown(self, words: str, index: int) -> None:
        if is_ignored_column(words):
            return
        reason = Text("知らない見出しの", "is not known")
        if normalise_header(words) in PERCENT_ONLY_NAMES:
            reason = Text("単位（%）がなく、含有率かどうか分からない", "lacks the unit % that would make it a content")
        self._warn_unread(words, reason, self.cell_place(self.header.number, index))

    def _warn_unread(self, words: str, reason: Text, place: Text, is_title: bool = False) -> None:
        noun = Text("項目", "title") if is_title else Text("列", "column")
        self._report.warn(
            f"{noun.ja}「{excerpt(words)}」は{reason.ja}ため、読みません。",
            f'The {noun.en} "{excerpt(words)}" {reason.en}, and is not read.',
            place,
        )

    def warn_once(self, ja: str, en: str, place: Text) -> None:
        """Warn of something that may recur in every row under this header, at the first row that has it."""
        if en not in self._warnings_given:
            self._warnings_given.add(en)
            self._report.warn(ja, en, place)

    # Checks

    def check_needed_columns(self, needs_position: bool) -> None:
        """Refuse a layout that lacks a position, a soil, a depth or a test result."""
        missing = []
        if needs_position and not self._has_position():
            missing.append(Text("緯度と経度（または X・Y・系）", "lat and lon (or x, y and zone)"))
        if not self._has_any(_SOIL_OR_SUBSTITUTES):
            missing.append(Text("土質名", "soil"))
        if not self._has_any(DEPTH_COLUMNS) and not self.has_only_spans:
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
            if row.cell(index) and index > min(self.indices.values(), default=0):
                self._unnamed_indices.remove(index)
                self._report.warn(
                    "見出しのない列は読みません。",
                    "A column without a header is not read.",
                    self.cell_place(row.number, index),
                )

    # Places, for messages

    def place(self, row_number: int, column: Column | None = None) -> Text:
        """Return the place of a column's value for a row: its cell or its title, or else the row alone."""
        if column in self.indices:
            return self.cell_place(row_number, self.indices[column])
        if column in self.titles:
            return self.statement_place(self.titles[column][0])
        return join_texts([self.sheet.place, row_place(row_number)])

    def statement_place(self, statement: Statement) -> Text:
        """Return the place of a title or of a cell."""
        return self.cell_place(statement.row_number, statement.column_index, statement.heading.words)

    def cell_place(self, row_number: int, index: int, label: str = "") -> Text:
        """Return the sheet, row and column of a cell, with `label` or else the header's words for the column."""
        return self.sheet.cell_place(row_number, index, label or self.header.cell(index))
