"""Read boring exchange XML (ボーリング交換用データ), versions 1.10 to 5.00."""

import re
from typing import NamedTuple

from boreholes.logs import spt, water
from boreholes.logs.model import MAX_N, Log, Remark, Stratum, Test, VelocityLayer
from boreholes.readers import ages, water_xml
from boreholes.readers.xml_document import (
    Element,
    element_place,
    field_text,
    find_text,
    first_field_text,
    optional_number,
    required_number,
)
from boreholes.readers.xml_position import parse_elevation, read_position
from ekijoka.numbers import is_blank, normalise_text, parse_number_or_none
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import excerpt

ROOT_TAG = "ボーリング情報"


class _Version(NamedTuple):
    """What differs between the versions of the format."""

    stratum_tag: str
    bottom_field: str
    name_fields: tuple[str, ...]  # a second soil, where there is one, alternates with the first
    penetration_in_mm: bool = False  # of an SPT; otherwise it is in cm


_VERSIONS = (
    # 4.00 and 5.00
    _Version("工学的地質区分名現場土質名", "_下端深度", ("_工学的地質区分名現場土質名",), penetration_in_mm=True),
    # 3.00
    _Version("岩石土区分", "_下端深度", ("_岩石土名",)),
    # 2.00, 2.01 and 2.10
    _Version("土質岩種区分", "_下端深度", ("_土質岩種区分1", "_土質岩種区分2")),
    # 1.10
    _Version("地質区分", "_深度", ("_地質名称1", "_地質名称2")),
)
_SPT_TAG = "標準貫入試験"
_AT_LEAST_50_BLOWS = re.compile(r"[>≧≥]\s*50|50\s*(?:以上|[+<])")
_LINE_BREAK = re.compile(r"[\\¥￥]n")  # the format writes one as these two characters
_NOT_PUBLIC_CODE = 0  # of 公開フラグ
# Real files write a vertical hole as 0° or as 90°, so only the angles between these count as inclined.
_LEAST_INCLINED_DEG = 15
_MOST_INCLINED_DEG = 75


def read(root: Element, report: ProblemReport) -> Log:
    """Return the log of a boring file. `lab_xml` reads its samples, and `deliveries` adds them."""
    version = _detect_version(root)
    strata = _read_strata(root, version, report)
    position_block = root.find(".//経度緯度情報")
    if position_block is None:
        raise InputError("位置（経度緯度情報）がありません。", "The file has no position (経度緯度情報).")
    position, datum = read_position(position_block)
    water_records = water_xml.read(root, report)
    tests = _read_tests(root, version, report)
    if tests:
        _warn_if_inclined(root, report)
    log = Log(
        name=find_text(root, ".//ボーリング名"),
        lat=position.lat,
        lon=position.lon,
        strata=strata,
        tests=tests,
        water_m=water.shallowest(water_records.usable),
        water_readings=water_records.usable,
        velocities=_read_velocities(root),
        elevation_m=parse_elevation(find_text(root, ".//孔口標高")),
        survey=find_text(root, ".//調査名"),
        date=find_text(root, ".//調査期間_終了年月日") or find_text(root, ".//調査期間_終了年"),
        datum=datum,
        swapped=position.swapped,
        restricted=parse_number_or_none(find_text(root, ".//公開フラグ_コード")) == _NOT_PUBLIC_CODE,
        unused_water_readings=water_records.unused,
        remarks=_read_remarks(root),
    )
    return ages.add_origins(log, root, report)


def _detect_version(root: Element) -> _Version:
    """Tell the version by the tag of the strata, because some files declare 2.10 and hold 1.10."""
    for version in _VERSIONS:
        if root.find(f".//{version.stratum_tag}") is not None:
            return version
    raise _no_stratum()


def _no_stratum() -> InputError:
    return InputError("地層（土質区分）が1つも記録されていません。", "The file records no stratum.")


def _read_strata(root: Element, version: _Version, report: ProblemReport) -> tuple[Stratum, ...]:
    strata = []
    top_m = 0.0
    for record in root.iter(version.stratum_tag):
        name = _read_soil_name(record, version)
        if not name and is_blank(field_text(record, version.bottom_field)):
            continue
        bottom_m = required_number(record, version.stratum_tag + version.bottom_field)
        if bottom_m == top_m:
            report.warn(
                f"深度 {bottom_m:g} m の層厚 0 の地層を除きました。",
                f"A stratum of no thickness at {bottom_m:g} m was left out.",
                element_place(record),
            )
            continue
        strata.append(Stratum(bottom_m, name))
        top_m = bottom_m
    if not strata:
        raise _no_stratum()
    return tuple(strata)


def _read_soil_name(record: Element, version: _Version) -> str:
    """Return a stratum's soil name. Two soils are named as alternating ones: 砂・シルト互層."""
    texts = [field_text(record, suffix) for suffix in version.name_fields]
    soils = [text for text in texts if text]
    name = "・".join(soils)
    if len(soils) > 1:
        name += "互層"
    return name


def _read_tests(root: Element, version: _Version, report: ProblemReport) -> tuple[Test, ...]:
    """Return the standard penetration tests that have a result, from the top down."""
    tests = []
    full_runs_cm = []  # the penetration of each test that was not stopped at 50 blows
    for record in root.iter(_SPT_TAG):
        blows = _read_blows(record)
        penetration_cm = _read_penetration_cm(record, version)
        n = spt.n_value(blows, penetration_cm, field_text(record, "_備考"))
        if n is None:
            _warn_of_no_result(record, report)
            continue
        start_m = required_number(record, _SPT_TAG + "_開始深度")
        depth_m = spt.middle_depth_m(start_m, penetration_cm)
        doubt = None
        if n != blows:
            doubt = spt.check_short_run(depth_m, blows, penetration_cm)
        tests.append(Test(depth_m, n, doubt=doubt))
        if blows and blows < MAX_N and penetration_cm:
            full_runs_cm.append(penetration_cm)
    _check_penetration_unit(full_runs_cm, version)
    return tuple(sorted(tests, key=lambda test: test.depth_m))


def _read_blows(record: Element) -> float | None:
    if _AT_LEAST_50_BLOWS.fullmatch(normalise_text(field_text(record, "_合計打撃回数"))):
        return MAX_N
    return _read_spt_number(record, "_合計打撃回数")


def _read_penetration_cm(record: Element, version: _Version) -> float | None:
    penetration = _read_spt_number(record, "_合計貫入量")
    if penetration and version.penetration_in_mm:
        return penetration / 10
    return penetration


def _read_spt_number(record: Element, suffix: str) -> float | None:
    """Return a number of an SPT record, or None if it is blank or stands for "no value"."""
    tag = _SPT_TAG + suffix
    value = optional_number(record, tag)
    if value is None or value in spt.NO_VALUE_CODES:
        return None
    if value < 0:
        raise InputError(
            f"負の値（{value:g}）はあり得ません。",
            f"A negative value ({value:g}) is impossible.",
            element_place(record, tag),
        )
    return value


def _warn_of_no_result(record: Element, report: ProblemReport) -> None:
    """Warn of an SPT without a result. A record that has no depth either is only an empty form."""
    start = field_text(record, "_開始深度")
    if start:
        report.warn(
            f"深度 {excerpt(start)} m の標準貫入試験には結果の記録がないため、使いません。",
            f"The SPT at {excerpt(start)} m records no result and is not used.",
            element_place(record),
        )


def _check_penetration_unit(full_runs_cm: list[float], version: _Version) -> None:
    """Refuse a file in which most penetrations look as if they were written in another unit.

    A test that stops short of 50 blows has run about 30 cm. In the wrong unit, N is at least ten times off.
    """
    apparent_units = [_apparent_unit(run_cm, version) for run_cm in full_runs_cm]
    wrong_units = [unit for unit in apparent_units if unit is not None]
    if len(wrong_units) > len(full_runs_cm) / 2:
        expected = "mm" if version.penetration_in_mm else "cm"
        apparent = wrong_units[0]
        raise InputError(
            f"この版の貫入量の単位は {expected} ですが、{apparent} で書かれているようです。N値が10倍以上ずれます。",
            f"Penetration is in {expected} in this version, but looks like {apparent}; "
            "N would be at least ten times off.",
        )


def _apparent_unit(run_cm: float, version: _Version) -> str | None:
    """Return the wrong unit in which a full run of about 30 cm would have been read as `run_cm`, if any."""
    if version.penetration_in_mm:
        return "cm" if 2.5 <= run_cm <= 6 else None
    if run_cm >= 250:
        return "mm"
    if run_cm <= 0.6:
        return "m"
    return None


def _read_remarks(root: Element) -> tuple[Remark, ...]:
    """Return the surveyor's remarks, from the top down. One without a top begins where the one before it ends."""
    remarks = []
    previous_bottom_m = 0.0
    for record in root.iter("観察記事"):
        top_m = _read_remark_depth_m(field_text(record, "_上端深度"), default_m=previous_bottom_m)
        bottom_m = _read_remark_depth_m(first_field_text(record, ("_下端深度", "_深度")), default_m=top_m)
        previous_bottom_m = bottom_m
        text = _LINE_BREAK.sub("\n", field_text(record, "_記事")).strip()
        if text:
            remarks.append(Remark(top_m, bottom_m, text))
    return tuple(sorted(remarks, key=lambda remark: remark.top_m))


def _read_remark_depth_m(text: str, default_m: float) -> float:
    depth_m = parse_number_or_none(text)
    if depth_m is None or depth_m < 0:
        return default_m
    return depth_m


def _read_velocities(root: Element) -> tuple[VelocityLayer, ...]:
    """Return the layers of measured shear wave velocity. An incomplete record is passed over."""
    layers = []
    for record in root.iter("S波試験"):
        top_m = parse_number_or_none(field_text(record, "_上端深度"))
        bottom_m = parse_number_or_none(field_text(record, "_下端深度"))
        vs = parse_number_or_none(field_text(record, "_速度"))
        if top_m is not None and bottom_m and vs and vs > 0:
            layers.append(VelocityLayer(top_m, bottom_m, vs))
    return tuple(layers)


def _warn_if_inclined(root: Element, report: ProblemReport) -> None:
    text = find_text(root, ".//ボーリング基本情報/掘進角度") or find_text(root, ".//ボーリング基本情報/角度")
    angle_deg = parse_number_or_none(text)
    if angle_deg is not None and _LEAST_INCLINED_DEG < abs(angle_deg) < _MOST_INCLINED_DEG:
        report.warn(
            f"掘進角度 {angle_deg:g}° の斜めボーリングです。深度は鉛直深さとして判定します。",
            f"The hole is inclined by {angle_deg:g}°. Its depths are judged as if they were vertical.",
        )
