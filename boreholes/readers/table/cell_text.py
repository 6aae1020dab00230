"""What the parsers of cells share: tidying a text, and recognising one that holds no value."""

import re

from boreholes.readers.table.rows import FRACTION, UNCALCULATED
from ekijoka.numbers import is_blank, normalise_text, not_a_number_error
from ekijoka.problems import InputError
from ekijoka.text import excerpt

_DITTO_MARKS = {"〃", "同上", "同", "々", "仝", '"', "''", "”", "′′", "↑", "ditto"}
_LONGEST_DITTO_MARK = max(len(mark) for mark in _DITTO_MARKS)
_NO_VALUE_WORDS = set("なし 無し 無 不明 未測定 未実施 欠測 n/a na #n/a null none nan /".split())
# What a spreadsheet makes of 50/12 or 1-2: 1950-12-01, 1月2日, Dec-50 or 2-Jan.
_DATE = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?|\d\d?月\d\d?日|[a-z]{3}-\d\d|\d\d?-[a-z]{3}")


def compact(text: str) -> str:
    """Return a text in half-width lower case, without spaces.

    The leading quote and the ="…" by which spreadsheets keep a number as text are removed too.

    >>> compact("ＧＬ － 1.5 m"), compact('="1.5"')
    ('gl-1.5m', '1.5')
    """
    compacted = "".join(normalise_text(text).lower().split())
    if compacted.startswith('="') and compacted.endswith('"'):
        return compacted[2:-1]
    return compacted.removeprefix("'")


def is_ditto(text: str) -> bool:
    """Return whether a cell says "the same as above"."""
    if len(text) > _LONGEST_DITTO_MARK:
        return False
    return text in _DITTO_MARKS or normalise_text(text).lower() in _DITTO_MARKS


def is_empty(text: str) -> bool:
    """Return whether a cell is blank, or holds a dash or a word for "no value"."""
    if not text:
        return True
    if text[0].isdigit():
        return False  # the quick answer for most cells
    return is_blank(text) or compact(text) in _NO_VALUE_WORDS


def is_date(text: str) -> bool:
    """Return whether a cell holds a date."""
    return bool(_DATE.fullmatch(compact(text)))


def parse_name(text: str) -> str:
    """Return the name of a borehole or a soil, on one line."""
    if text == UNCALCULATED:
        raise unreadable(text)
    return " ".join(text.splitlines())


def unreadable(text: str) -> InputError:
    """Return the refusal of a cell that should hold a number. It explains any damage by a spreadsheet."""
    if text == UNCALCULATED:
        return InputError(
            "数式の計算結果が保存されていません。Excel で開いて上書き保存してください。",
            "The formula's result is not stored in the file. Open it in Excel and save it again.",
        )
    if text == FRACTION:
        return InputError(
            "分数の書式のセルで、50/12 が 4.17 のような数になっています。セルの書式を文字列にして入力してください。",
            "The cell is formatted as a fraction, in which 50/12 has become 4.17. Format it as text and type it again.",
        )
    if is_ditto(text):
        return InputError(
            f"「{text}」が指す値が、このボーリングの上の行にありません。",
            f'The ditto mark "{text}" has no value above it in this borehole.',
        )
    if is_date(text):
        return InputError(
            f"日付「{excerpt(text)}」になっています。50/12 のような値は、セルの書式を文字列にして入力してください。",
            f'The cell has become the date "{excerpt(text)}". Format it as text to type a value such as 50/12.',
        )
    return not_a_number_error(text)
