"""A header of several rows, read as one."""

import re

from boreholes.readers.table.columns import DEPTH_COLUMNS, POSITION_COLUMNS, Column, heading, key_of, unit_alone
from boreholes.readers.table.sheets import MAX_COLUMNS, Row
from ekijoka.numbers import number_or_none

_HEADINGS_IN_A_HEADER = 3
_FROM, _TO = ("自", "から", "from"), ("至", "まで", "to")
_STRATA = re.compile("地層|土層|層|柱状図?|土質区分|土質柱状図|地層区分")
_ELEVATIONS = re.compile(r"(?:標高|t\.?p\.?|e\.?l\.?|elevation)(?:\(.*\))?")
_SOUNDINGS = re.compile("sws|サウンディング|スクリュー|スウェーデン")


def has_numbers(row: Row) -> bool:
    return any(cell[:1].isdigit() and number_or_none(cell) is not None for cell in row.cells)


def is_header(row: Row) -> bool:
    if has_numbers(row):
        return False
    found = {found.column for words in row.cells[:MAX_COLUMNS] if words and (found := heading(words))}
    return len(found) >= _HEADINGS_IN_A_HEADER


def continues(header: Row, row: Row) -> bool:
    """Whether the row under a header holds its units or more headings, rather than data."""
    above = header.cells + [""] * len(row.cells)
    return not has_numbers(row) and all(
        not low or low == up or unit_alone(low) is not None or low in _FROM + _TO or heading(low) or not heading(up)
        for up, low in zip(above, row.cells, strict=False)
    )


def as_one(above: Row | None, header: Row, below: Row | None) -> Row:
    """What stands over a heading can change its meaning: 地層 over 深度, or 標高 over 地下水位."""
    adjoining = above and above.number == header.number - 1 and not has_numbers(above)
    tiers = [row.cells[:MAX_COLUMNS] for row in (above if adjoining else None, header, below) if row]
    width = max(map(len, tiers[bool(adjoining) :]))
    *upper, words = [(cells + [""] * width)[:width] for cells in tiers]
    for tier in reversed(upper):
        group, joined = "", []
        for up, low in zip(tier, words, strict=True):
            if not low or low == up:
                group = ""
                joined.append(up if heading(up) or tier is not upper[0] or not adjoining else low)
            else:
                group = up or group  # a cell that is merged sideways is filled only at its left
                joined.append(_under(group, low, own=bool(up)))
        words = joined
    return Row(header.number, words)


def _under(group: str, words: str, own: bool) -> str:
    upper, lower, key = heading(group), heading(words), key_of(group)
    if lower is None:
        if upper and upper.column in DEPTH_COLUMNS and key_of(words) in _FROM + _TO:
            return f"{'開始深度' if key_of(words) in _FROM else '終了深度'}({upper.note})"
        unit = unit_alone(words)
        return f"{group}({unit})" if unit is not None and (own or unit in ("分", "秒")) else words
    if upper and upper.column is Column.WATER and lower.column in (Column.DEPTH, Column.ELEVATION):
        return f"{group}({lower.note})" if lower.column is Column.DEPTH else "水位標高"
    if lower.column is Column.DEPTH and _STRATA.fullmatch(key):
        return f"下端深度({lower.note})"
    if lower.column in (Column.WATER, Column.BOTTOM, *DEPTH_COLUMNS) and _ELEVATIONS.fullmatch(key):
        return f"{words}({group})"
    if lower.column is Column.N and _SOUNDINGS.search(key):
        return "換算N値"
    if lower.column in POSITION_COLUMNS and (said := re.search(r"第?[ivx\d]+系|度\.分秒", key)):
        return f"{words}({said[0]})"
    return words
