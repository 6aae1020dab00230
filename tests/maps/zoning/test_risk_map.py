from itertools import product

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Geod

from evaluation.engine.notes import Note
from maps.zoning import mesh, validation
from maps.zoning.sites import A, B, C
from tests.maps.zoning.invented_boreholes import GROUND_BY_LEVEL, LON, cell_at, hole, zoned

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
def test_one_borehole_gives_a_disc_that_is_no_milder_than_it(level):
    result = zoned([hole(level)])
    assert sum(zone.hectares for zone in result.zones) == pytest.approx(np.pi * 2.5**2, rel=0.05)
    assert result.cells.level.min() >= level
    assert cell_at(result, hole(level)) == (level, 20)
    assert "too few" in validation.describe_accuracy(result.validation.get(20, [])).en


@pytest.mark.parametrize("level", [A, B, C])
def test_ground_all_of_one_level_is_shown_so(level):
    steps_m = range(0, 1000, 100)
    result = zoned([hole(level, north, east) for north, east in product(steps_m, steps_m)])
    assert set(result.cells.level) == {level}
    assert result.validation[20][0].shown[level][level] == 100
    assert ("could not be checked" in validation.describe_accuracy(result.validation[20]).en) == (level != C)


def test_many_at_one_position_do_not_outvote_the_worst():
    result = zoned([hole(A)] * 300 + [hole(C)])
    assert np.array_equal(result.cells.level, zoned([hole(C)]).cells.level)
    assert result.cells.boreholes.max() == 301


def test_what_is_no_evidence():
    assert not zoned([hole(A, water_assumed=True), hole(A, basis=None)]).zones
    assert not zoned([hole(A, basis=10)], with_pl10=False).zones


def test_basis_10_fills_blanks_and_its_own_worse_cell():
    deep = hole(A)
    worse = hole(C, 100, basis=10)
    beyond = hole(A, 2000, basis=10)
    result = zoned([deep, hole(A, 0, 60), hole(A, -60), hole(A, 0, -60), worse, beyond])
    assert [cell_at(result, borehole) for borehole in (deep, worse, hole(A, 0, 60))] == [(A, 20), (C, 10), (A, 20)]
    assert cell_at(result, beyond)[1] == cell_at(result, hole(A, 310))[1] == 10
    assert cell_at(zoned([hole(C), hole(A, 100, basis=10)]), hole(A, 100)) == (C, 20)


def test_short_logs_of_rank_c_around_deep_ones_of_rank_a_leave_no_a_between_them():
    deep = [hole(A), hole(A, 0, 10), hole(A, 10, 0)]
    ring = [hole(C, 120 * np.sin(turn), 120 * np.cos(turn), basis=10) for turn in np.arange(8) * np.pi / 4]
    beside = hole(A, 70, 160)
    assert cell_at(zoned(deep), beside) == (A, 20)
    assert cell_at(zoned(deep + ring), beside) == (C, 10)
    assert cell_at(zoned(deep + ring), deep[0]) == (A, 20)
    assert cell_at(zoned(deep + ring, with_pl10=False), beside) == (B, 20)


def test_rank_c_under_an_assumed_water_level_keeps_its_cell_from_a():
    assert cell_at(zoned([hole(A), hole(C, 100, water_assumed=True)]), hole(A, 100)) == (B, 20)


def test_a_thin_crust_in_a_log_without_a_rank_keeps_its_cell_from_a():
    assert cell_at(zoned([hole(A), hole(C, 100, basis=None)]), hole(A, 100)) == (B, 20)
    assert cell_at(zoned([hole(A), hole(C, 100, basis=None, notes=(Note.H1_OPEN,))]), hole(A, 100)) == (A, 20)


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
    (zone,) = zoned([hole(C)], boundary=boundary).zones
    assert zone.area.bounds[2] == boundary.bounds[2]
