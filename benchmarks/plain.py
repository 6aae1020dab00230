"""JRA 2017 under the standard earthquake for one log, in plain Python. It is the engine's baseline.

It knows nothing of lab samples, corrections, short logs or gaps, which the generated logs do not have.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from boreholes.logs.model import Log, Stratum, Test
from boreholes.logs.soil_book import STANDARD_BOOK

_KH = 0.2
_WATER_WEIGHT = 10  # kN/m³


class Soil(NamedTuple):
    """The default values of a soil name."""

    group: int
    dry_weight: float  # kN/m³, above the water table
    wet_weight: float
    fc: float  # per cent
    ip: float
    d50: float  # mm


class Span(NamedTuple):
    """A stretch of a log that has one N and one soil."""

    top_m: float
    bottom_m: float
    test_m: float | None  # None where its N is borrowed
    n: float
    soil: Soil


class Indices(NamedTuple):
    """The results that are compared with the engine's."""

    h1_m: float
    pl20: float
    pl10: float


@cache
def _soil(name: str) -> Soil:
    soil_class = STANDARD_BOOK.soil(name).soil_class
    values = STANDARD_BOOK.defaults[soil_class]
    return Soil(soil_class.group, values.unit_weight_above, values.unit_weight, values.fc, values.ip, values.d50 or 0)


def _spans(log: Log) -> Iterator[Span]:
    """Yield a span for each test, and one for each stratum without a test."""
    tested_strata = []
    top_m = 0.0
    for stratum in log.strata:
        tests = [test for test in log.tests if top_m < test.depth_m <= stratum.bottom_m]
        tested_strata.append((stratum, tests))
        top_m = stratum.bottom_m

    top_m = 0.0
    for stratum, tests in tested_strata:
        soil = _soil(stratum.name)
        if not tests:
            n = _borrowed_n((top_m + stratum.bottom_m) / 2, soil, tested_strata)
            yield Span(top_m, stratum.bottom_m, None, n, soil)
        for index, test in enumerate(tests):
            bottom_m = stratum.bottom_m
            if index + 1 < len(tests):
                bottom_m = (test.depth_m + tests[index + 1].depth_m) / 2
            yield Span(top_m, bottom_m, test.depth_m, test.n or 0, soil)
            top_m = bottom_m
        top_m = stratum.bottom_m


def _borrowed_n(depth_m: float, soil: Soil, tested_strata: list[tuple[Stratum, list[Test]]]) -> float:
    """Return N of the nearest test in a like soil within 3 m, or else of the nearest test of all."""
    candidates = []
    for stratum, tests in tested_strata:
        for test in tests:
            distance_m = round(abs(test.depth_m - depth_m), 6)
            is_second_choice = distance_m > 3 or _soil(stratum.name).group != soil.group
            candidates.append((is_second_choice, distance_m, test.depth_m, test.n or 0))
    *_order, n = min(candidates)
    return n


def _stresses(span: Span, depth_m: float, water_m: float, stress_at_top: float) -> tuple[float, float]:
    """Return the total and the effective vertical stress at a depth in the span, in kN/m²."""
    dry_m = max(min(depth_m, water_m) - span.top_m, 0)
    wet_m = max(depth_m - max(span.top_m, water_m), 0)
    total = stress_at_top + span.soil.dry_weight * dry_m + span.soil.wet_weight * wet_m
    return total, total - _WATER_WEIGHT * max(depth_m - water_m, 0)


def _strength(n: float, effective_stress: float, soil: Soil) -> float:
    """Return the cyclic strength RL."""
    n1 = 170 * min(n, 50) / (effective_stress + 70)
    if soil.d50 >= 2:
        na = (1 - 0.36 * math.log10(soil.d50 / 2)) * n1
    elif soil.fc < 10:
        na = n1
    elif soil.fc < 40:
        na = (soil.fc + 20) / 30 * (n1 + 2.47) - 2.47
    else:
        na = (soil.fc - 16) / 12 * (n1 + 2.47) - 2.47
    if na < 14:
        return 0.0882 * math.sqrt((0.85 * na + 2.1) / 1.7)
    return float(0.0882 * math.sqrt(na / 1.7) + 1.6e-6 * (na - 14) ** 4.5)


def _fl(span: Span, upper_m: float, lower_m: float, water_m: float, stress_at_top: float) -> float:
    """Return FL of the wet part of a span, at its test if that lies within it, and else at its middle."""
    depth_m = (upper_m + lower_m) / 2
    if span.test_m and upper_m <= span.test_m <= lower_m:
        depth_m = span.test_m
    total, effective = _stresses(span, depth_m, water_m, stress_at_top)
    _, effective_at_test = _stresses(span, span.test_m or depth_m, water_m, stress_at_top)
    load = (1 - 0.015 * depth_m) * _KH * total / effective
    return _strength(span.n, effective_at_test, span.soil) / load


def judge(log: Log) -> Indices:
    """Return H1, PL20 and PL10 of a log."""
    water_m = log.water_m or 0
    h1_m = 20.0
    pl20 = 0.0
    pl10 = 0.0
    stress_at_top = 0.0
    for span in _spans(log):
        upper_m = max(span.top_m, water_m)
        lower_m = min(span.bottom_m, 20)
        passes_screening = (span.soil.fc <= 35 or span.soil.ip <= 15) and span.soil.d50 <= 10
        if upper_m < lower_m and passes_screening:
            fl = _fl(span, upper_m, lower_m, water_m, stress_at_top)
            if fl <= 1:
                h1_m = min(h1_m, upper_m)
                pl20 += (1 - fl) * (10 - 0.25 * (upper_m + lower_m)) * (lower_m - upper_m)
                lower_10_m = min(lower_m, 10)
                pl10 += (1 - fl) * (20 - upper_m - lower_10_m) * max(lower_10_m - upper_m, 0)
        stress_at_top, _ = _stresses(span, span.bottom_m, water_m, stress_at_top)
    return Indices(h1_m, pl20, pl10)
