"""Read the data sheet of a screw weight sounding.

No real sheet has been seen, so its units are checked against each other. The sheet names no soil and no
water level; staff state those afterwards.
"""

import re

from boreholes.logs.model import Log, Probe, Stratum, Test
from boreholes.logs.soundings import FULL_LOAD_KN, screw_test
from boreholes.readers.xml_document import Element, element_place, find_text, optional_number, required_number
from boreholes.readers.xml_position import parse_elevation, read_position
from ekijoka.numbers import normalise_text, parse_number_or_none
from ekijoka.positions import Datum, Position
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import excerpt

_METHOD_NAMES = (
    "スウェーデン式サウンディング",
    "スウエーデン式サウンディング",
    "スクリューウエイト貫入",
    "スクリューウェイト貫入",
)
ROOT_TAGS = {f"{method}試験データシート情報" for method in _METHOD_NAMES}

# The tags of one row of measurements.
_DEPTH_TAG = "貫入深さ"
_LOAD_TAG = "荷重"
_PENETRATION_TAG = "貫入量"
_HALF_TURNS_TAG = "半回転数"
_NSW_TAG = "貫入量1m当たりの半回転数"
# The versions of the sheet spell these tags differently, and some add the quantity's symbol or unit.
_SPELLINGS = {
    _DEPTH_TAG: re.compile("(?:貫入)?深[さ度]d?m?"),
    _LOAD_TAG: re.compile("荷重(?:wsw)?(?:kn)?|wsw"),
    _PENETRATION_TAG: re.compile("貫入(?:量|長さ?)l?(?:cm)?"),
    _HALF_TURNS_TAG: re.compile("半回転数(?:na)?|na"),
    _NSW_TAG: re.compile(".*1(?:m|メ-トル).*半回転数(?:nsw)?|(?:半回転数)?nsw"),
}
_DITTO_MARKS = ("〃", "同上", "同")

_NO_VALUE = -1  # as on the lab's sheets
_DEEPEST_M = 30  # the method ends at 10 to 15 m
_FULL_LOAD_BY_UNIT = {"kg": 100, "N": 1000}
_LOAD_STEPS_PCT = (0, 5, 15, 25, 50, 75, 100)  # of the full load
_METRES_PER_CM = 0.01
_PENETRATION_SCALES = (1, _METRES_PER_CM, 0.001)  # the penetration may be in m, cm or mm
_STEP_TOLERANCE_M = 0.011


def read(root: Element, report: ProblemReport, unplaced_at: Position | None = None) -> Log:
    """Return the log of a sounding. If `unplaced_at` is given, it is used instead of the sheet's position."""
    rows = _find_rows(root, report)
    position_block = root.find(".//位置情報")
    position, datum = _choose_position(position_block, unplaced_at)
    depths_m = _read_depths_m(rows, report)
    loads_kn = _read_loads_kn(rows, report)
    tests = _read_tests(rows, depths_m, loads_kn)
    _warn_if_turns_are_missing(rows, report)
    site_block = root if position_block is None else position_block
    return Log(
        name=find_text(site_block, "地点名"),
        lat=position.lat,
        lon=position.lon,
        strata=(Stratum(bottom_m=depths_m[-1], name=""),),
        tests=tests,
        probe=Probe.SCREW,
        elevation_m=parse_elevation(find_text(site_block, "標高")),
        survey=find_text(root, ".//調査件名"),
        date=find_text(root, ".//試験終了年月日"),
        datum=datum,
        swapped=position.swapped,
    )


def _find_rows(root: Element, report: ProblemReport) -> list[Element]:
    """Return the rows that hold a measurement, with their tags in one spelling. Warn of numbers that are not read."""
    rows = []
    unread_tags = set()
    for row in root.iter("測定"):
        for field in row.iterchildren("*"):
            field.tag = _standard_tag(str(field.tag))
            if field.tag not in _SPELLINGS and field.tag != "記事" and parse_number_or_none(field.text or ""):
                unread_tags.add(field.tag)
        if any(find_text(row, tag) for tag in _SPELLINGS):
            rows.append(row)
    if not rows:
        raise InputError("測定値が1行もありません。", "The sheet holds no measurement.")
    for tag in sorted(unread_tags):
        report.warn(
            f"測定値の項目「{excerpt(tag)}」は読み方が分からないため、使いません。",
            f'The measurement "{excerpt(tag)}" is not known, and is not used.',
        )
    return rows


def _standard_tag(tag: str) -> str:
    """Return our spelling of the tag of a measurement, or the tag itself if it is not known.

    >>> _standard_tag("貫入量1mあたりの半回転数"), _standard_tag("測定_荷重Wsw")
    ('貫入量1m当たりの半回転数', '荷重')
    """
    words = normalise_text(tag).lower().removeprefix("測定_").replace("_", "")
    for standard_tag, spelling in _SPELLINGS.items():
        if spelling.fullmatch(words):
            return standard_tag
    return tag


def _warn_if_turns_are_missing(rows: list[Element], report: ProblemReport) -> None:
    for row in rows:
        if _read_optional(row, _HALF_TURNS_TAG) is not None or _read_optional(row, _NSW_TAG) is not None:
            return
    report.warn(
        "半回転数の記録が1行もないため、全区間を自沈（Nsw = 0）として読みました。",
        "No row gives half turns, so the rod is taken to have sunk under its load throughout (Nsw = 0).",
    )


def _choose_position(position_block: Element | None, unplaced_at: Position | None) -> tuple[Position, Datum]:
    if unplaced_at is not None:
        return unplaced_at, Datum.WORLD
    if position_block is None:
        raise InputError("位置（位置情報）がありません。", "The sheet has no position (位置情報).")
    return read_position(position_block)


def _read_depths_m(rows: list[Element], report: ProblemReport) -> list[float]:
    """Return the depth at the end of each step. Whole numbers too large for metres are read as centimetres."""
    depths = [required_number(row, _DEPTH_TAG) for row in rows]
    deepest = max(depths)
    if deepest <= _DEEPEST_M:
        return depths
    has_decimals = any(depth % 1 for depth in depths)
    if deepest > 100 * _DEEPEST_M or has_decimals:
        raise InputError(
            f"貫入深さ {deepest:g} の単位が分かりません。m で書いてください。",
            f"The unit of a depth of {deepest:g} cannot be told. Give depths in metres.",
        )
    report.warn("貫入深さは cm とみなして読みました。", "The depths are read as centimetres.")
    return [depth / 100 for depth in depths]


def _read_loads_kn(rows: list[Element], report: ProblemReport) -> list[float]:
    """Return the load of each step. A row that gives none is under the load of the row above."""
    stated_loads = [_read_stated_load(row) for row in rows]
    full_load = _find_full_load([load for load in stated_loads if load is not None], report)
    loads_kn: list[float] = []
    for row, load in zip(rows, stated_loads, strict=True):
        if load is not None:
            loads_kn.append(load / full_load)
        elif loads_kn:
            loads_kn.append(loads_kn[-1])
        else:
            loads_kn.append(_assume_first_load_kn(row, report))
    return loads_kn


def _read_stated_load(row: Element) -> float | None:
    if find_text(row, _LOAD_TAG) in _DITTO_MARKS:
        return None
    return _read_optional(row, _LOAD_TAG)


def _assume_first_load_kn(row: Element, report: ProblemReport) -> float:
    """Return the load of a first row that gives none. The rod is turned only under the full load (JIS A 1221)."""
    if not _read_optional(row, _HALF_TURNS_TAG) and not _read_optional(row, _NSW_TAG):
        raise InputError("最初の行に荷重がありません。", "The first row gives no load.", element_place(row, _LOAD_TAG))
    report.warn(
        "最初の行に荷重がありません。回転させているため、1 kN として読みました。",
        "The first row gives no load. Since the rod was turned, it is read as 1 kN.",
        element_place(row, _LOAD_TAG),
    )
    return FULL_LOAD_KN


def _find_full_load(loads: list[float], report: ProblemReport) -> float:
    """Return 1 kN in the sheet's unit. Loads above 1 are in kg or in N if all are the usual steps in that unit."""
    heaviest = max(loads, default=0)
    if heaviest <= FULL_LOAD_KN:
        return FULL_LOAD_KN
    for unit, full_load in _FULL_LOAD_BY_UNIT.items():
        usual_loads = [full_load * percent // 100 for percent in _LOAD_STEPS_PCT]
        if all(load in usual_loads for load in loads):
            report.warn(f"荷重は {unit} とみなして読みました。", f"The loads are read as {unit}.")
            return full_load
    raise InputError(
        f"荷重 {heaviest:g} の単位が分かりません。kN で書いてください。",
        f"The unit of a load of {heaviest:g} cannot be told. Give loads in kN.",
    )


def _read_tests(rows: list[Element], depths_m: list[float], loads_kn: list[float]) -> tuple[Test, ...]:
    """Return a test for each step, at the step's middle."""
    tests = []
    top_m = 0.0
    for row, bottom_m, load_kn in zip(rows, depths_m, loads_kn, strict=True):
        if bottom_m < top_m:
            raise InputError(
                "貫入深さが上の行より浅くなっています。",
                "The depth is less than in the row above.",
                element_place(row),
            )
        # A load that did not move the rod measures no soil.
        if bottom_m > top_m:
            step_m = _read_step_m(row, top_m, bottom_m)
            nsw = _read_nsw(row, step_m)
            tests.append(screw_test(bottom_m - step_m / 2, load_kn, nsw))
        top_m = bottom_m
    return tuple(tests)


def _read_step_m(row: Element, top_m: float, bottom_m: float) -> float:
    """Return the length of a step, after checking the row's penetration against the depths."""
    step_m = bottom_m - top_m
    penetration = _read_optional(row, _PENETRATION_TAG)
    if not penetration:
        return step_m
    if any(abs(penetration * scale - step_m) <= _STEP_TOLERANCE_M for scale in _PENETRATION_SCALES):
        return step_m
    # The first step is shorter than its depth where it began at the bottom of a hole that was dug.
    penetration_m = penetration * _METRES_PER_CM
    if top_m == 0 and penetration_m <= step_m:
        return penetration_m
    raise InputError(
        f"貫入量 {penetration:g} が、貫入深さの差（{step_m:g} m）と合いません。",
        f"A penetration of {penetration:g} does not fit the step in depth, {step_m:g} m.",
        element_place(row, _PENETRATION_TAG),
    )


def _read_nsw(row: Element, step_m: float) -> float:
    """Return the half turns a metre. Where the step's own count is given too, the two must agree."""
    half_turns = _read_optional(row, _HALF_TURNS_TAG)
    nsw = _read_optional(row, _NSW_TAG)
    if nsw is None:
        return (half_turns or 0) / step_m
    tolerance = 1 + 0.1 * abs(nsw)
    if half_turns is not None and abs(half_turns / step_m - nsw) > tolerance:
        raise InputError(
            f"半回転数 {half_turns:g}（貫入 {step_m:g} m）と、1 m当たりの半回転数 {nsw:g} が合いません。",
            f"{half_turns:g} half turns over {step_m:g} m are not {nsw:g} a metre.",
            element_place(row, _NSW_TAG),
        )
    return nsw


def _read_optional(row: Element, tag: str) -> float | None:
    """Return a number, or None for a blank or -1."""
    value = optional_number(row, tag)
    if value == _NO_VALUE:
        return None
    return value
