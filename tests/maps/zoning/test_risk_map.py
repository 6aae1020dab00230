from dataclasses import asdict
from itertools import product

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Geod

from evaluation.engine.notes import Note
from maps.zoning import mesh
from maps.zoning.scores import describe_accuracy
from maps.zoning.sites import A, B, C
from tests.maps.zoning.invented_boreholes import (
    GROUND_BY_LEVEL,
    LON,
    cell_at,
    grid,
    hole,
    key_of,
    position,
    rectangle,
    town,
    zoned,
)

EARTH = Geod(ellps="GRS80")
ANY_HOLE = st.builds(
    hole,
    level=st.sampled_from([A, B, C]),
    north_m=st.integers(0, 900),
    east_m=st.integers(0, 900),
    basis=st.sampled_from([20, 10]),
)


def test_no_borehole_gives_no_zone():
    assert (zoned([]).zones, zoned([]).validation) == ([], {})


@pytest.mark.parametrize("level", [A, B, C])
def test_one_borehole_reaches_as_far_as_the_range(level):
    result = zoned([hole(level)])
    assert sum(zone.hectares for zone in result.zones) == pytest.approx(np.pi * 2.5**2, rel=0.05)
    assert cell_at(result, hole(level)) == (max(level, B), 20)  # one A is too little evidence for an A zone
    assert result.cells.level.min() >= B
    assert "too few" in describe_accuracy(result.validation.get(20, [])).en


@pytest.mark.parametrize("level", [A, B, C])
def test_ground_all_of_one_level_is_shown_so(level):
    steps_m = range(0, 1000, 100)
    result = zoned([hole(level, north, east) for north, east in product(steps_m, steps_m)])
    assert set(result.cells.level) == {level}
    assert result.validation[20][0].shown[level][level] == 100
    assert ("could not be checked" in describe_accuracy(result.validation[20]).en) == (level != C)


def test_many_at_one_position_do_not_outvote_the_worst():
    result = zoned([hole(A)] * 300 + [hole(C)])
    assert np.array_equal(result.cells.level, zoned([hole(C)]).cells.level)
    assert result.cells.boreholes.max() == 301


def test_what_is_no_evidence():
    assert not zoned([hole(A, water_assumed=True), hole(A, basis=None)]).zones
    assert not zoned([hole(A, basis=10)], with_pl10=False).zones


def test_a_cell_takes_the_first_basis_that_it_has_near_and_then_in_range():
    result = zoned([hole(B), hole(B, 400, basis=10)], range_m=1000)
    bases = [cell_at(result, hole(B, north_m))[1] for north_m in (-900, 0, 200, 300, 600, 700, 950, 1100, 1350)]
    assert bases == [20, 20, 20, 10, 10, 20, 20, 10, 10]
    assert cell_at(result, hole(B, 1450)) is None


def test_a_worse_short_log_takes_over_its_own_cell_and_a_milder_one_does_not():
    worse = hole(C, 250, 250, basis=10)
    result = zoned([*grid(A), worse])
    assert [cell_at(result, borehole) for borehole in (worse, hole(A))] == [(C, 10), (A, 20)]
    assert cell_at(zoned([*grid(C), hole(A, 250, 250, basis=10)]), worse) == (C, 20)


def test_a_cell_whose_nearest_borehole_is_a_short_c_is_never_a():
    short = [hole(C, 200, 620, basis=10), hole(C, 250, 620, basis=10)]
    beside = hole(A, 200, 560)
    assert cell_at(zoned(grid(A)), beside) == (A, 20)
    level, basis = cell_at(zoned(grid(A) + short), beside)
    assert (level > A, basis) == (True, 10)
    assert cell_at(zoned(grid(A) + short, with_pl10=False), beside) == (B, 20)


def test_rank_c_under_an_assumed_water_level_keeps_the_cells_nearest_to_it_from_a():
    assumed = hole(C, 200, 620, water_assumed=True)
    result = zoned([*grid(A), assumed])
    assert [cell_at(result, hole(A, 200, east_m)) for east_m in (450, 560, 620)] == [(A, 20), (B, 20), (B, 20)]


def test_a_thin_crust_in_a_log_without_a_rank_keeps_its_cell_from_a():
    thin = hole(C, 250, 250, basis=None)
    assert cell_at(zoned([*grid(A), thin]), thin) == (B, 20)
    assert cell_at(zoned([*grid(A), hole(C, 250, 250, basis=None, notes=(Note.H1_OPEN,))]), thin) == (A, 20)


@pytest.mark.parametrize(
    "shape",
    [
        shapely.Point(position(200, 200)[::-1]),
        shapely.LineString([position(200, 150)[::-1], position(200, 250)[::-1]]),
        rectangle(195, 195, 205, 205),
    ],
)
def test_ground_that_has_liquefied_is_never_a(shape):
    result = zoned(grid(A), liquefied=[shape])
    levels = [cell_at(result, hole(A, north_m, 200))[0] for north_m in (50, 155, 200, 245, 350)]
    assert levels == [A, B, B, B, A]
    assert cell_at(zoned(grid(C), liquefied=[shape]), hole(C, 200, 200)) == (C, 20)


def test_support_is_near_within_250_m_and_the_zones_are_split_by_it():
    result = zoned([hole(B)], range_m=1000)
    hectares = {"near": 0, "far": 0}
    for zone in result.zones:
        hectares[zone.support] += zone.hectares
    assert hectares == pytest.approx({"near": np.pi * 2.5**2, "far": np.pi * (10**2 - 2.5**2)}, rel=0.05)
    assert result.cells.is_near[result.cells.find(key_of(hole(B, 200)))]
    assert not result.cells.is_near[result.cells.find(key_of(hole(B, 300)))]


@pytest.mark.parametrize("level", [A, C])
def test_boreholes_beyond_the_range_of_the_city_change_nothing(level):
    city = rectangle(0, 0, 1500, 4000)
    inside = [borehole for borehole in town(0, 150) if city.contains(shapely.Point(borehole.lon, borehole.lat))]
    alone = zoned(inside, boundary=city)
    with_others = zoned(inside + grid(level, 1800) + grid(level, 30_000, basis=10), boundary=city)
    np.testing.assert_equal(asdict(with_others.cells), asdict(alone.cells))
    assert with_others.validation == alone.validation


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(ANY_HOLE, min_size=1, max_size=25))
def test_whatever_the_boreholes(holes):
    result = zoned(holes)
    cells = result.cells
    for borehole in holes:
        level, _ = cell_at(result, borehole)
        assert GROUND_BY_LEVEL[level].h1_m <= borehole.verdict.h1_m

    lat, lon = mesh.centres(cells.key)
    distances = []
    for borehole in holes:
        _, _, distance_m = EARTH.inv(lon, lat, np.full_like(lon, borehole.lon), np.full_like(lat, borehole.lat))
        distances.append(distance_m)
    assert np.min(distances, axis=0).max() <= 250.01
    assert ((cells.p_a >= 0) & (cells.p_c >= 0) & (cells.p_a + cells.p_c <= 1.001)).all()

    areas = [zone.area for zone in result.zones]
    assert shapely.is_valid(areas).all()
    assert shapely.union_all(areas).area == pytest.approx(sum(area.area for area in areas))
    assert sum(area.area for area in areas) == pytest.approx(len(cells) * 1.5 * 2.25 / 3600**2)
    assert np.array_equal(zoned(holes[::-1]).cells.level, cells.level)


def test_zones_are_cut_to_the_boundary_and_a_neighbours_borehole_counts():
    boundary = shapely.box(136.9, 34.9, LON - 0.0005, 35.1)
    zones = zoned([hole(C)], boundary=boundary).zones
    assert max(zone.area.bounds[2] for zone in zones) == boundary.bounds[2]
