"""Notice what matters in text that is not a value of ours: a caption, a footnote, a remark or an unknown title."""

import re

from boreholes.readers.table.columns import (
    BORING,
    DYNAMIC_CONE,
    TOKYO_DATUM,
    WORLD_DATUM,
    Column,
    Heading,
    normalise_header,
)
from boreholes.readers.table.rows import Row
from boreholes.readers.table.statements import Statement
from ekijoka.numbers import normalise_text

_DATUM_HEADING = Heading(Column.DATUM, words="測地系", note="", guessed=True)
_METHOD_HEADING = Heading(Column.METHOD, words="試験方法", note="", guessed=True)

# These patterns apply to normalised text.
_TOKYO_AS_A_PLACE = re.compile(r"(?<!datum)(?<!\()tokyo(?!datum|97)")
_CONVERSION = re.compile("変換|convert")
_SITE_FACT = re.compile(
    "水位|緯度|経度|北緯|東経|孔口|孔名|waterlevel|watertable|groundwater|gwl|latitude|longitude"
    "|^(?:地下水|宙水|湧水)(?:深度|面)?(?:$|[(\\d]|gl)"
)
_WATER_LEVEL = re.compile(r"(?:水位|waterlevel|watertable|groundwater|gwl)\D{0,12}\d")
# A quick test of a whole row, as typed, which spares most rows of data any closer look.
_WORTH_A_LOOK = re.compile("測地|座標|ベッセル|水位|tokyo|bessel|epsg|water|gwl")


def may_mention_something(row: Row) -> bool:
    """Return whether a row of data may mention a datum or a water level."""
    return bool(_WORTH_A_LOOK.search(normalise_text("".join(row.cells)).lower()))


def read_datum_mentions(row: Row, indices: list[int], beside_position: bool = False) -> list[Statement]:
    """Return a statement for each of these cells that names one datum, and says nothing of a conversion.

    The bare word Tokyo is a datum only in a cell of its own `beside_position`.
    """
    mentions = []
    for index in indices:
        text = normalise_header(row.cell(index))
        if not (beside_position and text == "tokyo"):
            text = _TOKYO_AS_A_PLACE.sub("", text)
        is_tokyo = bool(TOKYO_DATUM.search(text))
        is_world = bool(WORLD_DATUM.search(text))
        if is_tokyo != is_world and not _CONVERSION.search(text):
            datum = "日本測地系" if is_tokyo else "世界測地系"
            mentions.append(Statement(_DATUM_HEADING, datum, row.number, index, is_title=True))
    return mentions


def read_method_mentions(row: Row, indices: list[int]) -> list[Statement]:
    """Return a statement for each of these cells that names a dynamic cone test, and no boring beside it."""
    mentions = []
    for index in indices:
        text = normalise_header(row.cell(index))
        if DYNAMIC_CONE.search(text) and not BORING.search(text):
            mentions.append(Statement(_METHOD_HEADING, row.cell(index), row.number, index, is_title=True))
    return mentions


def looks_like_a_title(row: Row, index: int) -> bool:
    """Return whether a cell names a fact of the site with a figure in it or after it, or leaves the datum unclear."""
    text = normalise_header(row.cell(index))
    if TOKYO_DATUM.search(_TOKYO_AS_A_PLACE.sub("", text)):
        return not read_datum_mentions(row, [index])
    if not _SITE_FACT.search(text):
        return False
    following = next((cell for cell in row.cells[index + 1 :] if cell), "")
    return any(char.isdigit() for char in text + following)


def mentions_water_level(row: Row, index: int) -> bool:
    """Return whether a cell among the data speaks of a water level, with a figure in it or in the next cell."""
    text = normalise_header(row.cell(index))
    mention = _WATER_LEVEL.search(text + normalise_header(row.cell(index + 1)))
    return mention is not None and mention.start() < len(text)
