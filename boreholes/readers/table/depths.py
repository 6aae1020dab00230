"""Read the depths of a borehole's lines: where each test lies, and the range of its stratum if the line gives one."""

from typing import NamedTuple

from boreholes.logs import spt
from boreholes.readers.table import cells
from boreholes.readers.table.cells import DepthRange
from boreholes.readers.table.columns import Column
from boreholes.readers.table.lines import Line
from ekijoka.problems import InputError, ProblemReport

USUAL_SCREW_STEP_M = 0.25
DEPTH_TOLERANCE_M = 0.011  # depths are rounded to the centimetre
_LARGEST_DEPTH_DRIFT_M = 0.01  # by which a cone's first reading may lie above the ground
_LONGEST_TEST_M = 0.7  # a longer range of depth is that of a stratum


class LineDepths(NamedTuple):
    """The depths of one line in metres."""

    middle_m: float | None  # of its test or sample
    step: DepthRange | None  # of a sounding
    stratum_bottom_m: float | None


def read_depths(lines: list[Line], report: ProblemReport) -> list[LineDepths]:
    """Return the depths of each line, and warn where the strata that they give do not join."""
    steps = _read_steps(lines)
    spans = [_read_span(line, step) for line, step in zip(lines, steps, strict=True)]
    stratum_spans = _find_stratum_spans(spans)

    depths = []
    strata: dict[DepthRange, Line] = {}
    for line, step, span in zip(lines, steps, spans, strict=True):
        bottom_m = None
        if Column.BOTTOM in line.layout.indices and not line.layout.has_only_spans:
            bottom_m = line.read_depth(Column.BOTTOM, cells.parse_depth)
        elif span is not None and span in stratum_spans:
            bottom_m = span.bottom_m
        if span is not None and span.bottom_m == bottom_m and span.length_m > 0:
            strata.setdefault(span, line)
        if step is None and line.layout.has_only_spans:
            step = span
        depths.append(LineDepths(middle_m=_read_middle_m(line, step), step=step, stratum_bottom_m=bottom_m))
    _warn_of_gaps(strata, report)
    _warn_of_starts_at_boundaries(lines, depths, report)
    return depths


def _read_steps(lines: list[Line]) -> list[DepthRange | None]:
    """Return, for each line that gives an end depth, the step down to it from its top or the next shallower end."""
    ends_m = [line.read_depth(Column.END, cells.parse_depth) for line in lines]
    tops_by_end: dict[float, float] = {}
    top_m = None
    for end_m in sorted({end_m for end_m in ends_m if end_m is not None}):
        if top_m is None:
            # Where the first step began is not written. It was no longer than the usual one.
            top_m = max(end_m - USUAL_SCREW_STEP_M, 0.0)
        tops_by_end[end_m] = top_m
        top_m = end_m

    steps: list[DepthRange | None] = []
    for line, own_end_m in zip(lines, ends_m, strict=True):
        if own_end_m is None:
            steps.append(None)
            continue
        start_m = line.read_depth(Column.START, cells.parse_depth)
        if start_m is None and Column.BOTTOM not in line.layout.indices:
            start_m = line.read_depth(Column.TOP, cells.parse_depth)
        steps.append(DepthRange(tops_by_end[own_end_m] if start_m is None else start_m, own_end_m))
    return steps


def _read_span(line: Line, step: DepthRange | None) -> DepthRange | None:
    """Return the range of which a line states both ends, in two cells or in one. It is a stratum's or a test's."""
    top_m = line.read_depth(Column.TOP, cells.parse_depth)
    if top_m is not None:
        return _read_span_from_top(line, top_m, step)
    if line.layout.has_only_spans and line.has_value(Column.BOTTOM):
        raise InputError("上端深度が空欄です。", "The top depth is blank.", line.place(Column.TOP))
    if step is not None and line.has_value(Column.START):
        return step
    return line.read_depth(Column.DEPTH, cells.parse_depth_range)


def _read_span_from_top(line: Line, top_m: float, step: DepthRange | None) -> DepthRange:
    bottom_m = line.read_depth(Column.BOTTOM, cells.parse_depth)
    if bottom_m is None and step is not None:
        bottom_m = step.bottom_m
    if bottom_m is None:
        thickness_m = line.read_depth(Column.THICKNESS, cells.parse_depth)
        if thickness_m is None:
            raise InputError("下端深度が空欄です。", "The bottom depth is blank.", line.place(Column.BOTTOM))
        bottom_m = round(top_m + thickness_m, 6)
    if bottom_m <= top_m:
        raise InputError(
            f"下端（{bottom_m:g} m）が上端（{top_m:g} m）より深くありません。"
            "標高ではなく、地表からの深度で書いてください。",
            f"The bottom, {bottom_m:g} m, is not below the top, {top_m:g} m. Give depths below ground, not elevations.",
            line.place(Column.TOP),
        )
    return DepthRange(top_m, bottom_m)


def _find_stratum_spans(spans: list[DepthRange | None]) -> set[DepthRange]:
    """Return the ranges that are too long for a test, and the thin strata that lie outside them and join them."""
    ranges = sorted({span for span in spans if span is not None and span.length_m > 0})
    strata = {span for span in ranges if span.length_m > _LONGEST_TEST_M}
    if not strata:
        return strata
    # One pass downwards and one upwards reach every thin stratum of a run.
    for span in ranges + ranges[::-1]:
        joins = any(span.top_m == other.bottom_m or span.bottom_m == other.top_m for other in strata)
        if joins and not any(other.top_m < span.middle_m < other.bottom_m for other in strata):
            strata.add(span)
    return strata


def _read_middle_m(line: Line, step: DepthRange | None) -> float | None:
    """Return the depth of a line's test: by its depth column, or else its step, or else its start."""
    depth_range = line.read_depth(Column.DEPTH, cells.parse_depth_range) or step
    if depth_range is not None:
        is_drift = -_LARGEST_DEPTH_DRIFT_M <= depth_range.middle_m < 0 and line.has_value(Column.QT)
        return 0.0 if is_drift else depth_range.middle_m
    start_m = line.read_depth(Column.START, cells.parse_depth)
    if start_m is None:
        return None
    return spt.middle_depth_m(start_m, line.read_number(Column.PENETRATION, "cm"))


def _warn_of_starts_at_boundaries(lines: list[Line], depths: list[LineDepths], report: ProblemReport) -> None:
    """Warn where the depths that are read as the starts of tests are mostly the tops of their strata."""
    bottoms_m = [depth.stratum_bottom_m for depth in depths if depth.stratum_bottom_m is not None]
    starts_m = []
    for line, depth in zip(lines, depths, strict=True):
        if depth.step is None and line.has_value(Column.START) and not line.has_value(Column.DEPTH):
            starts_m.append(line.read_depth(Column.START, cells.parse_depth))
    at_boundaries = [start_m for start_m in starts_m if start_m == 0 or start_m in bottoms_m]
    if bottoms_m and at_boundaries and len(at_boundaries) >= len(starts_m) / 2:
        report.warn(
            "この列は試験の開始深度として読みますが、値が地層の上端と一致しています。"
            "地層の上端なら、列名を「上端深度」にしてください。",
            "This column is read as the start of each test, but its depths are the tops of the strata. "
            "If that is what it means, name it top_m.",
            lines[0].place(Column.START),
        )


def _warn_of_gaps(strata: dict[DepthRange, Line], report: ProblemReport) -> None:
    """Warn of each stratum whose top is not the bottom of the one above it."""
    above_m = 0.0
    for span, line in sorted(strata.items(), key=lambda item: item[0]):
        if abs(span.top_m - above_m) > DEPTH_TOLERANCE_M:
            report.warn(
                f"地層の上端 {span.top_m:g} m が、その上の境界 {above_m:g} m と合いません。"
                f"{above_m:g} m から始まる層とします。",
                f"The stratum's top, {span.top_m:g} m, is not the boundary above it. "
                f"It is taken to begin at {above_m:g} m.",
                line.place(Column.TOP),
            )
        above_m = span.bottom_m
