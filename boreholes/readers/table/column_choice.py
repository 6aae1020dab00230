"""Decide which of the recognised columns and titles are read, where their headings compete or may mislead.

Headings that pass these rules are all read, and `Line.read` then compares what they state.
"""

from collections.abc import Callable

from boreholes.readers.table.columns import FRACTION_COLUMNS, LAB_COLUMNS, POSITION_COLUMNS, RESULT_COLUMNS, Column
from boreholes.readers.table.statements import Statement
from boreholes.readers.table.units import has_known_unit
from ekijoka.text import Text

# Tables often have two of these that differ rightly, such as 孔名 and 調査地点, or qt and qc.
_READ_BY_USUAL_NAME = (Column.NAME, Column.ELEVATION, Column.SOIL, Column.ORIGIN, Column.QT)
# A table is of use without these, so a unit that is not understood costs only the column.
_DISPENSABLE_COLUMNS = (Column.TOP, *FRACTION_COLUMNS)
_TURN_COLUMNS = {Column.NSW, Column.HALF_TURNS}
_SPT_COLUMNS = {Column.N, Column.BLOWS}

# A rule gets one source and all that are still read. It returns why the source is not read, or None.
_Rule = Callable[[Statement, list[Statement]], Text | None]


def choose_sources(sources: list[Statement]) -> tuple[list[Statement], list[tuple[Statement, Text]]]:
    """Return the header cells and titles that are read, and each of the others with the reason why it is not."""
    rules: list[_Rule] = [_unknown_unit, _guess_out_of_place, _water_among_lab_values, _outranked, _top_without_bottom]
    unread = []
    for rule in rules:
        kept = []
        for source in sources:
            reason = rule(source, sources)
            if reason is None:
                kept.append(source)
            else:
                unread.append((source, reason))
        sources = kept
    return sources, unread


def _rivals(source: Statement, sources: list[Statement]) -> list[Statement]:
    return [other for other in sources if other.column is source.column and other is not source]


def _unknown_unit(source: Statement, sources: list[Statement]) -> Text | None:
    """Leave out a heading whose unit is not understood, if the table can do without it. Any other is refused later."""
    if has_known_unit(source.heading):
        return None
    has_substitute = any(has_known_unit(rival.heading) for rival in _rivals(source, sources))
    has_other_result = any(other.column in RESULT_COLUMNS for other in sources if other is not source)
    is_spare_result = source.column in RESULT_COLUMNS and source.heading.guessed and has_other_result
    if has_substitute or is_spare_result or source.column in _DISPENSABLE_COLUMNS:
        return Text("単位や注記が分からない", "has a unit or a note that is not known")
    return None


def _guess_out_of_place(source: Statement, sources: list[Statement]) -> Text | None:
    """Leave out a guessed column of a sounding that the other columns do not bear out: Na may be a corrected N."""
    if not source.heading.guessed:
        return None
    columns = {other.column for other in sources}
    has_spt = bool(columns & _SPT_COLUMNS)
    has_screw = Column.WSW in columns or (Column.NSW in columns and not has_spt)
    lacks_load = source.column is Column.HALF_TURNS and not has_screw
    is_beside_spt = has_spt and not columns & _TURN_COLUMNS
    if lacks_load or (source.column in (Column.WSW, Column.QT) and is_beside_spt):
        return Text("サウンディングの測定値かどうか分からない", "may or may not be a sounding's reading")
    return None


def _water_among_lab_values(source: Statement, sources: list[Statement]) -> Text | None:
    """Leave out a guessed column of water levels next to a lab's column: WL may be the liquid limit."""
    if source.column is not Column.WATER or not source.heading.guessed or source.is_title:
        return None
    for other in sources:
        if other.column in LAB_COLUMNS and abs(other.column_index - source.column_index) == 1:
            return Text(
                "土質試験の列と並んでいて、地下水位か試験値か分からない",
                "stands among lab columns, so may be a lab value and not the water level",
            )
    return None


def _outranked(source: Statement, sources: list[Statement]) -> Text | None:
    """Leave out a heading that gives way to another for the same fact."""
    if any(_gives_way(source, rival) for rival in _rivals(source, sources)):
        return Text("ほかに同じ項目がある", "means the same as another")
    return None


def _gives_way(source: Statement, rival: Statement) -> bool:
    if source.column is Column.DATUM:
        return False  # a mention of another datum is reported when the two are compared
    if source.column is Column.WATER:
        return False  # every level is kept
    if source.heading.guessed != rival.heading.guessed:
        return source.heading.guessed
    if source.column in POSITION_COLUMNS:
        return source.heading.on_tokyo_datum and rival.heading.on_world_datum
    if source.column in _READ_BY_USUAL_NAME and source.is_title == rival.is_title:
        return source.heading.name_rank > rival.heading.name_rank
    return False


def _top_without_bottom(source: Statement, sources: list[Statement]) -> Text | None:
    if source.column is not Column.TOP:
        return None
    if any(other.column in (Column.BOTTOM, Column.THICKNESS, Column.END) for other in sources):
        return None
    return Text("対になる下端深度の列がない", "has no column of bottoms beside it")
