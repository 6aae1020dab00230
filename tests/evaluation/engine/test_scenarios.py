"""Scenarios, adjustments, the critical acceleration and firmness, on logs that can be worked by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from boreholes.logs import checks
from boreholes.logs.model import Adjustment, Log, Origin, Specimen, Stratum, Test, VelocityLayer
from boreholes.logs.soil_names import classify
from ekijoka.problems import Refusal
from ekijoka.text import Text
from evaluation.engine.critical import Critical
from evaluation.engine.notes import Note
from evaluation.engine.pga_mesh import read_pga_mesh
from evaluation.engine.profiles import pack
from evaluation.engine.scenario import DesignLevel, Method, Motion, Scenario
from evaluation.engine.sensitivity import firmness
from evaluation.engine.slice_rows import Skip
from evaluation.engine.spans import build_spans
from evaluation.engine.velocity import ground_classes
from evaluation.engine.verdicts import verdicts
from tests.evaluation.engine.test_properties import batches, scenarios
from tests.evaluation.engine.test_rules import AIJ, every_metre, judged, log_of
from tests.support.samples import workbook

SAND = [(5, "砂"), (8, "砂岩")], [(3, 5)]  # RL 0.2006, L 0.2915 and FL 0.688 from 1 to 5 m


def adjusted(name="砂", origin=None, scenario=None, **stated):
    strata = Stratum(5, name, origin, adjustment=Adjustment(**{"reason": "tested"} | stated)), Stratum(8, "砂岩")
    log = Log("B", 35, 137, strata, (Test(3, 5),), water_m=1)
    return log, verdicts([log], scenario or Scenario(), with_slices=True)[0]


def test_a_kh_is_an_acceleration_over_g():
    for method in Method:
        by_kh, by_pga = (judged(*SAND, scenario=Scenario(method, **each)) for each in ({"kh": 0.3}, {"pga_gal": 294}))
        assert by_kh.pl20 == pytest.approx(by_pga.pl20)
    assert judged(*SAND, scenario=Scenario(kh=0.3)).slices[1].load == pytest.approx(0.2915 * 1.5, abs=1e-4)


@pytest.mark.parametrize(
    ("strata", "tests", "period_s", "reached"),
    [
        ([(6, "砂"), (9, "砂岩")], [(3, 8)], 4 * 6 / 160, True),
        ([(10, "粘土"), (16, "粘土")], [(5, 1), (13, 27)], 4 * 10 / 100, True),
        ([(10, "粘土"), (12, "砂礫")], [(5, 0), (11, 50)], 4 * 10 / 50, True),
        ([(2, "砂礫"), (10, "粘土")], [(1, 50), (5, 8)], 4 * (2 / 294.72 + 8 / 200), False),  # a lens is no base
    ],
)
def test_the_ground_period(strata, tests, period_s, reached):
    profiles = pack([log_of(strata, tests)])
    found = ground_classes(profiles, build_spans(profiles))
    assert (found.period_s[0], found.base_reached[0]) == (pytest.approx(period_s, rel=1e-4), reached)


def test_a_measured_velocity_comes_before_n():
    profiles = pack([replace(log_of(*SAND), velocities=(VelocityLayer(0, 6, 25),))])
    assert ground_classes(profiles, build_spans(profiles)).period_s == pytest.approx([0.8])


@pytest.mark.parametrize(
    ("method", "level", "motion", "expected"),
    [
        ("jra2017-pl", "level1", "type1", (0.12, 0.15, 0.18)),
        ("jra2017-pl", "level2", "type1", (0.50, 0.45, 0.40)),
        ("jra2017-pl", "level2", "type2", (0.80, 0.70, 0.60)),
        ("jra1996-pl", "level2", "type1", (0.30, 0.35, 0.40)),
        ("jra1996-pl", "level2", "type2", (0.80, 0.70, 0.60)),
    ],
)
def test_kh_by_ground_class(method, level, motion, expected):
    scenario = Scenario(Method(method), motion=Motion(motion), design_level=DesignLevel(level), regional_factor=0.7)
    on_rock = [judged([(depth, "粘土"), (30, "泥岩")], [(1, 1)], scenario=scenario) for depth in (4.9, 5, 15)]
    assert [each.kh for each in on_rock] == pytest.approx([0.7 * kh for kh in expected])
    unfinished = judged([(10, "砂")], every_metre(40, 9), scenario=scenario)
    assert (unfinished.kh, Note.CLASS_UNSURE in unfinished.notes) == (pytest.approx(0.7 * max(expected)), True)


@pytest.mark.parametrize(
    "stated",
    [
        {"pga_gal": 300, "kh": 0.3},
        {"design_level": DesignLevel.LEVEL2, "method": Method.AIJ2019_PL},
        {"design_level": DesignLevel.LEVEL1, "method": Method.JRA1996_PL},
        {"design_level": DesignLevel.LEVEL1, "motion": Motion.TYPE2},
        {"regional_factor": 0.8},
        {"design_water_m": 1, "water_change_m": 1},
        {"kh": float("nan")},
    ],
)
def test_a_contradictory_scenario_is_refused(stated):
    with pytest.raises(ValueError, match=r"\w"):
        Scenario(**stated)


def test_a_scenarios_key_depends_on_its_values_alone():
    assert Scenario(pga_gal=300).key == Scenario(pga_gal=300.0, name=Text("名", "name")).key != Scenario(kh=0.3).key


def test_the_water_table_moves_but_never_above_the_ground():
    lowered, raised = (judged(*SAND, scenario=Scenario(water_change_m=change)) for change in (2.5, -3))
    assert (lowered.h1_m, lowered.water_m, raised.h1_m) == (3.5, 1, 0)
    assert lowered.slices[1].sigma_test_eff == 38  # N1 keeps the surveyed level


def test_the_soft_clay_and_screening_switches():
    clay = [(8, "粘土"), (9, "泥岩")], [(3, 0)]
    assert judged(*clay).rank == "A"
    soft = judged(*clay, scenario=Scenario(soft_clay_anywhere=True))
    assert (soft.h1_m, soft.rank, soft.notes) == (1, "B3", (Note.SOFT_CLAY,))
    unscreened = judged(*clay, scenario=Scenario(screening=False))
    assert [row.skip for row in unscreened.slices] == [Skip.DRY, None, Skip.HARD]


MESHES = "メッシュコード,震度,地表最大加速度(gal)\n52374000,6,300\n5237400011,6,490\n52374001,0,-9999\n"


@pytest.mark.parametrize(
    "content",
    [
        MESHES.encode("cp932"),
        MESHES.replace(",", "\t").encode("utf-16"),
        b"title\nmesh;PGA (m/s2)\n5237-40-00;3\n5237400011;4.9\n52374001;\n",
        workbook(
            {"notes": [["made up"]], "mesh": [["pga", "code"], [300, 52374000], [490, 5237400011], [0, 52374001]]}
        ),
    ],
    ids=["cp932", "tabs", "metres", "xlsx"],
)
def test_pga_by_mesh(content):
    mesh, blank = read_pga_mesh(content)
    places = (35.001, 137.001), (35.005, 137.01), (35.001, 137.02)  # 5237-40-00 starts at 35° N, 137° E
    logs = [replace(log_of(*SAND), lat=lat, lon=lon) for lat, lon in places]
    fine, coarse, outside = verdicts(logs, Scenario(pga_mesh=mesh.digest()), mesh=mesh)
    assert (fine.kh, coarse.kh, blank) == (pytest.approx(0.5), pytest.approx(300 / 980), 1)
    assert (outside.rank, outside.h1_m, outside.notes, outside.critical_is) == (None, None, (Note.NO_PGA,), "unknown")


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("mesh,pga\n523740,300\n", 'row 2, mesh: "523740" is not a mesh code'),
        ("mesh,pga\n5.24E+09,300\n", "not a mesh code"),
        ("mesh,pga\n52374000,3.2\n", "If the unit is not gal"),
        ("mesh,pga\n52374000,9999\n", "row 2, pga: A value of 9999 is impossible"),
        ("mesh,pga\n52374000,abc\n", "not a number"),
        ("mesh,pga\n52374000,300\n52374000,310\n", "row 3: Mesh 52374000 has two"),
        ("mesh,pga,加速度\n52374000,300,310\n", "Two columns hold"),
        ("mesh,pga (kine)\n52374000,300\n", "units that are read"),
        ("mesh,pga\n52374000,1,300\n", "more columns"),
        ("mesh,震度\n52374000,6\n", "these columns: pga_gal"),
    ],
)
def test_a_doubtful_mesh_is_refused(text, told):
    with pytest.raises(Refusal) as refused:
        read_pga_mesh(text.encode())
    assert told in refused.value.of("m.csv").line.en


def test_ch_multiplies_fl():
    _, verdict = adjusted(ch=1.4)
    assert (verdict.slices[1].fl, verdict.notes) == (pytest.approx(1.4 * 0.688, abs=1e-3), (Note.AGED,))


@pytest.mark.parametrize(
    "stated",
    [
        {"ch": 1.41},
        {"ch": 0.9},
        {"ch": 1.2, "name": "盛土（砂）"},
        {"ch": 1.2, "origin": Origin.FILL},
        {"ch": 1.2, "reason": " "},
        {"qt": 5, "n_factor": 2},
        {"rl": float("nan")},
        {"ch": 1.2, "specimen": Specimen(1.2, 2.5, 40)},
    ],
)
def test_a_wrong_adjustment_is_a_defect(stated):
    log, verdict = adjusted(**stated)
    assert "The stratum down to 5 m" in next(checks.defects(log)).message.en
    assert verdict.rank is None


def test_the_three_corrections_for_volcanic_soil():
    at_10 = judged([(5, "軽石"), (8, "砂岩")], [(3, 10)])
    assert Note.VOLCANIC in at_10.notes
    for stated in ({"n_factor": 2}, {"qt": 4.8}):
        row = adjusted("軽石", **stated)[1].slices[1]
        assert (row.n, row.n_used, row.fl) == (5, pytest.approx(10), pytest.approx(at_10.slices[1].fl))
    assert adjusted("軽石", rl=0.35)[1].slices[1].fl == pytest.approx(0.35 / 0.2915, abs=1e-3)
    assert adjusted("軽石", rl=0.35, scenario=Scenario(motion=Motion.TYPE2))[1].slices[1].cw == pytest.approx(1.825)
    assert adjusted("軽石", rl=0.35, scenario=AIJ)[1].slices[1].rl == pytest.approx(0.57 * 0.35)


@pytest.mark.parametrize(("dry_density", "rl", "used"), [(1.45, 0.35, 0.35), (1.46, 0.35, 0.2006), (1.04, 0.15, 0.15)])
def test_a_suspect_specimen_never_raises_the_strength(dry_density, rl, used):
    _, verdict = adjusted(rl=rl, specimen=Specimen(dry_density, 2.5, 40))  # the ground's is 1.25
    assert verdict.slices[1].rl == pytest.approx(used, abs=1e-4)
    assert (Note.SUSPECT_SPECIMEN in verdict.notes) == (dry_density != 1.45)


def test_a_measured_strength_outweighs_the_screening_and_the_n_of_the_strain():
    assert adjusted("ローム", rl=0.1)[1].h1_m == 1
    # R = 0.057 is 0.2565 × 16 √Na/100 at Na 1.93, which lies beyond the 8 % curve.
    row = adjusted(rl=0.1, scenario=AIJ)[1].slices[1]
    assert (row.na, row.strain_pct) == (pytest.approx(1.93, abs=0.01), 8)


def test_volcanic_soil_is_known_by_its_name():
    marked = "火山灰", "軽石混じり砂", "しらす", "シラス", "スコリア", "火砕流堆積物", "盛土（火山灰質）", "Pumice"
    assert all(classify(name).volcanic for name in marked)
    assert not any(classify(name).volcanic for name in ("砂", "軽石凝灰岩", "石炭灰"))


def test_the_critical_acceleration_by_hand():
    # PL20 = 34 (1 − FL) reaches 5 at FL 0.8529, and FL is 0.688 at 196 gal: 158.1 gal.
    verdict = judged(*SAND)
    assert (verdict.critical_gal, verdict.critical_is) == (159, Critical.EXACT)
    assert judged(*SAND, water=3.1).critical_is is Critical.OVER
    assert judged([(4, "砂")], every_metre(5, 3)).critical_is is Critical.AT_MOST
    assert judged([(4, "砂")], every_metre(50, 3)).critical_is is Critical.UNKNOWN


@given(batches, scenarios, st.booleans())
def test_the_critical_acceleration_is_the_least_that_gives_c(batch, scenario, soft_clay):
    scenario = replace(scenario, soft_clay_anywhere=soft_clay)
    for log, verdict in zip(batch, verdicts(batch, scenario), strict=True):
        gal = verdict.critical_gal
        trials = {gal: True, gal - 1: False, gal / 2: False} if gal else {1000: False}
        for pga_gal, is_c in trials.items():
            assert pga_gal < 1 or (verdicts([log], replace(scenario, pga_gal=pga_gal))[0].rank == "C") == is_c


def test_firmness():
    near_the_limit = log_of([(9, "砂"), (10, "砂岩")], every_metre(2, 8), water=3.2)
    silt = log_of([(1, "砂礫"), (9, "シルト"), (10, "砂岩")], every_metre(0, 8), water=1)
    unmeasured = replace(near_the_limit, water_m=None)
    rock = log_of([(1, "砂礫"), (9, "砂岩")], [(2, 50)], water=2)
    first, second, third, fourth = firmness([near_the_limit, silt, unmeasured, rock], Scenario())
    assert (first.rank, first.water_higher, first.water_lower, first.soft_clay) == ("B2", "C", "B2", "B2")
    assert (second.rank, second.soft_clay, second.sandier, second.more_clayey) == ("A", "B3", "C", "A")
    assert (second.stratum, second.by_stratum) == (1, ("C", "A"))
    assert (third.rank, third.water_unmeasured) == ("C", ("C", "B2"))
    assert [each.is_firm for each in (first, second, third, fourth)] == [False, False, False, True]


@given(batches, scenarios)
def test_firmness_does_not_depend_on_the_batch(batch, scenario):
    assert firmness(batch, scenario) == [firmness([log], scenario)[0] for log in batch]
