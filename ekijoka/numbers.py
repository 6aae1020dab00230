"""Parsing numbers as people type them: in full or half width, and with any kind of dash as the minus sign."""

import re
import unicodedata

from ekijoka.problems import InputError
from ekijoka.text import excerpt

# Stricter than `float`: no "nan", "inf" or underscores, and too few digits to overflow.
NUMBER_PATTERN = (
    r"[+-]?"
    r"(?:\d{1,12}(?:\.\d*)?|\.\d+)"  # 12, 12.5 or .5
    r"(?:[eE](?:-0?\d{1,2}|\+?0*\d))?"  # an exponent from -99 to 9
)
_NUMBER = re.compile(NUMBER_PATTERN, re.ASCII)

_DASHES = "−‐‑‒–—―ー─"
_INVISIBLE_CHARACTERS = "\u200b\ufeff"
_CLEAN_UP = str.maketrans(_DASHES, "-" * len(_DASHES), _INVISIBLE_CHARACTERS)


def normalise_text(value: str) -> str:
    """Return the text in half width (NFKC), with every dash as a minus sign, and without outer spaces.

    >>> normalise_text(" －１．５０ ")
    '-1.50'
    """
    if value.isascii():  # as nearly every number is, and the rest would change nothing
        return value.strip()
    return unicodedata.normalize("NFKC", value).translate(_CLEAN_UP).strip()


def is_blank(value: str) -> bool:
    """Return whether the text is empty, or holds only the dashes that stand for "no value"."""
    return not normalise_text(value).strip("-")


def parse_number_or_none(value: str) -> float | None:
    """Return the number that the text spells, or None if it spells none.

    >>> parse_number_or_none("０１．５"), parse_number_or_none("nan"), parse_number_or_none("1_0")
    (1.5, None, None)
    """
    cleaned = normalise_text(value)
    if _NUMBER.fullmatch(cleaned):
        return float(cleaned)
    return None


def parse_number(value: str) -> float:
    """Return the number that the text spells, or refuse the text."""
    parsed = parse_number_or_none(value)
    if parsed is None:
        raise not_a_number_error(value)
    return parsed


def not_a_number_error(value: str) -> InputError:
    """Return the error for text that should have been a number."""
    if not value.strip():
        return InputError("値が空欄です。", "The value is blank.")
    quoted = excerpt(value)
    return InputError(f"「{quoted}」を数値として読めません。", f'"{quoted}" is not a number.')
