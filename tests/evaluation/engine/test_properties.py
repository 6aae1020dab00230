import math
from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from boreholes.logs.model import Log, Origin, Sample, SoilValues, Stratum, Test
from evaluation.engine.judgement import judge
from evaluation.engine.notes import Note
from evaluation.engine.profiles import pack
from evaluation.engine.scenario import Method, Motion, Scenario
from evaluation.engine.verdicts import verdicts

NAMES = ["砂", "細砂", "シルト質砂", "砂質シルト", "粘土", "腐植土", "砂礫", "盛土", "盛土（粘土）", "砂岩", "舗装"]


def metres(most):
    return st.integers(0, most * 20).map(lambda steps: steps / 20)


values = st.builds(
    SoilValues,
    unit_weight=st.none() | st.floats(10.5, 23),
    fc=st.none() | st.floats(0, 100),
    ip=st.none() | st.floats(0, 40),
    d50=st.none() | st.floats(0.001, 30),
)


@st.composite
def logs(draw):
    bottoms = accumulate(draw(st.lists(metres(8).filter(bool), min_size=1, max_size=7)))
    origins = st.sampled_from([None, None, None, Origin.FILL, Origin.OLD])
    return Log(
        "B", 35, 137,
        strata=tuple(Stratum(bottom, draw(st.sampled_from(NAMES)), draw(origins)) for bottom in bottoms),
        tests=tuple(draw(st.lists(st.builds(Test, metres(25), st.floats(0, 20) | st.floats(0, 70)), max_size=25))),
        samples=tuple(draw(st.lists(st.builds(Sample, metres(25), values), max_size=4))),
        water_m=draw(st.none() | metres(6)),
    )  # fmt: skip


batches = st.lists(logs(), min_size=1, max_size=5)
scenarios = st.builds(
    Scenario,
    method=st.sampled_from(Method),
    pga_gal=st.floats(50, 800),
    motion=st.sampled_from(Motion),
    design_water_m=st.none() | metres(6),
)


def assert_no_milder(worse, milder):
    assert (worse.pl20 >= milder.pl20 - 1e-9).all()
    assert (worse.pl10 >= milder.pl10 - 1e-9).all()


@given(batches, scenarios, st.floats(1, 3))
def test_stronger_shaking_never_lowers_pl_nor_thickens_the_crust(batch, scenario, factor):
    weak, strong = (judge(pack(batch), replace(scenario, pga_gal=scenario.pga_gal * f)) for f in (1, factor))
    assert_no_milder(strong, weak)
    assert (strong.h1_m <= weak.h1_m).all()


@given(batches, scenarios, st.randoms(use_true_random=True), st.integers())
def test_a_higher_n_never_raises_pl(batch, scenario, chance, seed):
    chance.seed(seed)
    denser = [
        replace(log, tests=tuple(Test(t.depth_m, t.n + chance.uniform(0, 9)) for t in log.tests)) for log in batch
    ]
    assert_no_milder(judge(pack(batch), scenario), judge(pack(denser), scenario))


@given(batches, scenarios, st.data())
def test_order_and_batching_change_nothing(batch, scenario, data):
    alone = [verdicts([log], scenario, with_slices=True)[0] for log in batch]
    order = data.draw(st.permutations(range(len(batch))))
    assert verdicts([batch[i] for i in order], scenario, with_slices=True) == [alone[i] for i in order]


@given(batches, scenarios)
def test_slices_tile_the_log_and_nothing_is_nan_or_missing_in_silence(batch, scenario):
    for log, verdict in zip(batch, verdicts(batch, scenario, with_slices=True), strict=True):
        assert Note.FAILED not in verdict.notes
        assert verdict.rank or {Note.NO_TEST, Note.TOO_SHORT, Note.GAP} & set(verdict.notes)
        assert [row.top_m for row in verdict.slices] == [0, *(row.bottom_m for row in verdict.slices[:-1])]
        assert verdict.slices[-1].bottom_m == pytest.approx(min(log.bottom_m, 20))
        for row in verdict.slices:
            assert row.top_m < row.bottom_m
            assert (row.fl is None) == (row.skip is not None)
            assert all(math.isfinite(value) for value in row if isinstance(value, float))
