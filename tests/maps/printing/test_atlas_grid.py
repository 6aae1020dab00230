"""Which ground the atlas covers, and how it is indexed."""

import pyproj
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import MultiPolygon, Point, box

from evaluation.engine.ranks import Level
from maps.printing.atlas_grid import plan_sheets
from maps.printing.atlas_index import list_entries
from maps.printing.content import District, Features, Geography, Town
from maps.zoning.polygons import Zone

CITY = box(136, 36, 136.3, 36.1)
PLAIN = box(136, 36, 136.03, 36.02)
HAMLET = Town("奥", Point(136.28, 36.08))
ZONES = [Zone(Level.C, 20, MultiPolygon([box(136.01, 36.01, 136.02, 36.015)]))]


def covered(districts=(), towns=(), zones=ZONES):
    ground = Geography(CITY.bounds, CITY, Features(districts), Features(towns))
    return shapely.union_all([box(*sheet.core).buffer(1e-9) for sheet in plan_sheets(ground, zones)])


def test_a_nearly_empty_district_is_covered_around_its_towns_and_one_without_a_town_whole():
    mountains = District("山", CITY - PLAIN, population=40)
    districts = [District("里", PLAIN, population=9000), mountains]
    with_hamlet = covered(districts, [HAMLET])
    assert with_hamlet.contains(PLAIN)
    assert with_hamlet.contains(HAMLET.shape.buffer(0.004))
    assert not with_hamlet.contains(Point(136.15, 36.05))
    assert covered(districts).contains(CITY)
    assert not covered([districts[0], mountains._replace(population=0)], [HAMLET]).contains(HAMLET.shape)


def test_without_residents_the_towns_are_covered_and_without_towns_the_assessed_ground():
    assert covered([District("不明", CITY)], [HAMLET]).contains(HAMLET.shape.buffer(0.009))
    assert covered().contains(ZONES[0].area)
    assert not covered().contains(HAMLET.shape)
    assert covered(zones=[]).is_empty


def test_a_sheet_is_true_to_its_scale_and_a_huge_area_gets_a_smaller_one():
    stray = Zone(Level.A, 20, MultiPolygon([box(139.7, 35.6, 139.71, 35.61)]))
    (sheet,) = plan_sheets(Geography(CITY.bounds), [*ZONES, stray])
    west, south, east, north = sheet.viewport.extent
    geod = pyproj.Geod(ellps="GRS80")
    middle = (south + north) / 2
    assert geod.line_length([west, east], [middle, middle]) == pytest.approx(sheet.viewport.box.width * 15, rel=1e-3)
    assert geod.line_length([west, west], [south, north]) == pytest.approx(sheet.viewport.box.height * 15, rel=1e-3)

    huge = plan_sheets(Geography(CITY.bounds), [Zone(Level.A, 20, MultiPolygon([box(136, 36, 136.6, 36.4)]))])
    assert len(huge) <= 120
    assert huge[0].viewport.scale == 20_000


@settings(max_examples=10)
@given(st.lists(st.tuples(st.floats(136, 136.2), st.floats(36, 36.1)), min_size=1, max_size=8))
def test_every_town_is_indexed_under_the_sheet_and_the_square_that_hold_it(positions):
    towns = Features(Town(str(number), Point(position)) for number, position in enumerate(positions))
    sheets = plan_sheets(Geography(CITY.bounds, towns=towns), [])
    reading_order = sorted(sheets, key=lambda sheet: (-sheet.viewport.centre[1], sheet.viewport.centre[0]))
    assert [sheet.number for sheet in reading_order] == list(range(1, len(sheets) + 1))

    for town, entry in zip(towns, list_entries(towns, sheets), strict=True):
        west, south, east, north = entry.sheet.core
        across = (town.shape.x - west) / (east - west) * 6 - "abcdef".index(entry.square[0])
        down = (north - town.shape.y) / (north - south) * 4 - "1234".index(entry.square[1])
        assert -1e-6 <= across <= 1 + 1e-6
        assert -1e-6 <= down <= 1 + 1e-6
