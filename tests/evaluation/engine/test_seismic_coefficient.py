import pytest

from evaluation.engine.notes import Note
from evaluation.engine.scenario import DesignLevel, Method, Motion, Scenario
from tests.evaluation.engine.helpers import SAND, every_metre, judged


def test_a_kh_is_an_acceleration_over_g():
    for method in Method:
        by_kh = judged(*SAND, scenario=Scenario(method, kh=0.3))
        by_pga = judged(*SAND, scenario=Scenario(method, pga_gal=294))
        assert by_kh.pl20 == pytest.approx(by_pga.pl20)
    assert judged(*SAND, scenario=Scenario(kh=0.3)).slices[1].load == pytest.approx(0.2915 * 1.5, abs=1e-4)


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
    assert [verdict.kh for verdict in on_rock] == pytest.approx([0.7 * kh for kh in expected])
    unfinished = judged([(10, "砂")], every_metre(40, 9), scenario=scenario)
    assert (unfinished.kh, Note.CLASS_UNSURE in unfinished.notes) == (pytest.approx(0.7 * max(expected)), True)
