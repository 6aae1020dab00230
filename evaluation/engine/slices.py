"""Slices: spans cut at the design water table and at 20 m, with their stresses."""

from dataclasses import dataclass

import numpy as np

from boreholes.logs.model import MAX_N
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import ragged
from evaluation.engine.profiles import Profiles
from evaluation.engine.ragged import NOWHERE
from evaluation.engine.spans import Spans, is_hard

JUDGED_DEPTH_M = 20.0
WATER_WEIGHT = 10.0  # kN/m³, as in the guidance


@dataclass(frozen=True)
class Slices:
    hole: Ints
    stratum: Ints
    span: Ints
    top_m: Floats
    bottom_m: Floats
    depth_m: Floats  # where the load is taken
    water_m: Floats  # the design water table
    wet: Flags
    young: Flags  # fill or alluvium, and neither rock nor pavement
    fill: Flags
    has_n: Flags  # false only where the log has no test in soil; `n` is then 0 and means nothing
    n: Floats  # as tested
    n_used: Floats  # after staff's correction of the stratum
    fc: Floats
    clay: Floats  # this, D50 and D10 are NaN where unknown
    ip: Floats
    d50: Floats
    d10: Floats
    sigma_v: Floats
    sigma_v_eff: Floats
    test_depth_m: Floats  # where N1 is taken
    sigma_test_eff: Floats  # there, under the surveyed water table

    @property
    def thickness_m(self) -> Floats:
        return self.bottom_m - self.top_m


def slices_of(profiles: Profiles, spans: Spans, design_water_m: Floats, surcharge: float = 0.0) -> Slices:
    end = np.minimum(spans.bottom_m, JUDGED_DEPTH_M)
    table = design_water_m[spans.hole]
    pieces = (spans.top_m < end) * (1 + ((spans.top_m < table) & (table < end)))
    span = np.repeat(np.arange(spans.hole.size), pieces)
    hole, stratum, water = spans.hole[span], spans.stratum[span], table[span]
    top = np.where(ragged.is_first(span), spans.top_m[span], water)
    bottom = np.where(ragged.is_last(span), end[span], water)

    test = spans.test[span]
    middle = (top + bottom) / 2
    test_depth = ragged.pick(profiles.tests.depth_m, test, 0.0)
    # A test that stopped at the very surface has no stress to speak of.
    own = ~spans.borrowed[span] & (test_depth > 0)
    depth = np.where(own & (top <= test_depth) & (test_depth <= bottom), test_depth, middle)

    overburden = _Overburden(spans)
    sigma_v, sigma_v_eff = overburden.stresses(span, depth, design_water_m)
    n1_depth = np.where(own, test_depth, middle)
    _, sigma_test_eff = overburden.stresses(span, n1_depth, profiles.water_m)
    strata, n = profiles.strata, ragged.pick(profiles.tests.n, test, 0.0)
    corrected_n = np.fmax(n * strata.adjustments.n_factor[stratum], strata.adjustments.cone_n[stratum])
    return Slices(
        hole=hole,
        stratum=stratum,
        span=span,
        top_m=top,
        bottom_m=bottom,
        depth_m=depth,
        water_m=water,
        wet=top >= water,
        young=(~strata.old & ~is_hard(strata.group))[stratum],
        fill=strata.fill[stratum],
        has_n=test != NOWHERE,
        n=n,
        n_used=np.where(np.isnan(corrected_n), n, np.minimum(corrected_n, MAX_N)),
        fc=spans.values["fc"][span],
        clay=spans.values["clay"][span],
        ip=spans.values["ip"][span],
        d50=spans.values["d50"][span],
        d10=spans.values["d10"][span],
        sigma_v=sigma_v + surcharge,
        sigma_v_eff=sigma_v_eff + surcharge,
        test_depth_m=n1_depth,
        sigma_test_eff=sigma_test_eff + surcharge,
    )


class _Overburden:
    """The weight of the ground above a depth. Below a log's end its last span goes on."""

    def __init__(self, spans: Spans) -> None:
        self.spans = spans
        thickness = spans.bottom_m - spans.top_m
        self.dry_at_top = ragged.sum_above(spans.hole, spans.weight_above * thickness)
        self.wet_at_top = ragged.sum_above(spans.hole, spans.values["unit_weight"] * thickness)

    def stresses(self, span: Ints, depth: Floats, water_m: Floats) -> tuple[Floats, Floats]:
        """Total and effective, at depths within their spans; `water_m` has a value for each borehole."""
        spans = self.spans
        at_water = ragged.holder(spans.hole, spans.bottom_m, np.arange(water_m.size), water_m)
        dry_to_water, wet_to_water = self._weights(at_water, water_m)
        dry, wet = self._weights(span, depth)
        hole = spans.hole[span]
        head = np.maximum(depth - water_m[hole], 0.0)
        total = np.where(head > 0, wet + (dry_to_water - wet_to_water)[hole], dry)
        return total, total - WATER_WEIGHT * head

    def _weights(self, span: Ints, depth: Floats) -> tuple[Floats, Floats]:
        """Were the ground all above the water table, and all below it."""
        within = depth - self.spans.top_m[span]
        return (
            self.dry_at_top[span] + self.spans.weight_above[span] * within,
            self.wet_at_top[span] + self.spans.values["unit_weight"][span] * within,
        )
