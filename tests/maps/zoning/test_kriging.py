import numpy as np
import pytest

from evaluation.engine.scenario import Method
from maps.zoning import mesh
from maps.zoning.elevation import Elevation
from maps.zoning.kriging import Kriging
from maps.zoning.neighbours import find_neighbours
from maps.zoning.sites import A, C, group_sites
from maps.zoning.study_area import LandformArea, LandformGroup, StudyArea
from maps.zoning.terrain import GROUP_COUNT, Terrain
from tests.maps.zoning.invented_boreholes import hole, key_of, rectangle

PRIOR_SHARE_OF_C = 0.1
CELL = key_of(hole(A))
KEYS = mesh.keys_around(CELL, 1000)


def covariance(distance_m):
    return 0.3 * np.exp(-distance_m / 75) + 0.25 * np.exp(-distance_m / 5000)


def north_of_the_cell(level, north_m, **options):
    (lat,), (lon,) = mesh.centres(CELL)
    return hole(level, **options)._replace(lat=lat + north_m / 110_940, lon=lon)


def kriged_share_of_c(holes, **layers):
    sites = group_sites(holes, Method.JRA2017_PL).deep
    terrain = Terrain.from_area(StudyArea(**layers), KEYS)
    kriging = Kriging(sites, terrain, np.full((GROUP_COUNT, 5), PRIOR_SHARE_OF_C))
    return kriging.estimate(CELL, find_neighbours(sites, CELL))[0, 1]


def test_two_sites_by_hand():
    mean = (1 + 0 + 4 * PRIOR_SHARE_OF_C) / (2 + 4)
    weight = covariance(100) / (1 + covariance(200))
    expected = mean + weight * (1 - mean) + weight * (0 - mean)
    assert kriged_share_of_c([north_of_the_cell(C, -100), north_of_the_cell(A, 100)]) == pytest.approx(expected, 1e-4)


def test_a_site_on_another_landform_counts_half_and_not_in_the_mean():
    hill = LandformArea(rectangle(100, -500, 500, 500), LandformGroup.UPLAND, tendency=5)
    plain = LandformArea(rectangle(-500, -500, 500, 500), LandformGroup.LOWLAND, tendency=3)
    expected = PRIOR_SHARE_OF_C + 0.5 * covariance(200) * (1 - PRIOR_SHARE_OF_C)
    assert kriged_share_of_c([north_of_the_cell(C, 200)], landforms=[hill, plain]) == pytest.approx(expected, 1e-4)


@pytest.mark.parametrize(
    ("cell_m", "collar_m", "counted_m"),
    [
        (22.2, 22.2, 22.2),
        (22.2, None, 22.2),
        (20.0, 22.2, 22.2),
        (25.2, 0.0, 22.2),  # a temporary benchmark
    ],
)
def test_a_site_at_another_height_counts_less(cell_m, collar_m, counted_m):
    site = north_of_the_cell(C, 200, collar_m=collar_m)
    elevation = Elevation(np.append(CELL, key_of(site)), np.array([0.0, cell_m]))
    likeness = (0 + 5) / (counted_m + 5)
    mean = (likeness**3 + 4 * PRIOR_SHARE_OF_C) / (likeness**3 + 4)
    expected = mean + likeness * covariance(200) * (1 - mean)
    assert kriged_share_of_c([site], elevation=elevation) == pytest.approx(expected, rel=0.005)


def test_sites_on_like_terrain_are_used_before_nearer_ones_on_unlike():
    hill = LandformArea(rectangle(100, -500, 600, 500), LandformGroup.UPLAND, tendency=5)
    plain = LandformArea(rectangle(-900, -500, 600, 500), LandformGroup.LOWLAND, tendency=3)
    on_plain = [north_of_the_cell(C, -600 - 10 * step) for step in range(16)]
    on_hill = [north_of_the_cell(A, 300 + 10 * step) for step in range(20)]
    with_hill = kriged_share_of_c(on_plain + on_hill, landforms=[hill, plain])
    assert with_hill == pytest.approx(kriged_share_of_c(on_plain, landforms=[hill, plain]))
