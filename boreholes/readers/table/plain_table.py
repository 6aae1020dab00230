"""A plain table with one header row: a mesh of accelerations, earthquake sources, a motion, a ground model."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from boreholes.readers.table.sheets import HEADER_SEARCH_ROWS, Row, Sheet, sheets
from ekijoka import limits
from ekijoka.numbers import is_blank, number, plain
from ekijoka.problems import Refusal
from ekijoka.text import Text, excerpt, joined, verbatim

_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_GROUPED = re.compile(r"[+-]?\d{1,3}(,\d{3})+(\.\d*)?")
GAL = {"gal": 1.0, "ガル": 1.0, "cm/s2": 1.0, "cm/s/s": 1.0, "cm/sec2": 1.0, "m/s2": 100.0, "m/s/s": 100.0, "g": 980.0}


class Field(NamedTuple):
    """A column. It is found by its key, or by one of its other names."""

    names: str = ""
    required: bool = False
    units: Mapping[str, float] = {}  # that a header may state in brackets, each with its factor; none: any is ignored


class _Found(NamedTuple):
    position: int
    header: str
    factor: float


class Record:
    def __init__(self, row: Row, columns: Mapping[str, _Found], sheet: str) -> None:
        self._row, self._columns = row, columns
        self.place = joined([verbatim(sheet), Text(f"{row.number}行目", f"row {row.number}")])

    def has(self, key: str) -> bool:
        return not is_blank(self.text(key))

    def text(self, key: str) -> str:
        found, cells = self._columns.get(key), self._row.cells
        return cells[found.position] if found and found.position < len(cells) else ""

    def place_of(self, key: str) -> Text:
        return joined([self.place, verbatim(excerpt(self._columns[key].header) if key in self._columns else key)])

    def number(self, key: str, lowest: float = -1e30, highest: float = 1e30) -> float:
        written = plain(self.text(key))
        try:
            value = number(written.replace(",", "") if _GROUPED.fullmatch(written) else written)
        except Refusal as refusal:
            raise refusal.at(self.place_of(key)) from None
        value *= self._columns[key].factor
        if not lowest <= value <= highest:
            raise Refusal(
                f"{value:g} はあり得ない値です（{lowest:g}～{highest:g}）。",
                f"A value of {value:g} is impossible here: it lies between {lowest:g} and {highest:g}.",
                self.place_of(key),
            )
        return value

    def optional(self, key: str, lowest: float = -1e30, highest: float = 1e30) -> float | None:
        return self.number(key, lowest, highest) if self.has(key) else None


class Table(NamedTuple):
    keys: frozenset[str]  # of the columns that it has
    unread: list[str]  # the headers of the others
    records: Iterator[Record]


def _spelling(words: str) -> str:
    return re.sub(r"[\s_^・]", "", plain(words).lower())


def table_of(content: bytes, fields: Mapping[str, Field]) -> Table:
    """Of the one sheet that has the required columns. Raises Refusal, also while the records are read."""
    if len(content) > limits.TABLE_BYTES:
        raise limits.too_large(limits.TABLE_BYTES, "表", "a table")
    by_name = {
        _UNIT.sub("", _spelling(name)): key for key, field in fields.items() for name in (key, *field.names.split())
    }
    required = [key for key, field in fields.items() if field.required]
    found, nearest = [], set[str]()
    for sheet in sheets(content):
        for row in islice(sheet.rows, HEADER_SEARCH_ROWS):
            keys = [
                cell if cell in fields else by_name.get(_UNIT.sub("", _spelling(cell)).lstrip("#"))
                for cell in row.cells
            ]
            nearest = max(nearest, set(required).intersection(keys), key=len)
            if set(required) <= set(keys):
                found.append((sheet, row, keys))
                break
    if not found:
        missing = ", ".join(key for key in required if key not in nearest)
        raise Refusal(f"見出し行に必要な列がありません: {missing}", f"No header row has these columns: {missing}")
    if len(found) > 1:
        names = ", ".join(sheet.name for sheet, _, _ in found)
        raise Refusal(
            f"表のあるシートが複数あります（{names}）。1つにしてください。",
            f"Several sheets hold such a table ({names}). Keep one.",
        )
    ((sheet, header, keys),) = found
    columns = _columns(header, keys, fields)
    unread = [cell for cell, key in zip(header.cells, keys, strict=True) if cell and not key]
    return Table(frozenset(columns), unread, _records(sheet, len(header.cells), columns))


def _columns(header: Row, keys: list[str | None], fields: Mapping[str, Field]) -> dict[str, _Found]:
    columns: dict[str, _Found] = {}
    for position, (words, key) in enumerate(zip(header.cells, keys, strict=True)):
        if key is None:
            continue
        place = Text(f"{header.number}行目、{excerpt(words)}", f"row {header.number}, {excerpt(words)}")
        if key in columns:
            raise Refusal(f"{key} の列が2つあります。1つにしてください。", f"Two columns hold {key}. Keep one.", place)
        units, factor = fields[key].units, 1.0
        for stated in _UNIT.findall(_spelling(words)) if units else ():
            if stated not in units:
                known = ", ".join(units)
                raise Refusal(f"読める単位は {known} です。", f"The units that are read are {known}.", place)
            factor = units[stated]
        columns[key] = _Found(position, words, factor)
    return columns


def _records(sheet: Sheet, width: int, columns: Mapping[str, _Found]) -> Iterator[Record]:
    record = None
    for row in sheet.rows:
        record = Record(row, columns, sheet.name)
        if any(row.cells[width:]):
            raise Refusal(
                "見出しより列が多くなっています。カンマを含む値は引用符で囲んでください。",
                "It has more columns than the header. A value with a comma needs quotes.",
                record.place,
            )
        yield record
    if record is None:
        raise Refusal("見出しの下に行がありません。", "There is no row under the header.")
