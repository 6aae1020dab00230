"""Read a plain table with one header row: a mesh of accelerations, earthquake sources, a motion or a ground model.

The caller describes the columns as `Field`s, each under a key, and reads each row's values by those keys.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from boreholes.readers.table.rows import HEADER_SEARCH_ROWS, Row, Sheet, row_place
from boreholes.readers.table.sheets import read_sheets
from ekijoka import limits
from ekijoka.numbers import is_blank, normalise_text, parse_number
from ekijoka.problems import InputError
from ekijoka.text import Text, excerpt, join_texts, untranslated

# The units of an acceleration, each with its factor to gal.
ACCELERATION_UNITS = {
    "gal": 1.0,
    "ガル": 1.0,
    "cm/s2": 1.0,
    "cm/s/s": 1.0,
    "cm/sec2": 1.0,
    "m/s2": 100.0,
    "m/s/s": 100.0,
    "g": 980.0,
}

_BRACKETED_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_DECORATION = re.compile(r"[\s_^・]")
_WITH_THOUSANDS_SEPARATORS = re.compile(r"[+-]?\d{1,3}(,\d{3})+(\.\d*)?")
_NO_LIMIT = 1e30


class Field(NamedTuple):
    """The description of a column, which a header may call by its key or by one of its other names."""

    names: str = ""  # with spaces between them
    required: bool = False
    # The units that a header may state in brackets, each with its factor. If there are none, brackets are ignored.
    units: Mapping[str, float] = {}


class _HeaderCell(NamedTuple):
    """Where a field was found in the header."""

    column_index: int
    words: str  # as typed
    scale: float  # the factor from its unit to the field's


class _Header(NamedTuple):
    """A row that has all the required columns."""

    sheet: Sheet
    row: Row
    keys: list[str | None]  # the field of each cell, or None for an unknown one


class Record:
    """A row under the header, whose values are read by the keys of their fields."""

    def __init__(self, row: Row, columns: Mapping[str, _HeaderCell], sheet_name: str) -> None:
        self._row = row
        self._columns = columns
        self.place = join_texts([untranslated(sheet_name), row_place(row.number)])

    def has_value(self, key: str) -> bool:
        """Return whether a field holds anything but a blank or a dash."""
        return not is_blank(self.text(key))

    def text(self, key: str) -> str:
        """Return a field's text, or "" if the table or the row lacks its column."""
        column = self._columns.get(key)
        if column is None:
            return ""
        return self._row.cell(column.column_index)

    def cell_place(self, key: str) -> Text:
        """Return the place of a field's cell, for a message."""
        column = self._columns.get(key)
        column_name = key if column is None else excerpt(column.words)
        return join_texts([self.place, untranslated(column_name)])

    def number(self, key: str, lowest: float = -_NO_LIMIT, highest: float = _NO_LIMIT) -> float:
        """Return a field's number, in the field's own unit. A blank, or a value out of range, is refused."""
        digits = normalise_text(self.text(key))
        if _WITH_THOUSANDS_SEPARATORS.fullmatch(digits):
            digits = digits.replace(",", "")
        try:
            value = parse_number(digits)
        except InputError as refusal:
            raise refusal.with_place(self.cell_place(key)) from None
        value *= self._columns[key].scale
        if not lowest <= value <= highest:
            raise InputError(
                f"{value:g} はあり得ない値です（{lowest:g}～{highest:g}）。",
                f"A value of {value:g} is impossible here: it lies between {lowest:g} and {highest:g}.",
                self.cell_place(key),
            )
        return value

    def optional_number(self, key: str, lowest: float = -_NO_LIMIT, highest: float = _NO_LIMIT) -> float | None:
        """Return a field's number, or None if it is blank."""
        if not self.has_value(key):
            return None
        return self.number(key, lowest, highest)


class Table(NamedTuple):
    """A table whose header has been read."""

    keys: frozenset[str]  # of the fields that it has
    unread_headers: list[str]  # the headers of its other columns
    records: Iterator[Record]  # it can be read only once, and may raise InputError


def read_table(content: bytes, fields: Mapping[str, Field]) -> Table:
    """Return the table on the one sheet of a CSV, TSV or XLSX file that has all the required columns."""
    if len(content) > limits.MAX_TABLE_BYTES:
        raise limits.too_large_error(limits.MAX_TABLE_BYTES, "表", "a table")
    headers = _find_headers(content, fields)
    if len(headers) > 1:
        names = ", ".join(header.sheet.name for header in headers)
        raise InputError(
            f"表のあるシートが複数あります（{names}）。1つにしてください。",
            f"Several sheets hold such a table ({names}). Keep one.",
        )
    header = headers[0]
    columns = _read_columns(header, fields)
    unknown = [words for words, key in zip(header.row.cells, header.keys, strict=True) if words and not key]
    return Table(keys=frozenset(columns), unread_headers=unknown, records=_read_records(header, columns))


def _find_headers(content: bytes, fields: Mapping[str, Field]) -> list[_Header]:
    """Return the first row of each sheet that has all the required columns, and leave the sheet just below it.

    If no sheet has one, refuse the file, and name what is missing from the row that came closest.
    """
    keys_by_name = _index_names(fields)
    required = [key for key, field in fields.items() if field.required]
    fewest_missing = required
    headers = []
    for sheet in read_sheets(content):
        for row in islice(sheet.rows, HEADER_SEARCH_ROWS):
            keys = [_find_key(words, fields, keys_by_name) for words in row.cells]
            missing = [key for key in required if key not in keys]
            if not missing:
                headers.append(_Header(sheet, row, keys))
                break
            if len(missing) < len(fewest_missing):
                fewest_missing = missing
    if not headers:
        names = ", ".join(fewest_missing)
        raise InputError(f"見出し行に必要な列がありません: {names}", f"No header row has these columns: {names}")
    return headers


def _index_names(fields: Mapping[str, Field]) -> dict[str, str]:
    """Return the key of each field, by every one of its names."""
    keys_by_name = {}
    for key, field in fields.items():
        for name in (key, *field.names.split()):
            keys_by_name[_name_without_unit(name)] = key
    return keys_by_name


def _find_key(words: str, fields: Mapping[str, Field], keys_by_name: dict[str, str]) -> str | None:
    if words in fields:
        return words
    # Some files write their header as a comment, after a #.
    return keys_by_name.get(_name_without_unit(words).lstrip("#"))


def _normalise_header(words: str) -> str:
    return _DECORATION.sub("", normalise_text(words).lower())


def _name_without_unit(words: str) -> str:
    return _BRACKETED_UNIT.sub("", _normalise_header(words))


def _read_columns(header: _Header, fields: Mapping[str, Field]) -> dict[str, _HeaderCell]:
    """Return the column of each field. A field that comes twice, or has an unknown unit, is refused."""
    columns: dict[str, _HeaderCell] = {}
    for index, key in enumerate(header.keys):
        if key is None:
            continue
        words = header.row.cells[index]
        place = Text(f"{header.row.number}行目、{excerpt(words)}", f"row {header.row.number}, {excerpt(words)}")
        if key in columns:
            raise InputError(
                f"{key} の列が2つあります。1つにしてください。", f"Two columns hold {key}. Keep one.", place
            )
        columns[key] = _HeaderCell(index, words, scale=_read_scale(words, fields[key], place))
    return columns


def _read_scale(words: str, field: Field, place: Text) -> float:
    """Return the factor of the unit that a header's cell states in brackets, or 1 if it states none."""
    if not field.units:
        return 1.0
    scale = 1.0
    for unit in _BRACKETED_UNIT.findall(_normalise_header(words)):
        if unit not in field.units:
            known = ", ".join(field.units)
            raise InputError(f"読める単位は {known} です。", f"The units that are read are {known}.", place)
        scale = field.units[unit]
    return scale


def _read_records(header: _Header, columns: Mapping[str, _HeaderCell]) -> Iterator[Record]:
    width = len(header.row.cells)
    has_rows = False
    for row in header.sheet.rows:
        has_rows = True
        record = Record(row, columns, header.sheet.name)
        if any(row.cells[width:]):
            raise InputError(
                "見出しより列が多くなっています。カンマを含む値は引用符で囲んでください。",
                "It has more columns than the header. A value with a comma needs quotes.",
                record.place,
            )
        yield record
    if not has_rows:
        raise InputError("見出しの下に行がありません。", "There is no row under the header.")
