"""Comparing boreholes with their neighbours."""

import pytest

from boreholes.logs.neighbours import Collar, compare_collars, find_neighbours_water
from ekijoka.positions import Datum


def row(**columns):
    """Return collars that lie 33 m apart, with a list of values for each field."""
    rows = zip(*columns.values(), strict=True)
    return [Collar(35 + 0.0003 * i, 137, **dict(zip(columns, values, strict=True))) for i, values in enumerate(rows)]


def oddities(collars, outside=None):
    return [(oddity.position, oddity.concern) for oddity in compare_collars(collars, outside)]


@pytest.mark.parametrize(
    ("elevations_m", "expected"),
    [
        ([None] * 4, {1: 1.5}),
        ([4, 4, 4, 4], {1: 1.5}),
        ([4, 5, 4, 4], {1: 2.5}),
        ([4, 12, 4, 4], {}),  # a hilltop
        ([9, 4, 9, 9], {1: 1.5}),  # lower ground is not taken to be under water
    ],
)
def test_water_is_compared_by_depth_and_by_elevation(elevations_m, expected):
    assert find_neighbours_water(row(water_m=[1, 7, 2, None], elevation_m=elevations_m)) == expected


def test_water_needs_two_neighbours_in_range():
    assert find_neighbours_water([*row(water_m=[1, 7]), Collar(35.01, 137, water_m=1)]) == {}
    assert find_neighbours_water([]) == {}


def test_an_elevation_is_odd_on_level_ground_but_not_on_a_slope():
    assert oddities(row(elevation_m=[12.1, 1.2, 11.8, None])) == [(1, "odd_elevation")]
    assert oddities(row(elevation_m=[10, 18, 26, 34])) == []


def test_datums_are_compared_within_a_survey():
    datums = [Datum.TOKYO, Datum.WORLD, Datum.WORLD]
    assert oddities(row(survey=["bridge", "bridge", "school"], datum=datums)) == [
        (0, "mixed_datums"),
        (1, "mixed_datums"),
    ]


def test_without_a_survey_name_only_a_lone_datum_is_reported():
    assert oddities(row(datum=[Datum.WORLD, Datum.TOKYO, Datum.WORLD, Datum.WORLD])) == [(1, "mixed_datums")]
    assert oddities(row(datum=[Datum.WORLD, Datum.TOKYO, Datum.WORLD, Datum.TOKYO])) == []
    assert oddities(row(datum=[Datum.WORLD, Datum.TOKYO])) == []


def test_a_boundary_takes_the_place_of_the_search_for_outliers():
    collars = [*row(water_m=[1, 1, 1]), Collar(36, 140)]
    assert oddities(collars) == [(3, "outside")]
    assert oddities(collars, [True, False, False, False]) == [(0, "outside")]
