"""Finds a typed address among the city's town points.

The static site has no server, so static/js/answer/addresses.js repeats this search. Change the two together.
"""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

MAX_CANDIDATES = 30

_KANJI_DIGITS = "〇一二三四五六七八九"
_HIRAGANA_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
# Characters that people write for one another in place names.
_VARIANT_CHARACTERS = str.maketrans("ヶヵガ之乃ッニ﨑髙澤嶋邊邉", "ケケケノノツ二崎高沢島辺辺")

_COUNTRY_AND_POSTCODE = r"^(?:日本国?[、,\s]+)?\s*(?:〒?\s*[0-9]{3}[-−‐ー]?[0-9]{4})?"
_PREFECTURE = "^(?:東京都|北海道|京都府|大阪府|.{2,3}県)"
_ANY_MUNICIPALITY = ".{1,7}?(?:市|郡.{1,5}?[町村])"
_WARD = "^.{1,4}?区"
_KANJI_NUMBER = f"[{_KANJI_DIGITS}十]+"
_SPACE_BETWEEN_NUMBERS = r"(?<=[0-9])\s+(?=[0-9])"
# What closes a number: a counter word, a dash, or the end of the address. The 番 of 番町 belongs to a name.
_END_OF_NUMBER = r"(?<=[0-9])(?:(?:丁目|番地|番(?!町)|号|ノ(?=[0-9])|[-−‐‑–—―ー・])+|$)"
# What may follow a town's name: nothing, a block number, or a section (字).
_AFTER_TOWN = "$|[0-9]+-|字"
_TOWN_SUFFIX_AND_NUMBERS = "(?:(?<=..)町)?[0-9-]*$"


class Matches(NamedTuple):
    """The towns that an address may lie in."""

    positions: list[int]  # among the towns that were searched
    certain: bool  # there is one town, and the address names it rather than only resembling it


def normalise_address(address: str) -> str:
    """Return an address or a town's name in the normal form in which the two are compared.

    Spaces and variant characters go, numbers are written in digits, and every number ends in a hyphen.

    >>> normalise_address("大手三丁目１０番１号"), normalise_address("大手 ３－１０－１")
    ('大手3-10-1-', '大手3-10-1-')
    >>> normalise_address("大字 尼ヶ谷町")
    '尼ケ谷町'
    """
    text = unicodedata.normalize("NFKC", address)
    text = re.sub(_COUNTRY_AND_POSTCODE, "", text)
    text = re.sub(_SPACE_BETWEEN_NUMBERS, "-", text)
    text = re.sub(r"\s|大字", "", text)
    text = text.translate(_HIRAGANA_TO_KATAKANA).translate(_VARIANT_CHARACTERS)
    text = re.sub(_KANJI_NUMBER, _kanji_to_digits, text)
    return re.sub(_END_OF_NUMBER, "-", text)


def _kanji_to_digits(match: re.Match[str]) -> str:
    """Return a matched kanji number in digits: 二十三 gives 23, 十 gives 10, and 一〇五 gives 105."""
    kanji = match[0]
    if "十" in kanji:
        tens, _, ones = kanji.rpartition("十")
        kanji = (tens or "一") + (ones or "〇")
    digits = ""
    for character in kanji:
        if character in _KANJI_DIGITS:
            digits += str(_KANJI_DIGITS.index(character))
        else:
            digits += "10"  # a second 十, which no real number has
    return digits


def municipality_pattern(city: str) -> str:
    """Return a regular expression for the city's name in a normalised address, with or without its county.

    While the city's name is not known, the expression matches any municipality.
    """
    name = re.sub(_PREFECTURE, "", normalise_address(city))
    if not name:
        return _ANY_MUNICIPALITY
    name = re.sub(r"\W", ".", name)  # so that no character has a meaning in the expression
    stem = re.sub("(?<=.)[市区町村]$", "", name)
    return f"(?:.{{1,5}}郡)?{stem}[市区町村]?"


def find_towns(address: str, keys: Sequence[str], city: str = "") -> Matches:
    """Return the towns that the address names or, failing that, those that it resembles.

    `keys` are the towns' names in their normal form, and `city` is the municipality's name if it is known.
    """
    local_forms = _local_forms(normalise_address(address), city)
    named_keys: set[str] = set()
    for form in local_forms:
        named_keys |= _named_towns(form, set(keys), has_chome="丁目" in address)
    matching_keys = named_keys or _similar_towns(local_forms, keys)

    positions = [position for position, key in enumerate(keys) if key in matching_keys]
    positions.sort(key=lambda position: keys[position])
    return Matches(positions[:MAX_CANDIDATES], certain=bool(named_keys) and len(positions) == 1)


def _local_forms(key: str, city: str) -> list[str]:
    """Return what is left of an address after its prefecture, after this city's name, and after a ward.

    The name of another city is not removed, so an address there matches no town.
    """
    after_prefecture = re.sub(_PREFECTURE, "", key)
    after_city = re.sub(f"^{municipality_pattern(city)}", "", after_prefecture)
    forms = [after_prefecture, after_city]

    names_prefecture = after_prefecture != key
    names_this_city = after_city != after_prefecture
    is_in_another_city = bool(city) and names_prefecture and not names_this_city
    if not is_in_another_city:
        forms.append(re.sub(_WARD, "", after_city))
    return [form for form in forms if form]


def _named_towns(address: str, keys: set[str], has_chome: bool) -> set[str]:
    """Return the keys of the towns whose whole name the normalised address starts with.

    People add and drop 町, and 大町2-3 may be in 大町 or in 大町二丁目, so every such reading counts.
    """
    without_suffix = re.sub("(?<=.)町(?=[0-9])", "", address, count=1)
    with_suffix = re.sub("(?<=[^0-9町])(?=[0-9])", "町", address, count=1)
    named_keys = set()
    for reading in (address, without_suffix, with_suffix):
        for key in keys:
            if not key or not reading.startswith(key):
                continue
            rest = reading.removeprefix(key)
            # An address that spells out its 丁目 is not in the town of the same name that has no number.
            if has_chome and rest and not key.endswith("-"):
                continue
            if re.match(_AFTER_TOWN, rest):
                named_keys.add(key)
    return named_keys


def _similar_towns(local_forms: list[str], keys: Sequence[str]) -> set[str]:
    """Return the keys of the towns that contain the typed name, or that the address merely starts with."""
    stripped_forms = [re.sub(_TOWN_SUFFIX_AND_NUMBERS, "", form) for form in local_forms]
    typed_names = [name for name in stripped_forms if name]
    similar_keys = set()
    for key in keys:
        if not key:
            continue
        contains_name = any(name in key for name in typed_names)
        starts_address = any(form.startswith(key) for form in local_forms)
        if contains_name or starts_address:
            similar_keys.add(key)
    return similar_keys
