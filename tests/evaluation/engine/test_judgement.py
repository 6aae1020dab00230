"""FL, H1, PL and the rank, on logs that are small enough to work by hand."""

import pytest

from boreholes.logs.model import Sample, SoilValues
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Motion, Scenario
from evaluation.engine.slice_rows import Skip
from tests.evaluation.engine.helpers import AIJ, SAND, every_metre, judged


def test_jra_by_hand():
    # 中砂 weighs 18 above the water and 20 below. At 3 m: σv = 18 + 40 = 58 and σv′ = 38.
    # N1 = 850/108 = 7.870; cFC = 1; RL = 0.0882 √(8.790/1.7) = 0.2006; L = 0.955 × 0.2 × 58/38 = 0.2915.
    verdict = judged([(5, "砂"), (8, "砂岩")], [(3, 5)])
    dry, wet, rock = verdict.slices
    assert (dry.skip, wet.skip, rock.skip) == (Skip.DRY, None, Skip.HARD)
    assert (wet.sigma_v, wet.sigma_v_eff) == (58, 38)
    assert (wet.na, wet.rl, wet.load, wet.fl) == pytest.approx((7.870, 0.2006, 0.2915, 0.688), abs=5e-4)
    # PL20 = 0.312 × 8.5 × 4, PL10 = 0.312 × 14 × 4.
    assert (verdict.pl20, verdict.pl10) == pytest.approx((10.61, 17.47), abs=0.01)
    assert (verdict.basis, verdict.h1_m, verdict.rank, verdict.dcy_cm) == (20, 1, "C", None)


def test_aij_by_hand():
    # Na = 5 √(100/38) + 6 = 14.111; R = 0.2565 (0.6010 + 0.0182); L = 0.65 × 200/980 × 58/38 × 0.955.
    sample = Sample(3, SoilValues(fc=10))
    wet = judged([(5, "砂"), (8, "砂岩")], [(3, 5)], samples=[sample], scenario=AIJ).slices[1]
    assert (wet.na, wet.resistance, wet.load) == pytest.approx((14.111, 0.1588, 0.1934), abs=5e-4)


def test_a_stated_pga_and_type_2_motion():
    wet = judged([(5, "砂")], [(3, 5)], scenario=Scenario(pga_gal=490, motion=Motion.TYPE2)).slices[1]
    assert (wet.load, wet.cw) == pytest.approx((0.955 * 0.5 * 58 / 38, 3.3 * 0.20056 + 0.67), abs=1e-4)


@pytest.mark.parametrize(
    ("values", "jra", "aij"),
    [
        (SoilValues(fc=35, clay=30, ip=30), True, True),
        (SoilValues(fc=36, clay=30, ip=15), True, True),
        (SoilValues(fc=36, clay=10, ip=16), False, True),
        (SoilValues(fc=36, clay=11, ip=16), False, False),
        (SoilValues(d50=10, d10=1), True, True),
        (SoilValues(d50=10.1), False, True),
        (SoilValues(d10=1.1), False, True),
    ],
)
def test_screening(values, jra, aij):
    targets = [judged([(5, "砂", None, values)], [(3, 5)], scenario=s).slices[1].target for s in (Scenario(), AIJ)]
    assert targets == [jra, aij]


@pytest.mark.parametrize(("name", "n", "h1"), [("盛土（粘土）", 2, 1), ("盛土（粘土）", 3, 20), ("粘土", 0, 20)])
def test_soft_clay_ends_the_crust_in_fill_only(name, n, h1):
    assert judged([(4, name), (5, "砂岩")], every_metre(n, 3)).h1_m == h1


@pytest.mark.parametrize(("upper", "lower", "rank"), [(2.7, 3.3000000000000007, "C"), (4.4, 5.6000000000000005, "B2")])
def test_rounding_noise_does_not_move_h1_across_a_limit(upper, lower, rank):
    assert (upper + lower) / 2 >= round((upper + lower) / 2)
    assert judged([(9, "砂"), (10, "砂岩")], [(1.5, 50), (upper, 50), (lower, 1)]).rank == rank


def test_the_water_table_moves_but_never_above_the_ground():
    lowered = judged(*SAND, scenario=Scenario(water_change_m=2.5))
    raised = judged(*SAND, scenario=Scenario(water_change_m=-3))
    assert (lowered.h1_m, lowered.water_m, raised.h1_m) == (3.5, 1, 0)
    assert lowered.slices[1].sigma_test_eff == 38  # N1 keeps the surveyed level


def test_the_soft_clay_and_screening_switches():
    clay = [(8, "粘土"), (9, "泥岩")], [(3, 0)]
    assert judged(*clay).rank == "A"
    soft = judged(*clay, scenario=Scenario(soft_clay_anywhere=True))
    assert (soft.h1_m, soft.rank, soft.notes) == (1, "B3", (Note.SOFT_CLAY,))
    unscreened = judged(*clay, scenario=Scenario(screening=False))
    assert [row.skip for row in unscreened.slices] == [Skip.DRY, None, Skip.HARD]
