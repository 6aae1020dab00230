"""Recognise a header, and merge one of two or three rows into a single row.

The main row is the one with the headings. The row above may name groups of columns, and the row below may hold
units or further headings. They are merged into the words that someone might have typed in a single row, and
those are then read like any other header.
"""

import re

from boreholes.readers.table import water_text
from boreholes.readers.table.columns import (
    DEPTH_COLUMNS,
    DYNAMIC_CONE,
    POSITION_COLUMNS,
    RESULT_COLUMNS,
    TOKYO_DATUM,
    WORLD_DATUM,
    Column,
    Heading,
    normalise_header,
)
from boreholes.readers.table.headings import parse_heading
from boreholes.readers.table.rows import MAX_COLUMNS, Row
from boreholes.readers.table.units import parse_lone_unit
from ekijoka.numbers import parse_number_or_none

_FEWEST_HEADINGS = 3  # of different columns, in a header
# Under a depth, these words head its two ends.
_DEPTH_END_NAMES = {
    "自": "開始深度",
    "から": "開始深度",
    "from": "開始深度",
    "至": "終了深度",
    "まで": "終了深度",
    "to": "終了深度",
    "上端": "上端深度",
    "上": "上端深度",
    "top": "上端深度",
    "下端": "下端深度",
    "下": "下端深度",
    "bottom": "下端深度",
}
_LEVEL_COLUMNS = (Column.WATER, Column.TOP, Column.BOTTOM, *DEPTH_COLUMNS)
# The names of groups that change the meaning of a heading under them.
_STRATA_GROUP = re.compile("地層|土層|層|柱状図?|土質区分|土質柱状図|地層区分")
_ELEVATION_GROUP = re.compile(r"(?:標高|t\.?p\.?|e\.?l\.?|elevation)(?:\(.*\))?")
_SOUNDING_GROUP = re.compile("sws|サウンディング|スクリュ|スウェ")
_POSITION_GROUP = re.compile(rf"第?[ivx\d]+系|度\.分秒|{WORLD_DATUM.pattern}|{TOKYO_DATUM.pattern}")
_SYMBOL_AND_UNIT = re.compile(r"(?!gl)[a-z]{1,3}\([a-z/%\d]+\)")  # D(m)
_GRADING_GROUP = re.compile("粒度|%")


def is_header(row: Row) -> bool:
    """Return whether a row holds no number, and names three of our columns or else a depth and a test's result."""
    if has_numbers(row):
        return False
    columns = named_columns(row)
    return len(columns) >= _FEWEST_HEADINGS or (_has_depth(columns) and not columns.isdisjoint(RESULT_COLUMNS))


def named_columns(row: Row) -> set[Column]:
    """Return the columns that the cells of a row name."""
    return set(columns_by_index(row).values())


def columns_by_index(row: Row) -> dict[int, Column]:
    """Return the column that each cell of a row names, if it names one."""
    headings = [parse_heading(words) for words in row.cells[:MAX_COLUMNS]]
    return {index: heading.column for index, heading in enumerate(headings) if heading is not None}


def _has_depth(columns: set[Column]) -> bool:
    return not columns.isdisjoint(DEPTH_COLUMNS)


def continues_header(header: Row, row: Row) -> bool:
    """Return whether the row under a header holds its units or more headings, rather than data."""
    if has_numbers(row):
        return False
    return all(_continues_cell(header.cell(index), lower) for index, lower in enumerate(row.cells))


def _continues_cell(upper: str, lower: str) -> bool:
    """Return whether a cell may be part of the header, given the cell above it."""
    if not lower or lower == upper:
        return True
    if parse_lone_unit(lower) is not None or lower in _DEPTH_END_NAMES or parse_heading(lower) is not None:
        return True
    if water_text.is_note(lower) or _SYMBOL_AND_UNIT.fullmatch(normalise_header(lower)):
        return True
    # Other words are data if they stand under a heading of ours. Under anything else, they tell nothing.
    return parse_heading(upper) is None


def has_numbers(row: Row) -> bool:
    """Return whether any cell of a row is a number."""
    return any(cell[:1].isdigit() and parse_number_or_none(cell) is not None for cell in row.cells)


def merge_header(above: Row | None, main: Row, below: Row | None) -> Row:
    """Return a header as one row, which has the number of its main row.

    `below` must continue the header. `above` is used only if it adjoins the main row, holds no number, and leaves the
    header a depth: 孔内水位 over the only 深度 is a title without a value.

    >>> above = Row(1, ",孔内水位,地層,,標準貫入試験,".split(","))
    >>> main = Row(2, "孔名,深度,深度,土質名,深度,N値".split(","))
    >>> below = Row(3, ",m,m,,cm,回".split(","))
    >>> merge_header(above, main, below).cells
    ['孔名', '孔内水位(m)', '下端深度(m)', '土質名', '深度(cm)', 'N値(回)']
    """
    width = len(main.cells)
    if below is not None:
        width = max(width, len(below.cells))
    width = min(width, MAX_COLUMNS)

    cells = _fit_to_width(main, width)
    if below is not None:
        cells = _merge_rows(cells, _fit_to_width(below, width), upper_may_be_title=False)
    if above is not None and above.number == main.number - 1 and _may_name_groups(above, cells):
        merged = Row(main.number, _merge_rows(_fit_to_width(above, width), cells, upper_may_be_title=True))
        if _has_depth(named_columns(merged)) or not _has_depth(named_columns(Row(main.number, cells))):
            return merged
    return Row(main.number, cells)


def _may_name_groups(above: Row, header_cells: list[str]) -> bool:
    """Return whether a row may be a header's upper row. A water level's label at the far left begins a title."""
    if has_numbers(above):
        return False
    first_index = next((index for index, words in enumerate(header_cells) if words), 0)
    return columns_by_index(above).get(first_index) is not Column.WATER or not above.cell(first_index + 1)


def _fit_to_width(row: Row, width: int) -> list[str]:
    return [row.cell(index) for index in range(width)]


def _merge_rows(upper_cells: list[str], lower_cells: list[str], upper_may_be_title: bool) -> list[str]:
    """Merge two rows of a header, cell by cell.

    The row above the main one may be the table's title instead, so of its words only headings fill a blank.
    """
    merged = []
    group = ""
    for upper, lower in zip(upper_cells, lower_cells, strict=True):
        if lower and lower != upper:
            # A cell that is merged sideways is filled only at its left, so a blank continues the group.
            group = upper or group
            merged.append(_merge_cells(group, lower, directly_above=bool(upper)))
            continue
        group = ""
        if upper_may_be_title and parse_heading(upper) is None:
            merged.append(lower)
        else:
            merged.append(upper)
    return merged


def _merge_cells(group: str, words: str, directly_above: bool) -> str:
    """Return the one heading that `words` make together with the name of the group over them."""
    group_heading = parse_heading(group)
    end_name = _DEPTH_END_NAMES.get(normalise_header(words))
    if end_name and group_heading is not None and group_heading.column in DEPTH_COLUMNS:
        return f"{end_name}({group_heading.note})"
    heading = parse_heading(words)
    if heading is None:
        return _qualify_group(group, words, directly_above)
    return _qualify_heading(group, heading)


def _qualify_group(group: str, words: str, directly_above: bool) -> str:
    """Return the heading for words that are none themselves: a unit, a soil fraction or a kind of water level."""
    group_heading = parse_heading(group)
    if group_heading is not None and group_heading.column is Column.WATER and water_text.is_note(words):
        return f"{group}({words})"
    if _GRADING_GROUP.search(normalise_header(group)) and parse_heading(f"{words}(%)") is not None:
        return f"{words}(%)"
    if directly_above and _SYMBOL_AND_UNIT.fullmatch(normalise_header(words)):
        return f"{group} {words}"
    unit = parse_lone_unit(words)
    # Only the minutes and seconds of an angle belong to a heading that stands to their left.
    if unit is not None and (directly_above or unit in ("分", "秒")):
        return f"{group}({unit})"
    return words


def _qualify_heading(group: str, heading: Heading) -> str:
    """Return a heading as its group changes it: 深度 under 地層 is a bottom, and under 地下水位 a water level."""
    group_heading = parse_heading(group)
    group_name = normalise_header(group)
    column = heading.column

    is_under_water = group_heading is not None and group_heading.column is Column.WATER
    if is_under_water and column is Column.DEPTH:
        return f"{group}({heading.note})"
    if is_under_water and column is Column.ELEVATION:
        return "水位標高"  # one of the ignored columns
    if column is Column.DEPTH and _STRATA_GROUP.fullmatch(group_name):
        return f"下端深度({heading.note})"
    if column in _LEVEL_COLUMNS and _ELEVATION_GROUP.fullmatch(group_name):
        # This note is no unit, so the column is refused rather than read as a depth.
        return f"{heading.words}({group})"
    if column is Column.N and _SOUNDING_GROUP.search(group_name) and not DYNAMIC_CONE.search(group_name):
        return "換算N値"
    position_notes = _POSITION_GROUP.findall(group_name)
    if column in POSITION_COLUMNS and position_notes:
        return f"{heading.words}({'・'.join(position_notes)})"
    return heading.words
