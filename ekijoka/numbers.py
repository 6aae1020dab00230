"""Parsing numbers as people type them: in full or half width, and with any kind of dash as the minus sign."""

import re
import unicodedata

from ekijoka.problems import Refusal
from ekijoka.text import excerpt

# Stricter than `float`: no "nan", "inf" or underscores, and too few digits to overflow.
NUMBER = (
    r"[+-]?"
    r"(?:\d{1,12}(?:\.\d*)?|\.\d+)"  # 12, 12.5 or .5
    r"(?:[eE](?:-0?\d{1,2}|\+?0*\d))?"  # an exponent from -99 to 9
)
_NUMBER = re.compile(NUMBER, re.ASCII)

_DASHES = "−‐‑‒–—―ー─"
_INVISIBLE_CHARACTERS = "\u200b\ufeff"
_CLEAN_UP = str.maketrans(_DASHES, "-" * len(_DASHES), _INVISIBLE_CHARACTERS)


def plain(value: str) -> str:
    """Return the text in half width (NFKC), with every dash as a minus sign, and without outer spaces.

    >>> plain(" －１．５０ ")
    '-1.50'
    """
    return unicodedata.normalize("NFKC", value).translate(_CLEAN_UP).strip()


def is_blank(value: str) -> bool:
    """Return whether the text is empty, or holds only the dashes that stand for "no value"."""
    return not plain(value).strip("-")


def number_or_none(value: str) -> float | None:
    """Return the number that the text spells, or None if it spells none.

    >>> number_or_none("０１．５"), number_or_none("nan"), number_or_none("1_0")
    (1.5, None, None)
    """
    cleaned = plain(value)
    if _NUMBER.fullmatch(cleaned):
        return float(cleaned)
    return None


def number(value: str) -> float:
    """Return the number that the text spells, or refuse the text."""
    parsed = number_or_none(value)
    if parsed is None:
        raise not_a_number(value)
    return parsed


def not_a_number(value: str) -> Refusal:
    """Return the error for text that should have been a number."""
    if not value.strip():
        return Refusal("値が空欄です。", "The value is blank.")
    quoted = excerpt(value)
    return Refusal(f"「{quoted}」を数値として読めません。", f'"{quoted}" is not a number.')
