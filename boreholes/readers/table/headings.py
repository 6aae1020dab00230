"""Recognise one cell of a header as a column.

A heading has up to three parts. `細粒分含有率 Fc（％）` has the name 細粒分含有率, the symbol Fc and the note %.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from boreholes.readers.table import water_text
from boreholes.readers.table.columns import (
    BRACKETED,
    COLUMN_NAMES,
    FRACTION_COLUMNS,
    GROUND_LEVEL,
    GUESSED_NAMES,
    IGNORED_COLUMN_NAMES,
    PERCENT_ONLY_NAMES,
    Column,
    Heading,
    normalise_header,
)
from boreholes.readers.table.units import COLUMN_UNITS
from ekijoka.numbers import normalise_text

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
_MEANINGFUL_SUFFIX = re.compile(r"[tadok]\.?p\.?.?|e\.?l\.?.?|[dn]\d+|na")
# The many spellings of 貫入量1m当たりの半回転数.
_TURNS_PER_METRE = re.compile("(?:貫入量?)?1m(?:当た?り|あたり|毎)の?半?回転数")
# The many spellings of 75μmふるい通過質量百分率, which is the fines content.
_PASSING_FINES_SIEVE = re.compile(r"^(?:75[μu]m?|0\.075mm)(?:ふるい|フルイ|篩)?通過(?:質量|重量)?(?:百分率|率|分|量)")
# A water level of some kind, or one of several: 初期水位, Water level after drilling, 地下水位2.
_QUALIFIED_WATER = re.compile(
    rf"(?P<before>{water_text.WATER_KIND.pattern})?"
    r"(?P<name>(?:地下|孔内)?水位|(?:ground)?water(?:level|table)|groundwater|gwl)"
    rf"(?P<after>{water_text.WATER_KIND.pattern}|\d)?(?:g\.?l\.?[-+]?)?"
)
# The grain sizes that define a fraction: シルト分(0.005~0.075mm).
_GRAIN_SIZES_NOTE = re.compile(r"<?[\d.]+(?:[mμ]m)?(?:[-~〜][\d.]+)?[mμ]m(?:未満|以下)?")
_ENDS_BY_NOTE = {
    **dict.fromkeys(["上端", "上", "自", "から", "top", "from"], Column.TOP),
    **dict.fromkeys(["下端", "下", "至", "まで", "bottom", "base", "to"], Column.BOTTOM),
}
_CONE_BLOWS_NOTE = re.compile(r"\bndm?\b|/(?:10|20|25)cm")
_PER_METRE_NOTE = re.compile("nsw|/m")
_CONVERTED_NOTE = re.compile("換算|sws|nc|サウンディング|スクリュ|スウェ")
_AXIS_NOTE = re.compile("(?P<north>北|north)|東|east")


class _Name(NamedTuple):
    """A known name of a column."""

    column: Column
    rank: int  # its index among the names of that column
    spelling: str
    symbol: str = ""  # what followed it in the heading
    qualifier: str = ""  # the kind of a water level


def _index_names() -> dict[str, _Name]:
    """Return every name of every column, by its normalised spelling."""
    names_by_spelling = {}
    for column, other_names in COLUMN_NAMES.items():
        spellings = [normalise_header(name) for name in (column.value, *other_names.split())]
        for spelling in spellings:
            names_by_spelling[spelling] = _Name(column, rank=spellings.index(spelling), spelling=spelling)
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
    if name.spelling in PERCENT_ONLY_NAMES and "%" not in notes:
        return None
    if _is_liquid_limit(name, notes, words):
        name = _KNOWN_NAMES["液性限界"]
    if GROUND_LEVEL.fullmatch(name.symbol):
        notes.append(name.symbol)
    column = _refine_column(name.column, [*notes, name.symbol])
    heading = Heading(
        column=column,
        words=words,
        note=_join_notes(column, notes),
        name_rank=name.rank,
        guessed=_is_guess(name, notes),
    )
    if column is Column.WATER:
        return _add_water_notes(heading, name.qualifier, notes)
    return heading


def _is_liquid_limit(name: _Name, notes: list[str], words: str) -> bool:
    """Return whether WL is the liquid limit: it is in %, or it has no unit and is typed as the lab's symbol wL."""
    if name.spelling != "wl":
        return False
    return "%" in notes or "液性限界" in notes or normalise_text(words).strip() == "wL"


def _is_guess(name: _Name, notes: list[str]) -> bool:
    """Return whether a name may mean something else, and no second name settles it, as in 荷重 Wsw."""
    if name.spelling not in GUESSED_NAMES:
        return False
    if name.column is Column.WATER and notes:
        return False  # a note that does not fit a water level is refused
    return not any(_is_name_of(name.column, other) for other in (name.symbol, *notes))


def _add_water_notes(heading: Heading, qualifier: str, notes: list[str]) -> Heading:
    """Return the heading of a water level, with the notes on its kind and date parted from those on its unit."""
    kinds = [qualifier]
    date = ""
    unit_notes = []
    for note in notes:
        if water_text.is_note(note):
            kind, own_date = water_text.split_note(note)
            kinds.append(kind)
            date = date or own_date
        else:
            unit_notes.append(note)
    kind = " ".join(filter(None, kinds))
    return heading._replace(note=_join_notes(Column.WATER, unit_notes), water_kind=kind, water_date=date)


def is_ignored_column(words: str) -> bool:
    """Return whether a cell names a column that is left unread without a warning."""
    return BRACKETED.sub("", normalise_header(words)) in _IGNORED_NAMES


def _split_notes(text: str) -> tuple[str, list[str]]:
    """Split a normalised heading into its name and its notes: what is in brackets, and a unit at its end."""
    notes = BRACKETED.findall(text)
    spelling = _TURNS_PER_METRE.sub("1m当たりの半回転数", BRACKETED.sub("", text))
    spelling = _PASSING_FINES_SIEVE.sub("75μm通過率", spelling)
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
    water = _QUALIFIED_WATER.fullmatch(spelling)
    if water and (water["before"] or water["after"]):
        qualifier = (water["before"] or "") + (water["after"] or "")
        return _KNOWN_NAMES[water["name"]]._replace(symbol=spelling[_end_of_name(water) :], qualifier=qualifier)
    match = _NAME_AND_SYMBOL.fullmatch(spelling)
    if match is None or match["name"] not in _KNOWN_NAMES:
        return _look_up_double_name(spelling)
    name = _KNOWN_NAMES[match["name"]]
    symbol = match["symbol"]
    # 平均粒径D50 is the column that its name says, but 平均粒径D60 and 地下水位TP are not.
    if _MEANINGFUL_SUFFIX.fullmatch(symbol) and not _is_name_of(name.column, symbol):
        return None
    return name._replace(symbol=symbol)


def _end_of_name(water: re.Match[str]) -> int:
    return max(water.end("name"), water.end("after"))


def _look_up_double_name(spelling: str) -> _Name | None:
    """Return the name in a text that is two names of one column, such as "Cone resistance qc" or "Wsw 荷重"."""
    for length in range(2, len(spelling) - 1):
        name = _KNOWN_NAMES.get(spelling[:length])
        if name is not None and _is_name_of(name.column, spelling[length:]):
            return name._replace(symbol=spelling[length:])
    return None


def _is_name_of(column: Column, spelling: str) -> bool:
    return spelling in _KNOWN_NAMES and _KNOWN_NAMES[spelling].column is column


def _refine_column(column: Column, notes: list[str]) -> Column:
    """Return the column that a heading means, where a note overrules its name: 半回転数(Nsw), N値(換算), X(東)."""
    text = " ".join(notes)
    if column is Column.HALF_TURNS and _PER_METRE_NOTE.search(text):
        return Column.NSW
    if column is Column.N and _CONVERTED_NOTE.search(text):
        return Column.CONVERTED_N
    if column in (Column.N, Column.BLOWS) and _CONE_BLOWS_NOTE.search(text):
        return Column.CONE_BLOWS
    if column is Column.DEPTH:
        return next((_ENDS_BY_NOTE[note] for note in notes if note in _ENDS_BY_NOTE), column)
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
        if _ENDS_BY_NOTE.get(note) is column:
            continue
        if column in (*FRACTION_COLUMNS, Column.CLAY, Column.FC) and _GRAIN_SIZES_NOTE.fullmatch(note):
            continue
        if is_unit or not adds_nothing:
            kept.append(note)
    return "".join(kept)
