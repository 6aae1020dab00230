"""The readers of lab results: summary lists, data sheets, and the samples inside a 1.10 boring."""

from collections.abc import Iterator
from typing import NamedTuple

from boreholes.logs.model import VALUE_RANGES
from boreholes.readers.xml_document import Element, place_of, required_number, text_of
from ekijoka.numbers import is_blank, not_a_number, number_or_none, plain
from ekijoka.problems import Refusal, Report

LIST_ROOT = "SOILTESTLIST"
_LIMITS_ROOT = "土の液性限界塑性限界試験データシート情報"
# By root: the element that holds each value.
_SHEETS = {
    "土の粒度試験データシート情報": {
        "fc": "粒径加積曲線_ふるい通過百分率75",
        "clay": "粒径加積曲線_粘土分",
        "d50": "粒径加積曲線_粒径50",
        "d10": "粒径加積曲線_粒径10",
    },
    "土の細粒分含有率試験データシート情報": {"fc": "細粒分含有率"},
    _LIMITS_ROOT: {"ip": "塑性指数"},
    "土の湿潤密度試験データシート情報": {"unit_weight": "平均値ρt"},
}
ROOTS = {LIST_ROOT, *_SHEETS}
_LISTED = {"ip": "塑性指数", "d50": "D50", "d10": "D10", "unit_weight": "湿潤密度"}
_LISTED_FRACTIONS = ("石分", "礫分", "砂分", "シルト分", "粘土分")
_IN_BORING = {"ip": "土質試験結果_塑性指数", "unit_weight": "土質試験結果_湿潤密度"}
_IN_BORING_FRACTIONS = tuple(f"土質試験結果_粒度_{size}" for size in ("石", "礫", "砂", "シルト", "粘土"))
_GRAVITY = 9.8
_NO_VALUE = -1
_ROUNDING_PCT = 2  # of five fractions, each given to the whole per cent


class Specimen(NamedTuple):
    """What one file says of one sample."""

    source: str
    folder: str  # BRG0003 for the delivery's third boring; SIT0001 for a site that is no boring
    point: str  # the boring's name
    top_m: float
    bottom_m: float
    values: dict[str, float]
    from_sheet: bool = False


def read(root: Element, report: Report) -> list[Specimen]:
    if root.tag == LIST_ROOT:
        return list(_specimens(root, "試験情報", "", _LISTED, _LISTED_FRACTIONS, report))
    tags = _SHEETS[str(root.tag)]
    values = _values(root, tags, report)
    # This sheet exists only where the test was run, so its -1 is a soil that has no plastic limit.
    if root.tag == _LIMITS_ROOT and number_or_none(text_of(root, ".//塑性指数")) == _NO_VALUE:
        values["ip"] = 0.0
    return [_specimen(root, root, "", values, report)._replace(from_sheet=True)] if values else []


def read_within_boring(root: Element, report: Report) -> list[Specimen]:
    return list(_specimens(root, "土質試験結果", "土質試験結果_", _IN_BORING, _IN_BORING_FRACTIONS, report))


def _specimens(
    root: Element, tag: str, prefix: str, tags: dict[str, str], fractions: tuple[str, ...], report: Report
) -> Iterator[Specimen]:
    for element in root.iter(tag):
        try:
            if values := _values(element, tags, report) | _fines(element, fractions, report):
                yield _specimen(root, element, prefix, values, report)
        except Refusal as refusal:
            _warn_unused(refusal, report)


def _specimen(root: Element, element: Element, prefix: str, values: dict[str, float], report: Report) -> Specimen:
    def heading(tag: str) -> str:
        """Version 2.10 repeats it with each sample, and later ones give it once."""
        return text_of(element, f".//{tag}") or text_of(root, f"標題情報//{tag}")

    top = required_number(element, f".//{prefix}上端深度")
    bottom = _number(element, f"{prefix}下端深度")
    return Specimen(report.source, plain(heading("フォルダ名")).upper(), heading("地点名"), top, bottom or top, values)


def _number(element: Element, tag: str) -> float | None:
    text = text_of(element, f".//{tag}")
    if tag.endswith("塑性指数") and plain(text).upper().replace(".", "") == "NP":
        return 0.0
    value = number_or_none(text)
    if value is None and not is_blank(text):
        raise not_a_number(text).at(place_of(element, f".//{tag}"))
    return None if value == _NO_VALUE else value


def _values(element: Element, tags: dict[str, str], report: Report) -> dict[str, float]:
    values = {}
    for name, tag in tags.items():
        try:
            value = _number(element, tag)
            # A size or density of 0 is a blank that a program has filled in.
            if value is None or (value == 0 and name in ("d50", "d10", "unit_weight")):
                continue
            values[name] = _possible(name, round(value * _GRAVITY, 6) if name == "unit_weight" else value)
        except Refusal as refusal:
            _warn_unused(refusal.at(place_of(element, f".//{tag}")), report)
    return values


def _possible(name: str, value: float) -> float:
    lowest, highest, label = VALUE_RANGES[name]
    if not lowest <= value <= highest:
        raise Refusal(f"{label.ja} の {value:g} はあり得ない値です。", f"{value:g} is impossible as the {label.en}.")
    return value


def _fines(element: Element, tags: tuple[str, ...], report: Report) -> dict[str, float]:
    """FC and clay from the fractions. Silt alone may hold all the fines, or both may be left to the rest."""
    try:
        fractions = [_number(element, tag) for tag in tags]
        _, gravel, sand, silt, clay = fractions
        total = sum(fraction or 0 for fraction in fractions)
        if not total:
            return {}
        if silt is None and clay is None:
            known = gravel is not None and sand is not None
            return {"fc": _possible("fc", round(100 - total, 6))} if known else {}
        complete = gravel is not None or sand is not None
        if total > 100 + _ROUNDING_PCT or (complete and total < 100 - _ROUNDING_PCT):
            raise Refusal(
                f"粒度の合計が {total:g} % で、100 % になりません。",
                f"The fractions add up to {total:g} %, and not to 100 %.",
            )
        fines = {"fc": _possible("fc", min(round((silt or 0) + (clay or 0), 6), 100.0))}
        return fines if clay is None or silt is None else fines | {"clay": _possible("clay", clay)}
    except Refusal as refusal:
        _warn_unused(refusal.at(place_of(element)), report)
        return {}


def _warn_unused(refusal: Refusal, report: Report) -> None:
    report.warn(f"{refusal.message.ja}この値は使いません。", f"{refusal.message.en} It is not used.", refusal.place)
