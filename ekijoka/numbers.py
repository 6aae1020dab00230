"""Numbers as people type them."""

import re
import unicodedata

from ekijoka.problems import Refusal
from ekijoka.text import excerpt

NUMBER = r"[+-]?(?:\d{1,12}(?:\.\d*)?|\.\d+)(?:[eE](?:-0?\d{1,2}|\+?0*\d))?"
_NUMBER = re.compile(NUMBER, re.ASCII)
_DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—―ー─", "-") | dict.fromkeys("\u200b\ufeff"))


def plain(value: str) -> str:
    """Half-width, with one kind of minus sign and no outer spaces.

    >>> plain(" －１．５０ ")
    '-1.50'
    """
    return unicodedata.normalize("NFKC", value).translate(_DASHES).strip()


def is_blank(value: str) -> bool:
    """Empty, or the dashes that stand for "no value"."""
    return not plain(value).strip("-")


def number_or_none(value: str) -> float | None:
    """
    >>> number_or_none("０１．５"), number_or_none("nan"), number_or_none("1_0")
    (1.5, None, None)
    """
    cleaned = plain(value)
    return float(cleaned) if _NUMBER.fullmatch(cleaned) else None


def number(value: str) -> float:
    found = number_or_none(value)
    if found is None:
        raise not_a_number(value)
    return found


def not_a_number(value: str) -> Refusal:
    if not value.strip():
        return Refusal("値が空欄です。", "The value is blank.")
    shown = excerpt(value)
    return Refusal(f"「{shown}」を数値として読めません。", f'"{shown}" is not a number.')
