"""Read lab results: summary lists, data sheets, and the samples inside a boring file of version 1.10.

A value that cannot be used is left out with a warning, and the other values of its sample are kept.
"""

from typing import NamedTuple

from boreholes.logs.model import VALUE_RANGES
from boreholes.logs.soil_classes import SCREENING_MAX_IP
from boreholes.readers.xml_document import Element, element_place, find_text, required_number
from ekijoka.numbers import is_blank, normalise_text, not_a_number_error, parse_number_or_none
from ekijoka.problems import InputError, ProblemReport

_LIST_ROOT_TAG = "SOILTESTLIST"
_LIMITS_ROOT_TAG = "土の液性限界塑性限界試験データシート情報"
# For each kind of data sheet, by its root: the tag that holds each field of `SoilValues`.
_SHEET_VALUE_TAGS = {
    "土の粒度試験データシート情報": {
        "fc": "粒径加積曲線_ふるい通過百分率75",
        "clay": "粒径加積曲線_粘土分",
        "d50": "粒径加積曲線_粒径50",
        "d10": "粒径加積曲線_粒径10",
    },
    "土の細粒分含有率試験データシート情報": {"fc": "細粒分含有率"},
    _LIMITS_ROOT_TAG: {"ip": "塑性指数"},
    "土の湿潤密度試験データシート情報": {"unit_weight": "平均値ρt"},
}
ROOT_TAGS = {_LIST_ROOT_TAG, *_SHEET_VALUE_TAGS}

_GRAVITY = 9.8  # turns a density in g/cm³ into a unit weight in kN/m³
_NO_VALUE = -1
_NEVER_ZERO = ("d50", "d10", "unit_weight")  # a size or a density of 0 is a blank that a program has filled in
_ROUNDING_PCT = 2  # of the sum of five fractions, each given to the whole per cent
_EXACT_SUM_PCT = 0.15  # the same, of fractions that are given to one decimal


class LabResult(NamedTuple):
    """What one file says of one sample."""

    source: str
    folder: str  # BRG0003 for the delivery's third boring; SIT0001 for a site that is no boring
    boring_name: str  # 地点名
    top_m: float
    bottom_m: float
    values: dict[str, float]  # by the field names of `SoilValues`, in its units
    from_sheet: bool = False  # from a data sheet, which is more precise than a list


class _ListFormat(NamedTuple):
    """The tags of a file that lists many samples."""

    sample_tag: str
    depth_prefix: str  # what stands before 上端深度 and 下端深度
    value_tags: dict[str, str]  # by the field names of `SoilValues`
    fraction_tags: tuple[str, ...]  # in the order of `_Fractions`


_SUMMARY_LIST = _ListFormat(
    sample_tag="試験情報",
    depth_prefix="",
    value_tags={"ip": "塑性指数", "d50": "D50", "d10": "D10", "unit_weight": "湿潤密度"},
    fraction_tags=("石分", "礫分", "砂分", "シルト分", "粘土分"),
)
_LIST_WITHIN_BORING = _ListFormat(
    sample_tag="土質試験結果",
    depth_prefix="土質試験結果_",
    value_tags={"ip": "土質試験結果_塑性指数", "unit_weight": "土質試験結果_湿潤密度"},
    fraction_tags=tuple(f"土質試験結果_粒度_{size}" for size in ("石", "礫", "砂", "シルト", "粘土")),
)


class _Fractions(NamedTuple):
    """The grain size fractions of a sample, in per cent. None is a fraction that is not given."""

    stone: float | None
    gravel: float | None
    sand: float | None
    silt: float | None
    clay: float | None


def read(root: Element, report: ProblemReport) -> list[LabResult]:
    """Return the results in a summary list or a data sheet."""
    if root.tag == _LIST_ROOT_TAG:
        return _read_list(root, _SUMMARY_LIST, report)
    return _read_sheet(root, report)


def read_within_boring(root: Element, report: ProblemReport) -> list[LabResult]:
    """Return the results that a boring file holds itself, as those of version 1.10 do."""
    return _read_list(root, _LIST_WITHIN_BORING, report)


def _read_sheet(root: Element, report: ProblemReport) -> list[LabResult]:
    """Return the one result of a data sheet, or none if it has no usable value."""
    values = _read_values(root, _SHEET_VALUE_TAGS[str(root.tag)], report)
    # This sheet exists only where the test was run, so its -1 is a soil that has no plastic limit.
    if root.tag == _LIMITS_ROOT_TAG and parse_number_or_none(find_text(root, ".//塑性指数")) == _NO_VALUE:
        values["ip"] = 0.0
    if not values:
        return []
    result = _locate_result(values, root, root, report.source)
    return [result._replace(from_sheet=True)]


def _read_list(root: Element, list_format: _ListFormat, report: ProblemReport) -> list[LabResult]:
    results = []
    for sample in root.iter(list_format.sample_tag):
        try:
            values = _read_values(sample, list_format.value_tags, report)
            values = _add_fines(values, sample, list_format.fraction_tags, report)
            if values:
                results.append(_locate_result(values, sample, root, report.source, list_format.depth_prefix))
        except InputError as refusal:
            _warn_unused(refusal, report)
    return results


def _locate_result(
    values: dict[str, float], sample: Element, root: Element, source: str, depth_prefix: str = ""
) -> LabResult:
    """Return a sample's values together with its depth and the boring that it was taken from."""
    top_m = required_number(sample, f".//{depth_prefix}上端深度")
    bottom_m = _read_number(sample, f"{depth_prefix}下端深度")
    return LabResult(
        source=source,
        folder=normalise_text(_read_title_field(sample, root, "フォルダ名")).upper(),
        boring_name=_read_title_field(sample, root, "地点名"),
        top_m=top_m,
        bottom_m=bottom_m or top_m,
        values=values,
    )


def _read_title_field(sample: Element, root: Element, tag: str) -> str:
    """Return a field that version 2.10 repeats with each sample, and that later ones give once in 標題情報."""
    return find_text(sample, f".//{tag}") or find_text(root, f"標題情報//{tag}")


def _read_number(sample: Element, tag: str) -> float | None:
    """Return a number, or None for a blank or -1. A plasticity index of NP is 0."""
    path = f".//{tag}"
    text = find_text(sample, path)
    if tag.endswith("塑性指数") and normalise_text(text).upper().replace(".", "") == "NP":
        return 0.0
    value = parse_number_or_none(text)
    if value is None and not is_blank(text):
        raise not_a_number_error(text).with_place(element_place(sample, path))
    if value == _NO_VALUE:
        return None
    return value


def _read_values(sample: Element, value_tags: dict[str, str], report: ProblemReport) -> dict[str, float]:
    """Return the usable values among those that the tags hold, by the field names of `SoilValues`."""
    values = {}
    for name, tag in value_tags.items():
        try:
            value = _read_number(sample, tag)
            if value is None or (value == 0 and name in _NEVER_ZERO):
                continue
            if name == "unit_weight":
                value = round(value * _GRAVITY, 6)
            _check_possible(name, value)
            values[name] = value
        except InputError as refusal:
            _warn_unused(refusal.with_place(element_place(sample, f".//{tag}")), report)
    return values


def _check_possible(name: str, value: float) -> None:
    lowest, highest, label = VALUE_RANGES[name]
    if not lowest <= value <= highest:
        raise InputError(f"{label.ja} の {value:g} はあり得ない値です。", f"{value:g} is impossible as the {label.en}.")


def _add_fines(
    values: dict[str, float], sample: Element, fraction_tags: tuple[str, ...], report: ProblemReport
) -> dict[str, float]:
    """Return a sample's values together with the fines and clay contents that its fractions give."""
    try:
        percentages = [_read_number(sample, tag) for tag in fraction_tags]
        fines = _fines_from_fractions(_Fractions(*percentages))
        for name, value in fines.items():
            _check_possible(name, value)
    except InputError as refusal:
        _warn_unused(refusal.with_place(element_place(sample)), report)
        return _without_screening_ip(values, sample, report)
    return values | fines


def _without_screening_ip(values: dict[str, float], sample: Element, report: ProblemReport) -> dict[str, float]:
    """Return the values of a sample whose fractions are unusable, without an Ip that could screen it out.

    Such an Ip counts only in soil with many fines. Beside a default FC, it could leave a sand unjudged.
    """
    ip = values.get("ip", 0)
    if ip < SCREENING_MAX_IP:
        return values
    report.warn(
        f"細粒分含有率が分からないため、同じ試料の塑性指数 {ip:g} も使いません。",
        f"Without its fines content, the sample's plasticity index of {ip:g} is not used either.",
        element_place(sample),
    )
    return {name: value for name, value in values.items() if name != "ip"}


def _fines_from_fractions(fractions: _Fractions) -> dict[str, float]:
    """Return "fc" and "clay" in per cent, as far as the fractions tell them."""
    total = sum(fraction or 0 for fraction in fractions)
    if not total:
        return {}
    if fractions.silt is None and fractions.clay is None:
        if fractions.gravel is None or fractions.sand is None:
            return {}
        # The fines are what the coarse fractions leave.
        return {"fc": round(100 - total, 6)}

    if _silt_holds_all_fines(fractions, total):
        return {"fc": fractions.silt or 0}

    _check_total(fractions, total)
    silt_and_clay = round((fractions.silt or 0) + (fractions.clay or 0), 6)
    values = {"fc": min(silt_and_clay, 100.0)}
    # One of the two alone may hold all the fines, with a blank or a 0 for the silt. The clay content is then unknown.
    if fractions.silt is not None and fractions.clay is not None and (fractions.silt or not fractions.clay):
        values["clay"] = fractions.clay
    return values


def _silt_holds_all_fines(fractions: _Fractions, total: float) -> bool:
    """Return whether the fractions reach 100 % without the clay, which the silt must then include.

    Without a sedimentation test, some labs write the fines under both silt and clay.

    >>> _silt_holds_all_fines(_Fractions(None, 0, 82, 18, 18), 118)
    True
    >>> _silt_holds_all_fines(_Fractions(None, 0, 98, 1, 1), 100)
    False
    """
    if not fractions.silt or not fractions.clay or fractions.clay > fractions.silt:
        return False
    error_with_clay = abs(total - 100)
    error_without_clay = abs(total - fractions.clay - 100)
    if fractions.clay == fractions.silt:
        return error_without_clay <= _ROUNDING_PCT and error_without_clay < error_with_clay
    # Unequal figures are believed only where the sum leaves no doubt.
    return error_without_clay <= _EXACT_SUM_PCT and error_with_clay > _ROUNDING_PCT


def _check_total(fractions: _Fractions, total: float) -> None:
    """Refuse fractions that do not add up to 100 %. Silt and clay without a coarse fraction may fall short."""
    has_coarse_fraction = fractions.gravel is not None or fractions.sand is not None
    too_much = total > 100 + _ROUNDING_PCT
    too_little = has_coarse_fraction and total < 100 - _ROUNDING_PCT
    if too_much or too_little:
        raise InputError(
            f"粒度の合計が {total:g} % で、100 % になりません。",
            f"The fractions add up to {total:g} %, and not to 100 %.",
        )


def _warn_unused(refusal: InputError, report: ProblemReport) -> None:
    report.warn(f"{refusal.message.ja}この値は使いません。", f"{refusal.message.en} It is not used.", refusal.place)
