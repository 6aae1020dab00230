"""The reader of a screw weight sounding's data sheet.

No real sheet has been seen, so its units are checked against each other. It names no soil and no
water level; staff state those afterwards.
"""

from boreholes.logs.model import Log, Probe, Stratum, Test
from boreholes.logs.soundings import FULL_LOAD_KN, screw_test
from boreholes.readers.boring_xml import elevation_of, position_in
from boreholes.readers.xml_document import Element, optional_number, place_of, required_number, text_of
from ekijoka.positions import Datum, Position
from ekijoka.problems import Refusal, Report

ROOTS = {"スウェーデン式サウンディング試験データシート情報", "スクリューウエイト貫入試験データシート情報"}
_DEEPEST_M = 30  # the method ends at 10 to 15 m
_RUN, _RATE = "貫入量", "貫入量1m当たりの半回転数"


def read(root: Element, report: Report, unplaced_at: Position | None = None) -> Log:
    rows = [row for row in root.iter("測定") if text_of(row, "貫入深さ") or text_of(row, "荷重")]
    if not rows:
        raise Refusal("測定値が1行もありません。", "The sheet holds no measurement.")
    stated = root.find(".//位置情報")
    block = root if stated is None else stated
    if unplaced_at:
        position, datum = unplaced_at, Datum.WORLD
    elif stated is None:
        raise Refusal("位置（位置情報）がありません。", "The sheet has no position (位置情報).")
    else:
        position, datum = position_in(block)
    depths = _depths_m([required_number(row, "貫入深さ") for row in rows], report)
    loads = _loads_kn([required_number(row, "荷重") for row in rows], report)
    tests = []
    for row, top, bottom, load in zip(rows, [0.0, *depths], depths, loads, strict=False):
        if bottom < top:
            raise Refusal(
                "貫入深さが上の行より浅くなっています。", "The depth is less than in the row above.", place_of(row)
            )
        if bottom > top:  # a load that did not move the rod measures no soil
            tests.append(_test(row, top, bottom, load))
    return Log(
        name=text_of(block, "地点名"),
        lat=position.lat,
        lon=position.lon,
        strata=(Stratum(depths[-1], ""),),
        tests=tuple(tests),
        probe=Probe.SCREW,
        elevation_m=elevation_of(text_of(block, "標高")),
        survey=text_of(root, ".//調査件名"),
        date=text_of(root, ".//試験終了年月日"),
        datum=datum,
        swapped=position.swapped,
    )


def _depths_m(depths: list[float], report: Report) -> list[float]:
    if max(depths) <= _DEEPEST_M:
        return depths
    if max(depths) > 100 * _DEEPEST_M or any(depth % 1 for depth in depths):
        raise Refusal(
            f"貫入深さ {max(depths):g} の単位が分かりません。m で書いてください。",
            f"The unit of a depth of {max(depths):g} cannot be told. Give depths in metres.",
        )
    report.warn("貫入深さは cm とみなして読みました。", "The depths are read as centimetres.")
    return [depth / 100 for depth in depths]


def _loads_kn(loads: list[float], report: Report) -> list[float]:
    """The full load is 1 kN, 100 kg or 1,000 N."""
    if max(loads) <= FULL_LOAD_KN:
        return loads
    for unit, full in (("kg", 100), ("N", 1000)):
        if all(load in (0, *(full * step // 100 for step in (5, 15, 25, 50, 75, 100))) for load in loads):
            report.warn(f"荷重は {unit} とみなして読みました。", f"The loads are read as {unit}.")
            return [load / full for load in loads]
    raise Refusal(
        f"荷重 {max(loads):g} の単位が分かりません。kN で書いてください。",
        f"The unit of a load of {max(loads):g} cannot be told. Give loads in kN.",
    )


def _stated(row: Element, tag: str) -> float | None:
    value = optional_number(row, tag)
    return None if value == -1 else value  # no value, as on the lab's sheets


def _test(row: Element, top_m: float, bottom_m: float, load_kn: float) -> Test:
    step_m = bottom_m - top_m
    run = _stated(row, _RUN)
    if run and not any(abs(run * unit - step_m) <= 0.011 for unit in (1, 0.01, 0.001)):
        if top_m or run * 0.01 > step_m:
            raise Refusal(
                f"貫入量 {run:g} が、貫入深さの差（{step_m:g} m）と合いません。",
                f"A penetration of {run:g} does not fit the step in depth, {step_m:g} m.",
                place_of(row, _RUN),
            )
        step_m = run * 0.01  # the first step, from the bottom of a hole that was dug
    half_turns, rate = _stated(row, "半回転数"), _stated(row, _RATE)
    if half_turns is not None and rate is not None and abs(half_turns / step_m - rate) > 1 + 0.1 * abs(rate):
        raise Refusal(
            f"半回転数 {half_turns:g}（貫入 {step_m:g} m）と、1 m当たりの半回転数 {rate:g} が合いません。",
            f"{half_turns:g} half turns over {step_m:g} m are not {rate:g} a metre.",
            place_of(row, _RATE),
        )
    return screw_test(bottom_m - step_m / 2, load_kn, (half_turns or 0) / step_m if rate is None else rate)
