"""The reader of boring exchange XML (ボーリング交換用データ), versions 1.10 to 5.00."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from boreholes.logs import spt, water
from boreholes.logs.model import MAX_N, Log, Stratum, Test, VelocityLayer, WaterReading
from boreholes.readers import ages
from boreholes.readers.xml_document import Element, field, optional_number, place_of, required_number, text_of
from ekijoka import positions
from ekijoka.numbers import is_blank, number_or_none, plain
from ekijoka.positions import Datum
from ekijoka.problems import Refusal, Report
from ekijoka.text import excerpt

ROOT = "ボーリング情報"


class _StratumTags(NamedTuple):
    element: str
    bottom: str
    names: tuple[str, ...]  # the second, where there is one, alternates with the first
    millimetres: bool  # the unit of SPT penetration in the same versions


# Chosen by the element that is there: some files declare 2.10 and hold 1.10.
_STRATUM_TAGS = (
    _StratumTags("工学的地質区分名現場土質名", "_下端深度", ("_工学的地質区分名現場土質名",), True),
    _StratumTags("岩石土区分", "_下端深度", ("_岩石土名",), False),
    _StratumTags("土質岩種区分", "_下端深度", ("_土質岩種区分1", "_土質岩種区分2"), False),
    _StratumTags("地質区分", "_深度", ("_地質名称1", "_地質名称2"), False),
)
_DATUMS = {0: Datum.TOKYO, 1: Datum.WORLD, 2: Datum.WORLD, 3: Datum.WORLD}
_DRY = re.compile("水位なし|水位無")
_AT_LEAST_50 = re.compile(r"[>≧≥]\s*50|50\s*(?:以上|[+<])")


def read(root: Element, report: Report) -> Log:
    tags = next((tags for tags in _STRATUM_TAGS if root.find(f".//{tags.element}") is not None), None)
    strata = tuple(_strata(root, tags, report)) if tags else ()
    if tags is None or not strata:
        raise Refusal("地層（土質区分）が1つも記録されていません。", "The file records no stratum.")
    block = root.find(".//経度緯度情報")
    if block is None:
        raise Refusal("位置（経度緯度情報）がありません。", "The file has no position (経度緯度情報).")
    position, datum = position_in(block)
    readings = tuple(_water_readings(root, report))
    tests = _tests(root, tags.millimetres, report)
    if tests:
        _warn_if_inclined(root, report)
    return Log(
        name=text_of(root, ".//ボーリング名"),
        lat=position.lat,
        lon=position.lon,
        strata=strata,
        tests=tests,
        water_m=water.shallowest(readings),
        water_readings=readings,
        velocities=tuple(_velocities(root)),
        elevation_m=elevation_of(text_of(root, ".//孔口標高")),
        survey=text_of(root, ".//調査名"),
        date=text_of(root, ".//調査期間_終了年月日") or text_of(root, ".//調査期間_終了年"),
        datum=datum,
        swapped=position.swapped,
        restricted=number_or_none(text_of(root, ".//公開フラグ_コード")) == 0,
    )


def position_in(block: Element) -> tuple[positions.Position, Datum]:
    datum = _datum(block)
    try:
        return positions.from_degrees(_angle(block, "緯度"), _angle(block, "経度"), datum), datum
    except Refusal as refusal:
        raise refusal.at(place_of(block)) from refusal


def _angle(block: Element, axis: str) -> float:
    whole, parts = 0.0, []
    for unit in ("度", "分", "秒"):
        # A part may be blank only after one with decimals: blank seconds are up to 1.8 km.
        read_number = optional_number if whole % 1 else required_number
        parts.append(read_number(block, f".//{axis}_{unit}") or 0.0)
        whole += parts[-1]
    return positions.from_sexagesimal(*parts)


def _datum(block: Element) -> Datum:
    code = text_of(block, "測地系")
    if is_blank(code):
        return Datum.UNSTATED
    value = number_or_none(code)
    if value is None or value not in _DATUMS:
        raise Refusal(
            f"測地系コード「{excerpt(code)}」は不明です（0 は日本測地系、1～3 は世界測地系）。",
            f'The datum code "{excerpt(code)}" is unknown (0 is Tokyo, 1 to 3 are the world datum).',
            place_of(block, "測地系"),
        )
    return _DATUMS[int(value)]


def _strata(root: Element, tags: _StratumTags, report: Report) -> Iterator[Stratum]:
    records = ages.spans(root)
    top = 0.0
    for element in root.iter(tags.element):
        names = [name for suffix in tags.names if (name := field(element, suffix))]
        if not names and is_blank(field(element, tags.bottom)):
            continue
        bottom = required_number(element, tags.element + tags.bottom)
        if bottom == top:
            report.warn(
                f"深度 {bottom:g} m の層厚 0 の地層を除きました。",
                f"A stratum of no thickness at {bottom:g} m was left out.",
                place_of(element),
            )
            continue
        name = "・".join(names) + ("互層" if len(names) > 1 else "")
        yield Stratum(bottom, name, ages.origin_of(top, bottom, records, report))
        top = bottom


def _tests(root: Element, millimetres: bool, report: Report) -> tuple[Test, ...]:
    tests, full_runs_cm = [], []
    for element in root.iter("標準貫入試験"):
        at_least_50 = _AT_LEAST_50.fullmatch(plain(field(element, "_合計打撃回数")))
        blows = MAX_N if at_least_50 else _count(element, "_合計打撃回数")
        run_cm = _count(element, "_合計貫入量")
        if run_cm and millimetres:
            run_cm /= 10
        n = spt.n_value(blows, run_cm, field(element, "_備考"))
        if n is None:
            if start := field(element, "_開始深度"):
                report.warn(
                    f"深度 {excerpt(start)} m の標準貫入試験には結果の記録がないため、使いません。",
                    f"The SPT at {excerpt(start)} m records no result and is not used.",
                    place_of(element),
                )
            continue
        depth = spt.middle_m(required_number(element, "標準貫入試験_開始深度"), run_cm)
        tests.append(Test(depth, n, doubt=spt.doubt(depth, blows, run_cm) if n != blows else None))
        if blows and blows < MAX_N and run_cm:
            full_runs_cm.append(run_cm)
    _check_unit(full_runs_cm, millimetres)
    return tuple(sorted(tests, key=lambda test: test.depth_m))


def _count(element: Element, suffix: str) -> float | None:
    value = optional_number(element, "標準貫入試験" + suffix)
    if value is not None and value < 0:
        raise Refusal(
            f"負の値（{value:g}）はあり得ません。",
            f"A negative value ({value:g}) is impossible.",
            place_of(element, "標準貫入試験" + suffix),
        )
    return None if value in spt.NO_VALUE else value


def _check_unit(full_runs_cm: list[float], millimetres: bool) -> None:
    """A test that stops short of 50 blows has run about 30 cm. In the wrong unit, N is ten times off."""
    wrong = [run for run in full_runs_cm if (2.5 <= run <= 6 if millimetres else run >= 250 or run <= 0.6)]
    if len(wrong) > len(full_runs_cm) / 2:
        stated, found = ("mm", "cm") if millimetres else ("cm", "mm" if wrong[0] > 1 else "m")
        raise Refusal(
            f"この版の貫入量の単位は {stated} ですが、{found} で書かれているようです。N値が10倍以上ずれます。",
            f"Penetration is in {stated} in this version, but looks like {found}; N would be at least ten times off.",
        )


def _water_readings(root: Element, report: Report) -> Iterator[WaterReading]:
    for element in root.iter("孔内水位"):
        value = field(element, "_孔内水位")
        kind = plain(field(element, "_水位種別コード"))
        if (len(kind) == 2 and kind.endswith("1")) or _DRY.search(field(element, "_水位種別備考")):
            continue
        depth = number_or_none(value)
        if depth is None and not is_blank(value):
            report.warn(
                f"孔内水位「{excerpt(value)}」は数値でないため、使いません。",
                f'The water reading "{excerpt(value)}" is not a number and is not used.',
                place_of(element, "孔内水位_孔内水位"),
            )
        # 0.00 more often means "not measured" than water at the surface.
        if depth and water.is_reading(depth):
            yield WaterReading(depth, field(element, "_測定年月日"))


def _velocities(root: Element) -> Iterator[VelocityLayer]:
    for element in root.iter("S波試験"):
        top, bottom, vs = (number_or_none(field(element, s)) for s in ("_上端深度", "_下端深度", "_速度"))
        if top is not None and bottom and vs and vs > 0:
            yield VelocityLayer(top, bottom, vs)


def elevation_of(text: str) -> float | None:
    elevation = number_or_none(text)
    return elevation if elevation is not None and -99 < elevation < 3800 else None


def _warn_if_inclined(root: Element, report: Report) -> None:
    angle = number_or_none(
        text_of(root, ".//ボーリング基本情報/掘進角度") or text_of(root, ".//ボーリング基本情報/角度")
    )
    # Real files write a vertical hole as 0 or as 90.
    if angle is not None and 15 < abs(angle) < 75:
        report.warn(
            f"掘進角度 {angle:g}° の斜めボーリングです。深度は鉛直深さとして判定します。",
            f"The hole is inclined by {angle:g}°. Its depths are judged as if they were vertical.",
        )
