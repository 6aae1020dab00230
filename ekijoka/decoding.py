"""Decoding the bytes of a text file.

The encoding is detected from the content. One that the file declares is ignored, because most archived boring files
declare the wrong one.
"""

import codecs
import re

from ekijoka.problems import InputError
from ekijoka.text import Text

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BYTE_ORDER_MARK = "\ufeff"
_REPLACEMENT_CHARACTER = "\ufffd"
_ISO_2022_JP_ESCAPE = b"\x1b$B"
_SAMPLE_BYTES = 4096  # the encoding is guessed from this much of a file
_COMMON_BORING_TERMS = re.compile("砂|土|シルト|ボーリング|深度")


def decode(content: bytes) -> str:
    """Return the text of a file, or refuse the file if no likely encoding decodes all of it.

    >>> decode("㈱ 砂".encode("cp932")), decode("砂,1".encode("utf-16-le"))
    ('㈱ 砂', '砂,1')
    """
    errors = []
    for encoding in _likely_encodings(content):
        try:
            return content.decode(encoding).lstrip(_BYTE_ORDER_MARK)
        except UnicodeDecodeError as error:
            errors.append(error)

    # The encoding that got furthest is probably the intended one, so its error locates the damage.
    furthest = max(errors, key=lambda error: error.start)
    if furthest.end >= len(furthest.object):
        raise InputError("ファイルが文字の途中で切れています。", "The file is cut off in the middle of a character.")
    line = content.count(b"\n", 0, furthest.start) + 1
    raise InputError(
        "文字コードを判別できません。UTF-8 または Shift_JIS で保存し直してください。",
        "The text is not UTF-8, UTF-16 or Shift_JIS. Save the file again as one of them.",
        Text(f"{line}行目", f"line {line}"),
    )


def decode_start(content: bytes, size: int = _SAMPLE_BYTES) -> str:
    """Return the first `size` bytes as text, well enough to tell the file's type.

    This never fails: it takes the encoding that needs the fewest characters replaced.
    """
    start = content[:size]
    attempts = [start.decode(encoding, "replace") for encoding in _likely_encodings(start)]
    best = min(attempts, key=lambda text: text.count(_REPLACEMENT_CHARACTER))
    return best.lstrip(_BYTE_ORDER_MARK)


def _likely_encodings(content: bytes) -> tuple[str, ...]:
    """Return the encodings that are worth trying, in the order in which to try them."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return (encoding,)

    start = content[:_SAMPLE_BYTES]
    # Many zero bytes mean UTF-16 without a mark. They are the high bytes of ASCII, so their place gives the order.
    if start.count(0) > len(start) // 8:
        if start[0::2].count(0) > start[1::2].count(0):
            return ("utf-16-be",)
        return ("utf-16-le",)
    if _ISO_2022_JP_ESCAPE in start:
        return ("iso2022_jp_ext",)
    # EUC-JP often decodes as garbled CP932 without an error, so it is recognised by the words that it spells.
    if _COMMON_BORING_TERMS.search(start.decode("euc_jp", "ignore")):
        return ("utf-8", "euc_jp", "cp932")
    return ("utf-8", "cp932")
