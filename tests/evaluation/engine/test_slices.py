from evaluation.engine.scenario import Scenario
from tests.evaluation.engine.helpers import AIJ, judged


def test_slices_end_midway_at_strata_at_the_water_and_at_20_m():
    verdict = judged([(3, "砂"), (30, "細砂")], [(1, 5), (3, 6), (4, 7), (10, 80), (28, 9)], water=1.5)
    assert [(s.top_m, s.bottom_m, s.depth_m, s.n) for s in verdict.slices] == [
        (0, 1.5, 1, 5), (1.5, 2, 1.75, 5), (2, 3, 3, 6), (3, 7, 4, 7), (7, 19, 10, 50), (19, 20, 19.5, 9),
    ]  # fmt: skip


def test_the_design_water_table_moves_the_load_but_not_n1():
    wet = judged([(5, "砂")], [(3, 5)], scenario=Scenario(design_water_m=2)).slices[1]
    assert (wet.top_m, wet.sigma_v, wet.sigma_v_eff, wet.sigma_test_eff) == (2, 56, 46, 38)


def test_water_and_a_test_at_the_very_surface():
    assert judged([(2, "砂"), (3, "砂岩")], [(0, 1)], water=0, scenario=AIJ).rank == "C"
