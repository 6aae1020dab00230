"""What holds for any log under any scenario."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from boreholes.logs.model import Test
from evaluation.engine.judgement import judge
from evaluation.engine.notes import Note
from evaluation.engine.profiles import pack_profiles
from evaluation.engine.verdicts import judge_logs
from tests.evaluation.engine.strategies import batches, scenarios


def assert_no_milder(worse, milder):
    assert (worse.pl20 >= milder.pl20 - 1e-9).all()
    assert (worse.pl10 >= milder.pl10 - 1e-9).all()


@given(batches, scenarios, st.floats(1, 3))
def test_stronger_shaking_never_lowers_pl_nor_thickens_the_crust(batch, scenario, factor):
    weak = judge(pack_profiles(batch), scenario)
    strong = judge(pack_profiles(batch), replace(scenario, pga_gal=scenario.pga_gal * factor))
    assert_no_milder(strong, weak)
    assert (strong.h1_m <= weak.h1_m).all()


@given(batches, scenarios, st.randoms(use_true_random=True), st.integers())
def test_a_higher_n_never_raises_pl(batch, scenario, chance, seed):
    chance.seed(seed)
    denser = []
    for log in batch:
        tests = tuple(Test(test.depth_m, test.n + chance.uniform(0, 9)) for test in log.tests)
        denser.append(replace(log, tests=tests))
    assert_no_milder(judge(pack_profiles(batch), scenario), judge(pack_profiles(denser), scenario))


@given(batches, scenarios, st.data())
def test_order_and_batching_change_nothing(batch, scenario, data):
    alone = [judge_logs([log], scenario, with_slices=True)[0] for log in batch]
    order = data.draw(st.permutations(range(len(batch))))
    assert judge_logs([batch[i] for i in order], scenario, with_slices=True) == [alone[i] for i in order]


@given(batches, scenarios)
def test_slices_tile_the_log_and_nothing_is_nan_or_missing_in_silence(batch, scenario):
    for log, verdict in zip(batch, judge_logs(batch, scenario, with_slices=True), strict=True):
        assert Note.FAILED not in verdict.notes
        assert verdict.rank or {Note.NO_TEST, Note.TOO_SHORT, Note.GAP} & set(verdict.notes)
        assert [row.top_m for row in verdict.slices] == [0, *(row.bottom_m for row in verdict.slices[:-1])]
        assert verdict.slices[-1].bottom_m == pytest.approx(min(log.bottom_m, 20))
        for row in verdict.slices:
            assert row.top_m < row.bottom_m
            assert (row.fl is None) == (row.skip is not None)
            assert all(math.isfinite(value) for value in row if isinstance(value, float))
