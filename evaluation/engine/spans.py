"""Spans: the stretches of a log that share one N and one set of soil values. These rules are ours.

A stratum has a span for each of its tests, or a single one that borrows N. Spans cover the whole log, and do not
depend on the scenario.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from boreholes.logs.model import SOIL_VALUE_NAMES
from boreholes.logs.soil_classes import SoilGroup
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import ragged
from evaluation.engine.profiles import Profiles, Samples
from evaluation.engine.ragged import NOWHERE

BORROW_WITHIN_M = 3.0


class Source(IntEnum):
    """Where a soil value came from. Each source outweighs those before it."""

    DEFAULT = 0  # the soil class
    NEAREST_SAMPLE = 1  # the stratum's nearest sample, which lies outside the span
    STRATUM = 2  # the log's value for the stratum as a whole
    SAMPLE = 3  # a sample in the span
    EDIT = 4  # a correction by staff


@dataclass(frozen=True)
class Spans:
    """The spans of all boreholes, in order of borehole and then of depth."""

    hole: Ints
    stratum: Ints
    top_m: Floats
    bottom_m: Floats
    test: Ints  # the row of the test that gives N, or NOWHERE
    borrowed: Flags  # the stratum has no test of its own
    values: dict[str, Floats]  # by SOIL_VALUE_NAMES; NaN only for an unknown clay, D50 or D10
    sources: dict[str, Ints]  # the Source of each of those values
    weight_above: Floats  # kN/m³ above the water table; values["unit_weight"] holds below it

    @property
    def thickness_m(self) -> Floats:
        """The thickness of each span."""
        return self.bottom_m - self.top_m


@dataclass(frozen=True)
class _Intervals:
    """The spans before they have soil values."""

    stratum: Ints
    top_m: Floats
    bottom_m: Floats
    anchor_m: Floats  # the depth of the span's own test, or else of the middle of its stratum
    test: Ints
    borrowed: Flags


def is_hard(group: Ints) -> Flags:
    """Return whether each soil group is rock or pavement, which do not liquefy and whose N says nothing of soil."""
    return np.asarray((group == SoilGroup.ROCK) | (group == SoilGroup.PAVEMENT))


def build_spans(profiles: Profiles) -> Spans:
    """Divide the strata into spans, and give each span its test and its soil values."""
    strata = profiles.strata
    intervals = _divide_strata(profiles)

    values = {}
    sources = {}
    for column, name in enumerate(SOIL_VALUE_NAMES):
        values[name], sources[name] = _choose_soil_value(profiles, intervals, column)

    # A measured unit weight serves both above and below the water table.
    weight_is_default = sources["unit_weight"] == Source.DEFAULT
    weight_above = np.where(weight_is_default, strata.default_weight_above[intervals.stratum], values["unit_weight"])
    return Spans(
        hole=strata.hole[intervals.stratum],
        stratum=intervals.stratum,
        top_m=intervals.top_m,
        bottom_m=intervals.bottom_m,
        test=intervals.test,
        borrowed=intervals.borrowed,
        values=values,
        sources=sources,
        weight_above=weight_above,
    )


def _divide_strata(profiles: Profiles) -> _Intervals:
    """Divide each stratum midway between its tests. A stratum without a test stays whole."""
    strata = profiles.strata
    tests = profiles.tests
    test_counts = np.bincount(tests.stratum, minlength=strata.hole.size)
    stratum = np.repeat(np.arange(strata.hole.size), np.maximum(test_counts, 1))
    borrowed = test_counts[stratum] == 0

    test = np.empty(stratum.size, dtype=np.int64)
    test[~borrowed] = np.arange(tests.hole.size)
    test[borrowed] = _tests_to_borrow(profiles, stratum[borrowed])
    test[strata.new_fill[stratum]] = NOWHERE  # a test made before the fill was placed says nothing of it

    stratum_top_m = strata.top_m[stratum]
    stratum_bottom_m = strata.bottom_m[stratum]
    anchor_m = ragged.round_depths((stratum_top_m + stratum_bottom_m) / 2)
    anchor_m[~borrowed] = tests.depth_m

    next_anchor_m = np.roll(anchor_m, -1)
    midway_m = ragged.round_depths((anchor_m + next_anchor_m) / 2)
    bottom_m = np.where(ragged.is_last(stratum), stratum_bottom_m, np.clip(midway_m, 0.0, stratum_bottom_m))
    top_m = np.where(ragged.is_first(stratum), stratum_top_m, np.roll(bottom_m, 1))

    kept = bottom_m > top_m  # a test below the log's end or above a cut may have no ground of its own
    return _Intervals(
        stratum=stratum[kept],
        top_m=top_m[kept],
        bottom_m=bottom_m[kept],
        anchor_m=anchor_m[kept],
        test=test[kept],
        borrowed=borrowed[kept],
    )


def _tests_to_borrow(profiles: Profiles, untested_strata: Ints) -> Ints:
    """Return the test from which each untested stratum borrows N, or NOWHERE.

    It is the test nearest the stratum's middle among those within 3 m in the same soil group, and failing that
    among all tests outside rock and pavement.
    """
    strata = profiles.strata
    tests = profiles.tests
    hole = strata.hole[untested_strata]
    middle_m = ragged.round_depths((strata.top_m[untested_strata] + strata.bottom_m[untested_strata]) / 2)
    test_group = strata.group[tests.stratum]

    # To search within a soil group, every pair of a borehole and a group is an owner of its own.
    test_owner = tests.hole * len(SoilGroup) + test_group
    stratum_owner = hole * len(SoilGroup) + strata.group[untested_strata]
    nearest_in_group, distance_m = ragged.nearest(test_owner, tests.depth_m, stratum_owner, middle_m)

    soil_tests = np.flatnonzero(~is_hard(test_group))
    position, _ = ragged.nearest(tests.hole[soil_tests], tests.depth_m[soil_tests], hole, middle_m)
    nearest_in_soil = np.append(soil_tests, NOWHERE)[position]  # a position of NOWHERE stays NOWHERE
    return np.where(distance_m <= BORROW_WITHIN_M, nearest_in_group, nearest_in_soil)


def _choose_soil_value(profiles: Profiles, intervals: _Intervals, column: int) -> tuple[Floats, Ints]:
    """Return one of the soil values for each span, and its Source.

    The value is the first there is of: an edit, a sample in the span, the stratum's own value, the stratum's nearest
    sample, and the default.
    """
    strata = profiles.strata
    stratum = intervals.stratum
    sample_value, sample_is_inside = _sample_values(profiles.samples, intervals, column)
    candidates = {
        Source.NEAREST_SAMPLE: sample_value,
        Source.STRATUM: strata.logged_values[stratum, column],
        Source.SAMPLE: np.where(sample_is_inside, sample_value, np.nan),
        Source.EDIT: strata.edits[stratum, column],
    }

    values = strata.defaults[stratum, column]
    sources = np.full(stratum.size, Source.DEFAULT, dtype=np.int64)
    for source, candidate in candidates.items():  # each overwrites those before it
        has_value = ~np.isnan(candidate)
        values[has_value] = candidate[has_value]
        sources[has_value] = source
    return values, sources


def _sample_values(samples: Samples, intervals: _Intervals, column: int) -> tuple[Floats, Flags]:
    """Return the value of each span's best sample, and whether that sample lies in the span.

    A sample in the span is best, and otherwise the nearest in its stratum. The value is NaN where there is none.
    """
    measured = ~np.isnan(samples.values[:, column])
    depths_m = samples.depth_m[measured]
    anchor_m = intervals.anchor_m
    above, below = ragged.neighbours(samples.stratum[measured], depths_m, intervals.stratum, anchor_m)
    above_m = ragged.pick(depths_m, above, -np.inf)
    below_m = ragged.pick(depths_m, below, np.inf)

    above_is_inside = above_m >= intervals.top_m
    below_is_inside = below_m <= np.maximum(intervals.bottom_m, anchor_m)  # the test may lie below the log's end
    above_is_nearer = ragged.round_depths(anchor_m - above_m) <= ragged.round_depths(below_m - anchor_m)
    above_is_better = np.where(above_is_inside == below_is_inside, above_is_nearer, above_is_inside)

    best = np.where(above_is_better, above, below)
    values = ragged.pick(samples.values[measured, column], best, np.nan)
    return values, above_is_inside | below_is_inside
