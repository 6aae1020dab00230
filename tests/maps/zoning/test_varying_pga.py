"""Boreholes in a mesh of 100 gal, and a cell in the mesh of 400 gal to their west."""

import pytest

from evaluation.engine.pga_mesh import read_pga_mesh
from evaluation.engine.scenario import Method
from maps.zoning.risk_map import build_risk_map
from maps.zoning.sites import A, B, C
from maps.zoning.study_area import StudyArea
from tests.maps.zoning.invented_boreholes import cell_at, grid, hole

PGA, _ = read_pga_mesh(b"mesh,pga\n52374000,400\n52374001,100\n")  # The line between them is 1,114 m to the east.
WEST = hole(A, 200, 1080)
ROCK = {"least_fl": None, "h1_m": 20.0}


def level_in_the_west(holes):
    level, _basis = cell_at(build_risk_map(holes, Method.JRA2017_PL, 1000, StudyArea(), pga=PGA), WEST)
    return level


@pytest.mark.parametrize(("least_fl", "east_m", "expected"), [(3.9, 1900, B), (4.1, 1900, A), (3.9, 2200, A)])
def test_every_borehole_in_range_must_stay_a_however_many_are_nearer(least_fl, east_m, expected):
    assert level_in_the_west([*grid(A, 0, 1150, **ROCK), hole(A, 200, east_m, least_fl=least_fl)]) == expected


def test_a_doubted_a_does_not_hide_the_nearest_usable_borehole():
    turns_c = hole(B, 200, 1300, critical_gal=300)
    assert level_in_the_west([hole(A, 200, 1150, doubted=True, **ROCK), turns_c]) == C
    assert level_in_the_west([hole(A, 200, 1150, **ROCK), turns_c]) == B


def test_a_doubted_borehole_that_would_turn_c_counts():
    assert level_in_the_west([hole(A, 200, 1150, doubted=True, critical_gal=300)]) == C


@pytest.mark.parametrize("order", [1, -1])
def test_the_worst_of_several_at_one_position_counts(order):
    assert level_in_the_west([hole(A, 200, 1150, **ROCK), hole(B, 200, 1150, critical_gal=300)][::order]) == C
