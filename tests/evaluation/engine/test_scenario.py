import pytest

from ekijoka.text import Text
from evaluation.engine.scenario import DesignLevel, Method, Motion, Scenario


@pytest.mark.parametrize(
    "fields", [{"pga_gal": 0}, {"pga_gal": float("nan")}, {"magnitude": 1}, {"design_water_m": -1}]
)
def test_an_impossible_scenario_is_refused(fields):
    with pytest.raises(ValueError, match="must lie between"):
        Scenario(**fields)


@pytest.mark.parametrize(
    "fields",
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
def test_a_contradictory_scenario_is_refused(fields):
    with pytest.raises(ValueError, match=r"\w"):
        Scenario(**fields)


def test_a_scenarios_key_depends_on_its_values_alone():
    assert Scenario(pga_gal=300).key == Scenario(pga_gal=300.0, name=Text("名", "name")).key != Scenario(kh=0.3).key
