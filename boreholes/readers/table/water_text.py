"""Take apart the text of a water level, such as `GL-1.5m(推定)`, into the level and the notes on its kind and date."""

import re
from functools import lru_cache
from typing import NamedTuple

from boreholes.readers.table.cell_text import compact

# These patterns apply to normalised text without spaces.
_KIND_WORD = (
    "自然|初期|初|当初|最終|平衡|安定|静止?|無水(?:掘り?|掘削)?|泥水?|清水|推定|想定|仮定|設計|最高|最低|平均|常時|被圧|不圧"
    "|(?:降雨|雨天)[時後]"
    "|宙水?|翌[朝日]|[豊渇]水期|(?:作業|掘削|掘進|削孔|試験|調査|洗浄)(?:開始|終了|完了)?[時前中後]|測定|観測|確認"
    r"|\d+(?:時間|日)後|第?\d回目?"
    r"|initial|final|static|stabili[sz]ed|standing|estimated|assumed|design|highest|lowest|perched|measured|est\.?"
    r"|(?:during|while|after|at|endof)(?:drilling|boring|completion)|(?:after)?\d+h(?:ours|rs?)?"
)
WATER_KIND = re.compile(f"(?:(?:{_KIND_WORD})[の・,]?)+")
_DATE = re.compile(
    r"""
    (?: (?:\d{4}|(?:[rhs]|令和|平成|昭和)\d\d?) [-/.年] \d\d? [-/.月] \d\d? 日?
      | \d\d? [/月] \d\d? 日? (?:/\d{4})?
      | \d{4} [/年] \d\d? 月?
    ) (?![\d.])
    """,
    re.VERBOSE,
)
_FULL_DATE = re.compile(r"(\d{4})\D(\d\d?)\D(\d\d?)日?")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_KIND_AROUND_LEVEL = re.compile(rf"^{WATER_KIND.pattern}:?(?=約?(?:g\.?l|\d))|(?<=[\dm])※?{WATER_KIND.pattern}値?$")
# A note with one of these may change the level, so it stays in the text and is refused there.
_CHANGES_THE_LEVEL = re.compile(r"\d|標高|海抜|地上|以深|以下|^(?:[cm]m|ft|[tadoky]\.?p|e\.?l|g\.?l\.?\+)")
_ELEVATION = re.compile(r"(?:標高|t\.?p\.?|e\.?l\.?)=?[-+]?[\d.]+m?")
_LEVEL_START = re.compile(r"\(?(?:g\.?l\.?)?[-+]?\d")
_DRY = re.compile("(?:孔内|地下)?水位?(?:なし|無し?)|無水|dry|nowater")
_NOT_FOUND = re.compile(
    r"未(?:確認|測|観測|記入|記載)|不詳|認められず|\D{0,10}(?:(?:確認|測定|観測)(?:されず|できず|せず|不能|不可|なし)|欠測)"
    "|(?:記載|記録|デ.タ)なし"
    "|unknown|not(?:measured|recorded|found|encountered|observed)"
)


class WaterText(NamedTuple):
    """The parts of a water level's text. Any of them may be blank."""

    level: str
    kind: str
    date: str


@lru_cache(maxsize=4096)
def split_water_text(text: str) -> WaterText:
    """Return a text's level, and what its notes say of how and when it was measured.

    >>> split_water_text("GL-1.5m（推定）"), split_water_text("2.1 (2020/4/1 翌朝)").date
    (WaterText(level='gl-1.5m', kind='推定', date=''), '2020-04-01')
    """
    level = compact(text)
    kinds = []
    date = ""
    for bracket in _BRACKETED.finditer(level):
        if bracket.group() == level:
            level = bracket[1]  # the level itself is in brackets
            break
        kind, own_date = split_note(bracket[1])
        # After a level that says GL, an elevation only states it again.
        if _ELEVATION.fullmatch(kind) and level.startswith("g"):
            kind = ""
        if _CHANGES_THE_LEVEL.search(kind) and not WATER_KIND.fullmatch(kind):
            continue
        level = level.replace(bracket.group(), "")
        date = date or own_date
        if kind not in ("", "m"):
            kinds.append(kind)
    beside = _KIND_AROUND_LEVEL.search(level)
    if beside:
        kinds.append(beside.group().strip(":※"))
        level = level[: beside.start()] + level[beside.end() :]
    return WaterText(level, kind=" ".join(kinds), date=date)


def split_note(note: str) -> tuple[str, str]:
    """Return a normalised note without its date, and that date."""
    date = _DATE.search(note)
    if date is None:
        return note, ""
    return note.replace(date.group(), "").strip(",、・"), tidy_date(date.group())


def tidy_date(text: str) -> str:
    """Return a date as YYYY-MM-DD if it is whole and has a western year, and otherwise as it is."""
    parts = _FULL_DATE.fullmatch(compact(text))
    if parts is None:
        return text.upper()
    year, month, day = parts.groups()
    return f"{year}-{month:0>2}-{day:0>2}"


def is_note(text: str) -> bool:
    """Return whether a text holds only the kind of a reading, its date, or both."""
    kind, date = split_note(compact(text).strip("()"))
    if not kind:
        return bool(date)
    return bool(WATER_KIND.fullmatch(kind)) and not is_dry(text)


def begins_as_level(text: str) -> bool:
    """Return whether a text begins with a number or with GL and a number, once its notes are taken off."""
    return bool(_LEVEL_START.match(split_water_text(text).level))


def is_dry(text: str) -> bool:
    """Return whether a text says that the hole held no water."""
    return bool(_DRY.fullmatch(split_water_text(text).level))


def says_no_level(text: str) -> bool:
    """Return whether a text says that the hole was dry, or that no level was measured."""
    return is_dry(text) or bool(_NOT_FOUND.fullmatch(split_water_text(text).level))
