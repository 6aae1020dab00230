"""Bytes to text. A declared encoding is ignored: most archived files declare the wrong one."""

import codecs
import re

from ekijoka.problems import Refusal
from ekijoka.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TRADE_WORDS = re.compile("砂|土|シルト|ボーリング|深度")


def decode(content: bytes) -> str:
    """
    >>> decode("㈱ 砂".encode("cp932")), decode("砂,1".encode("utf-16-le"))
    ('㈱ 砂', '砂,1')
    """
    failures = []
    for encoding in _candidates(content):
        try:
            return content.decode(encoding).lstrip("\ufeff")
        except UnicodeDecodeError as error:
            failures.append(error)
    furthest = max(failures, key=lambda error: error.start)
    if furthest.end >= len(furthest.object):
        raise Refusal("ファイルが文字の途中で切れています。", "The file is cut off in the middle of a character.")
    line = content.count(b"\n", 0, furthest.start) + 1
    raise Refusal(
        "文字コードを判別できません。UTF-8 または Shift_JIS で保存し直してください。",
        "The text is not UTF-8, UTF-16 or Shift_JIS. Save the file again as one of them.",
        Text(f"{line}行目", f"line {line}"),
    )


def decode_start(content: bytes, size: int = 4096) -> str:
    """The start of a file, well enough to tell what it is; damaged characters are replaced."""
    start = content[:size]
    readings = (start.decode(encoding, "replace") for encoding in _candidates(start))
    return min(readings, key=lambda text: text.count("\ufffd")).lstrip("\ufeff")


def _candidates(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    start = content[:4096]
    if start.count(0) > len(start) // 8:
        return ("utf-16-be",) if start[0::2].count(0) > start[1::2].count(0) else ("utf-16-le",)
    if b"\x1b$B" in start:
        return ("iso2022_jp_ext",)
    # EUC-JP often passes as CP932, garbled; it gives itself away by spelling the trade's words.
    if _TRADE_WORDS.search(start.decode("euc_jp", "ignore")):
        return ("utf-8", "euc_jp", "cp932")
    return ("utf-8", "cp932")
