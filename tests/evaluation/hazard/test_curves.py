"""The whole chain against earthquakes simulated one by one, with none of its code."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from boreholes.logs.model import Log, Stratum, Test
from evaluation.engine.scenario import Method, Scenario
from evaluation.hazard.curves import Calculator, Question
from evaluation.hazard.jshis import Limits
from evaluation.hazard.reading import read_sources
from evaluation.hazard.settlement import fixed_settlements
from tests.evaluation.engine.test_properties import batches

# 中砂 weighs 18 above the water and 20 below, and has FC 10. Slices: 1–4, 4–8 and 8–12 m.
LOG = Log("B", 35, 137, (Stratum(12, "砂"), Stratum(14, "砂岩")), (Test(2, 4), Test(6, 9), Test(10, 17)), water_m=1)
DEPTH, N, THICKNESS = np.array([[2, 6, 10], [4, 9, 17], [3, 4, 4]])
KM = 6371 * math.pi / 180
AVS30, HISTORIES, YEARS = 220, 400_000, 30


def at(east_km, north_km):
    return f"{35 + north_km / KM:.6f},{137 + east_km / KM / math.cos(math.radians(35)):.6f}"


TABLE = f"""name,group,weight,kind,mw,lat,lon,depth_km,length_km,width_km,strike,dip,\
annual_rate,b_value,mw_max,mean_interval_yr,elapsed_yr,alpha
large,trench,1,interface,8.6,{at(-40, -70)},10,90,50,90,150,,,,120,100,0.24
small,trench,3,interface,7.6,{at(10, -70)},10,40,50,90,150,,,,,,
floating,,,crustal,5.5,{at(6, -15)},2,40,14,0,60,0.01,0.9,7,,,
near,,,crustal,5,{at(-5, 3)},8,,,,,0.02,1,6.8,,,
far,,,intraslab,6,{at(30, 40)},60,,,,,0.03,0.8,7.6,,,
"""


def settlement_cm(surface_gal, type_2):
    total, effective = 18 + 20 * (DEPTH - 1), 18 + 10 * (DEPTH - 1)
    na = 170 * N / (effective + 70)
    rl = np.where(
        na < 14, 0.0882 * np.sqrt((0.85 * na + 2.1) / 1.7), 0.0882 * np.sqrt(na / 1.7) + 1.6e-6 * abs(na - 14) ** 4.5
    )
    fl = (
        rl
        * (np.minimum(3.3 * rl + 0.67, 2) if type_2 else 1)
        / ((1 - 0.015 * DEPTH) * total / effective * surface_gal[:, None] / 980)
    )
    density = 0.21 * np.sqrt(na / 1.7)
    fa = 0.032 + 4.7 * density - 6 * density**2
    shear = np.where(fl >= 2, 0, np.where(fl > fa, 0.035 * (2 - fl) * (1 - fa) / (fl - fa), 1))
    return 150 * np.exp(-2.5 * density) * np.minimum(shear, 0.08) @ THICKNESS


def to_plane(corner, along, down, length, width):
    """From the origin to a rectangle; `along` and `down` are its edges' unit vectors."""
    steps = (np.clip(-corner @ np.array(edge), 0, size) for edge, size in ((along, length), (down, width)))
    return np.linalg.norm(
        corner + sum(np.outer(step, edge) for step, edge in zip(steps, (along, down), strict=True)), axis=1
    )


def simulated(scatter):
    """The largest settlement of each history, and which source caused what."""
    random = np.random.default_rng(7)

    def poisson(rate):
        return np.repeat(np.arange(HISTORIES), random.poisson(rate * YEARS, HISTORIES))

    def gutenberg_richter(count, least, most, b):
        return least - np.log10(1 - random.random(count) * (1 - 10 ** (-b * (most - least)))) / b

    intervals = random.wald(120, 120 / 0.24**2, 3 * HISTORIES)
    who = np.flatnonzero(intervals[intervals > 100][:HISTORIES] < 100 + YEARS)
    large = random.random(who.size) < 0.25
    corners = np.column_stack([np.where(large, -40, 10), np.full(who.size, -70), np.full(who.size, 10)])
    distance = to_plane(corners, (1, 0, 0), (0, math.sqrt(0.75), 0.5), np.where(large, 90, 40), 50)
    events = {"trench": (who, np.where(large, 8.3, 7.6), distance, 22.5, 0.01)}

    who = poisson(0.01)
    mw, down = gutenberg_richter(who.size, 5.5, 7, 0.9), np.array([0.5, 0, math.sqrt(0.75)])
    width = np.minimum(np.sqrt(10 ** (mw - 4) / 2), 14)
    length = np.minimum(10 ** (mw - 4) / width, 40)
    corners = (
        np.array([6, -15, 2])
        + np.outer(random.random(who.size) * (40 - length), (0, 1, 0))
        + np.outer(random.random(who.size) * (14 - width), down)
    )
    events["floating"] = (
        who,
        mw,
        to_plane(corners, (0, 1, 0), down, length, width),
        corners[:, 2] + width / 2 * down[2],
        0,
    )
    who = poisson(0.02)
    events["near"] = who, gutenberg_richter(who.size, 5, 6.8, 1), math.hypot(5, 3, 8), 8, 0
    who = poisson(0.03)
    events["far"] = who, gutenberg_richter(who.size, 6, 7.6, 0.8), math.hypot(30, 40, 60), 60, 0.22

    worst = {}
    for name, (who, mw, distance, depth, term) in events.items():
        normal = random.standard_normal(2 * who.size)
        normal = normal[abs(normal) < 3][: who.size]
        median = (
            0.5 * mw + 0.0043 * depth + term + 0.61 - np.log10(distance + 0.0055 * 10 ** (0.5 * mw)) - 0.003 * distance
        )
        surface = 10 ** (median + (0 if scatter else 0.27 * normal)) / 1.4 * (400 / AVS30) ** 0.47
        worst[name] = np.zeros(HISTORIES)
        np.maximum.at(worst[name], who, settlement_cm(surface, term == 0) * np.exp((scatter or 0) * normal))
    return worst


def calculator(table=TABLE, **question):
    sources, problems = read_sources([("s.csv", table.encode())], Limits())
    assert problems == []
    return Calculator(sources, Question(**question))


@pytest.mark.parametrize("scatter", [None, 0.5])
def test_a_simulation_of_earthquakes_agrees(scatter):
    worst = simulated(scatter)
    (curve,) = calculator(settlement_scatter=scatter).curves([LOG], avs30=[AVS30])
    largest = np.max(list(worst.values()), axis=0)
    expected = np.array([(largest > cm).mean() for cm in range(curve.by_years[30].size)])
    assert 0.05 < expected[10] < 0.9
    # Four standard errors, and 1 % for the steps in magnitude and position.
    assert (
        abs(curve.by_years[30] - expected) <= 4 * np.sqrt((expected + 1 / HISTORIES) / HISTORIES) + 0.01 * expected
    ).all()
    hazards = {name: -math.log1p(-(each > 10).mean()) for name, each in worst.items()}
    assert dict(curve.leading) == pytest.approx(
        {name: each / sum(hazards.values()) for name, each in hazards.items() if each}, abs=0.01
    )


def test_it_saturates_where_every_slice_has_its_largest_strain():
    (curve,) = calculator().curves([LOG])
    assert curve.saturation_cm == pytest.approx(settlement_cm(np.array([1e6]), False)[0])
    assert (curve.by_years[1].size, curve.by_years[1][-1]) == (math.ceil(curve.saturation_cm) + 1, 0)
    (beyond,) = calculator(settlement_cm=curve.saturation_cm + 0.1).curves([LOG])
    assert (beyond.can_reach, beyond.return_period_yr, beyond.chance) == (False, math.inf, 0)
    assert beyond.leading


def test_the_two_maps_figures_are_each_others_inverse():
    (first,) = calculator(settlement_cm=12.35).curves([LOG])
    (second,) = calculator(return_period_yr=first.return_period_yr).curves([LOG])
    assert second.at_period_cm == 12.4


def test_avs30_by_hand():
    # 80 N^⅓ down to 12 m, N = 50 in the untested rock, and 400 m/s under it.
    travel_s = 4 / 126.99 + 4 / 166.41 + 4 / 205.70 + 2 / 294.72 + 16 / 400
    unfinished = replace(LOG, strata=(Stratum(12, "砂"),))
    on_rock, shallow = calculator().curves([LOG, unfinished])
    assert (on_rock.avs30, on_rock.amplification) == pytest.approx(
        (30 / travel_s, (travel_s * 400 / 30) ** 0.47), rel=1e-4
    )
    assert (shallow.avs30, shallow.basis) == (pytest.approx(30 / (4 / 126.99 + 4 / 166.41 + 22 / 205.70), rel=1e-4), 10)


def test_the_settlement_of_a_fixed_scenario():
    expected = settlement_cm(np.array([350.0]), False)[0]
    assert [fixed_settlements([LOG], Scenario(method, 350))[0] for method in Method] == pytest.approx([expected] * 4)
    assert fixed_settlements([replace(LOG, tests=())], Scenario()) == [None]


def test_a_source_out_of_all_reach_gives_no_chance():
    (curve,) = calculator("name,kind,mw,lat,lon,depth_km,annual_rate\nx,crustal,5,15,115,10,1\n").curves([LOG])
    assert (curve.chance, curve.can_reach, curve.leading) == (0, True, [])


@settings(max_examples=15)
@given(batches)
def test_curves_fall_with_settlement_rise_with_years_and_ignore_the_batch(batch):
    together = calculator().curves(batch)
    for log, curve in zip(batch, together, strict=True):
        (alone,) = calculator().curves([log])
        assert (alone and alone.chance) == (curve and curve.chance)
        if curve:
            table = np.array(list(curve.by_years.values()))
            assert ((table >= 0) & (table <= 1)).all()
            assert (np.diff(table, axis=1) <= 0).all()
            assert (np.diff(table, axis=0) >= 0).all()
