"""Parse the cells that name one of a few choices: a plane zone, a datum or an origin.

Each parser returns None for an empty cell, and refuses a word that it does not know.
"""

import re

from boreholes.logs.model import Origin
from boreholes.logs.soil_names import FILL_WORDS
from boreholes.readers.table.cell_text import compact, is_empty
from boreholes.readers.table.columns import TOKYO_DATUM, WORLD_DATUM, normalise_header
from ekijoka.numbers import normalise_text
from ekijoka.positions import Datum
from ekijoka.problems import InputError
from ekijoka.text import excerpt

_ZONE_NUMERALS = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix".split()
_ZONE_DIGITS = re.compile("[0-9]{1,2}")
_AROUND_ZONE = re.compile(r"平面直角(?:座標)?系?|[第系()/・,]|zone|緯度|経度|\.0+$")
_ANY_DATUM = re.compile(f"{WORLD_DATUM.pattern}|{TOKYO_DATUM.pattern}")

_DATUM_AFTER_VALUE = re.compile(rf"\s*\(?(?:{_ANY_DATUM.pattern})\)?$", re.IGNORECASE)

# A datum is given by its name, its code in boring XML, or its EPSG code.
_DATUM_WORDS = {
    Datum.TOKYO: re.compile("0+|tokyo(?:datum|97)?|日本測地系|旧(?:日本)?測地系|(?:epsg:)?4301"),
    Datum.WORLD: re.compile(
        "0?[123]|world|wgs-?84|jgd-?20(?:00|11|24)|世界測地系.*|(?:日本測地系|測地成果)20(?:00|11|24)"
        "|(?:epsg:)?(?:4326|4612|6668)"
    ),
}

_ORIGIN_WORDS = {
    Origin.ALLUVIAL: re.compile(r"alluvi(?:al|um)|holocene|.*(?:沖積|完新).*|a[scgp]\d?"),
    Origin.OLD: re.compile(
        "old(?:er)?|pleistocene|diluvi(?:al|um)|(?:第四紀)?(?:洪積|更新世|新?第三紀)(?:[層統]|.{2,3}層)?|岩盤|基盤岩?"
    ),
}
_UNINFORMATIVE_AGES = ("第四紀", "新生代")  # they span both the Holocene and what is older


def parse_zone(text: str) -> int | None:
    """Return the zone of the plane rectangular system, from 1 to 19.

    >>> parse_zone("Ⅵ"), parse_zone("第9系"), parse_zone("XIX系")
    (6, 9, 19)
    """
    name = _AROUND_ZONE.sub("", _ANY_DATUM.sub("", compact(text)))
    if is_empty(text) or not name:
        return None
    if name in _ZONE_NUMERALS:
        return _ZONE_NUMERALS.index(name) + 1
    if _ZONE_DIGITS.fullmatch(name) and 1 <= int(name) <= len(_ZONE_NUMERALS):
        return int(name)
    raise InputError(
        f"系番号「{excerpt(text)}」を読めません。1～19 か I～XIX で書いてください。",
        f'"{excerpt(text)}" is not a zone of the plane system. Write 1 to 19, or I to XIX.',
    )


def find_datum(text: str) -> Datum | None:
    """Return the one datum that a text names among other words, as in 日本測地系 第9系, or else None."""
    name = normalise_header(text)
    is_tokyo = bool(TOKYO_DATUM.search(name))
    if is_tokyo == bool(WORLD_DATUM.search(name)):
        return None
    return Datum.TOKYO if is_tokyo else Datum.WORLD


def without_datum(text: str) -> str:
    """Return the text of a position without a datum that is named after it, as in 35.64(日本測地系)."""
    return _DATUM_AFTER_VALUE.sub("", normalise_text(text)) if find_datum(text) else text


def parse_datum(text: str) -> Datum | None:
    """Return the geodetic datum that a cell names."""
    if is_empty(text):
        return None
    name = compact(text)
    for datum, words in _DATUM_WORDS.items():
        if words.fullmatch(name):
            return datum
    named = find_datum(text)
    if named is not None and "変換" not in name:
        return named
    raise InputError(
        f"測地系「{excerpt(text)}」を読めません。「世界測地系」か「日本測地系」と書いてください。",
        f'The datum "{excerpt(text)}" is not known. Write "JGD2011" or "Tokyo".',
    )


def parse_origin(text: str) -> Origin | None:
    """Return whether a cell calls its stratum fill, alluvium or older ground."""
    if is_empty(text) or text in _UNINFORMATIVE_AGES:
        return None
    name = compact(text).rstrip(".。")
    if name == "fill" or FILL_WORDS.match(name):
        return Origin.FILL
    for origin, words in _ORIGIN_WORDS.items():
        if words.fullmatch(name):
            return origin
    raise InputError(
        f"成因「{excerpt(text)}」を読めません。使えるのは「盛土」「沖積層」「洪積層」です。",
        f'The origin "{excerpt(text)}" is not known. Write fill, alluvial or old.',
    )
