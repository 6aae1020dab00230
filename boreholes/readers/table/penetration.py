"""Read the penetration tests in a borehole's lines: SPT, screw weight sounding or cone."""

from typing import NamedTuple

from boreholes.logs import soundings, spt
from boreholes.logs.model import Probe, Test
from boreholes.readers.table import cells
from boreholes.readers.table.cells import DepthRange
from boreholes.readers.table.columns import DEPTH_COLUMNS, Column, normalise_header
from boreholes.readers.table.lines import Line
from ekijoka.problems import InputError, ProblemReport

_LONGEST_TEST_M = 0.7  # a longer range of depth is that of a stratum
_USUAL_SCREW_STEP_M = 0.25
_SCREW_COLUMNS = (Column.WSW, Column.NSW, Column.HALF_TURNS)


class LineTest(NamedTuple):
    """What one line says of its depth and its test."""

    depth_m: float | None  # the middle of the test or sample
    test: Test | None
    stratum_bottom_m: float | None  # where the line's range of depth is too long for a test, and so is its stratum's


def read_tests(lines: list[Line], report: ProblemReport) -> list[LineTest]:
    """Return the depth and the test of each line of a borehole."""
    steps = _read_steps(lines)
    return [_read_line_test(line, step, report) for line, step in zip(lines, steps, strict=True)]


def detect_probe(lines: list[Line]) -> Probe:
    """Return the kind of a borehole's tests.

    One line of a sounding makes the whole log a sounding, since a log is never better than its weakest part.
    """
    if any(_is_screw_sounding(line) for line in lines):
        return Probe.SCREW
    if any(line.has_value(Column.QT) for line in lines):
        return Probe.CONE
    return Probe.SPT


def _is_screw_sounding(line: Line) -> bool:
    if _has_screw_readings(line):
        return True
    if not line.has_value(Column.CONVERTED_N):
        return False
    # Beside N or blows, 換算N値 is an SPT's N scaled to 30 cm. Alone, it was converted from a sounding.
    return not line.has_value(Column.N) and not line.has_value(Column.BLOWS)


def _has_screw_readings(line: Line) -> bool:
    return any(line.has_value(column) for column in _SCREW_COLUMNS)


def _read_steps(lines: list[Line]) -> list[DepthRange | None]:
    """Return, for each line that gives an end depth, the step down to it from the next shallower end."""
    ends_m = [line.read_depth(Column.END, cells.parse_depth) for line in lines]
    steps_by_end: dict[float | None, DepthRange] = {}
    top_m = None
    for end_m in sorted({end_m for end_m in ends_m if end_m is not None}):
        if top_m is None:
            # Where the first step began is not written. It was no longer than the usual one.
            top_m = max(end_m - _USUAL_SCREW_STEP_M, 0.0)
        steps_by_end[end_m] = DepthRange(top_m, end_m)
        top_m = end_m
    return [steps_by_end.get(end_m) for end_m in ends_m]


def _read_line_test(line: Line, step: DepthRange | None, report: ProblemReport) -> LineTest:
    penetration_cm = line.read_number(Column.PENETRATION, "cm")
    own_range = _read_depth_range(line, step, penetration_cm)
    stratum_bottom_m = None
    if own_range is not None and own_range.length_m > _LONGEST_TEST_M:
        stratum_bottom_m = own_range.bottom_m
    depth_range = own_range or step
    depth_m = None if depth_range is None else depth_range.middle_m

    # The test is read even without a depth, so that a result which lacks one is refused and not lost.
    test = _read_test(line, depth_m or 0.0, step, penetration_cm)
    if test is not None and depth_m is None:
        depth_column = next(column for column in DEPTH_COLUMNS if column in line.layout.indices)
        raise InputError("N値がありますが、深度が空欄です。", "N is given without its depth.", line.place(depth_column))
    if test is None and depth_m is not None:
        report.warn(
            f"深度 {depth_m:g} m のN値が空欄のため、試験なしとして扱います。",
            f"N at {depth_m:g} m is blank, so there is no test at that depth.",
            line.place(Column.N),
        )
    return LineTest(depth_m, test, stratum_bottom_m)


def _read_depth_range(line: Line, step: DepthRange | None, penetration_cm: float | None) -> DepthRange | None:
    """Return the depths that a line gives by its depth column, or else by its start column."""
    depth_range = line.read_depth(Column.DEPTH, cells.parse_depth_range)
    if depth_range is not None:
        return depth_range
    start_m = line.read_depth(Column.START, cells.parse_depth)
    if start_m is None:
        return None
    if step is not None:
        return DepthRange(start_m, step.bottom_m)
    middle_m = spt.middle_depth_m(start_m, penetration_cm)
    return DepthRange(middle_m, middle_m)


def _read_test(line: Line, depth_m: float, step: DepthRange | None, penetration_cm: float | None) -> Test | None:
    """Return a line's screw weight sounding, or else its cone test, or else its SPT."""
    if _has_screw_readings(line):
        return _read_screw_test(line, depth_m, _step_length_m(step, penetration_cm))
    qt_mpa = line.read_number(Column.QT, "mpa")
    if qt_mpa is not None:
        return soundings.cone_test(depth_m, qt_mpa)
    return _read_spt(line, depth_m, penetration_cm)


def _read_spt(line: Line, depth_m: float, penetration_cm: float | None) -> Test | None:
    """Return a test with the line's N, or else with the N that its blows give, or else with its converted N."""
    n = line.read(Column.N, cells.parse_n_value)
    blows = line.read_number(Column.BLOWS)
    if (blows or 0) < 0 or (penetration_cm or 0) < 0:
        raise InputError("負の値はあり得ません。", "A negative value is impossible.", line.place(Column.BLOWS))

    # An N of 0 over no penetration may be a refusal, which the blows or the remark then show.
    if n is None or (n == 0 and penetration_cm == 0):
        n_from_blows = spt.n_value(blows, penetration_cm, line.text(Column.REMARK))
        if n_from_blows is not None:
            n = n_from_blows
    if n is None:
        n = line.read(Column.CONVERTED_N, cells.parse_n_value)
    if n is None:
        return None

    doubt = None
    if not line.has_value(Column.N):
        doubt = spt.check_short_run(depth_m, blows, penetration_cm)
    return Test(depth_m, n, doubt=doubt)


def _step_length_m(step: DepthRange | None, penetration_cm: float | None) -> float | None:
    if penetration_cm:
        return penetration_cm / 100
    if step is not None:
        return step.length_m
    return None


def _read_screw_test(line: Line, depth_m: float, step_length_m: float | None) -> Test:
    nsw = _read_nsw(line, step_length_m)
    wsw_kn = line.read_number(Column.WSW, "kn")
    if wsw_kn is None:
        if not nsw:
            raise InputError(
                "自沈した区間の荷重が空欄です。",
                "The load is blank where the rod sank.",
                line.place(Column.WSW),
            )
        # The rod is turned only under the full load.
        wsw_kn = soundings.FULL_LOAD_KN
    return soundings.screw_test(depth_m, wsw_kn, nsw or 0.0)


def _read_nsw(line: Line, step_length_m: float | None) -> float | None:
    """Return the half turns a metre, from their own column or from the half turns of the step."""
    nsw = _read_half_turns(line, Column.NSW)
    if nsw is not None:
        return nsw
    half_turns = _read_half_turns(line, Column.HALF_TURNS)
    if not half_turns:
        return None
    if step_length_m:
        return half_turns / step_length_m
    # The symbol Na shows that the count is that of one step, which is then taken to be of the usual length.
    if "na" in normalise_header(line.layout.headings[Column.HALF_TURNS].words):
        return half_turns / _USUAL_SCREW_STEP_M
    raise InputError(
        "半回転数が1 m当たりの値か分かりません。列名を Nsw にするか、貫入量の列を加えてください。",
        "The half turns may or may not be those of one metre. Name the column nsw, or add the penetration.",
        line.place(Column.HALF_TURNS),
    )


def _read_half_turns(line: Line, column: Column) -> float | None:
    """Return a count of half turns, which is 0 where the cell says that the rod sank (自沈)."""
    if spt.SELF_SINKING_REMARK.search(line.text(column)):
        return 0.0
    return line.read_number(column)
