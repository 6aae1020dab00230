"""Whether a stratum is fill, alluvium or older, from a boring's age and formation records.

Old ground is not judged, so a stratum is old only where no record disagrees.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from boreholes.logs.model import Origin
from boreholes.logs.soil_names import FILL_WORDS
from boreholes.readers.xml_document import Element, field
from ekijoka.numbers import number_or_none, plain
from ekijoka.problems import Report

_YOUNG = re.compile("完新|沖積|現世")
_OLD = re.compile(
    "更新[世統]|洪積|第三[紀系]|鮮新|中新|漸新|始新|暁新|中生[代界]|古生[代界]|白亜|ジュラ|三畳|二畳|ペルム|石炭紀"
    "|デボン|シルル|オルドビス|カンブリア"
)
_OPEN = re.compile(r"以降|以後|より新|\?|不明|または")
# Codes nest by digit. By length: the Holocene's prefix, and the first code that is older.
_CODES = {3: ("001", "002"), 5: ("111", "11200"), 9: ("11101", "111020000")}
_SLACK_M = 0.05  # age records are often rounded differently from the strata


class Span(NamedTuple):
    top_m: float
    bottom_m: float
    origin: Origin


def spans(core: Element) -> list[Span]:
    found = []
    for tag in ("地質時代", "地層岩体区分", "地層区分"):
        previous_bottom = 0.0
        for record in core.iter(tag):
            top = number_or_none(field(record, "_上端深度"))
            bottom = number_or_none(field(record, "_下端深度"))
            if bottom is None:
                continue
            found += [Span(previous_bottom if top is None else top, bottom, origin) for origin in _origins(record)]
            previous_bottom = bottom
    return sorted(found)


def origin_of(top_m: float, bottom_m: float, records: list[Span], report: Report) -> Origin | None:
    middle = (top_m + bottom_m) / 2
    said = {span.origin for span in records if span.top_m <= middle < span.bottom_m}
    if Origin.OLD in said and len(said) > 1:
        report.warn(
            f"深度 {top_m:g}～{bottom_m:g} m は地質時代と地層名が食い違うため、新しい地層として判定します。",
            f"The age and the formation of {top_m:g}–{bottom_m:g} m disagree; it is judged as young ground.",
        )
    for young in (Origin.FILL, Origin.ALLUVIAL):
        if young in said:
            return young
    old_down_to = top_m
    for span in records:
        if span.origin is Origin.OLD and span.top_m <= old_down_to + _SLACK_M:
            old_down_to = max(old_down_to, span.bottom_m)
    return Origin.OLD if said and old_down_to >= bottom_m - _SLACK_M else None


def _origins(record: Element) -> Iterator[Origin]:
    for suffix in ("_地質時代名", "_時代名", "_地層岩体名", "_地層名"):
        name = field(record, suffix)
        if FILL_WORDS.search(name):
            yield Origin.FILL
        elif _YOUNG.search(name):
            yield Origin.ALLUVIAL
        elif not _OPEN.search(plain(name)) and all(_OLD.search(end) for end in re.split("[~〜]|から", plain(name))):
            yield Origin.OLD
    if record.tag == "地質時代":
        codes = [plain(field(record, suffix)) for suffix in ("_コード", "_形成年代上限", "_形成年代下限")]
        ages = {_age_of_code(code) for code in codes if code.strip("0")}
        if Origin.ALLUVIAL in ages:
            yield Origin.ALLUVIAL
        elif ages == {Origin.OLD}:
            yield Origin.OLD


def _age_of_code(code: str) -> Origin | None:
    if len(code) not in _CODES or not code.isdecimal() or code.startswith("9"):
        return None
    holocene, first_older = _CODES[len(code)]
    if code.startswith(holocene):
        return Origin.ALLUVIAL
    return Origin.OLD if code >= first_older else None
