"""How much of the ground a log really tells us. All of these rules are ours."""

from dataclasses import dataclass

import numpy as np

from boreholes.logs.model import MAX_N
from boreholes.logs.soil_classes import Group
from ekijoka.arrays import Flags, Floats
from evaluation.engine import ragged
from evaluation.engine.profiles import Profiles
from evaluation.engine.slices import Slices
from evaluation.engine.spans import is_hard

GAP_DEPTH_M = 5.0
GAP_DISTANCE_M = 2.0
_BASE_TESTS = 3
_BASE_DEPTH_M = 5.0


@dataclass(frozen=True)
class Coverage:
    tested: Flags
    bottom_m: Floats
    reach_m: Floats  # the bottom, or 1 m below the last test where that is shallower
    firm_base: Flags

    @property
    def short(self) -> Flags:
        """Too short even for basis 10."""
        return ~self.firm_base & (self.reach_m < 9.5)


def coverage_of(profiles: Profiles) -> Coverage:
    strata, tests, count = profiles.strata, profiles.tests, len(profiles)
    last_stratum = ragged.is_last(strata.hole)
    test_count = np.bincount(tests.hole, minlength=count)
    last_test = np.where(test_count > 0, np.cumsum(test_count) - 1, ragged.NOWHERE)
    last_depth = ragged.pick(tests.depth_m, last_test, 0.0)

    among_last = last_test[tests.hole] - np.arange(tests.hole.size) < _BASE_TESTS
    firm = among_last & (tests.n >= MAX_N) & ~strata.fill[tests.stratum]
    by_tests = (np.bincount(tests.hole[firm], minlength=count) == _BASE_TESTS) & (last_depth >= _BASE_DEPTH_M)
    by_stratum = (((strata.group == Group.ROCK) & ~strata.fill) | strata.old)[last_stratum]
    bottom = strata.bottom_m[last_stratum]
    return Coverage(
        tested=test_count > 0,
        bottom_m=bottom,
        reach_m=np.minimum(bottom, ragged.tidy(last_depth + 1)),
        firm_base=by_stratum | by_tests,
    )


def has_gap(profiles: Profiles, slices: Slices, judged: Flags) -> Flags:
    """Whether judged soil above 5 m lies more than 2 m from every test in soil."""
    tests = profiles.tests
    in_soil = ~is_hard(profiles.strata.group[tests.stratum])
    test_hole, test_depth = tests.hole[in_soil], tests.depth_m[in_soil]
    shallow = judged & (slices.top_m < GAP_DEPTH_M)
    hole, top = slices.hole[shallow], slices.top_m[shallow]
    bottom = np.minimum(slices.bottom_m[shallow], GAP_DEPTH_M)

    # A slice holds at most one test, so its farthest point lies between the tests around one of its ends.
    far = np.zeros(hole.size, dtype=bool)
    for end in (top, bottom):
        above, below = ragged.neighbours(test_hole, test_depth, hole, end)
        open_from = ragged.tidy(ragged.pick(test_depth, above, -np.inf) + GAP_DISTANCE_M)
        open_to = ragged.tidy(ragged.pick(test_depth, below, np.inf) - GAP_DISTANCE_M)
        far |= np.maximum(open_from, top) < np.minimum(open_to, bottom)
    return ragged.any_of(hole, far, len(profiles))
