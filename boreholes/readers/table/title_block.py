"""Read the titles above a header, which hold for all the rows below it.

A title gives a column of the site: the borehole's name, position, datum, elevation or water level. It may stand
anywhere in its row, and be written in any of these ways:

    孔名,B-1,緯度,36.06          a label, and its value in the next cell     `read_labelled_titles`
    孔名：B-1,地下水位 GL-1.5m   a label and its value in one cell           `read_labelled_titles`
    孔名,緯度,経度               a row of labels,
    B-1,36.06,136.22             and their values in the row below           `read_titles_under_labels`
"""

import re
from itertools import takewhile
from typing import NamedTuple

from boreholes.readers.table import multirow_headers, water_text
from boreholes.readers.table.cell_text import compact, is_empty
from boreholes.readers.table.columns import FREE_TEXT_COLUMNS, GROUND_LEVEL, SITE_COLUMNS, Column, Heading
from boreholes.readers.table.headings import is_ignored_column, parse_heading
from boreholes.readers.table.rows import MAX_COLUMNS, Row
from boreholes.readers.table.statements import Statement
from ekijoka.numbers import normalise_text

# Where a label may end within a cell: at a colon, at a space, or before what can only be a value.
_LABEL_END = re.compile(r"\s*[:=]\s*|\s+|(?<=[^ -~])(?=G\.?L\.?[-+]\d|\d+[.°度])", re.IGNORECASE)
# Where a further title begins within a cell.
_NEXT_TITLE = re.compile(
    r"(?<=[^\s:=])[\s、]+(?=孔名|緯度|経度|孔口標高|(?:地下|孔内)水位)|(?<=[\d秒\"′])[\s、]+(?=東経)"
)
_LONGEST_TITLE = 200  # characters
_DIGIT = re.compile(r"\d")
# The value of any other title has a digit, or says that there is none.
_TEXT_COLUMNS = (Column.NAME, Column.DATUM, Column.ZONE, Column.METHOD, Column.WATER_KIND)
# What changes the meaning of a water level, where it stands in a cell of its own after it.
_UNIT_OR_ELEVATION = re.compile(r"\(?(?:[cm]?m|t\.?p\.?m?|e\.?l\.?m?|標高)\)?(?:\(m\))?")
_ANGLE_PART = re.compile(r"\d+(?:\.\d+)?[度分秒°′″'\"]?|[度分秒°′″'\"]+")


class TitleRow(NamedTuple):
    """The titles of one row, and the indices of its filled cells that are part of none."""

    titles: list[Statement]
    other_indices: list[int]


class _Cell(NamedTuple):
    """A filled cell, or one of several titles that share a cell."""

    column_index: int
    text: str


def read_labelled_titles(row: Row) -> TitleRow | None:
    """Return the titles of a row in which labels are followed by their values, or None for any other row."""
    cells = _split_cells(row)
    titles: list[Statement] = []
    other_indices = []
    bare_labels = 0
    position = 0
    while position < len(cells):
        cell = cells[position]
        position += 1
        own_title = _read_title_in_one_cell(row, cell)
        if own_title is not None:
            titles.append(own_title)
            continue
        label = _parse_label(cell.text)
        if label is None:
            other_indices.append(cell.column_index)
            continue
        following = list(takewhile(lambda later: not _begins_title(row, later), cells[position:]))
        values, cells_used = _read_values(label, following)
        for value in values:
            titles.append(Statement(label, value.text, row.number, value.column_index, is_title=True))
        position += cells_used
        if not values:
            bare_labels += 1

    if not titles or _heads_data(row):
        return None
    # In a row of labels, an unknown one may pass for the value of the label before it.
    if bare_labels > len(titles) and not any(_DIGIT.search(title.text) for title in titles):
        return None
    return TitleRow(titles, other_indices)


def is_short_row_of_labels(row: Row, below: Row | None) -> bool:
    """Return whether a row with too few headings for a header holds only labels, with their values below."""
    labels = [words for words in row.cells if words]
    if below is None or len(labels) < 2 or not all(_parse_label(words) or is_ignored_column(words) for words in labels):
        return False
    columns = multirow_headers.named_columns(row)
    return bool(columns) and not multirow_headers.is_header(below) and read_labelled_titles(below) is None


def read_titles_under_labels(labels: Row, values: Row) -> TitleRow | None:
    """Return the titles of a row of labels over a row of values.

    Return None if any label is not of the site, for then the row is the header of a table.
    """
    titles = []
    other_indices = []
    for index, words in enumerate(labels.cells):
        heading = parse_heading(words)
        if heading is None or heading.column in FREE_TEXT_COLUMNS:
            other_indices.append(index)
        elif heading.column not in SITE_COLUMNS:
            return None
        elif values.cell(index):
            titles.append(Statement(heading, values.cell(index), values.number, index, is_title=True))
    return TitleRow(titles, other_indices)


def _split_cells(row: Row) -> list[_Cell]:
    cells = []
    for index, text in enumerate(row.cells[:MAX_COLUMNS]):
        if not text:
            continue
        parts = [text]
        if not text[0].isdigit() and len(text) <= _LONGEST_TITLE and _DIGIT.search(text):
            parts = _NEXT_TITLE.split(text)
        cells += [_Cell(index, part) for part in parts]
    return cells


def _heads_data(row: Row) -> bool:
    """Return whether a row is a header with at least two columns of strata or tests."""
    columns = multirow_headers.named_columns(row) - {*SITE_COLUMNS, *FREE_TEXT_COLUMNS}
    return len(columns) > 1 and multirow_headers.is_header(row)


def _begins_title(row: Row, cell: _Cell) -> bool:
    return _parse_label(cell.text) is not None or _read_title_in_one_cell(row, cell) is not None


def _read_title_in_one_cell(row: Row, cell: _Cell) -> Statement | None:
    """Return the title of a cell that holds both a label and its value. The longest label counts."""
    if cell.text[0].isdigit() or len(cell.text) > _LONGEST_TITLE:
        return None
    words = normalise_text(cell.text)
    is_heading = parse_heading(words) is not None
    for label_end in reversed(list(_LABEL_END.finditer(words))):
        label = _parse_label(words[: label_end.start()])
        text = words[label_end.end() :]
        if label is None or not _is_value(label, text):
            continue
        # 孔名 B2 is a title, but 孔名 No. and 地下水位 (4/12) are headings.
        if is_heading and (not _DIGIT.search(text) or text.startswith("(") or water_text.is_note(text)):
            continue
        return Statement(label, text, row.number, cell.column_index, is_title=True)
    return None


def _parse_label(words: str) -> Heading | None:
    """Return the heading of a site column. A single letter, such as X, is too likely to be something else."""
    if len(words) <= 1 or words[0].isdigit():
        return None
    heading = parse_heading(words)
    if heading is not None and heading.column in SITE_COLUMNS:
        return heading
    return None


def _is_value(label: Heading, text: str) -> bool:
    """Return whether the text after a label can be its value, rather than a blank or the next heading."""
    if not text or is_ignored_column(text):
        return False
    if label.column in _TEXT_COLUMNS:
        # N1 and D10 may be the names of boreholes.
        return parse_heading(text) is None or (text.isascii() and bool(_DIGIT.search(text)))
    if parse_heading(text) is not None:
        return False
    return bool(_DIGIT.search(text)) or is_empty(text) or water_text.says_no_level(text)


def _read_values(label: Heading, following: list[_Cell]) -> tuple[list[_Cell], int]:
    """Return the values that follow a label, and the number of cells that they take up."""
    if label.column is Column.WATER:
        return _read_water_levels(label, following)
    if not following or not _is_value(label, following[0].text):
        return [], 0
    first = following[0]
    if label.column in (Column.LAT, Column.LON) and "." not in normalise_text(first.text):
        # Degrees, minutes and seconds may have a cell each.
        parts = list(takewhile(lambda cell: _ANGLE_PART.fullmatch(compact(cell.text)), following))
        if parts:
            return [first._replace(text=" ".join(part.text for part in parts))], len(parts)
    return [first], 1


def _read_water_levels(label: Heading, following: list[_Cell]) -> tuple[list[_Cell], int]:
    """Return each level after a label, joined with the cells that give its GL, unit, kind or date."""
    run = list(takewhile(lambda cell: _is_part_of_level(cell.text), following))
    if not any(water_text.begins_as_level(cell.text) for cell in run):
        if following and _is_value(label, following[0].text) and not water_text.is_note(following[0].text):
            return following[:1], 1
        return [], 0
    return _join_level_cells(run), len(run)


def _join_level_cells(run: list[_Cell]) -> list[_Cell]:
    # Notes follow their levels if the last level has one after it, and otherwise precede them.
    notes_follow = water_text.is_note(run[-1].text) and not water_text.is_note(run[0].text)
    levels: list[_Cell] = []
    sign = ""  # these two wait for the next level
    notes = ""
    for cell in run:
        text = compact(cell.text)
        if GROUND_LEVEL.fullmatch(text):
            sign = text
        elif water_text.is_note(text) and not (notes_follow and levels):
            notes += f"({text.strip('()')})"
        elif water_text.is_note(text):
            levels[-1] = levels[-1]._replace(text=f"{levels[-1].text}({text.strip('()')})")
        elif levels and _UNIT_OR_ELEVATION.fullmatch(text):
            levels[-1] = levels[-1]._replace(text=levels[-1].text + cell.text)
        elif _UNIT_OR_ELEVATION.fullmatch(text):
            notes += f"({text.strip('()')})"
        else:
            levels.append(cell._replace(text=sign + cell.text + notes))
            sign = ""
            notes = ""
    return levels


def _is_part_of_level(cell_text: str) -> bool:
    text = compact(cell_text)
    if GROUND_LEVEL.fullmatch(text) or _UNIT_OR_ELEVATION.fullmatch(text):
        return True
    return water_text.is_note(text) or water_text.begins_as_level(text) or water_text.is_dry(text)
