"""The penetration tests in a borehole's lines: SPT, screw weight sounding or cone."""

from typing import NamedTuple

from boreholes.logs import soundings, spt
from boreholes.logs.model import Probe, Test
from boreholes.readers.table import cells
from boreholes.readers.table.columns import DEPTH_COLUMNS, Column, key_of
from boreholes.readers.table.layout import Line
from ekijoka.problems import Refusal, Report

_LONGEST_TEST_M = 0.7
_SCREW_COLUMNS = (Column.WSW, Column.NSW, Column.HALF_TURNS)
_SCREW_STEP_M = 0.25


class Result(NamedTuple):
    depth_m: float | None
    test: Test | None
    bottom_m: float | None  # where the line's depths span too much for a test, and so are its stratum's


def tests_of(lines: list[Line], report: Report) -> tuple[Probe, list[Result]]:
    """One sounding row makes the whole log a sounding: it is never better than its weakest part."""
    ends = [line.length(Column.END, cells.depth) for line in lines]
    in_order = sorted({end for end in ends if end is not None})
    # Where the first step began is not written; it was no longer than the usual one.
    starts = dict(zip(in_order, [max(in_order[0] - _SCREW_STEP_M, 0.0), *in_order], strict=False)) if in_order else {}
    results = [
        _result(line, None if end is None else (starts[end], end), report)
        for line, end in zip(lines, ends, strict=True)
    ]
    if any(_has(line, *_SCREW_COLUMNS, Column.CONVERTED_N) and not _is_spt(line) for line in lines):
        return Probe.SCREW, results
    return Probe.CONE if any(_has(line, Column.QT) for line in lines) else Probe.SPT, results


def _has(line: Line, *columns: Column) -> bool:
    return any(not cells.is_empty(line.text(column)) for column in columns)


def _is_spt(line: Line) -> bool:
    """Beside blows, 換算N値 is an SPT's N scaled to 30 cm."""
    return _has(line, Column.N, Column.BLOWS) and not _has(line, *_SCREW_COLUMNS)


def _result(line: Line, step: tuple[float, float] | None, report: Report) -> Result:
    run_cm = line.measure(Column.PENETRATION, "cm")
    span = line.length(Column.DEPTH, cells.depth_range)
    if span is None and (start := line.length(Column.START, cells.depth)) is not None:
        span = (start, step[1]) if step else (spt.middle_m(start, run_cm),) * 2
    bottom = span[1] if span and span[1] - span[0] > _LONGEST_TEST_M else None
    span = span or step
    depth = round(sum(span) / 2, 9) if span else None

    if _has(line, *_SCREW_COLUMNS):
        length_m = run_cm / 100 if run_cm else step[1] - step[0] if step else None
        test = _screw(line, depth or 0.0, length_m)
    elif (qt := line.measure(Column.QT, "mpa")) is not None:
        test = soundings.cone_test(depth or 0.0, qt)
    elif (n := _n_value(line, run_cm)) is not None:
        blows = None if _has(line, Column.N) else line.measure(Column.BLOWS)
        test = Test(depth or 0.0, n, doubt=spt.doubt(depth or 0.0, blows, run_cm))
    else:
        if depth is not None:
            report.warn(
                f"深度 {depth:g} m のN値が空欄のため、試験なしとして扱います。",
                f"N at {depth:g} m is blank, so there is no test at that depth.",
                line.place(Column.N),
            )
        return Result(depth, None, bottom)
    if depth is None:
        column = next(column for column in DEPTH_COLUMNS if column in line.layout.positions)
        raise Refusal("N値がありますが、深度が空欄です。", "N is given without its depth.", line.place(column))
    return Result(depth, test, bottom)


def _n_value(line: Line, run_cm: float | None) -> float | None:
    n = line.read(Column.N, cells.n_value)
    blows = line.measure(Column.BLOWS)
    if min(blows or 0, run_cm or 0) < 0:
        raise Refusal("負の値はあり得ません。", "A negative value is impossible.", line.place(Column.BLOWS))
    if n is None or (n == 0 and run_cm == 0):
        from_blows = spt.n_value(blows, run_cm, line.text(Column.REMARK))
        n = n if from_blows is None else from_blows
    return line.read(Column.CONVERTED_N, cells.n_value) if n is None else n


def _screw(line: Line, depth_m: float, length_m: float | None) -> Test:
    def turns(column: Column) -> float | None:
        return 0.0 if spt.SANK.search(line.text(column)) else line.measure(column)

    nsw = turns(Column.NSW)
    if nsw is None and (half_turns := turns(Column.HALF_TURNS)):
        if not length_m and "na" in key_of(line.layout.headings[Column.HALF_TURNS].words):
            length_m = _SCREW_STEP_M
        if not length_m:
            raise Refusal(
                "半回転数が1 m当たりの値か分かりません。列名を Nsw にするか、貫入量の列を加えてください。",
                "The half turns may or may not be those of one metre. Name the column nsw, or add the penetration.",
                line.place(Column.HALF_TURNS),
            )
        nsw = half_turns / length_m
    wsw = line.measure(Column.WSW, "kn")
    if wsw is None and not nsw:
        raise Refusal("自沈した区間の荷重が空欄です。", "The load is blank where the rod sank.", line.place(Column.WSW))
    # The rod is turned only under the full load.
    return soundings.screw_test(depth_m, soundings.FULL_LOAD_KN if wsw is None else wsw, nsw or 0.0)
