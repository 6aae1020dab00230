"""The A of a terrace must not run down onto a plain that has no borehole."""

import numpy as np
import pytest

from maps.zoning import mesh
from maps.zoning.elevation import Elevation
from maps.zoning.sites import A, B
from maps.zoning.study_area import LandformArea, LandformGroup
from tests.maps.zoning.invented_boreholes import cell_at, grid, hole, rectangle, zoned

TERRACE = rectangle(-1500, -1500, 2000, 500)
PLAIN = rectangle(-1500, 500, 2000, 2000)
ON_TERRACE = hole(A, 200, -400)
ON_PLAIN = hole(A, 200, 800)

LANDFORMS = [LandformArea(TERRACE, LandformGroup.TERRACE, 5), LandformArea(PLAIN, LandformGroup.LOWLAND, 3)]
KEYS = mesh.keys_inside(TERRACE | PLAIN)
ELEVATION = Elevation(KEYS, np.where(np.isin(KEYS, mesh.keys_inside(TERRACE)), 25.0, 2.0))


@pytest.mark.parametrize(
    "terrain", [{"landforms": LANDFORMS}, {"elevation": ELEVATION}, {"landforms": LANDFORMS, "elevation": ELEVATION}]
)
def test_with_terrain_the_a_stays_on_the_terrace(terrain):
    result = zoned(grid(A), range_m=1000, **terrain)
    assert cell_at(result, ON_TERRACE) == (A, 20)
    level, _ = cell_at(result, ON_PLAIN)
    assert level > A


def test_without_terrain_no_far_cell_is_a():
    cells = zoned(grid(A), range_m=1000).cells
    assert (cells.level[cells.is_near] == A).any()
    assert (cells.level[~cells.is_near] > A).all()


def test_where_the_terrain_data_ends_no_far_cell_is_a():
    mapped = rectangle(-1500, -1500, 700, 2000)
    result = zoned(grid(A), range_m=1000, landforms=[LandformArea(mapped, LandformGroup.TERRACE, 5)])
    assert cell_at(result, hole(A, -400, 200)) == (A, 20)
    level, _ = cell_at(result, hole(A, 800, 200))
    assert level > A


@pytest.mark.parametrize("terrace_m", [15.0, np.nan])
def test_however_many_boreholes_a_low_terrace_has_its_a_does_not_run_down(terrace_m):
    height_m = np.where(np.isin(KEYS, mesh.keys_inside(TERRACE)), terrace_m, 5.0)
    elevation = Elevation(KEYS[~np.isnan(height_m)], height_m[~np.isnan(height_m)])
    holes = grid(A) + grid(A, 500) + grid(A, 0, -500) + grid(A, 500, -500)
    result = zoned(holes, range_m=1000, elevation=elevation)
    assert cell_at(result, hole(A, 200, 200)) == (A, 20)
    assert [cell_at(result, hole(A, 200, east_m))[0] for east_m in (600, 800)] == [B, B]


@pytest.mark.parametrize(("tendency", "level"), [(1, B), (3, A)])
def test_distant_boreholes_never_make_reclaimed_land_a(tendency, level):
    landforms = [LandformArea(TERRACE, LandformGroup.LOWLAND, 3), LandformArea(PLAIN, LandformGroup.LOWLAND, tendency)]
    holes = grid(A) + grid(A, 500) + grid(A, 0, -500) + grid(A, 500, -500)
    assert cell_at(zoned(holes, range_m=1000, landforms=landforms), ON_PLAIN) == (level, 20)
