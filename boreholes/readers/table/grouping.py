"""Decide which lines of a table belong to which borehole.

A borehole is a name at a position, so the B-1 of two surveys is two boreholes. A blank name or position continues
the line above, but a new borehole never takes the position of the one before it.
"""

import re
from dataclasses import dataclass, field

from boreholes.readers.table import cell_text, keywords
from boreholes.readers.table.columns import FREE_TEXT_COLUMNS, MEASURED_COLUMNS, POSITION_COLUMNS, Column
from boreholes.readers.table.lines import Line
from boreholes.readers.table.site import Site, position_place, read_site
from boreholes.readers.table.statements import Statement
from ekijoka.numbers import normalise_text
from ekijoka.positions import Datum
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import excerpt

_TOTALS_NAME = re.compile("[合小総]?計|平均値?|(?:sub|grand )?total|sum|average|mean")
# A zone or a datum that is typed once holds for the boreholes below it too.
_COORDINATE_SYSTEM_COLUMNS = (Column.ZONE, Column.DATUM)
_LOCATION_COLUMNS = (*POSITION_COLUMNS, *_COORDINATE_SYSTEM_COLUMNS)
_LONGEST_LONE_NAME = 20  # characters
_VALUE_PREFIX_LENGTH = 3  # a text that has a digit within so many characters is a value

# What is stated of a position, its zone and its datum.
_Location = dict[Column, list[Statement]]


@dataclass
class BoreholeLines:
    """The lines of one borehole."""

    name: str
    site: Site | None  # None until a line gives a position that can be read
    refusal: InputError | None = None  # the first fault in its name, its position or the shape of a row
    lines: list[Line] = field(default_factory=list)


class Grouping:
    """Collects the lines of a file's sheets into `boreholes`, in the order in which they first appear."""

    def __init__(self, file_name: str, report: ProblemReport) -> None:
        self.boreholes: list[BoreholeLines] = []
        self._file_name = file_name
        self._report = report
        self._boreholes_by_name: dict[str, list[BoreholeLines]] = {}

    def add_sheet(self, lines: list[Line]) -> None:
        """Add each line of a sheet to its borehole, apart from totals and notes."""
        current: BoreholeLines | None = None
        location: _Location = {}  # the one that is in force
        for line in lines:
            if self._skip_totals_or_note(line):
                continue
            name = line.text(Column.NAME) or self._default_name(line, current)
            _warn_of_other_names(line)
            own_location = _read_location(line)
            same_name = current is not None and normalise_text(current.name) == normalise_text(name)
            same_location = _texts(own_location).items() <= _texts(location).items()
            if current is None or not same_name or not same_location:
                if not same_name:
                    location = _keep_coordinate_system(location)
                location = location | own_location
                current = self._find_or_add_borehole(name, _locate(line, location))
            current.lines.append(line)
            if current.refusal is None:
                current.refusal = line.defect or _find_late_datum(current, line, location)

    def _default_name(self, line: Line, current: BoreholeLines | None) -> str:
        """Return the name for a line that has none: that of the borehole above, the sheet or the file."""
        if current is not None:
            return current.name
        return line.layout.sheet.name or self._file_name

    def _skip_totals_or_note(self, line: Line) -> bool:
        """Return whether a line says nothing about the ground, and warn if so."""
        if _TOTALS_NAME.fullmatch(normalise_text(line.text(Column.NAME)).lower()):
            self._report.warn("集計の行は読みません。", "A row of totals is not read.", line.place())
            return True
        note = _find_note(line)
        if note is None:
            return False
        self._report.warn(
            f"「{excerpt(note)}」だけの行は、注記とみなして読みません。",
            f'The row with only "{excerpt(note)}" is taken for a note, and is not read.',
            line.place(),
        )
        return True

    def _find_or_add_borehole(self, name: str, line: Line) -> BoreholeLines:
        """Return the latest borehole of this name whose position does not contradict the line's, or a new one."""
        namesakes = self._boreholes_by_name.setdefault(normalise_text(name), [])
        borehole = _start_borehole(name, line)
        for earlier in reversed(namesakes):
            if borehole.site is None or earlier.site is None or earlier.site == borehole.site:
                earlier.site = earlier.site or borehole.site
                earlier.refusal = earlier.refusal or borehole.refusal
                return earlier
        if namesakes:
            self._report.warn(
                f"「{excerpt(borehole.name)}」の位置が上の行と違うため、別のボーリングとして読みます。",
                f'"{excerpt(borehole.name)}" has another position than above, and is read as another borehole.',
                position_place(line),
            )
        namesakes.append(borehole)
        self.boreholes.append(borehole)
        return borehole


def _warn_of_other_names(line: Line) -> None:
    """Warn if a line's borehole has more than one name."""
    for other in line.statements(Column.NAME)[1:]:
        if normalise_text(other.text) != normalise_text(line.text(Column.NAME)):
            line.layout.warn_once(
                f"孔名が2つあります。「{excerpt(other.text)}」は使いません。",
                f'The borehole has two names, and "{excerpt(other.text)}" is not used.',
                line.layout.statement_place(other),
            )


def _start_borehole(name: str, line: Line) -> BoreholeLines:
    """Return a borehole without lines. A name or position that cannot be read is kept as its refusal."""
    try:
        return BoreholeLines(name=cell_text.parse_name(name), site=read_site(line))
    except InputError as refusal:
        return BoreholeLines(name=name, site=None, refusal=refusal)


def _find_late_datum(borehole: BoreholeLines, line: Line, location: _Location) -> InputError | None:
    """Return the refusal of a remark that names the Tokyo datum only after the borehole's position has been read."""
    if borehole.site is None or borehole.site.datum is Datum.TOKYO or Column.DATUM in location:
        return None
    for mention in line.statements(Column.DATUM):
        if mention.row_number == line.number and keywords.find_datum(mention.text) is Datum.TOKYO:
            return InputError(
                "ボーリングの途中の行に日本測地系とあります。「測地系」の列を設け、最初の行に書いてください。",
                "The Tokyo datum is named in a later row of the borehole. Give it in its first row, in a column datum.",
                line.layout.statement_place(mention),
            )
    return None


def _read_location(line: Line) -> _Location:
    """Return what a line states of its location. A datum that is only mentioned does not pass on to other lines."""
    location = {}
    for column in _LOCATION_COLUMNS:
        statements = line.statements(column)
        if statements and not statements[0].heading.guessed:
            location[column] = statements
    return location


def _texts(location: _Location) -> dict[Column, str]:
    return {column: statements[0].text for column, statements in location.items()}


def _locate(line: Line, location: _Location) -> Line:
    """Return a line with the parts of a location that it does not state itself."""
    others = dict(line.others)
    for column, statements in location.items():
        if not line.statements(column):
            others[column] = statements
    return line._replace(others=others)


def _keep_coordinate_system(location: _Location) -> _Location:
    return {column: stated for column, stated in location.items() if column in _COORDINATE_SYSTEM_COLUMNS}


def _find_note(line: Line) -> str | None:
    """Return the text of a line that holds only a note, such as "※ N値は実測値", or None for any other line."""
    filled_columns = [column for column in line.texts if column not in FREE_TEXT_COLUMNS]
    if len(filled_columns) != 1 or line.defect is not None:
        return None
    column = filled_columns[0]
    text = line.text(column)
    if column in MEASURED_COLUMNS:
        return None
    if column is Column.NAME:
        # B-2 alone in its row may head the rows below it.
        is_value = len(text) <= _LONGEST_LONE_NAME and _has_digit(text)
    else:
        is_value = _has_digit(text[:_VALUE_PREFIX_LENGTH])
    return None if is_value else text


def _has_digit(text: str) -> bool:
    return any(char.isdigit() for char in text)
