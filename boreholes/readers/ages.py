"""Tell whether a stratum is fill, alluvium or older, from the age and formation records of boring XML.

Old ground is not judged, so a stratum counts as old only where no record disagrees, and where the age is its own and
not that of the bedrock beneath it.
"""

import re
from typing import NamedTuple

from msgspec.structs import replace

from boreholes.logs.model import Log, Origin, Stratum
from boreholes.logs.soil_classes import SoilClass
from boreholes.logs.soil_names import FILL_WORDS, classify
from boreholes.readers.xml_document import Element, field_text
from ekijoka.numbers import normalise_text, parse_number_or_none
from ekijoka.problems import ProblemReport

_AGE_TAG = "地質時代"
_RECORD_TAGS = (_AGE_TAG, "地層岩体区分", "地層区分")
_NAME_FIELDS = ("_地質時代名", "_時代名", "_地層岩体名", "_地層名")
_CODE_FIELDS = ("_コード", "_形成年代上限", "_形成年代下限")

_HOLOCENE_NAME = re.compile("完新|沖積|現世")
_OLDER_NAME = re.compile(
    "更新[世統]|洪積|第三[紀系]|鮮新|中新|漸新|始新|暁新|中生[代界]|古生[代界]|白亜|ジュラ|三畳|二畳|ペルム|石炭紀"
    "|デボン|シルル|オルドビス|カンブリア"
)
_PLEISTOCENE_NAME = re.compile("更新|洪積")
# A name such as 更新世以降 ("Pleistocene or later") leaves the age open.
_UNCERTAIN_NAME = re.compile(r"以降|以後|より新|\?|不明|または")
_RANGE_SEPARATOR = re.compile("[~〜]|から")
_DEPTH_TOLERANCE_M = 0.05  # age records are often rounded differently from the strata

# What a soil's name says about its age.
_QUATERNARY_SOIL_NAME = re.compile("[崖岩][錐錘]|崩積|崩土|崩壊土|土石流|河床|扇状地|段丘|洪積|表土|耕作?土|腐植|泥炭")
_PLEISTOCENE_SOIL_NAME = re.compile("洪積|段丘")
_WEATHERED_ROCK_NAME = re.compile("風化(?!礫)|残積")
_DENSE_N = 30  # soil that is older than the Quaternary is at least dense


class _CodeSystem(NamedTuple):
    """A system of age codes. Its codes nest by digit, and a higher code is older."""

    holocene_prefix: str
    first_older_code: str
    first_pre_quaternary_code: str


_CODE_SYSTEM_BY_LENGTH = {
    3: _CodeSystem(holocene_prefix="001", first_older_code="002", first_pre_quaternary_code="003"),
    5: _CodeSystem(holocene_prefix="111", first_older_code="11200", first_pre_quaternary_code="11300"),
    9: _CodeSystem(holocene_prefix="11101", first_older_code="111020000", first_pre_quaternary_code="111030000"),
}


class AgeSpan(NamedTuple):
    """A range of depth, and the origin that one record gives it."""

    top_m: float
    bottom_m: float
    origin: Origin
    is_pre_quaternary: bool


def add_origins(log: Log, root: Element, report: ProblemReport) -> Log:
    """Return the log with the origin that the file's records give each stratum."""
    spans = _read_age_spans(root)
    if not spans:
        return log
    strata = []
    cover_depths = []
    for top_m, stratum in zip(log.tops_m(), log.strata, strict=True):
        origin = _stratum_origin(top_m, stratum.bottom_m, spans, report)
        if origin is Origin.OLD and _is_young_cover(top_m, stratum, log, spans):
            origin = None
            cover_depths.append((top_m, stratum.bottom_m))
        strata.append(replace(stratum, origin=origin))
    if cover_depths:
        _warn_of_young_cover(cover_depths, report)
    return replace(log, strata=tuple(strata))


def _read_age_spans(root: Element) -> list[AgeSpan]:
    """Return what all the age and formation records of a boring say, from the top down."""
    spans = []
    for tag in _RECORD_TAGS:
        previous_bottom_m = 0.0
        for record in root.iter(tag):
            top_m = parse_number_or_none(field_text(record, "_上端深度"))
            bottom_m = parse_number_or_none(field_text(record, "_下端深度"))
            if bottom_m is None:
                continue
            if top_m is None:
                top_m = previous_bottom_m
            for origin in _record_origins(record):
                spans.append(AgeSpan(top_m, bottom_m, origin, origin is Origin.OLD and _is_pre_quaternary(record)))
            previous_bottom_m = bottom_m
    return sorted(spans)


def _stratum_origin(top_m: float, bottom_m: float, spans: list[AgeSpan], report: ProblemReport) -> Origin | None:
    """Return the origin of a stratum, or None if the records do not settle it.

    It is young if any record says so of its middle. It is old only if old spans cover all of it.
    """
    middle_m = (top_m + bottom_m) / 2
    origins = {span.origin for span in spans if span.top_m <= middle_m < span.bottom_m}
    if Origin.OLD in origins and len(origins) > 1:
        report.warn(
            f"深度 {top_m:g}～{bottom_m:g} m は地質時代と地層名が食い違うため、新しい地層として判定します。",
            f"The age and the formation of {top_m:g}–{bottom_m:g} m disagree; it is judged as young ground.",
        )
    if Origin.FILL in origins:
        return Origin.FILL
    if Origin.ALLUVIAL in origins:
        return Origin.ALLUVIAL
    if Origin.OLD in origins and _is_old_throughout(top_m, bottom_m, spans):
        return Origin.OLD
    return None


def _is_old_throughout(top_m: float, bottom_m: float, spans: list[AgeSpan]) -> bool:
    """Return whether old spans, which are sorted by depth, cover a stratum without a gap."""
    old_down_to_m = top_m
    for span in spans:
        if span.origin is Origin.OLD and span.top_m <= old_down_to_m + _DEPTH_TOLERANCE_M:
            old_down_to_m = max(old_down_to_m, span.bottom_m)
    return old_down_to_m >= bottom_m - _DEPTH_TOLERANCE_M


def _is_young_cover(top_m: float, stratum: Stratum, log: Log, spans: list[AgeSpan]) -> bool:
    """Return whether a stratum that the records call old is more likely young soil that was given the bedrock's age.

    Surveyors often write one age for the whole hole, from 0.00 m. The tests of this are ours.
    """
    if _is_bedrock(stratum):
        return False
    if _HOLOCENE_NAME.search(stratum.name) or classify(stratum.name).fill:
        return True

    middle_m = (top_m + stratum.bottom_m) / 2
    own_spans = [span for span in spans if span.top_m <= middle_m < span.bottom_m]
    is_pre_quaternary = any(span.is_pre_quaternary for span in own_spans)
    if _PLEISTOCENE_SOIL_NAME.search(stratum.name) and not is_pre_quaternary:
        return False  # its name bears the record out

    rock_top_m = _bedrock_top_m(log)
    lies_on_rock = middle_m < rock_top_m < log.bottom_m
    if lies_on_rock and any(_runs_from_surface_past(rock_top_m, span) for span in own_spans):
        return True
    if not is_pre_quaternary:
        return False
    if _QUATERNARY_SOIL_NAME.search(stratum.name):
        return True
    n_values = [test.n for test in log.tests if test.n is not None and top_m < test.depth_m <= stratum.bottom_m]
    if n_values:
        return min(n_values) < _DENSE_N
    return lies_on_rock


def _is_bedrock(stratum: Stratum) -> bool:
    """Return whether a stratum is rock, or rock that has weathered where it lies."""
    soil = classify(stratum.name)
    if soil.soil_class is SoilClass.ROCK:
        return True
    if soil.fill or _QUATERNARY_SOIL_NAME.search(stratum.name):
        return False
    return bool(_WEATHERED_ROCK_NAME.search(stratum.name))


def _bedrock_top_m(log: Log) -> float:
    """Return the depth at which the bedrock begins, or the bottom of a log that does not reach it."""
    for top_m, stratum in zip(log.tops_m(), log.strata, strict=True):
        if _is_bedrock(stratum):
            return top_m
    return log.bottom_m


def _runs_from_surface_past(depth_m: float, span: AgeSpan) -> bool:
    return span.top_m <= _DEPTH_TOLERANCE_M and span.bottom_m > depth_m + _DEPTH_TOLERANCE_M


def _warn_of_young_cover(depths: list[tuple[float, float]], report: ProblemReport) -> None:
    """Warn once for all of a boring's strata whose age is not believed. `depths` holds the top and bottom of each."""
    top_m, _ = depths[0]
    _, bottom_m = depths[-1]
    report.warn(
        f"深度 {top_m:g}～{bottom_m:g} m の土砂に、基盤のものとみられる古い地質時代が書かれています。"
        "この時代は使わず、新しい地層として判定します。",
        f"The soil at {top_m:g}–{bottom_m:g} m is given an old age that seems to be the bedrock's. "
        "That age is not used, and the soil is judged as young ground.",
    )


def _is_pre_quaternary(record: Element) -> bool:
    """Return whether a record of old ground rules out the Pleistocene, by its names and by its codes."""
    if any(_PLEISTOCENE_NAME.search(field_text(record, suffix)) for suffix in _NAME_FIELDS):
        return False
    for suffix in _CODE_FIELDS:
        code = normalise_text(field_text(record, suffix))
        if _origin_from_code(code) is Origin.OLD and code < _CODE_SYSTEM_BY_LENGTH[len(code)].first_pre_quaternary_code:
            return False
    return True


def _record_origins(record: Element) -> list[Origin]:
    """Return the origins that a record gives by its names and by its codes. They may disagree."""
    origins = [_origin_from_name(field_text(record, suffix)) for suffix in _NAME_FIELDS]
    if record.tag == _AGE_TAG:
        codes = [normalise_text(field_text(record, suffix)) for suffix in _CODE_FIELDS]
        origins.append(_origin_from_codes(codes))
    return [origin for origin in origins if origin is not None]


def _origin_from_name(name: str) -> Origin | None:
    if FILL_WORDS.search(name):
        return Origin.FILL
    if _HOLOCENE_NAME.search(name):
        return Origin.ALLUVIAL
    name = normalise_text(name)
    if _UNCERTAIN_NAME.search(name):
        return None
    # A range of ages is old only if both of its ends are.
    if all(_OLDER_NAME.search(end) for end in _RANGE_SEPARATOR.split(name)):
        return Origin.OLD
    return None


def _origin_from_codes(codes: list[str]) -> Origin | None:
    """Return alluvial if any code is Holocene, and old if all are older. A code of zeros is a blank."""
    origins = {_origin_from_code(code) for code in codes if code.strip("0")}
    if Origin.ALLUVIAL in origins:
        return Origin.ALLUVIAL
    if origins == {Origin.OLD}:
        return Origin.OLD
    return None


def _origin_from_code(code: str) -> Origin | None:
    system = _CODE_SYSTEM_BY_LENGTH.get(len(code))
    # A code such as 99999 says nothing, although it is the highest.
    if system is None or not code.isdecimal() or code.startswith("9"):
        return None
    if code.startswith(system.holocene_prefix):
        return Origin.ALLUVIAL
    if code >= system.first_older_code:
        return Origin.OLD
    return None
