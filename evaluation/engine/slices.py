"""Slices: spans that are cut at the design water table and at 20 m, with their stresses. The cutting rules are ours."""

from dataclasses import dataclass

import numpy as np

from boreholes.logs.model import MAX_N
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import ragged
from evaluation.engine.profiles import Adjustments, Profiles
from evaluation.engine.ragged import NOWHERE
from evaluation.engine.spans import Spans, build_spans, is_hard

JUDGED_DEPTH_M = 20.0
WATER_WEIGHT = 10.0  # kN/m³, as in the guidance


@dataclass(frozen=True)
class Slices:
    """The slices of all boreholes, in order of borehole and then of depth. Each slice gets one FL."""

    hole: Ints
    stratum: Ints
    span: Ints  # a row of Spans
    top_m: Floats
    bottom_m: Floats
    depth_m: Floats  # where the load is taken
    water_m: Floats  # the design water table
    wet: Flags  # below the design water table
    young: Flags  # fill or alluvium, and neither rock nor pavement
    fill: Flags
    has_n: Flags  # false only in new fill and where the log has no test in soil; `n` is then 0 and means nothing
    n: Floats  # as tested
    n_used: Floats  # after staff's correction of the stratum
    fc: Floats  # per cent
    clay: Floats  # per cent; NaN where unknown
    ip: Floats
    d50: Floats  # mm; NaN where unknown
    d10: Floats  # mm; NaN where unknown
    sigma_v: Floats  # the total stress at `depth_m` under the design water table, in kN/m²
    sigma_v_eff: Floats  # the effective stress there
    test_depth_m: Floats  # where N1 is taken
    sigma_test_eff: Floats  # the effective stress at `test_depth_m` at the time of the survey, in kN/m²

    @property
    def thickness_m(self) -> Floats:
        """The thickness of each slice."""
        return self.bottom_m - self.top_m


def build_slices(profiles: Profiles, spans: Spans, design_water_m: Floats, surcharge: float = 0.0) -> Slices:
    """Cut the spans into slices, and calculate the stresses in each.

    `design_water_m` has a value for each borehole. `surcharge`, in kN/m², is added to every stress.
    """
    strata = profiles.strata
    span = _repeat_for_each_slice(spans, design_water_m)
    hole = spans.hole[span]
    stratum = spans.stratum[span]
    water_m = design_water_m[hole]
    span_end_m = np.minimum(spans.bottom_m[span], JUDGED_DEPTH_M)
    top_m = np.where(ragged.is_first(span), spans.top_m[span], water_m)
    bottom_m = np.where(ragged.is_last(span), span_end_m, water_m)
    middle_m = (top_m + bottom_m) / 2

    # N1 is taken at the span's own test, and the load too if that test lies in the slice. Otherwise the middle serves.
    # So it does for a test that stopped at the very surface, which has no stress to speak of.
    test = spans.test[span]
    test_depth_m = ragged.pick(profiles.tests.depth_m, test, 0.0)
    has_own_test = ~spans.borrowed[span] & (test_depth_m > profiles.rise_m[hole])
    contains_test = has_own_test & (test_depth_m > 0) & (top_m <= test_depth_m) & (test_depth_m <= bottom_m)
    n1_depth_m = np.where(has_own_test, test_depth_m, middle_m)
    load_depth_m = np.where(contains_test, test_depth_m, middle_m)

    overburden = _Overburden(spans)
    sigma_v, sigma_v_eff = overburden.stresses(span, load_depth_m, design_water_m)
    _, sigma_test_eff = overburden.stresses(span, n1_depth_m, profiles.water_m)
    if profiles.surveyed is not None:
        moved = (profiles.rise_m[hole] != 0) & ~strata.new_fill[stratum]
        sigma_test_eff[moved] = _stress_when_surveyed(profiles, profiles.surveyed, hole[moved], n1_depth_m[moved])

    n = ragged.pick(profiles.tests.n, test, 0.0)
    is_young_soil = ~strata.old & ~is_hard(strata.group)
    return Slices(
        hole=hole,
        stratum=stratum,
        span=span,
        top_m=top_m,
        bottom_m=bottom_m,
        depth_m=load_depth_m,
        water_m=water_m,
        wet=top_m >= water_m,
        young=is_young_soil[stratum],
        fill=strata.fill[stratum],
        has_n=test != NOWHERE,
        n=n,
        n_used=_correct_n(n, strata.adjustments, stratum),
        fc=spans.values["fc"][span],
        clay=spans.values["clay"][span],
        ip=spans.values["ip"][span],
        d50=spans.values["d50"][span],
        d10=spans.values["d10"][span],
        sigma_v=sigma_v + surcharge,
        sigma_v_eff=sigma_v_eff + surcharge,
        test_depth_m=n1_depth_m,
        sigma_test_eff=sigma_test_eff + surcharge,
    )


def _repeat_for_each_slice(spans: Spans, design_water_m: Floats) -> Ints:
    """Return the span of each slice. A span gives two slices if the water table crosses it, and none below 20 m."""
    end_m = np.minimum(spans.bottom_m, JUDGED_DEPTH_M)
    water_m = design_water_m[spans.hole]
    crossed_by_water = (spans.top_m < water_m) & (water_m < end_m)
    slice_counts = np.where(crossed_by_water, 2, 1)
    slice_counts[spans.top_m >= end_m] = 0
    return np.repeat(np.arange(spans.hole.size), slice_counts)


def _stress_when_surveyed(profiles: Profiles, surveyed: Profiles, hole: Ints, depth_m: Floats) -> Floats:
    """Return the effective stress in kN/m² that the ground now at these depths was under when it was bored.

    N was measured under that stress, so N1 keeps it whatever has been filled or cut since.
    """
    moved_holes = np.flatnonzero(profiles.rise_m)
    surveyed_hole = np.searchsorted(moved_holes, hole)
    surveyed_depth_m = depth_m - profiles.rise_m[hole]
    # An assumed level is a depth below either surface, and the sensitivity analysis varies it.
    water_m = np.where(surveyed.water_assumed, profiles.water_m[moved_holes], surveyed.water_m)
    water_m = np.maximum(water_m, 0.0)  # water that stands in new fill adds no effective stress to the old ground

    spans = build_spans(surveyed)
    span = ragged.containing_rows(spans.hole, spans.bottom_m, surveyed_hole, surveyed_depth_m)
    _, effective = _Overburden(spans).stresses(span, surveyed_depth_m, water_m)
    return effective


def _correct_n(n: Floats, adjustments: Adjustments, stratum: Ints) -> Floats:
    """Return N after the factor or the cone test that staff have set for the stratum, held to MAX_N."""
    # A stratum has at most one of the two, and fmax takes the one that is not NaN.
    corrected_n = np.fmax(n * adjustments.n_factor[stratum], adjustments.cone_n[stratum])
    return np.where(np.isnan(corrected_n), n, np.minimum(corrected_n, MAX_N))


class _Overburden:
    """The weight of the ground above any depth. Below a log's end, its last span is taken to go on.

    Weights are summed twice: "dry" as if all the ground lay above the water table, and "wet" as if it all lay below.
    The stress under any water table follows from these two.
    """

    def __init__(self, spans: Spans) -> None:
        self._spans = spans
        thickness_m = spans.thickness_m
        self._dry_at_top = ragged.sum_above(spans.hole, spans.weight_above * thickness_m)
        self._wet_at_top = ragged.sum_above(spans.hole, spans.values["unit_weight"] * thickness_m)

    def stresses(self, span: Ints, depth_m: Floats, water_m: Floats) -> tuple[Floats, Floats]:
        """Return the total and the effective vertical stress in kN/m², at a depth within each of the given spans.

        `water_m` has a value for each borehole.
        """
        spans = self._spans
        every_hole = np.arange(water_m.size)
        span_at_water = ragged.containing_rows(spans.hole, spans.bottom_m, every_hole, water_m)
        dry_to_water, wet_to_water = self._weights(span_at_water, water_m)
        correction_above_water = dry_to_water - wet_to_water

        hole = spans.hole[span]
        dry, wet = self._weights(span, depth_m)
        head_m = np.maximum(depth_m - water_m[hole], 0.0)
        total = np.where(head_m > 0, wet + correction_above_water[hole], dry)
        effective = total - WATER_WEIGHT * head_m
        return total, effective

    def _weights(self, span: Ints, depth_m: Floats) -> tuple[Floats, Floats]:
        """Return the dry and the wet weight of the ground above each depth, in kN/m²."""
        spans = self._spans
        into_span_m = depth_m - spans.top_m[span]
        dry = self._dry_at_top[span] + spans.weight_above[span] * into_span_m
        wet = self._wet_at_top[span] + spans.values["unit_weight"][span] * into_span_m
        return dry, wet
