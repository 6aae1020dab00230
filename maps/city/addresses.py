"""Finding a typed address among the town points. static/map/offline.js does the same for the static site."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

_DIGITS = "〇一二三四五六七八九"
_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_ALIKE = str.maketrans("ヶヵガ之乃ッニ﨑髙澤嶋邊邉", "ケケケノノツ二崎高沢島辺辺")
_PREFECTURE = "^(?:東京都|北海道|京都府|大阪府|.{2,3}県)"
MOST_CANDIDATES = 30


class Matches(NamedTuple):
    positions: list[int]
    certain: bool  # the one town is the address's own, not only like it


def _number(kanji: re.Match[str]) -> str:
    tens, ten, ones = kanji[0].rpartition("十")
    digits = (tens or "一") + (ones or "〇") if ten else ones
    return "".join(str(_DIGITS.index(each)) if each in _DIGITS else "10" for each in digits)


def key_of(address: str) -> str:
    """
    >>> key_of("大手三丁目１０番１号"), key_of("大手 ３－１０－１"), key_of("大字 尼ヶ谷町")
    ('大手3-10-1-', '大手3-10-1-', '尼ケ谷町')
    """
    text = re.sub(
        r"^(?:日本国?[、,\s]+)?\s*(?:〒?\s*[0-9]{3}[-−‐ー]?[0-9]{4})?", "", unicodedata.normalize("NFKC", address)
    )
    text = re.sub(r"\s|大字", "", re.sub(r"(?<=[0-9])\s+(?=[0-9])", "-", text))
    text = re.sub(f"[{_DIGITS}十]+", _number, text.translate(_KATAKANA).translate(_ALIKE))
    return re.sub(r"(?<=[0-9])(?:(?:丁目|番地|番(?!町)|号|ノ(?=[0-9])|[-−‐‑–—―ー・])+|$)", "-", text)


def municipality_pattern(city: str) -> str:
    """Any city, for as long as its own name is not known."""
    own = re.sub(r"\W", ".", re.sub(_PREFECTURE, "", key_of(city)))
    stem = re.sub("(?<=.)[市区町村]$", "", own)
    return f"(?:.{{1,5}}郡)?{stem}[市区町村]?" if own else ".{1,7}?(?:市|郡.{1,5}?[町村])"


def _starts(key: str, city: str) -> list[str]:
    """The key, and what is left of it after a prefecture, this city, or a ward. Another city stays in the way."""
    local = re.sub(_PREFECTURE, "", key)
    within = re.sub(f"^{municipality_pattern(city)}", "", local)
    elsewhere = local != key and within == local and bool(city)
    return [start for start in (local, within, "" if elsewhere else re.sub("^.{1,4}?区", "", within)) if start]


def _towns_meant(start: str, keys: set[str], says_chome: bool) -> set[str]:
    """People add and drop 町, and 大町2-3 may be in 大町 or in 大町二丁目: every reading counts."""
    readings = [
        start,
        re.sub("(?<=.)町(?=[0-9])", "", start, count=1),
        re.sub("(?<=[^0-9町])(?=[0-9])", "町", start, count=1),
    ]
    heads = {(key, reading[len(key) :]) for reading in readings for key in keys if key and reading.startswith(key)}
    return {
        key
        for key, rest in heads
        if re.match("$|[0-9]+-|字", rest) and (key.endswith("-") or not rest or not says_chome)
    }


def find(address: str, keys: Sequence[str], city: str = "") -> Matches:
    """`keys` are the towns' own, by `key_of`."""
    starts = _starts(key_of(address), city)
    meant = {key for start in starts for key in _towns_meant(start, set(keys), "丁目" in address)}
    names = [name for start in starts if (name := re.sub("(?:(?<=..)町)?[0-9-]*$", "", start))]
    like = {
        key for key in keys if key and (any(name in key for name in names) or any(s.startswith(key) for s in starts))
    }
    positions = sorted((p for p, key in enumerate(keys) if key in (meant or like)), key=lambda position: keys[position])
    return Matches(positions[:MOST_CANDIDATES], bool(meant) and len(positions) == 1)
