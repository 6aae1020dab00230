"""The tendency map that the landforms and their class table give."""

import pytest
from shapely import box

from tests.maps.samples import risk_fields
from tests.support import workflow
from tests.support.samples import geojson, table_csv

pytestmark = pytest.mark.django_db
CITY = box(136.99, 34.99, 137.01, 35.01)
WEST = box(136.98, 34.99, 137, 35.01)
EAST = box(137, 34.99, 137.02, 35.01)


@pytest.fixture(autouse=True)
def loose_ground(db):
    workflow.upload({"t.csv": table_csv(("loose", 35.0, 137.0, 2, 20))})


def test_artificial_land_lies_over_landforms_and_the_table_decides(stranger, admin):
    workflow.city_layer("boundary", geojson(CITY))
    workflow.city_layer("landforms", geojson((WEST, {"地形": "丘陵"}), (EAST, {"地形": "浜"})))
    workflow.city_layer("artificial", geojson(box(136.994, 34.99, 136.996, 35.01)))
    edition = workflow.publish()
    assert "<q>浜</q>" in admin.get(f"/staff/editions/{edition.pk}/").text
    admin.post("/staff/city/classes/", {"class:浜": "3", "class:丘陵": "4"})
    assert risk_fields(stranger, 136.992, "tendency", "landform") == [5, "Hill"]
    assert risk_fields(stranger, 136.995, "tendency", "landform") == [1, "Fill on lowland"]
    assert risk_fields(stranger, 137.005, "tendency") == [None]
    workflow.publish()
    assert [risk_fields(stranger, lon, "tendency") for lon in (136.992, 137.005, 137.015)] == [[4], [3], [None]]
    assert "Tendency to liquefy, by landform" in stranger.get("/?map=tendency").text
