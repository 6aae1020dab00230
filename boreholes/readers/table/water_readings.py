"""Collect every water level that a borehole's titles and columns state, each with its kind and date."""

from typing import NamedTuple

from boreholes.logs.model import UnusedWaterReading, UnusedWaterReason, WaterReading
from boreholes.readers.table import cell_text, cells, mentions, water_text
from boreholes.readers.table.columns import BRACKETED, Column, Heading
from boreholes.readers.table.lines import Line
from boreholes.readers.table.statements import Statement
from boreholes.readers.table.units import unit_scale
from ekijoka.numbers import normalise_text, parse_number_or_none
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import excerpt

_LOWEST_LAB_PERCENTAGE = 10.0  # a liquid limit or a water content is seldom lower, and a water level seldom deeper


class Water(NamedTuple):
    """The different records of one borehole's water level."""

    readings: tuple[WaterReading, ...]
    unused: tuple[UnusedWaterReading, ...]


def read_water(lines: list[Line], report: ProblemReport) -> Water:
    """Return each different record that the lines give, and warn if their levels differ."""
    readings = []
    unused = []
    doubtful = _find_doubtful_headings(lines, report)
    for line in lines:
        for statement in line.statements(Column.WATER):
            if statement.heading in doubtful:
                continue
            depth_m = _read_level_m(line, statement)
            kind, date = _read_kind_and_date(line, statement)
            if depth_m is not None:
                readings.append(WaterReading(depth_m, date=date, kind=kind))
            elif water_text.is_dry(statement.text):
                unused.append(UnusedWaterReading(UnusedWaterReason.DRY, date=date, kind=kind))

    levels_m = sorted({reading.depth_m for reading in readings})
    if len(levels_m) > 1:
        levels = ", ".join(f"{level_m:g}" for level_m in levels_m)
        report.warn(
            f"地下水位が複数あります（{levels} m）。最も浅い値で判定します。",
            f"Several water levels are given ({levels} m); the shallowest is used.",
            lines[0].place(Column.WATER),
        )
    return Water(readings=tuple(dict.fromkeys(readings)), unused=tuple(dict.fromkeys(unused)))


def _find_doubtful_headings(lines: list[Line], report: ProblemReport) -> set[Heading]:
    """Return the headings whose values may not be the water table, and warn of each.

    Seepage counts only beside a level, which it can only raise. Alone, a deep one would make the ground above it dry.
    """
    by_heading: dict[Heading, list[Statement]] = {}
    for line in lines:
        for statement in line.statements(Column.WATER):
            by_heading.setdefault(statement.heading, []).append(statement)

    doubtful = set()
    seepages = []
    has_level = False
    for heading, statements in by_heading.items():
        if heading.guessed and _look_like_lab_values(statements):
            doubtful.add(heading)
            _warn_of_lab_values(lines[0], statements[0], report)
        elif mentions.SEEPAGE.fullmatch(heading.words):
            seepages.append(statements[0])
        elif not has_level:
            has_level = any(_read_level_m(lines[0], statement) is not None for statement in statements)
    if has_level:
        return doubtful
    return doubtful | _leave_out_seepages(lines[0], seepages, report)


def _warn_of_lab_values(line: Line, first: Statement, report: ProblemReport) -> None:
    words = excerpt(first.heading.words)
    report.warn(
        f"「{words}」は値が行ごとに違うか大きすぎ、液性限界や含水比かもしれないため、読みません。"
        "地下水位なら、見出しを「地下水位」にしてください。",
        f'"{words}" varies between rows or is large, so may be a lab value, and is not read. '
        "If it is the water level, name it water_m.",
        line.layout.statement_place(first),
    )


def _leave_out_seepages(line: Line, seepages: list[Statement], report: ProblemReport) -> set[Heading]:
    """Warn of each kind of seepage in a borehole that has no water level, and return their headings."""
    for seepage in seepages:
        report.warn(
            f"「{seepage.heading.words}」の深度だけでは地下水位が分からないため、地下水位としては読みません。",
            f'The depth of "{seepage.heading.words}" alone does not give the water level, and is not read as that.',
            line.layout.statement_place(seepage),
        )
    return {seepage.heading for seepage in seepages}


def _look_like_lab_values(statements: list[Statement]) -> bool:
    """Return whether the cells under a heading such as WL hold NP, or bare numbers that vary or are large."""
    if any(cell_text.compact(statement.text) == "np" for statement in statements):
        return True
    numbers = [parse_number_or_none(statement.text.rstrip("%％")) for statement in statements]
    values = {number for number in numbers if number is not None}
    return len(values) > 1 or any(value >= _LOWEST_LAB_PERCENTAGE for value in values)


def _read_level_m(line: Line, statement: Statement) -> float | None:
    try:
        return cells.parse_water_level(statement.text, statement.heading, unit_scale(statement.heading))
    except InputError as refusal:
        raise refusal.with_place(line.layout.statement_place(statement)) from refusal


def _read_kind_and_date(line: Line, level: Statement) -> tuple[str, str]:
    """Return a level's kind and date: from its own cell, or else from a cell beside it, or else from its heading."""
    own = water_text.split_water_text(level.text)
    kind = own.kind or _text_beside(line, level, Column.WATER_KIND) or level.heading.water_kind
    date = own.date or water_text.tidy_date(_text_beside(line, level, Column.WATER_DATE)) or level.heading.water_date
    if not kind and line.layout.has_several_water_names:
        kind = BRACKETED.sub("", normalise_text(level.heading.words)).strip()
    return kind, date


def _text_beside(line: Line, level: Statement, column: Column) -> str:
    """Return the kind or date that belongs to a level: the next in its row, unless another level comes between."""
    candidates = [other for other in line.statements(column) if not cell_text.is_empty(other.text)]
    levels = line.statements(Column.WATER)
    if len(candidates) == 1 and len(levels) == 1:
        return candidates[0].text
    to_the_right = []
    for other in candidates + levels:
        if other.row_number == level.row_number and other.column_index > level.column_index:
            to_the_right.append(other)
    nearest = min(to_the_right, key=lambda other: other.column_index, default=None)
    if nearest is not None and nearest.column is column:
        return nearest.text
    return ""
