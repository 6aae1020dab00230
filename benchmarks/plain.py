"""JRA 2017 for one log in plain Python: the baseline. It knows no lab samples, corrections, short logs or gaps."""

import math
from collections.abc import Iterator
from functools import cache

from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK


@cache
def _soil(name: str) -> tuple[int, float, float, float, float, float]:
    soil_class = STANDARD_BOOK.soil(name).soil_class
    row = STANDARD_BOOK.defaults[soil_class]
    return soil_class.group, row.unit_weight_above, row.unit_weight, row.fc, row.ip, row.d50 or 0


def _spans(log: Log) -> Iterator[tuple[float, float, float | None, float, str]]:
    """Top, bottom, the depth of its own test, N and the soil's name."""
    top, tested = 0.0, []
    for stratum in log.strata:
        tested.append([test for test in log.tests if top < test.depth_m <= stratum.bottom_m])
        top = stratum.bottom_m
    top = 0.0
    for stratum, tests in zip(log.strata, tested, strict=True):
        for at, test in enumerate(tests, 1):
            bottom = (test.depth_m + tests[at].depth_m) / 2 if at < len(tests) else stratum.bottom_m
            yield top, bottom, test.depth_m, test.n or 0, stratum.name
            top = bottom
        if not tests:
            middle = (top + stratum.bottom_m) / 2
            lenders = sorted(
                (
                    (away := round(abs(test.depth_m - middle), 6)) > 3
                    or _soil(other.name)[0] != _soil(stratum.name)[0],
                    away,
                    test.depth_m,
                    test.n or 0,
                )
                for other, own in zip(log.strata, tested, strict=True)
                for test in own
            )
            yield top, stratum.bottom_m, None, lenders[0][3], stratum.name
            top = stratum.bottom_m


def _strength(n: float, effective: float, fc: float, d50: float) -> float:
    n1 = 170 * min(n, 50) / (effective + 70)
    c_fc = 1 if fc < 10 else (fc + 20) / 30 if fc < 40 else (fc - 16) / 12
    na = (1 - 0.36 * math.log10(d50 / 2)) * n1 if d50 >= 2 else c_fc * (n1 + 2.47) - 2.47
    if na < 14:
        return 0.0882 * math.sqrt((0.85 * na + 2.1) / 1.7)
    return float(0.0882 * math.sqrt(na / 1.7) + 1.6e-6 * (na - 14) ** 4.5)


def judged(log: Log) -> tuple[float, float, float]:
    """H1, PL20 and PL10."""
    water, h1, pl20, pl10, above = log.water_m or 0, 20.0, 0.0, 0.0, 0.0
    for top, bottom, test_m, n, name in _spans(log):
        _, dry, wet, fc, ip, d50 = _soil(name)
        upper, lower = max(top, water), min(bottom, 20)

        def stresses(
            depth: float, dry: float = dry, wet: float = wet, top: float = top, above: float = above
        ) -> tuple[float, float]:
            total = above + dry * max(min(depth, water) - top, 0) + wet * max(depth - max(top, water), 0)
            return total, total - 10 * max(depth - water, 0)

        if upper < lower and (fc <= 35 or ip <= 15) and d50 <= 10:
            depth = test_m if test_m and upper <= test_m <= lower else (upper + lower) / 2
            total, effective = stresses(depth)
            fl = _strength(n, stresses(test_m or depth)[1], fc, d50) / ((1 - 0.015 * depth) * 0.2 * total / effective)
            if fl <= 1:
                h1 = min(h1, upper)
                pl20 += (1 - fl) * (10 - 0.25 * (upper + lower)) * (lower - upper)
                pl10 += (1 - fl) * (20 - upper - min(lower, 10)) * max(min(lower, 10) - upper, 0)
        above = stresses(bottom)[0]
    return h1, pl20, pl10
