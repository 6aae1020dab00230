"""The effects of what staff set for a stratum: Ch, a corrected N and a measured RL."""

import pytest

from boreholes.logs.defects import find_defects
from boreholes.logs.model import Adjustment, Log, Origin, Specimen, Stratum, Test
from boreholes.logs.soil_names import classify
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Motion, Scenario
from evaluation.engine.verdicts import judge_logs
from tests.evaluation.engine.helpers import AIJ, judged


def adjusted(name="砂", origin=None, scenario=None, **fields):
    adjustment = Adjustment(**{"reason": "tested"} | fields)
    strata = (Stratum(5, name, origin, adjustment=adjustment), Stratum(8, "砂岩"))
    log = Log("B", 35, 137, strata, (Test(3, 5),), water_m=1)
    return log, judge_logs([log], scenario or Scenario(), with_slices=True)[0]


def test_ch_multiplies_fl():
    _, verdict = adjusted(ch=1.4)
    assert (verdict.slices[1].fl, verdict.notes) == (pytest.approx(1.4 * 0.688, abs=1e-3), (Note.AGED,))


@pytest.mark.parametrize(
    "fields",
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
def test_a_wrong_adjustment_is_a_defect(fields):
    log, verdict = adjusted(**fields)
    assert "The stratum down to 5 m" in next(find_defects(log)).message.en
    assert verdict.rank is None


def test_the_three_corrections_for_volcanic_soil():
    at_10 = judged([(5, "軽石"), (8, "砂岩")], [(3, 10)])
    assert Note.VOLCANIC in at_10.notes
    for fields in ({"n_factor": 2}, {"qt": 4.8}):
        row = adjusted("軽石", **fields)[1].slices[1]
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
