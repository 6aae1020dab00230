"""Recognise one cell of a header as a column.

A heading has up to three parts. `細粒分含有率 Fc（％）` has the name 細粒分含有率, the symbol Fc and the note %.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from boreholes.readers.table.columns import (
    BRACKETED,
    COLUMN_NAMES,
    GROUND_LEVEL,
    IGNORED_COLUMN_NAMES,
    Column,
    Heading,
    normalise_header,
)
from boreholes.readers.table.units import COLUMN_UNITS

_LONGEST_HEADING = 60  # characters
# Notes that do not change what a column means.
_HARMLESS_NOTES = ("任意", "必須", "実測", "実測値", "spt", "自然", "孔内")
# A unit without brackets: "D50 mm", "水位GL-m".
_NAME_AND_UNIT = re.compile(
    r"(?P<name>.+?)[/,]?(?P<unit>(?:g\.?l\.?[-+±]?)?(?:kn/m3|g/cm3|t/m3|[mk]pa|kn|[cm]?m|%|pct))"
)
# A short symbol after a Japanese name: 塑性指数Ip, 貫入深さD.
_NAME_AND_SYMBOL = re.compile(r"(?P<name>.*[^ -~γρ])(?P<symbol>[a-zγρ][a-z0-9.]{0,3}[-+±]?)")
# What looks like a symbol, but makes another quantity of the name: an elevation (T.P., E.L.), or a number (D60).
_MEANINGFUL_SUFFIX = re.compile(r"[tadok]\.?p\.?.?|e\.?l\.?.?|[dn]\d+")
_PER_METRE_NOTE = re.compile("nsw|/m")
_CONVERTED_NOTE = re.compile("換算|sws|nc|サウンディング|スクリュー|スウェーデン")
_AXIS_NOTE = re.compile("(?P<north>北|north)|東|east")


class _Name(NamedTuple):
    """A known name of a column."""

    column: Column
    rank: int  # its index among the names of that column
    symbol: str = ""  # what followed it in the heading


def _index_names() -> dict[str, _Name]:
    """Return every name of every column, by its normalised spelling."""
    names_by_spelling = {}
    for column, other_names in COLUMN_NAMES.items():
        spellings = [normalise_header(name) for name in (column.value, *other_names.split())]
        for spelling in spellings:
            names_by_spelling[spelling] = _Name(column, rank=spellings.index(spelling))
    return names_by_spelling


_KNOWN_NAMES = _index_names()
_IGNORED_NAMES = {normalise_header(name) for name in IGNORED_COLUMN_NAMES.split()}


@lru_cache(maxsize=4096)
def parse_heading(words: str) -> Heading | None:
    """Return the heading that a cell holds, or None if it names none of our columns.

    >>> [parse_heading(words).column.value for words in ("Ｎ値", "細粒分含有率 Fc（％）", "Water M", "D50 mm")]
    ['n', 'fc', 'water_m', 'd50']
    """
    if len(words) > _LONGEST_HEADING:
        return None
    spelling, notes = _split_notes(normalise_header(words))
    name = _look_up_name(spelling)
    if name is None:
        return None
    if GROUND_LEVEL.fullmatch(name.symbol):
        notes.append(name.symbol)
    column = _refine_column(name.column, [*notes, name.symbol])
    return Heading(column=column, words=words, note=_join_notes(column, notes), name_rank=name.rank)


def is_ignored_column(words: str) -> bool:
    """Return whether a cell names a column that is left unread without a warning."""
    return BRACKETED.sub("", normalise_header(words)) in _IGNORED_NAMES


def _split_notes(text: str) -> tuple[str, list[str]]:
    """Split a normalised heading into its name and its notes: what is in brackets, and a unit at its end."""
    notes = BRACKETED.findall(text)
    spelling = BRACKETED.sub("", text)
    if spelling in _KNOWN_NAMES:
        return spelling, notes
    match = _NAME_AND_UNIT.fullmatch(spelling)
    if match and _look_up_name(match["name"]) is not None:
        return match["name"], [*notes, match["unit"]]
    return spelling, notes


def _look_up_name(spelling: str) -> _Name | None:
    """Return the known name that a text is, with any symbol that follows it."""
    if spelling in _KNOWN_NAMES:
        return _KNOWN_NAMES[spelling]
    match = _NAME_AND_SYMBOL.fullmatch(spelling)
    if match is None or match["name"] not in _KNOWN_NAMES:
        return None
    name = _KNOWN_NAMES[match["name"]]
    symbol = match["symbol"]
    # 平均粒径D50 is the column that its name says, but 平均粒径D60 and 地下水位TP are not.
    if _MEANINGFUL_SUFFIX.fullmatch(symbol) and not _is_name_of(name.column, symbol):
        return None
    return name._replace(symbol=symbol)


def _is_name_of(column: Column, spelling: str) -> bool:
    return spelling in _KNOWN_NAMES and _KNOWN_NAMES[spelling].column is column


def _refine_column(column: Column, notes: list[str]) -> Column:
    """Return the column that a heading means, where a note overrules its name: 半回転数(Nsw), N値(換算), X(東)."""
    text = " ".join(notes)
    if column is Column.HALF_TURNS and _PER_METRE_NOTE.search(text):
        return Column.NSW
    if column is Column.N and _CONVERTED_NOTE.search(text):
        return Column.CONVERTED_N
    if column in (Column.X, Column.Y):
        axis = _AXIS_NOTE.search(text)
        if axis:
            return Column.X if axis["north"] else Column.Y
    return column


def _join_notes(column: Column, notes: list[str]) -> str:
    """Return the notes that still have to be understood, as one text."""
    if column is Column.CONVERTED_N:
        return ""
    kept = []
    for note in notes:
        is_unit = note in COLUMN_UNITS.get(column, ())
        # The note of 細粒分含有率(Fc) only repeats the name.
        adds_nothing = _is_name_of(column, note) or note in _HARMLESS_NOTES
        if is_unit or not adds_nothing:
            kept.append(note)
    return "".join(kept)
