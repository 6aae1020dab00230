"""Shear wave velocity, and the ground class of 道路橋示方書."""

from dataclasses import dataclass

import numpy as np

from boreholes.logs.model import MAX_N
from boreholes.logs.soil_classes import Group
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import ragged
from evaluation.engine.profiles import Profiles
from evaluation.engine.ragged import NOWHERE
from evaluation.engine.spans import Spans

_CLASS_LIMITS_S = (0.2, 0.6)
_FIRM_CLAY_N = 25.0
_THINNEST_BASE_M = 5.0  # ours: a hard lens with soft ground under it is no base


def span_velocities(profiles: Profiles, spans: Spans) -> tuple[Floats, Flags]:
    """In m/s, and whether each was measured. Rock and pavement without a test count as N = 50."""
    group = profiles.strata.group[spans.stratum]
    n = np.where((group >= Group.ROCK) & spans.borrowed, MAX_N, ragged.pick(profiles.tests.n, spans.test, 0.0))
    from_n = np.maximum(np.where(group == Group.FINE, 100, 80) * np.cbrt(n), 50.0)
    layers, middle = profiles.velocities, (spans.top_m + spans.bottom_m) / 2
    _, holder = ragged.neighbours(layers.hole, layers.bottom_m, spans.hole, middle)
    measured = ragged.pick(layers.top_m, holder, np.inf) <= middle
    return np.where(measured, ragged.pick(layers.vs, holder, 0.0), from_n), measured


@dataclass(frozen=True)
class GroundClasses:
    period_s: Floats  # TG
    base_m: Floats  # or the log's bottom
    base_reached: Flags  # otherwise TG and the class are only the least that they can be

    @property
    def position(self) -> Ints:
        """0, 1 and 2 for classes I, II and III."""
        return np.searchsorted(_CLASS_LIMITS_S, np.round(self.period_s, 9), "right")


def ground_classes(profiles: Profiles, spans: Spans) -> GroundClasses:
    strata, count = profiles.strata, len(profiles)
    group, thickness = strata.group[spans.stratum], spans.bottom_m - spans.top_m
    n = ragged.pick(profiles.tests.n, np.where(spans.borrowed, NOWHERE, spans.test), 0.0)
    firm = (group == Group.ROCK) | (n >= np.where(group == Group.FINE, _FIRM_CLAY_N, MAX_N))
    firm &= ~strata.fill[spans.stratum]
    starts = ragged.is_first(spans.hole) | (firm != np.roll(firm, 1))
    run = np.cumsum(starts) - 1
    lasting = (np.bincount(run, thickness) >= _THINNEST_BASE_M) | (np.bincount(run, ragged.is_last(spans.hole)) > 0)
    base = np.full(count, np.inf)
    np.minimum.at(base, spans.hole[firm & lasting[run]], spans.top_m[firm & lasting[run]])
    above = spans.top_m < base[spans.hole]
    travel_s = ragged.total(spans.hole, above * thickness / span_velocities(profiles, spans)[0], count)
    return GroundClasses(4 * travel_s, ragged.total(spans.hole, above * thickness, count), np.isfinite(base))
