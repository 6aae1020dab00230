"""The checks that keep a log from being judged at all: strata that are out of order, and impossible values."""

import math
from collections.abc import Iterator

from boreholes.logs import adjustments
from boreholes.logs.findings import Concern, Finding, LogField, LogPart
from boreholes.logs.model import MAX_N, NO_VALUES, VALUE_RANGES, GroundChange, Log, SoilValues, Test, ValueRange
from boreholes.logs.soundings import FULL_LOAD_KN
from ekijoka.text import Text

MAX_DEPTH_M = 2000.0
MIN_GROUND_CHANGE_M = 0.01
MAX_GROUND_CHANGE_M = 30.0
_MAX_SCREW_DEPTH_M = 50.0  # the rod seldom passes 20 m, so a larger figure is in centimetres

_BOTTOM_DEPTH_RANGE = ValueRange(0, MAX_DEPTH_M, Text("下端深度 (m)", "bottom depth (m)"))
_SAMPLE_DEPTH_RANGE = ValueRange(0, MAX_DEPTH_M, Text("試料の深度 (m)", "sample depth (m)"))
_TEST_DEPTH_RANGE = ValueRange(0, MAX_DEPTH_M, Text("試験深度 (m)", "test depth (m)"))
_SCREW_DEPTH_RANGE = _TEST_DEPTH_RANGE._replace(highest=_MAX_SCREW_DEPTH_M)
_GROUND_CHANGE_RANGE = ValueRange(
    MIN_GROUND_CHANGE_M, MAX_GROUND_CHANGE_M, Text("孔口との高低差 (m)", "height from the collar (m)")
)
_READING_RANGES = {
    # An N above 50 is possible. It is held to 50 when the log is judged.
    "n": ValueRange(0, math.inf, Text("N値", "N")),
    # A load above 1 kN was written in kg or N.
    "wsw": ValueRange(0, FULL_LOAD_KN, Text("荷重 Wsw (kN)", "load Wsw (kN)")),
    "nsw": ValueRange(0, 20_000, Text("半回転数 Nsw", "half turns Nsw")),
    # A resistance above 100 MPa was written in kPa.
    "qt": ValueRange(0, 100, Text("先端抵抗 qt (MPa)", "cone resistance qt (MPa)")),
}


def find_defects(log: Log) -> Iterator[Finding]:
    """Yield every blocking finding of a log: those of its strata, its tests, its samples and its ground level."""
    yield from _check_strata(log)
    yield from _check_tests(log)
    yield from _check_samples(log)
    if log.ground_change:
        yield from check_ground_change(log.ground_change, log.bottom_m)


def check_ground_change(change: GroundChange, bottom_m: float) -> Iterator[Finding]:
    """Yield what is wrong with judging a log that ends at `bottom_m` from another ground level."""
    log_field = LogField("log", 0, "ground_change")
    if not _GROUND_CHANGE_RANGE.includes(change.height_m):
        yield _impossible_value(change.height_m, _GROUND_CHANGE_RANGE, log_field)
    elif round(bottom_m + change.rise_m, 6) <= 0:
        message = Text(
            f"孔口より {change.height_m:g} m 低い地盤面の下には、調査した地層がありません（孔底は {bottom_m:g} m）。",
            f"Nothing was surveyed under a level {change.height_m:g} m below the collar: "
            f"the log ends at {bottom_m:g} m.",
        )
        yield Finding(Concern.IMPOSSIBLE_VALUE, message, log_field)


def _check_strata(log: Log) -> Iterator[Finding]:
    if not log.strata:
        message = Text("地層がありません。", "There is no stratum.")
        yield Finding(Concern.STRATA_ORDER, message, LogField("log", 0, "soil"))
    top_m = 0.0
    for index, stratum in enumerate(log.strata):
        bottom_m = stratum.bottom_m
        if not 0 < bottom_m <= MAX_DEPTH_M:
            yield _impossible_value(bottom_m, _BOTTOM_DEPTH_RANGE, LogField("stratum", index, "bottom_m"))
        elif bottom_m <= top_m:
            yield _out_of_order(top_m, bottom_m, LogField("stratum", index, "bottom_m"))
        for values in (stratum.values, stratum.edits):
            if values != NO_VALUES:
                yield from _check_soil_values(values, "stratum", index)
        if stratum.adjustment:
            yield from _check_adjustment(log, index)
        top_m = bottom_m


def _check_adjustment(log: Log, stratum_index: int) -> Iterator[Finding]:
    if error := adjustments.validation_error(log.strata[stratum_index]):
        yield Finding(Concern.IMPOSSIBLE_VALUE, error, LogField("stratum", stratum_index, "soil"))


def _check_tests(log: Log) -> Iterator[Finding]:
    for index, test in enumerate(log.tests):
        # Nearly every test is an ordinary SPT, and this runs for every log that is judged, so those are passed quickly.
        is_spt = test.wsw is None and test.nsw is None and test.qt is None
        if is_spt and test.n is not None and 0 <= test.n <= MAX_N and 0 <= test.depth_m <= MAX_DEPTH_M:
            continue
        yield from _check_test(test, index)


def _check_test(test: Test, index: int) -> Iterator[Finding]:
    depth_range = _TEST_DEPTH_RANGE if test.wsw is None else _SCREW_DEPTH_RANGE
    if not depth_range.includes(test.depth_m):
        yield _impossible_value(test.depth_m, depth_range, LogField("test", index, "depth_m"))

    if test.n is None and test.wsw is None and test.qt is None:
        message = Text(
            f"深度 {test.depth_m:g} m の試験に値がありません。",
            f"The test at {test.depth_m:g} m has no value.",
        )
        yield Finding(Concern.IMPOSSIBLE_VALUE, message, LogField("test", index, "n"))

    readings = {"n": test.n, "wsw": test.wsw, "nsw": test.nsw, "qt": test.qt}
    for name, value in readings.items():
        allowed = _READING_RANGES[name]
        if value is None or allowed.includes(value):
            continue
        if name == "n":
            allowed = allowed._replace(highest=MAX_N)  # the message quotes the usual range
        yield _impossible_value(value, allowed, LogField("test", index, name))


def _check_samples(log: Log) -> Iterator[Finding]:
    for index, sample in enumerate(log.samples):
        if not _SAMPLE_DEPTH_RANGE.includes(sample.depth_m):
            reported_for_a_test = any(sample.depth_m == test.depth_m for test in log.tests)
            if not reported_for_a_test:
                yield _impossible_value(sample.depth_m, _SAMPLE_DEPTH_RANGE, LogField("sample", index, "depth_m"))
        yield from _check_soil_values(sample.values, "sample", index)


def _check_soil_values(values: SoilValues, part: LogPart, index: int) -> Iterator[Finding]:
    for name, value in values.known_values().items():
        allowed = VALUE_RANGES[name]
        if not allowed.includes(value):
            # A limit such as 10.01 stands for "above 10", so the message quotes the round number.
            quoted_range = allowed._replace(lowest=round(allowed.lowest))
            yield _impossible_value(value, quoted_range, LogField(part, index, name))


def _out_of_order(top_m: float, bottom_m: float, log_field: LogField) -> Finding:
    message = Text(
        f"地層の順序が逆です。下端深度 {bottom_m:g} m が、上の層の {top_m:g} m より深くありません。",
        f"The strata are out of order: the bottom at {bottom_m:g} m is not below the one at {top_m:g} m.",
    )
    return Finding(Concern.STRATA_ORDER, message, log_field)


def _impossible_value(value: float, allowed: ValueRange, log_field: LogField) -> Finding:
    lowest, highest, label = allowed
    message = Text(
        f"{label.ja} の {value:g} はあり得ない値です（{lowest:g}～{highest:g}）。",
        f"A value of {value:g} is impossible as the {label.en}, which lies between {lowest:g} and {highest:g}.",
    )
    return Finding(Concern.IMPOSSIBLE_VALUE, message, log_field)
