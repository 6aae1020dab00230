"""Read the penetration tests in a borehole's lines: SPT, screw weight sounding, cone or dynamic cone."""

from typing import NamedTuple

from msgspec.structs import replace

from boreholes.logs import soundings, spt
from boreholes.logs.model import Probe, Test
from boreholes.readers.table import cells, dynamic_cone
from boreholes.readers.table.cells import DepthRange
from boreholes.readers.table.columns import BORING, DEPTH_COLUMNS, SOUNDING, Column, normalise_header
from boreholes.readers.table.depths import USUAL_SCREW_STEP_M, LineDepths
from boreholes.readers.table.lines import Line
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import Text

_SCREW_COLUMNS = (Column.WSW, Column.NSW, Column.HALF_TURNS)
_LARGEST_CONE_DRIFT_MPA = 0.1  # by which the zero of a cone's gauge may wander
_LONGEST_REMARK_ON_TEST = 12  # characters
_NSW_CAP = 150  # many reports write no larger Nsw
# Two figures for one result agree if they differ by no more than this amount, or this share of the larger.
_ROUNDING = 1.5
_ROUNDING_SHARE = 0.2


class Tests(NamedTuple):
    """The kind of a borehole's tests, and the test of each of its lines."""

    probe: Probe
    by_line: list[Test | None]


def read_tests(lines: list[Line], depths: list[LineDepths], report: ProblemReport) -> Tests:
    """Return the tests of a borehole's lines."""
    depths_m = [depth.middle_m for depth in depths if depth.middle_m is not None]
    is_dynamic_cone = dynamic_cone.is_dynamic_cone(lines, depths_m)
    tests = [_read_line_test(line, depth, is_dynamic_cone, report) for line, depth in zip(lines, depths, strict=True)]
    probe = _detect_probe(lines, tests, is_dynamic_cone)
    if probe is Probe.SPT and dynamic_cone.are_too_close_for_spts([test for test in tests if test is not None]):
        report.warn(
            "標準貫入試験にしては試験の間隔が短すぎます。サウンディングなら、列名を「換算N値」にしてください。",
            "The tests are too close together for SPTs. If they are a sounding's, name the column converted_n.",
            lines[0].place(Column.N),
        )
    return Tests(probe, tests)


def _detect_probe(lines: list[Line], tests: list[Test | None], is_dynamic_cone: bool) -> Probe:
    """Return the kind of a borehole's tests. Any sounding that gives only a converted N counts as a screw's.

    One line of a sounding makes the whole log a sounding, since a log is never better than its weakest part.
    """
    if is_dynamic_cone or any(_has_only_converted_n(line) for line in lines):
        return Probe.SCREW
    if any(test is not None and test.wsw is not None for test in tests):
        return Probe.SCREW
    if any(test is not None and test.qt is not None for test in tests):
        return Probe.CONE
    method = normalise_header(lines[0].free_text(Column.METHOD))
    if SOUNDING.search(method) and not BORING.search(method):
        return Probe.SCREW
    return Probe.SPT


def _has_only_converted_n(line: Line) -> bool:
    # Beside N or blows, 換算N値 is an SPT's N scaled to 30 cm. Alone, it was converted from a sounding.
    if not line.has_value(Column.CONVERTED_N):
        return False
    return not any(line.has_value(column) for column in (Column.N, Column.BLOWS, Column.QT))


def _read_line_test(line: Line, depths: LineDepths, is_dynamic_cone: bool, report: ProblemReport) -> Test | None:
    # The test is read even without a depth, so that a result which lacks one is refused and not lost.
    depth_m = depths.middle_m
    test = _read_test(line, depth_m or 0.0, depths.step, is_dynamic_cone)
    if test is not None and depth_m is None:
        depth_column = next(column for column in (*DEPTH_COLUMNS, Column.TOP) if column in line.layout.indices)
        raise InputError("N値がありますが、深度が空欄です。", "N is given without its depth.", line.place(depth_column))
    if test is None and depth_m is not None:
        report.warn(
            f"深度 {depth_m:g} m のN値が空欄のため、試験なしとして扱います。",
            f"N at {depth_m:g} m is blank, so there is no test at that depth.",
            line.place(Column.N),
        )
    return test


def _read_test(line: Line, depth_m: float, step: DepthRange | None, is_dynamic_cone: bool) -> Test | None:
    """Return a line's screw weight sounding, or else its cone test, or else its test that counts blows."""
    penetration_cm = line.read_number(Column.PENETRATION, "cm")
    if any(line.has_value(column) for column in _SCREW_COLUMNS):
        _warn_of_n_beside_sounding(line)
        return _read_screw_test(line, depth_m, _step_length_m(step, penetration_cm))
    qt_mpa = line.read_number(Column.QT, "mpa")
    if qt_mpa is not None:
        _warn_of_n_beside_sounding(line)
        return soundings.cone_test(depth_m, _without_drift(line, qt_mpa))
    if is_dynamic_cone:
        return _read_dynamic_cone_test(line, depth_m)
    return _read_spt(line, depth_m, penetration_cm)


def _warn_of_n_beside_sounding(line: Line) -> None:
    if line.has_value(Column.N):
        line.layout.warn_once(
            "サウンディングの測定値がある行では、N値の列を使わず、測定値から換算します。",
            "In a row with a sounding's readings, N is worked out from them, and the column of N is not used.",
            line.place(Column.N),
        )


def _without_drift(line: Line, qt_mpa: float) -> float:
    """Return a cone resistance, or 0 for one that is slightly negative, as it is in very soft ground."""
    if not -_LARGEST_CONE_DRIFT_MPA <= qt_mpa < 0:
        return qt_mpa
    line.layout.warn_once(
        "わずかに負の先端抵抗は、ゼロ点のずれとみなして 0 とします。",
        "A slightly negative cone resistance is taken for a drift of the gauge, and counts as 0.",
        line.place(Column.QT),
    )
    return 0.0


def _read_dynamic_cone_test(line: Line, depth_m: float) -> Test | None:
    """Return a test with the N that the surveyor converted from a cone's blows, which depends on the rig."""
    n = line.read(Column.CONVERTED_N, cells.parse_n_value)
    if n is not None:
        return Test(depth_m, n)
    for column in (Column.N, Column.CONE_BLOWS, Column.BLOWS):
        if line.has_value(column):
            raise dynamic_cone.unconverted_blows_error(line, column)
    return None


def _read_spt(line: Line, depth_m: float, penetration_cm: float | None) -> Test | None:
    """Return a test with the line's N, or else with the N that its blows give, or else with its converted N."""
    n = line.read(Column.N, cells.parse_n_value)
    blows = line.read_number(Column.BLOWS)
    if (blows or 0) < 0 or (penetration_cm or 0) < 0:
        raise InputError("負の値はあり得ません。", "A negative value is impossible.", line.place(Column.BLOWS))
    n_from_blows = spt.n_value(blows, penetration_cm, _remark_on_test(line))

    if n is not None:
        # An N of 0 over no penetration may be a refusal, which the blows or the remark then show.
        if n == 0 and penetration_cm == 0:
            return Test(depth_m, n_from_blows or n)
        if blows and n_from_blows is not None and n != blows and _differ(n, n_from_blows):
            return Test(depth_m, n, doubt=_describe_difference("N", depth_m, n, n_from_blows))
        return Test(depth_m, n)

    converted_n = line.read(Column.CONVERTED_N, cells.parse_n_value)
    if n_from_blows is None:
        return None if converted_n is None else Test(depth_m, converted_n)
    if converted_n is not None and _differ(converted_n, n_from_blows):
        lower, higher = sorted((converted_n, n_from_blows))
        return Test(depth_m, lower, doubt=_describe_difference("N", depth_m, lower, higher))
    return Test(depth_m, n_from_blows, doubt=spt.check_short_run(depth_m, blows, penetration_cm))


def _remark_on_test(line: Line) -> str:
    """Return the text in which 自沈 or 貫入不能 speaks of the line's test. In a long description it may not."""
    description = line.free_text(Column.DESCRIPTION)
    if len(description) > _LONGEST_REMARK_ON_TEST and not line.has_value(Column.BLOWS):
        description = ""
    return line.free_text(Column.REMARK) + description


def _differ(first: float, second: float) -> bool:
    return abs(first - second) > max(_ROUNDING, _ROUNDING_SHARE * max(first, second))


def _describe_difference(symbol: str, depth_m: float, used: float, other: float) -> Text:
    return Text(
        f"深度 {depth_m:g} m の {symbol} が、列によって {used:.3g} と {other:.3g} で食い違います。"
        f"{used:.3g} で判定します。",
        f"The columns give {symbol} at {depth_m:g} m as both {used:.3g} and {other:.3g}; {used:.3g} is used.",
    )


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
    test = soundings.screw_test(depth_m, wsw_kn, nsw or 0.0)

    half_turns = _read_half_turns(line, Column.HALF_TURNS)
    if nsw is None or half_turns is None or not step_length_m:
        return test
    counted_nsw = half_turns / step_length_m
    if not _differ(min(nsw, _NSW_CAP), min(counted_nsw, _NSW_CAP)):
        return test
    return replace(test, doubt=_describe_difference("Nsw", depth_m, nsw, counted_nsw))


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
        return half_turns / USUAL_SCREW_STEP_M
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
