"""Read the titles above a header, which hold for all the rows below it.

A title gives a column of the site: the borehole's name, position, datum, elevation or water level. It may be
written in any of these ways:

    孔名,B-1,緯度,36.06          a label, and its value in the next cell     `read_labelled_titles`
    孔名：B-1,地下水位 GL-1.5m   a label and its value in one cell           `read_labelled_titles`
    孔名,緯度,経度               a row of labels,
    B-1,36.06,136.22             and their values in the row below           `read_titles_under_labels`
    座標は日本測地系による       a mention of the Tokyo datum                `read_datum_mentions`
"""

import re
from itertools import zip_longest
from typing import NamedTuple

from boreholes.readers.table.columns import SITE_COLUMNS, TOKYO_DATUM, Column, Heading, normalise_header
from boreholes.readers.table.headings import parse_heading
from boreholes.readers.table.rows import MAX_COLUMNS, Row
from ekijoka.numbers import normalise_text

_LABEL_SEPARATOR = re.compile(r"\s*[:=]\s*|\s+")
_DIGIT = re.compile(r"\d")
_TEXT_COLUMNS = (Column.NAME, Column.DATUM, Column.ZONE)  # the value of any other title has a digit
# What changes the meaning of a water level, where it stands in the cell after it.
_UNIT_OR_ELEVATION = re.compile(r"\(?(?:[cm]m|T\.?P|E\.?L|標高)", re.IGNORECASE)
# A title with one of these may say that positions were converted from the Tokyo datum.
_WORLD_DATUM_MENTION = re.compile("世界測地|変換|jgd")


class Title(NamedTuple):
    """A value above the header, and the cell that holds it."""

    heading: Heading
    text: str
    row_number: int
    column_index: int


def read_labelled_titles(row: Row) -> list[Title]:
    """Return the titles of a row in which each label is followed by its value.

    Return none unless the row begins with a title, and none if any heading in it lacks a value, as in a header.
    """
    filled = [index for index, cell in enumerate(row.cells[:MAX_COLUMNS]) if cell]
    titles = []
    for index, next_index in zip_longest(filled, filled[1:]):
        title = _read_title(row, index, next_index)
        if title is not None and _has_value(title):
            titles.append(title)
        elif not titles or parse_heading(row.cells[index]) is not None:
            return []
    return titles


def read_titles_under_labels(labels: Row, values: Row) -> list[Title] | None:
    """Return the titles of a row of labels over a row of values.

    Return None if any label is not of the site, for then the row is the header of a table.
    """
    titles = []
    for index, words in enumerate(labels.cells):
        heading = parse_heading(words)
        if heading is None:
            continue
        if heading.column not in SITE_COLUMNS:
            return None
        if index < len(values.cells):
            titles.append(Title(heading, values.cells[index], row_number=values.number, column_index=index))
    return titles


def read_datum_mentions(row: Row) -> list[Title]:
    """Return a title for each cell of free text that names the Tokyo datum and no other."""
    titles = []
    for index, words in enumerate(row.cells):
        text = normalise_header(words)
        if TOKYO_DATUM.search(text) and not _WORLD_DATUM_MENTION.search(text):
            heading = Heading(Column.DATUM, words="測地系", note="")
            titles.append(Title(heading, "日本測地系", row_number=row.number, column_index=index))
    return titles


def _read_title(row: Row, index: int, next_index: int | None) -> Title | None:
    """Return the title that begins in a cell, if any. `next_index` is that of the next cell that is filled."""
    label = _parse_label(row.cells[index])
    if label is None:
        return _read_title_in_one_cell(row, index)

    if next_index is None:  # the label ends the row
        value_index = 0
        text = ""
    else:
        value_index = next_index
        text = row.cells[next_index]
    if label.column is Column.WATER:
        after_value = normalise_text(row.cell(value_index + 1))
        if _UNIT_OR_ELEVATION.match(after_value):
            text += after_value
    return Title(label, text, row_number=row.number, column_index=value_index)


def _read_title_in_one_cell(row: Row, index: int) -> Title | None:
    with_colon = _LABEL_SEPARATOR.sub(":", normalise_text(row.cells[index]), count=1)
    words, _, text = with_colon.partition(":")
    if not text:
        return None
    label = _parse_label(words)
    if label is None:
        return None
    return Title(label, text, row_number=row.number, column_index=index)


def _parse_label(words: str) -> Heading | None:
    """Return the heading of a site column. A single letter, such as X, is too likely to be something else."""
    if len(words) <= 1 or words[0].isdigit():
        return None
    heading = parse_heading(words)
    if heading is not None and heading.column in SITE_COLUMNS:
        return heading
    return None


def _has_value(title: Title) -> bool:
    """Return whether the text after a label can be its value, rather than a blank or the next heading."""
    if not title.text or parse_heading(title.text) is not None:
        return False
    return title.heading.column in _TEXT_COLUMNS or bool(_DIGIT.search(title.text))
