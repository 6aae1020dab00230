"""Each rule on a log small enough to work by hand."""

import pytest

from boreholes.logs.model import Log, Origin, Sample, SoilValues, Stratum, Test
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import STANDARD_DEFAULTS, SoilClass
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Method, Motion, Scenario
from evaluation.engine.slice_rows import Skip
from evaluation.engine.spans import Source
from evaluation.engine.verdicts import verdicts

AIJ = Scenario(Method.AIJ2019_PL)


def log_of(strata, tests, water=1.0, samples=()):
    strata = tuple(Stratum(*stratum) for stratum in strata)
    return Log("B", 35, 137, strata, tuple(Test(*test) for test in tests), tuple(samples), water_m=water)


def judged(strata, tests, water=1.0, samples=(), scenario=None):
    return verdicts([log_of(strata, tests, water, samples)], scenario or Scenario(), with_slices=True)[0]


def every_metre(n, count):
    return [(depth + 0.3, n) for depth in range(1, count + 1)]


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
    wet = judged([(5, "砂"), (8, "砂岩")], [(3, 5)], scenario=AIJ).slices[1]
    assert (wet.na, wet.resistance, wet.load) == pytest.approx((14.111, 0.1588, 0.1934), abs=5e-4)


def test_a_stated_pga_and_type_2_motion():
    wet = judged([(5, "砂")], [(3, 5)], scenario=Scenario(pga_gal=490, motion=Motion.TYPE2)).slices[1]
    assert (wet.load, wet.cw) == pytest.approx((0.955 * 0.5 * 58 / 38, 3.3 * 0.20056 + 0.67), abs=1e-4)


def test_the_design_water_table_moves_the_load_but_not_n1():
    wet = judged([(5, "砂")], [(3, 5)], scenario=Scenario(design_water_m=2)).slices[1]
    assert (wet.top_m, wet.sigma_v, wet.sigma_v_eff, wet.sigma_test_eff) == (2, 56, 46, 38)


def test_slices_end_midway_at_strata_at_the_water_and_at_20_m():
    verdict = judged([(3, "砂"), (30, "細砂")], [(1, 5), (3, 6), (4, 7), (10, 80), (28, 9)], water=1.5)
    assert [(s.top_m, s.bottom_m, s.depth_m, s.n) for s in verdict.slices] == [
        (0, 1.5, 1, 5), (1.5, 2, 1.75, 5), (2, 3, 3, 6), (3, 7, 4, 7), (7, 19, 10, 50), (19, 20, 19.5, 9),
    ]  # fmt: skip


def test_a_test_below_the_log_belongs_to_its_last_stratum():
    last = judged([(2, "粘土"), (3, "砂")], [(1, 2), (3.3, 7)]).slices[-1]
    assert (last.n, last.borrowed, last.sigma_test_eff) == (7, False, pytest.approx(17 + 7 + 13))


@pytest.mark.parametrize(
    ("strata", "tests", "borrowed"),
    [
        ([(2, "砂"), (4, "粘土"), (5, "砂")], [(1.5, 9), (3.5, 2)], 9),  # of its group, exactly 3 m away
        ([(2, "砂"), (4, "粘土"), (5, "砂")], [(1.4, 9), (3.5, 2)], 2),  # else the nearest
        ([(4, "粘土"), (5, "砂"), (9, "粘土")], [(3.5, 2), (5.5, 4)], 2),  # of two, the shallower
        ([(4, "粘土"), (5, "砂"), (9, "砂岩")], [(1, 2), (5.1, 50)], 2),  # never from rock
        ([(3, "粘土"), (4, "コンクリート"), (5, "砂")], [(1, 2), (3.9, 50)], 2),  # nor from pavement
    ],
)
def test_borrowing_n(strata, tests, borrowed):
    (row,) = [row for row in judged(strata, tests).slices if row.top_m == 4]
    assert (row.n, row.borrowed) == (borrowed, True)


def test_where_soil_values_come_from():
    samples = [Sample(1.9, SoilValues(fc=20)), Sample(4.9, SoilValues(fc=40, ip=30))]
    strata = [(5, "砂", None, SoilValues(d50=0.5)), (7, "シルト")]
    rows = judged(strata, [(1, 5), (3, 5), (4, 5), (6, 5)], water=0, samples=samples).slices
    assert [(row.values["fc"], row.sources["fc"]) for row in rows] == [
        (20, Source.SAMPLE), (20, Source.NEAREST_SAMPLE), (40, Source.SAMPLE), (75, Source.DEFAULT),
    ]  # fmt: skip
    assert (rows[0].values["d50"], rows[0].sources["d50"]) == (0.5, Source.STRATUM)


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


@pytest.mark.parametrize(
    ("strata", "tests", "basis", "rank"),
    [
        ([(19.5, "砂")], every_metre(30, 19), 20, "A"),
        ([(25, "砂")], every_metre(30, 18), 10, "A"),  # reaches only 1 m below its last test
        ([(9.5, "砂")], every_metre(30, 9), 10, "A"),
        ([(9.4, "砂")], every_metre(30, 9), None, None),
        ([(4, "砂")], every_metre(2, 3), 10, "C"),  # short, but already C
        ([(2, "粘土"), (3, "砂岩")], [(1.3, 5)], 20, "A"),
        ([(2, "粘土"), (3, "砂", Origin.OLD)], [(1.3, 5)], 20, "A"),
        ([(2, "粘土"), (3, "コンクリート")], [(1.3, 5)], None, None),
        ([(2, "粘土"), (3, "砂岩", Origin.FILL)], [(1.3, 5)], None, None),
        ([(6, "砂礫")], every_metre(50, 5), 20, "A"),
        ([(5, "砂礫")], every_metre(50, 4), None, None),  # the last test is above 5 m
        ([(6, "盛土（砂礫）")], every_metre(50, 5), None, None),
        ([(30, "砂岩")], [], None, None),
    ],
)
def test_basis(strata, tests, basis, rank):
    verdict = judged(strata, tests)
    assert (verdict.basis, verdict.rank) == (basis, rank)
    assert (verdict.pl20 is not None, verdict.pl10 is not None) == (basis == 20, basis is not None)
    assert rank or verdict.notes


@pytest.mark.parametrize(
    ("depths", "n", "rank", "gap"),
    [([3], 30, "A", False), ([3.1], 30, None, True), ([1, 5], 30, "A", False), ([0.5, 4.6], 30, None, True),
     ([6], 1, "C", True)],
)  # fmt: skip
def test_a_gap_leaves_only_c_standing(depths, n, rank, gap):
    verdict = judged([(8, "砂"), (9, "砂岩")], [(depth, n) for depth in depths])
    assert (verdict.rank, Note.GAP in verdict.notes) == (rank, gap)


def test_soil_without_any_n_is_never_taken_for_crust():
    assert judged([(3, "砂"), (9, "砂岩")], [(4, 50)]).rank is None
    assert judged([(3, "盛土（粘土）"), (9, "砂岩")], [(4, 50)]).rank is None
    deep = judged([(8, "砂"), (9, "砂岩")], [(8.5, 50)], water=6)
    assert (deep.rank, deep.h1_m, deep.notes) == ("A", 6, (Note.LACKS_N,))


@pytest.mark.parametrize(("name", "n", "h1"), [("盛土（粘土）", 2, 1), ("盛土（粘土）", 3, 20), ("粘土", 0, 20)])
def test_soft_clay_ends_the_crust_in_fill_only(name, n, h1):
    assert judged([(4, name), (5, "砂岩")], every_metre(n, 3)).h1_m == h1


@pytest.mark.parametrize(("upper", "lower", "rank"), [(2.7, 3.3000000000000007, "C"), (4.4, 5.6000000000000005, "B2")])
def test_rounding_noise_does_not_move_h1_across_a_limit(upper, lower, rank):
    assert (upper + lower) / 2 >= round((upper + lower) / 2)
    assert judged([(9, "砂"), (10, "砂岩")], [(1.5, 50), (upper, 50), (lower, 1)]).rank == rank


def test_a_missing_water_level_is_assumed_and_marked():
    (verdict,) = verdicts([log_of([(10, "砂")], every_metre(2, 9), None)], Scenario(), SoilBook(assumed_water_m=2))
    assert (verdict.water_m, verdict.h1_m, verdict.water_assumed) == (2, 2, True)
    assert Note.WATER_ASSUMED in verdict.notes


def test_water_and_a_test_at_the_very_surface():
    assert judged([(2, "砂"), (3, "砂岩")], [(0, 1)], water=0, scenario=AIJ).rank == "C"


def test_a_bad_log_fails_alone():
    without_peat = SoilBook({key: row for key, row in STANDARD_DEFAULTS.items() if key is not SoilClass.ORGANIC})
    good, tests = log_of([(10, "砂")], every_metre(2, 9)), every_metre(2, 9)
    logs = [good, log_of([(5, "砂"), (3, "砂")], tests), log_of([(10, "泥炭")], tests), good]
    found = verdicts(logs, Scenario(), without_peat)
    assert [(v.rank, v.notes) for v in found] == [
        ("C", ()),
        (None, (Note.DEFECTIVE,)),
        (None, (Note.FAILED,)),
        ("C", ()),
    ]


def test_no_logs_give_no_verdicts():
    assert verdicts([], Scenario(), with_slices=True) == []


@pytest.mark.parametrize(
    "stated", [{"pga_gal": 0}, {"pga_gal": float("nan")}, {"magnitude": 1}, {"design_water_m": -1}]
)
def test_an_impossible_scenario_is_refused(stated):
    with pytest.raises(ValueError, match="must lie between"):
        Scenario(**stated)
