"""Logs that are judged from another ground level. The expected values are worked by hand, by JRA H29 at kh 0.20."""

import pytest
from msgspec.structs import replace

from boreholes.logs.defects import find_defects
from boreholes.logs.ground_level import seen_from_ground, surveyed_position, with_water_depth
from boreholes.logs.model import GroundChange, GroundChangeKind, Log, Sample, SoilValues, Stratum, Test
from boreholes.logs.soil_book import STANDARD_BOOK
from ekijoka.problems import InputError
from evaluation.engine.notes import Note
from evaluation.engine.scenario import DesignLevel, Motion, Scenario
from evaluation.engine.sensitivity import analyse_sensitivity
from evaluation.engine.verdicts import judge_logs
from evaluation.hazard.settlement import scenario_settlements
from evaluation.house.sinking import House, estimate_sinking
from evaluation.site_response.from_log import ground_from_log
from tests.evaluation.engine.helpers import every_metre, log_of

CLEAN_SAND = SoilValues(unit_weight=18, fc=5)
# Sand of 18 kN/m³ down to 8 m, with water at 3 m and one test of N 6 at 5 m. There σv′ is 90 − 20 = 70 kN/m²,
# N1 is 170 · 6 / 140 = 7.2857, and RL is 0.0882 √((0.85 · 7.2857 + 2.1) / 1.7) = 0.19480.
LOOSE = Log(
    "B",
    35,
    137,
    strata=(
        Stratum(1, "粘土", values=SoilValues(unit_weight=18)),
        Stratum(8, "砂", values=CLEAN_SAND),
        Stratum(9, "砂岩"),
    ),
    tests=(Test(5, 6),),
    water_m=3,
    elevation_m=10,
)
DENSE = log_of([(20, "砂")], every_metre(40, 19), water=2)


def filled(log, height_m):
    return replace(log, ground_change=GroundChange(GroundChangeKind.FILLED, height_m))


def cut(log, height_m):
    return replace(log, ground_change=GroundChange(GroundChangeKind.CUT, height_m))


def verdict_of(log, scenario=None):
    return judge_logs([log], scenario or Scenario(), with_slices=True)[0]


def judged_slice(verdict):
    (row,) = [row for row in verdict.slices if row.fl is not None]
    return row


def test_after_a_cut_n1_keeps_the_overburden_of_the_survey():
    # The test is now at 3 m and the water at 1 m: σv = 54, σv′ = 34, and L = 0.955 · 0.2 · 54/34 = 0.30335.
    # From 1 to 6 m, PL = (1 − 0.64216) · (10 − 0.5 · 3.5) · 5 = 14.761.
    verdict = verdict_of(cut(LOOSE, 2))
    row = judged_slice(verdict)
    assert (row.top_m, row.bottom_m, row.depth_m, row.stratum) == (1, 6, 3, 0)
    assert (row.sigma_v, row.sigma_v_eff, row.sigma_test_eff) == pytest.approx((54, 34, 70))
    assert (row.n1, row.fl, verdict.pl20) == pytest.approx((7.2857, 0.64216, 14.761), rel=1e-4)
    assert (verdict.rank, verdict.h1_m, verdict.water_m, verdict.notes) == ("C", 1, 1, (Note.GROUND_LOWERED,))


def test_new_fill_adds_to_the_load_but_not_to_n1():
    # The fill weighs what an unknown soil does. The test is now at 6 m, still 2 m below the water.
    fill_weight = STANDARD_BOOK.defaults[STANDARD_BOOK.soil("盛土").soil_class].unit_weight_above
    load = 0.91 * 0.2 * (90 + fill_weight) / (70 + fill_weight)
    verdict = verdict_of(filled(LOOSE, 1))
    row = judged_slice(verdict)
    assert (row.top_m, row.bottom_m, row.stratum, verdict.slices[0].n) == (4, 9, 2, None)
    assert (row.sigma_test_eff, row.fl) == pytest.approx((70, 0.19480 / load), rel=1e-4)
    # FL is about 0.87, so PL is about 0.13 · 6.75 · 5 = 4.4.
    assert (verdict.h1_m, verdict.rank, verdict.notes) == (4, "B1", (Note.GROUND_RAISED,))


def test_water_above_a_cut_is_held_at_the_new_surface():
    # The test is now at 1 m, under water: σv′ = 18 − 10.
    verdict = verdict_of(cut(LOOSE, 4))
    row = judged_slice(verdict)
    assert (verdict.water_m, verdict.h1_m, row.sigma_v_eff, row.sigma_test_eff) == pytest.approx((0, 0, 8, 70))


def test_a_test_and_a_sample_above_a_cut_still_describe_the_rest_of_their_stratum():
    log = replace(
        LOOSE,
        strata=(Stratum(8, "砂", values=SoilValues(unit_weight=18)), Stratum(9, "砂岩")),
        tests=(Test(1, 2), Test(2, 3), Test(4, 30)),
        samples=(Sample(2, SoilValues(fc=3)),),
    )
    top, rest = judge_logs([DENSE, cut(log, 2.5)], Scenario(), with_slices=True)[1].slices[:2]
    assert (top.bottom_m, top.n, top.values["fc"], top.sigma_test_eff) == (0.5, 3, 3, 36)
    assert rest.n == 30


def test_fill_never_makes_an_a():
    verdict = verdict_of(filled(LOOSE, 4))  # 7 m lie above the water
    assert (verdict.h1_m, verdict.rank.level) == (5, "B")
    assert Note.H1_HELD in verdict.notes
    assert verdict_of(filled(DENSE, 4)).rank == "A"

    too_short = log_of([(7, "砂")], every_metre(40, 6))
    assert verdict_of(too_short).rank is None
    assert verdict_of(filled(too_short, 4)).rank == "B1"


def test_nor_does_its_weight():
    # N 10 gives RL 0.2384. With water at the surface L is 0.185 · 90/40 = 0.416, and under 6 m of fill about 0.22.
    marginal = replace(LOOSE, tests=(Test(5, 10),), water_m=0)
    verdict = verdict_of(filled(marginal, 6))
    assert (verdict.liquefied_m, verdict.h1_m, verdict.rank) == (0, 5, "B1")


def test_an_assumed_water_level_stays_a_depth_and_wet_fill_is_a_gap():
    unmeasured = replace(DENSE, water_m=None)
    assert verdict_of(cut(unmeasured, 2)).water_m == STANDARD_BOOK.assumed_water_m
    verdict = verdict_of(filled(unmeasured, 3))
    assert (verdict.h1_m, verdict.rank) == (STANDARD_BOOK.assumed_water_m, None)
    assert Note.WET_NEW_FILL in verdict.notes


@pytest.mark.parametrize(("height_m", "basis"), [(0.5, 20), (1, 10), (10.5, 10), (11, None)])
def test_the_basis_goes_by_the_new_level(height_m, basis):
    log = replace(DENSE, water_m=20)
    assert verdict_of(cut(log, height_m)).basis == basis


@pytest.mark.parametrize("log", [cut(LOOSE, 9), filled(LOOSE, 0), filled(LOOSE, 250), cut(LOOSE, float("nan"))])
def test_an_impossible_level_is_a_defect(log):
    assert len(list(find_defects(log))) == 1
    assert verdict_of(log).notes == (Note.DEFECTIVE,)


def test_new_fill_leaves_the_ground_class_open():
    # 4 m of sand of N 27 have Vs 240 m/s and TG 0.067 s: class I, whose kh is 0.12. Class III has 0.18.
    log = log_of([(4, "砂"), (9, "砂岩")], [(2, 27)])
    level_1 = Scenario(design_level=DesignLevel.LEVEL1)
    assert (verdict_of(log, level_1).kh, verdict_of(filled(log, 1), level_1).kh) == (0.12, 0.18)
    level_2 = Scenario(design_level=DesignLevel.LEVEL2, motion=Motion.TYPE2)
    assert verdict_of(filled(log, 9), level_2).kh == 0.8


def test_a_result_does_not_depend_on_its_batch():
    logs = [filled(LOOSE, 4), LOOSE, cut(LOOSE, 6), DENSE, filled(DENSE, 1), cut(replace(LOOSE, water_m=None), 2)]
    assert judge_logs(logs, Scenario(), with_slices=True) == [verdict_of(log) for log in logs]
    alone = [analyse_sensitivity([log], Scenario())[0] for log in logs]
    assert analyse_sensitivity(logs, Scenario()) == alone


def test_the_log_as_it_is_seen_from_the_new_level():
    lowered = seen_from_ground(cut(LOOSE, 6))
    assert ([stratum.bottom_m for stratum in lowered.strata], lowered.tests) == ([2, 3], ())
    assert (lowered.water_m, lowered.elevation_m, surveyed_position(cut(LOOSE, 6), 0)) == (0, 4, 1)

    raised = seen_from_ground(filled(LOOSE, 2))
    assert ([stratum.bottom_m for stratum in raised.strata], raised.tests) == ([2, 3, 10, 11], (Test(7, 6),))
    assert (raised.water_m, raised.elevation_m) == (5, 12)
    assert [surveyed_position(filled(LOOSE, 2), position) for position in (0, 1)] == [None, 0]
    assert seen_from_ground(LOOSE) is LOOSE


def test_a_water_depth_that_a_resident_gives_is_below_the_new_level():
    logs = [with_water_depth(log, 0.5) for log in (LOOSE, cut(LOOSE, 2), filled(LOOSE, 2))]
    verdicts = judge_logs(logs, Scenario(), with_slices=True)
    assert [verdict.water_m for verdict in verdicts] == [0.5, 0.5, 0.5]
    assert judged_slice(verdicts[2]).sigma_test_eff == pytest.approx(90 - 50)


def test_site_response_refuses_such_a_log():
    with pytest.raises(InputError, match="another ground level"):
        ground_from_log(cut(LOOSE, 2), STANDARD_BOOK)


def test_a_house_and_the_settlement_go_by_the_new_level():
    # The twin was bored from the cut level. Its N is scaled by (34 + 70)/(70 + 70), so that N1 is the same.
    twin = replace(LOOSE, strata=(Stratum(6, "砂", values=CLEAN_SAND), Stratum(7, "砂岩")), water_m=1)
    twin = replace(twin, tests=(Test(3, 6 * 104 / 140),))
    cut_cm, twin_cm = scenario_settlements([cut(LOOSE, 2), twin], Scenario())
    assert cut_cm == pytest.approx(twin_cm)

    sinking = estimate_sinking(cut(LOOSE, 2), House())
    assert [(layer.top_m, layer.bottom_m) for layer in sinking.layers] == [(0, 1), (1, 6)]
    assert sinking.log.bottom_m == 7
    assert "below the top of the boring" in sinking.cautions[-1].en
