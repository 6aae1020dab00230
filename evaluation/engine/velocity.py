"""The shear wave velocity Vs, and the ground class of 道路橋示方書 that follows from it."""

from dataclasses import dataclass

import numpy as np

from boreholes.logs.model import MAX_N
from boreholes.logs.soil_classes import SoilGroup
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import ragged
from evaluation.engine.profiles import Profiles
from evaluation.engine.ragged import NOWHERE
from evaluation.engine.spans import Spans, is_hard

# An array holds a ground class as its position in this tuple.
GROUND_CLASS_NAMES = ("I", "II", "III")
CLASS_III = GROUND_CLASS_NAMES.index("III")
_CLASS_LIMITS_S = (0.2, 0.6)  # the TG at which classes II and III begin

# Vs in m/s: at N = 1, and the least that is estimated.
_FINE_SOIL_VS = 100
_COARSE_SOIL_VS = 80
_MIN_VS = 50.0

_FIRM_CLAY_N = 25.0
_MIN_BASE_THICKNESS_M = 5.0  # ours: a hard lens with soft ground under it is no base


@dataclass(frozen=True)
class GroundClasses:
    """The natural period of the ground at each borehole, which decides its ground class."""

    period_s: Floats  # TG
    base_m: Floats  # the depth of the base, or of the log's bottom where that comes first
    base_reached: Flags  # otherwise TG and the class are only the least that they can be

    @property
    def position(self) -> Ints:
        """Each ground class as 0, 1 or 2, for I (TG below 0.2 s), II (below 0.6 s) and III."""
        return np.searchsorted(_CLASS_LIMITS_S, np.round(self.period_s, 9), "right")


def span_velocities(profiles: Profiles, spans: Spans) -> tuple[Floats, Flags]:
    """Return Vs of each span in m/s, and whether it was measured.

    Where it was not, it is 100 N^⅓ in fine soil and 80 N^⅓ in sand and gravel, and at least 50, by 道路橋示方書.
    Rock and pavement without a test count as N = 50.
    """
    group = profiles.strata.group[spans.stratum]
    tested_n = ragged.pick(profiles.tests.n, spans.test, 0.0)
    n = np.where(is_hard(group) & spans.borrowed, MAX_N, tested_n)
    vs_at_n_1 = np.where(group == SoilGroup.FINE, _FINE_SOIL_VS, _COARSE_SOIL_VS)
    estimated_vs = np.maximum(vs_at_n_1 * np.cbrt(n), _MIN_VS)

    # A span takes the velocity of the measured layer that holds its middle, if there is one.
    layers = profiles.velocities
    middle_m = (spans.top_m + spans.bottom_m) / 2
    _, layer = ragged.neighbours(layers.hole, layers.bottom_m, spans.hole, middle_m)
    is_measured = ragged.pick(layers.top_m, layer, np.inf) <= middle_m
    measured_vs = ragged.pick(layers.vs, layer, 0.0)
    return np.where(is_measured, measured_vs, estimated_vs), is_measured


def ground_classes(profiles: Profiles, spans: Spans) -> GroundClasses:
    """Return each borehole's period TG = 4 Σ H/Vs in s, summed above its base, by 道路橋示方書."""
    hole_count = len(profiles)
    base_top_m = _find_base(profiles, spans)
    is_above_base = spans.top_m < base_top_m[spans.hole]
    thickness_m = np.where(is_above_base, spans.thickness_m, 0.0)
    vs, _ = span_velocities(profiles, spans)
    # New fill has no known Vs. It is left out, so that TG is the least that it can be.
    surveyed_m = np.where(profiles.strata.new_fill[spans.stratum], 0.0, thickness_m)
    travel_time_s = ragged.sum_by_owner(spans.hole, surveyed_m / vs, hole_count)
    return GroundClasses(
        period_s=4 * travel_time_s,
        base_m=ragged.sum_by_owner(spans.hole, thickness_m, hole_count),
        base_reached=np.isfinite(base_top_m),
    )


def _find_base(profiles: Profiles, spans: Spans) -> Floats:
    """Return the depth of each borehole's base in m, or infinity where the log does not reach it.

    The base is the first run of firm spans that is 5 m thick or lasts to the log's end.
    """
    is_firm = _is_firm(profiles, spans)
    starts_run = ragged.is_first(spans.hole) | (is_firm != np.roll(is_firm, 1))
    run = np.cumsum(starts_run) - 1
    run_is_thick = np.bincount(run, spans.thickness_m) >= _MIN_BASE_THICKNESS_M
    run_ends_log = np.bincount(run, ragged.is_last(spans.hole)) > 0
    in_base = is_firm & (run_is_thick | run_ends_log)[run]

    base_top_m = np.full(len(profiles), np.inf)
    np.minimum.at(base_top_m, spans.hole[in_base], spans.top_m[in_base])
    return base_top_m


def _is_firm(profiles: Profiles, spans: Spans) -> Flags:
    """Return whether each span is rock, fine soil with N ≥ 25, or other ground with N ≥ 50.

    Fill is never firm, and a borrowed N does not count.
    """
    strata = profiles.strata
    group = strata.group[spans.stratum]
    own_test = np.where(spans.borrowed, NOWHERE, spans.test)
    n = ragged.pick(profiles.tests.n, own_test, 0.0)
    firm_n = np.where(group == SoilGroup.FINE, _FIRM_CLAY_N, MAX_N)
    is_firm = (group == SoilGroup.ROCK) | (n >= firm_n)
    return np.asarray(is_firm & ~strata.fill[spans.stratum])
