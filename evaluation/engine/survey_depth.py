"""How deep and how completely a log has surveyed the ground. All of these rules are ours."""

from dataclasses import dataclass

import numpy as np

from boreholes.logs.model import MAX_N
from boreholes.logs.soil_classes import SoilGroup
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import ragged
from evaluation.engine.profiles import Profiles
from evaluation.engine.slices import Slices
from evaluation.engine.spans import is_hard

# How far a log without a firm base must reach for each basis.
BASIS_20_REACH_M = 19.5
BASIS_10_REACH_M = 9.5
_REACH_BELOW_LAST_TEST_M = 1

# A gap is judged soil above this depth that lies farther than this distance from every test.
GAP_DEPTH_M = 5.0
GAP_DISTANCE_M = 2.0

# Tests show a firm base where this many in a row have N ≥ 50, down to this depth or deeper, not counting new fill.
_BASE_TEST_COUNT = 3
_BASE_MIN_DEPTH_M = 5.0


@dataclass(frozen=True)
class SurveyDepth:
    """How far down each borehole tells us about the ground."""

    tested: Flags  # it has at least one test
    bottom_m: Floats
    reach_m: Floats  # the bottom, or 1 m below the last test where that is shallower
    firm_base: Flags  # it ends in rock, in ground older than the Holocene, or in three tests of N ≥ 50

    @property
    def enough_for_basis_20(self) -> Flags:
        """Whether each log is deep enough to be ranked by PL20 or Dcy."""
        return self.firm_base | (self.reach_m >= BASIS_20_REACH_M)

    @property
    def too_short(self) -> Flags:
        """Whether each log is too short even for basis 10."""
        return ~self.firm_base & (self.reach_m < BASIS_10_REACH_M)


def measure_survey_depth(profiles: Profiles) -> SurveyDepth:
    """Return how far each log reaches, and whether it ends on a firm base."""
    strata = profiles.strata
    tests = profiles.tests
    test_counts = np.bincount(tests.hole, minlength=len(profiles))
    tested = test_counts > 0
    last_test = np.where(tested, np.cumsum(test_counts) - 1, ragged.NOWHERE)
    last_test_m = ragged.pick(tests.depth_m, last_test, 0.0)

    last_stratum = ragged.is_last(strata.hole)
    is_bedrock = (strata.group == SoilGroup.ROCK) & ~strata.fill
    base_by_stratum = (is_bedrock | strata.old)[last_stratum]
    is_deep_enough = ragged.round_depths(last_test_m - profiles.new_fill_m) >= _BASE_MIN_DEPTH_M
    base_by_tests = _ends_in_firm_tests(profiles, last_test) & is_deep_enough

    bottom_m = strata.bottom_m[last_stratum]
    return SurveyDepth(
        tested=tested,
        bottom_m=bottom_m,
        reach_m=np.minimum(bottom_m, ragged.round_depths(last_test_m + _REACH_BELOW_LAST_TEST_M)),
        firm_base=base_by_stratum | base_by_tests,
    )


def _ends_in_firm_tests(profiles: Profiles, last_test: Ints) -> Flags:
    """Return whether each log's last three tests all have N ≥ 50 and lie outside fill."""
    tests = profiles.tests
    tests_below = last_test[tests.hole] - np.arange(tests.hole.size)
    is_among_last = tests_below < _BASE_TEST_COUNT
    is_firm = (tests.n >= MAX_N) & ~profiles.strata.fill[tests.stratum]
    firm_counts = np.bincount(tests.hole[is_among_last & is_firm], minlength=len(profiles))
    return np.asarray(firm_counts == _BASE_TEST_COUNT)


def has_gap(profiles: Profiles, slices: Slices, judged: Flags) -> Flags:
    """Return whether each borehole has judged soil above 5 m that lies more than 2 m from every test in soil."""
    tests = profiles.tests
    in_soil = ~is_hard(profiles.strata.group[tests.stratum])
    test_hole = tests.hole[in_soil]
    test_depth_m = tests.depth_m[in_soil]

    shallow = judged & (slices.top_m < GAP_DEPTH_M)
    hole = slices.hole[shallow]
    top_m = slices.top_m[shallow]
    bottom_m = np.minimum(slices.bottom_m[shallow], GAP_DEPTH_M)

    # A slice holds at most one test, so its farthest point lies between the tests around one of its ends.
    in_gap = np.zeros(hole.size, dtype=bool)
    for end_m in (top_m, bottom_m):
        above, below = ragged.neighbours(test_hole, test_depth_m, hole, end_m)
        gap_top_m = ragged.round_depths(ragged.pick(test_depth_m, above, -np.inf) + GAP_DISTANCE_M)
        gap_bottom_m = ragged.round_depths(ragged.pick(test_depth_m, below, np.inf) - GAP_DISTANCE_M)
        in_gap |= np.maximum(gap_top_m, top_m) < np.minimum(gap_bottom_m, bottom_m)
    return ragged.any_by_owner(hole, in_gap, len(profiles))
