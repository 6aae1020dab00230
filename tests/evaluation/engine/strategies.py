"""Hypothesis strategies for logs and scenarios."""

from itertools import accumulate

from hypothesis import strategies as st

from boreholes.logs.model import Log, Origin, Sample, SoilValues, Stratum, Test
from evaluation.engine.scenario import Method, Motion, Scenario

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
