import pytest
from msgspec.structs import replace

from boreholes.logs.model import Log, SoilValues, Stratum, Test
from boreholes.logs.soil_book import STANDARD_BOOK
from evaluation.engine.milder import SETTINGS_BY_CAUSE, Cause, Mildness, foresee_mildness, measure_mildness
from evaluation.engine.pga_mesh import read_pga_mesh
from evaluation.engine.scenario import DesignLevel, Method, Motion, Scenario

AIJ = Method.AIJ2019_PL


def sand_of(n):
    """Return 8 m of clean sand with water at 1 m. At its test σv′ is 34 kN/m², and the standard L is 0.3034."""
    strata = (Stratum(8, "砂", values=SoilValues(unit_weight=18, fc=5)), Stratum(9, "砂岩"))
    return Log("B", 35.001, 137.001, strata, (Test(3, n),), water_m=1)


@pytest.mark.parametrize(
    ("scenario", "causes"),
    [
        (Scenario(pga_gal=250, motion=Motion.TYPE2), [Cause.MOTION]),
        (Scenario(pga_gal=150, motion=Motion.TYPE2), [Cause.MOTION, Cause.ACCELERATION]),
        (Scenario(kh=0.199), [Cause.ACCELERATION]),
        (Scenario(design_level=DesignLevel.LEVEL1), [Cause.DESIGN_LEVEL]),
        (Scenario(AIJ, pga_gal=250, magnitude=6), [Cause.MAGNITUDE]),  # 250 · 5 is less than 200 · 6.5
        (Scenario(AIJ, cs=70), [Cause.CS]),
        (Scenario(pga_gal=400, water_change_m=1), [Cause.WATER]),
        (Scenario(design_water_m=2), [Cause.WATER]),
    ],
)
def test_the_cause_is_named(scenario, causes):
    assert foresee_mildness(scenario) == Mildness(tuple(causes))


@pytest.mark.parametrize(
    "scenario",
    [
        *(Scenario(method) for method in Method),
        Scenario(pga_gal=250),
        Scenario(pga_gal=400, motion=Motion.TYPE2),  # cw is at most 2
        Scenario(design_level=DesignLevel.LEVEL2, motion=Motion.TYPE2),
        Scenario(AIJ, pga_gal=350, magnitude=6),
        Scenario(AIJ, motion=Motion.TYPE2),  # AIJ has no cw
        Scenario(Method.AIJ2019_DCY, pga_gal=350),
        Scenario(water_change_m=-1, soft_clay_anywhere=True, screening=False),
    ],
)
def test_another_method_or_a_severe_scenario_is_not_warned_of(scenario):
    assert foresee_mildness(scenario) is None


@pytest.mark.parametrize(("weakest_gal", "expected"), [(150, Mildness((Cause.MESH,))), (250, None)])
def test_a_mesh_counts_by_its_weakest_square(weakest_gal, expected):
    mesh, _ = read_pga_mesh(f"mesh,pga\n52374000,400\n52374001,{weakest_gal}\n".encode())
    assert foresee_mildness(Scenario(pga_mesh=mesh.digest()), mesh) == expected


def test_the_milder_boreholes_are_counted():
    # N 9 gives RL 0.2595 and FL 0.855: C. At 250 gal of type II, cw is 1.526 and L is 0.3869, so FL is 1.02: A.
    # N 3 stays C, and N 30 stays A.
    scenario = Scenario(pga_gal=250, motion=Motion.TYPE2)
    batches = [[sand_of(9), sand_of(3)], [sand_of(30), sand_of(9)]]
    assert measure_mildness(batches, scenario, STANDARD_BOOK) == Mildness((Cause.MOTION,), boreholes=2, from_c=2)
    assert measure_mildness([[sand_of(3), sand_of(30)]], scenario, STANDARD_BOOK) is None


def test_a_short_log_that_loses_its_c_is_milder():
    short = replace(sand_of(9), strata=sand_of(9).strata[:1])
    assert measure_mildness([[short]], Scenario(kh=0.1), STANDARD_BOOK).from_c == 1


def test_every_setting_of_a_scenario_is_considered():
    tried = {field for fields in SETTINGS_BY_CAUSE.values() for field in fields}
    assert set(Scenario.__struct_fields__) - tried == {"method", "name", "soft_clay_anywhere", "screening"}
