"""Parse what each line of a borehole says about the ground: its stratum, its test and its lab values."""

from typing import NamedTuple

from boreholes.logs.model import NO_VALUES, Origin, Probe, SoilValues, Test
from boreholes.readers.table import cell_text, keywords
from boreholes.readers.table.columns import Column
from boreholes.readers.table.depths import LineDepths, read_depths
from boreholes.readers.table.fines import read_fines
from boreholes.readers.table.lines import Line
from boreholes.readers.table.penetration import read_tests
from boreholes.readers.table.plasticity import read_plasticity_index
from ekijoka.problems import InputError, ProblemReport


class ParsedLine(NamedTuple):
    """The values of one line, in the units of a Log."""

    line: Line
    bottom_m: float | None  # of its stratum
    soil: str
    origin: Origin | None
    depth_m: float | None  # of its test and its sample; a line without one describes its stratum as a whole
    test: Test | None
    values: SoilValues


def parse_lines(lines: list[Line], report: ProblemReport) -> tuple[list[ParsedLine], Probe]:
    """Return the values of a borehole's lines, and the kind of its tests.

    Lines that only name or place the borehole are left out, and so are copies.
    """
    depths = read_depths(lines, report)
    tests = read_tests(lines, depths, report)
    parsed_lines = []
    for line, line_depths, test in zip(lines, depths, tests.by_line, strict=True):
        parsed = _parse_line(line, line_depths, test, report)
        if parsed is not None:
            parsed_lines.append(parsed)
    return _drop_copies(parsed_lines, report), tests.probe


def _parse_line(line: Line, depths: LineDepths, test: Test | None, report: ProblemReport) -> ParsedLine | None:
    """Return the values of a line, or None if it says nothing about the ground."""
    values = _read_soil_values(line, report)
    soil = line.read(Column.SOIL, cell_text.parse_name) or ""
    if depths.stratum_bottom_m is None and depths.middle_m is None and not soil and values == NO_VALUES:
        return None
    return ParsedLine(
        line=line,
        bottom_m=depths.stratum_bottom_m,
        soil=soil,
        origin=line.read_or_warn(Column.ORIGIN, keywords.parse_origin, report),
        depth_m=depths.middle_m,
        test=test,
        values=values,
    )


def _read_soil_values(line: Line, report: ProblemReport) -> SoilValues:
    fines = read_fines(line, report)
    return SoilValues(
        unit_weight=line.read_number(Column.UNIT_WEIGHT, "kn/m3"),
        fc=fines.fc,
        clay=fines.clay,
        ip=read_plasticity_index(line, report),
        d50=line.read_lab_value(Column.D50, "mm"),
        d10=line.read_lab_value(Column.D10, "mm"),
    )


def _drop_copies(parsed_lines: list[ParsedLine], report: ProblemReport) -> list[ParsedLine]:
    """Keep one test at each depth. A line that repeats another is left out, and one that differs is refused."""
    kept = []
    first_by_depth: dict[float, ParsedLine] = {}
    for parsed in parsed_lines:
        if parsed.test is None:
            kept.append(parsed)
        elif parsed.test.depth_m in first_by_depth:
            _report_second_test(first_by_depth[parsed.test.depth_m], parsed, report)
        else:
            first_by_depth[parsed.test.depth_m] = parsed
            kept.append(parsed)
    return kept


def _report_second_test(first: ParsedLine, second: ParsedLine, report: ProblemReport) -> None:
    has_same_values = second._replace(line=first.line) == first
    if not has_same_values:
        raise InputError(
            f"深度 {second.depth_m:g} m の試験が {first.line.number}行目にもあり、内容が違います。",
            f"Row {first.line.number} has a different test at the same depth, {second.depth_m:g} m.",
            second.line.place(Column.DEPTH),
        )
    report.warn(
        f"{first.line.number}行目と同じ内容のため、1回だけ読みます。",
        f"This repeats row {first.line.number}, and is read once.",
        second.line.place(),
    )
