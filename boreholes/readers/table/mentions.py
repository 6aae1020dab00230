"""Notice what matters in text that is not a value of ours: a caption, a footnote, a remark or an unknown title."""

import re

from boreholes.readers.table.cell_text import compact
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
from boreholes.readers.table.water_text import WATER_KIND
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
_DATUM_LABEL = re.compile("測地(?!.*(?:会社|株|事務所))|datum|geodetic|楕円体|^座標.{0,3}$")
_LEVEL_WORD = "水位|地下水|waterlevel|watertable|groundwater|gwl"
SEEPAGE = re.compile("湧き?水|宙水|出水|自噴|seepage|perchedwater")
_WATER_LEVEL = re.compile(
    rf"(?:{_LEVEL_WORD})\D{{0,12}}\d|\dm.{{0,6}}(?:{_LEVEL_WORD})|(?:{SEEPAGE.pattern})(?![はも]?(?:な[しい]|無))"
)
# Sentences that say nothing but where water stood or came in: 初期水位 GL-0.6m, 宙水 0.6, GL-0.6mで湧水.
_WATER = rf"(?P<kind>(?:{WATER_KIND.pattern})?(?:(?:孔内|地下)?水位|地下水|waterlevel|gwl)|{SEEPAGE.pattern})"
_DEPTH = r"(?:深度|深さ)?(?P<level>g\.?l\.?[-+]\d+(?:\.\d+)?m?|\d+(?:\.\d+)?m)(?:付近)?"
_WAS_MET = "(?:が?(?:あり|有り?)|を?確認)?"
_WATER_SENTENCES = (
    re.compile(rf"{_WATER}{_WAS_MET}(?:[:=(は]|at)?{_DEPTH}\)?"),
    re.compile(rf"{_DEPTH}(?:で|にて?|より|から)?{_WATER}{_WAS_MET}"),
    re.compile(r"(?P<kind>宙水)(?:深度|面)?(?:\(m\))?:?(?P<level>\d+(?:\.\d+)?)m?"),
)
# A quick test of a whole row, as typed, which spares most rows of data any closer look.
_WORTH_A_LOOK = re.compile("測地|座標|ベッセル|水|自噴|tokyo|bessel|epsg|water|gwl|seepage")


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


def read_water_mention(sentence: str, row: Row, index: int) -> Statement | None:
    """Return the water level in a sentence that gives its depth and kind and nothing else, or else None."""
    for pattern in _WATER_SENTENCES:
        match = pattern.fullmatch(compact(sentence))
        if match:
            heading = Heading(Column.WATER, words=match["kind"], note="", water_kind=match["kind"])
            return Statement(heading, match["level"], row.number, index)
    return None


def looks_like_a_title(row: Row, index: int) -> bool:
    """Return whether a cell names a fact of the site with a figure in it or after it, or leaves the datum unclear."""
    text = normalise_header(row.cell(index))
    if TOKYO_DATUM.search(_TOKYO_AS_A_PLACE.sub("", text)):
        return not read_datum_mentions(row, [index])
    following = next((cell for cell in row.cells[index + 1 :] if cell), "")
    if _DATUM_LABEL.search(text):
        with_value = text + normalise_header(following)
        if not TOKYO_DATUM.search(with_value) and not WORLD_DATUM.search(with_value):
            return True
    if not _SITE_FACT.search(text) and not SEEPAGE.search(text):
        return False
    return any(char.isdigit() for char in text + following)


def mentions_water_level(words: str, next_cell: str) -> bool:
    """Return whether a text speaks of seepage, or of a water level with a figure in it or in the next cell."""
    text = normalise_header(words)
    mention = _WATER_LEVEL.search(text + normalise_header(next_cell))
    return mention is not None and mention.start() < len(text)
