"""The whole chain against earthquakes simulated one by one, with none of its code."""

import math
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from boreholes.logs.model import Log, Stratum, Test
from evaluation.engine.scenario import Method, Scenario
from evaluation.hazard.curves import CurveCalculator, Question
from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.hazard.reading import read_sources
from evaluation.hazard.settlement import scenario_settlements
from tests.evaluation.engine.strategies import batches

# 中砂 weighs 18 above the water and 20 below, and has FC 10. Slices: 1–4, 4–8 and 8–12 m.
LOG = Log("B", 35, 137, (Stratum(12, "砂"), Stratum(14, "砂岩")), (Test(2, 4), Test(6, 9), Test(10, 17)), water_m=1)
DEPTH = np.array([2, 6, 10])
N = np.array([4, 9, 17])
THICKNESS = np.array([3, 4, 4])
KM_PER_DEGREE = 6371 * math.pi / 180
AVS30 = 220
HISTORIES = 400_000
YEARS = 30


def at(east_km, north_km):
    """Return the latitude and longitude of a point near the log, as two cells of the table."""
    lat = 35 + north_km / KM_PER_DEGREE
    lon = 137 + east_km / KM_PER_DEGREE / math.cos(math.radians(35))
    return f"{lat:.6f},{lon:.6f}"


TABLE = f"""name,group,weight,kind,mw,lat,lon,depth_km,length_km,width_km,strike,dip,\
annual_rate,b_value,mw_max,mean_interval_yr,elapsed_yr,alpha
large,trench,1,interface,8.6,{at(-40, -70)},10,90,50,90,150,,,,120,100,0.24
small,trench,3,interface,7.6,{at(10, -70)},10,40,50,90,150,,,,,,
floating,,,crustal,5.5,{at(6, -15)},2,40,14,0,60,0.01,0.9,7,,,
near,,,crustal,5,{at(-5, 3)},8,,,,,0.02,1,6.8,,,
far,,,intraslab,6,{at(30, 40)},60,,,,,0.03,0.8,7.6,,,
"""


def settlement_cm(surface_gal, type_2):
    """Return the settlement of LOG under each PGA, worked out from the formulas of the docs."""
    total = 18 + 20 * (DEPTH - 1)
    effective = 18 + 10 * (DEPTH - 1)
    na = 170 * N / (effective + 70)
    loose_rl = 0.0882 * np.sqrt((0.85 * na + 2.1) / 1.7)
    dense_rl = 0.0882 * np.sqrt(na / 1.7) + 1.6e-6 * abs(na - 14) ** 4.5
    rl = np.where(na < 14, loose_rl, dense_rl)
    cw = np.minimum(3.3 * rl + 0.67, 2) if type_2 else 1
    load = (1 - 0.015 * DEPTH) * total / effective * surface_gal[:, None] / 980
    fl = rl * cw / load

    density = 0.21 * np.sqrt(na / 1.7)
    fa = 0.032 + 4.7 * density - 6 * density**2
    shear = np.where(fl >= 2, 0, np.where(fl > fa, 0.035 * (2 - fl) * (1 - fa) / (fl - fa), 1))
    return 150 * np.exp(-2.5 * density) * np.minimum(shear, 0.08) @ THICKNESS


def to_plane(corner, along, down, length, width):
    """Return the distance from the origin to each rectangle. `along` and `down` are the unit vectors of its edges."""
    along_km = np.clip(-corner @ np.array(along), 0, length)
    down_km = np.clip(-corner @ np.array(down), 0, width)
    nearest_point = corner + (np.outer(along_km, along) + np.outer(down_km, down))
    return np.linalg.norm(nearest_point, axis=1)


class Events(NamedTuple):
    """The simulated earthquakes of one source. Positions are in km east, north and down from the log."""

    history: np.ndarray  # in which each happens
    mw: np.ndarray
    distance_km: np.ndarray | float
    depth_km: np.ndarray | float
    kind_term: float  # Si and Midorikawa's d


def poisson_histories(random, rate):
    return np.repeat(np.arange(HISTORIES), random.poisson(rate * YEARS, HISTORIES))


def gutenberg_richter(random, count, least, most, b):
    return least - np.log10(1 - random.random(count) * (1 - 10 ** (-b * (most - least)))) / b


def trench_events(random):
    intervals = random.wald(120, 120 / 0.24**2, 3 * HISTORIES)
    history = np.flatnonzero(intervals[intervals > 100][:HISTORIES] < 100 + YEARS)
    is_large = random.random(history.size) < 0.25
    corners = np.column_stack([np.where(is_large, -40, 10), np.full(history.size, -70), np.full(history.size, 10)])
    distance_km = to_plane(corners, (1, 0, 0), (0, math.sqrt(0.75), 0.5), np.where(is_large, 90, 40), 50)
    return Events(history, np.where(is_large, 8.3, 7.6), distance_km, depth_km=22.5, kind_term=0.01)


def floating_events(random):
    history = poisson_histories(random, 0.01)
    mw = gutenberg_richter(random, history.size, 5.5, 7, 0.9)
    width = np.minimum(np.sqrt(10 ** (mw - 4) / 2), 14)
    length = np.minimum(10 ** (mw - 4) / width, 40)
    along = (0, 1, 0)
    down = np.array([0.5, 0, math.sqrt(0.75)])
    start_along = random.random(history.size) * (40 - length)
    start_down = random.random(history.size) * (14 - width)
    corners = np.array([6, -15, 2]) + np.outer(start_along, along) + np.outer(start_down, down)
    depth_km = corners[:, 2] + width / 2 * down[2]
    return Events(history, mw, to_plane(corners, along, down, length, width), depth_km, kind_term=0)


def point_events(random, rate, magnitudes, b, position, kind_term):
    history = poisson_histories(random, rate)
    mw = gutenberg_richter(random, history.size, *magnitudes, b)
    _, _, depth_km = position
    return Events(history, mw, math.hypot(*position), depth_km, kind_term)


def log_median(events):
    """Return log10 of each event's median PGA in gal on ordinary ground, by Si and Midorikawa."""
    source_terms = 0.5 * events.mw + 0.0043 * events.depth_km + events.kind_term + 0.61
    spreading = np.log10(events.distance_km + 0.0055 * 10 ** (0.5 * events.mw))
    return source_terms - spreading - 0.003 * events.distance_km


def simulated(scatter):
    """Return, for each source by name, the largest settlement that it causes in each history."""
    random = np.random.default_rng(7)
    events_by_source = {
        "trench": trench_events(random),
        "floating": floating_events(random),
        "near": point_events(random, rate=0.02, magnitudes=(5, 6.8), b=1, position=(-5, 3, 8), kind_term=0),
        "far": point_events(random, rate=0.03, magnitudes=(6, 7.6), b=0.8, position=(30, 40, 60), kind_term=0.22),
    }
    worst = {}
    for name, events in events_by_source.items():
        count = events.history.size
        normal = random.standard_normal(2 * count)
        normal = normal[abs(normal) < 3][:count]
        pga_scatter = 0 if scatter else 0.27 * normal
        surface_gal = 10 ** (log_median(events) + pga_scatter) / 1.4 * (400 / AVS30) ** 0.47
        settlements = settlement_cm(surface_gal, type_2=events.kind_term == 0) * np.exp((scatter or 0) * normal)
        worst[name] = np.zeros(HISTORIES)
        np.maximum.at(worst[name], events.history, settlements)
    return worst


def calculator(table=TABLE, **question):
    sources, problems = read_sources([("s.csv", table.encode())], UpperMagnitudes())
    assert problems == []
    return CurveCalculator(sources, Question(**question))


@pytest.mark.parametrize("scatter", [None, 0.5])
def test_a_simulation_of_earthquakes_agrees(scatter):
    worst = simulated(scatter)
    (curve,) = calculator(settlement_scatter=scatter).curves([LOG], avs30=[AVS30])
    largest = np.max(list(worst.values()), axis=0)
    expected = np.array([(largest > cm).mean() for cm in range(curve.by_years[30].size)])
    assert 0.05 < expected[10] < 0.9
    # Four standard errors, and 1 % for the steps in magnitude and position.
    tolerance = 4 * np.sqrt((expected + 1 / HISTORIES) / HISTORIES) + 0.01 * expected
    assert (abs(curve.by_years[30] - expected) <= tolerance).all()

    hazards = {name: -math.log1p(-(settlements > 10).mean()) for name, settlements in worst.items()}
    shares = {name: hazard / sum(hazards.values()) for name, hazard in hazards.items() if hazard}
    assert dict(curve.leading) == pytest.approx(shares, abs=0.01)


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
    assert on_rock.avs30 == pytest.approx(30 / travel_s, rel=1e-4)
    assert on_rock.amplification == pytest.approx((travel_s * 400 / 30) ** 0.47, rel=1e-4)
    assert shallow.avs30 == pytest.approx(30 / (4 / 126.99 + 4 / 166.41 + 22 / 205.70), rel=1e-4)
    assert shallow.basis == 10


def test_the_settlement_of_a_fixed_scenario():
    expected = settlement_cm(np.array([350.0]), False)[0]
    assert [scenario_settlements([LOG], Scenario(method, 350))[0] for method in Method] == pytest.approx([expected] * 4)
    assert scenario_settlements([replace(LOG, tests=())], Scenario()) == [None]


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
