"""Collect every water level that a borehole's titles and columns state, each with its kind and date."""

from typing import NamedTuple

from boreholes.logs.model import UnusedWaterReading, UnusedWaterReason, WaterReading
from boreholes.readers.table import cell_text, cells, water_text
from boreholes.readers.table.columns import BRACKETED, Column
from boreholes.readers.table.lines import Line
from boreholes.readers.table.statements import Statement
from boreholes.readers.table.units import unit_scale
from ekijoka.numbers import normalise_text
from ekijoka.problems import InputError, ProblemReport


class Water(NamedTuple):
    """The different records of one borehole's water level."""

    readings: tuple[WaterReading, ...]
    unused: tuple[UnusedWaterReading, ...]


def read_water(lines: list[Line], report: ProblemReport) -> Water:
    """Return each different record that the lines give, and warn if their levels differ."""
    readings = []
    unused = []
    for line in lines:
        for statement in line.statements(Column.WATER):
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
