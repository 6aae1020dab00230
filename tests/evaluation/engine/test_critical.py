from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from evaluation.engine.critical import CriticalStatus
from evaluation.engine.verdicts import judge_logs
from tests.evaluation.engine.helpers import SAND, every_metre, judged
from tests.evaluation.engine.strategies import batches, scenarios


def test_the_critical_acceleration_by_hand():
    # PL20 = 34 (1 − FL) reaches 5 at FL 0.8529, and FL is 0.688 at 196 gal: 158.1 gal.
    verdict = judged(*SAND)
    assert (verdict.critical_gal, verdict.critical_is) == (159, CriticalStatus.EXACT)
    assert judged(*SAND, water=3.1).critical_is is CriticalStatus.OVER
    assert judged([(4, "砂")], every_metre(5, 3)).critical_is is CriticalStatus.AT_MOST
    assert judged([(4, "砂")], every_metre(50, 3)).critical_is is CriticalStatus.UNKNOWN


@given(batches, scenarios, st.booleans())
def test_the_critical_acceleration_is_the_least_that_gives_c(batch, scenario, soft_clay):
    scenario = replace(scenario, soft_clay_anywhere=soft_clay)
    for log, verdict in zip(batch, judge_logs(batch, scenario), strict=True):
        gal = verdict.critical_gal
        trials = {gal: True, gal - 1: False, gal / 2: False} if gal else {1000: False}
        for pga_gal, is_c in trials.items():
            assert pga_gal < 1 or (judge_logs([log], replace(scenario, pga_gal=pga_gal))[0].rank == "C") == is_c
