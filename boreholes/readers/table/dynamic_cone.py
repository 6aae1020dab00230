"""Tell a dynamic cone test, such as a ram sounding, from an SPT. Both count blows, but a cone's blows are not N."""

from itertools import pairwise
from statistics import median

from boreholes.logs.model import MAX_N, Test
from boreholes.readers.table.columns import BORING, DYNAMIC_CONE, Column, normalise_header
from boreholes.readers.table.lines import Line
from ekijoka.problems import InputError

_LONGEST_SOUNDING_STEP_M = 0.31  # an SPT takes 0.45 m with its seating drive
_CLOSEST_SPTS_M = 0.44  # that length, less the rounding of depths
_CONE_RUNS_CM = (10, 20, 25)
_FEWEST_STEPS = 3  # that show a pattern


def is_continuous(depths_m: list[float]) -> bool:
    """Return whether tests follow each other more closely than SPTs can."""
    distinct_m = sorted(set(depths_m))
    if len(distinct_m) < _FEWEST_STEPS:
        return False
    return median(lower - upper for upper, lower in pairwise(distinct_m)) <= _LONGEST_SOUNDING_STEP_M


def are_too_close_for_spts(tests: list[Test]) -> bool:
    """Return whether any two tests would overlap as SPTs. One that was stopped at 50 blows may have been short."""
    if is_continuous([test.depth_m for test in tests]):
        return True
    depths_m = sorted({test.depth_m for test in tests if (test.n or 0) < MAX_N})
    return any(lower - upper < _CLOSEST_SPTS_M for upper, lower in pairwise(depths_m))


def is_dynamic_cone(lines: list[Line], depths_m: list[float]) -> bool:
    """Return whether a borehole's table names a dynamic cone test, or counts its blows as only a cone test does."""
    continuous = is_continuous(depths_m)
    for line in lines:
        method = normalise_header(line.free_text(Column.METHOD))
        # A survey may list both methods over a boring's N values.
        may_be_boring = BORING.search(method) and line.has_value(Column.N) and not continuous
        if DYNAMIC_CONE.search(method) and not may_be_boring:
            return True
        if line.has_value(Column.CONE_BLOWS) and (continuous or not line.has_value(Column.N)):
            return True
    with_blows = [line for line in lines if line.has_value(Column.BLOWS)]
    if len(with_blows) < _FEWEST_STEPS:
        return False
    return continuous or _has_fixed_short_runs(with_blows)


def _has_fixed_short_runs(lines: list[Line]) -> bool:
    """Return whether the runs short of 50 blows mostly have one length that is a cone's. An SPT goes on to 30 cm."""
    runs_cm = []
    for line in lines:
        if (line.read_number(Column.BLOWS) or 0) < MAX_N:
            runs_cm.append(line.read_number(Column.PENETRATION, "cm"))
    count = max(runs_cm.count(run_cm) for run_cm in _CONE_RUNS_CM)
    return count >= _FEWEST_STEPS and count > len(runs_cm) / 2


def unconverted_blows_error(line: Line, column: Column) -> InputError:
    """Return the refusal of a cone's blows that have no converted N beside them."""
    return InputError(
        "動的コーン貫入試験（ラムサウンディングなど）の打撃回数とみられ、N値としては使えません。"
        "換算した値を「換算N値」という見出しの列に書いてください。",
        "These look like the blows of a dynamic cone test, such as a ram sounding, and are not an SPT's N. "
        "Give the converted N in a column converted_n.",
        line.place(column),
    )
