"""Tell whether a stratum is fill, alluvium or older, from the age and formation records of boring XML.

Old ground is not judged, so a stratum counts as old only where no record disagrees.
"""

import re
from typing import NamedTuple

from boreholes.logs.model import Origin
from boreholes.logs.soil_names import FILL_WORDS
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
# A name such as 更新世以降 ("Pleistocene or later") leaves the age open.
_UNCERTAIN_NAME = re.compile(r"以降|以後|より新|\?|不明|または")
_RANGE_SEPARATOR = re.compile("[~〜]|から")
_DEPTH_TOLERANCE_M = 0.05  # age records are often rounded differently from the strata


class _CodeSystem(NamedTuple):
    """A system of age codes. Its codes nest by digit, and a higher code is older."""

    holocene_prefix: str
    first_older_code: str


_CODE_SYSTEM_BY_LENGTH = {
    3: _CodeSystem(holocene_prefix="001", first_older_code="002"),
    5: _CodeSystem(holocene_prefix="111", first_older_code="11200"),
    9: _CodeSystem(holocene_prefix="11101", first_older_code="111020000"),
}


class AgeSpan(NamedTuple):
    """A range of depth, and the origin that one record gives it."""

    top_m: float
    bottom_m: float
    origin: Origin


def read_age_spans(root: Element) -> list[AgeSpan]:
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
                spans.append(AgeSpan(top_m, bottom_m, origin))
            previous_bottom_m = bottom_m
    return sorted(spans)


def stratum_origin(top_m: float, bottom_m: float, spans: list[AgeSpan], report: ProblemReport) -> Origin | None:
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
