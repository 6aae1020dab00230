from hypothesis import given
from msgspec.structs import replace

from evaluation.engine.scenario import Scenario
from evaluation.engine.sensitivity import analyse_sensitivity
from tests.evaluation.engine.helpers import every_metre, log_of
from tests.evaluation.engine.strategies import batches, scenarios


def test_the_ranks_under_other_assumptions():
    near_the_limit = log_of([(9, "砂"), (10, "砂岩")], every_metre(2, 8), water=3.2)
    silt = log_of([(1, "砂礫"), (9, "シルト"), (10, "砂岩")], every_metre(0, 8), water=1)
    unmeasured = replace(near_the_limit, water_m=None)
    rock = log_of([(1, "砂礫"), (9, "砂岩")], [(2, 50)], water=2)
    first, second, third, fourth = analyse_sensitivity([near_the_limit, silt, unmeasured, rock], Scenario())
    assert (first.rank, first.water_higher, first.water_lower, first.soft_clay) == ("B2", "C", "B2", "B2")
    assert (second.rank, second.soft_clay, second.sandier, second.more_clayey) == ("A", "B3", "C", "A")
    assert (second.stratum, second.by_stratum) == (1, ("C", "A"))
    assert (third.rank, third.water_unmeasured) == ("C", ("C", "B2"))
    assert [result.is_stable for result in (first, second, third, fourth)] == [False, False, False, True]


@given(batches, scenarios)
def test_the_sensitivity_does_not_depend_on_the_batch(batch, scenario):
    assert analyse_sensitivity(batch, scenario) == [analyse_sensitivity([log], scenario)[0] for log in batch]
