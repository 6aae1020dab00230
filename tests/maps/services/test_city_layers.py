"""Taking in the city's layers, and what an edition makes of its boundary."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from shapely import box

from boreholes.models import Change
from boreholes.services import review
from maps.services import city_layers, editions
from tests.maps.samples import risk_fields
from tests.support import workflow
from tests.support.samples import geojson, table_csv

pytestmark = pytest.mark.django_db
CITY = box(136.99, 34.99, 137.01, 35.01)


@pytest.fixture(autouse=True)
def loose_ground(db):
    workflow.upload({"t.csv": table_csv(("loose", 35.0, 137.0, 2, 20))})


def upload_layer(client, kind, content, name="layer.geojson"):
    return client.post("/staff/city/upload/", {"kind": kind, "file": SimpleUploadedFile(name, content)}, follow=True)


def test_a_layer_is_used_once_its_columns_are_chosen(staff):
    content = geojson((CITY, {"a": "<b>本町", "b": "12人", "c": 12}))
    address = upload_layer(staff, "districts", content).redirect_chain[-1][0]
    assert "layer.geojson: feature 1, b:" in staff.post(address, {"name": "a", "population": "b"}).text
    assert not city_layers.in_use()
    assert "&lt;b&gt;本町" in staff.post(address, {"name": "a", "population": "c"}, follow=True).text
    assert city_layers.features("districts").get().population == 12
    assert staff.get(f"{address}original/").getvalue() == content
    assert Change.objects.get().by.username == "staff"


def test_a_layer_elsewhere_than_the_city_is_refused(staff):
    workflow.city_layer("boundary", geojson(CITY))
    address = upload_layer(staff, "artificial", geojson(box(139, 35, 140, 36))).redirect_chain[-1][0]
    assert "None of its shapes touches the city" in staff.post(address).text


def test_town_points_mostly_outside_are_refused_and_districts_outside_are_not_ranked(staff):
    workflow.city_layer("boundary", geojson(CITY))
    towns = "名称,緯度,経度\n甲,35,137\n乙,35.1,137\n丙,35.2,137\n".encode()
    address = upload_layer(staff, "towns", towns, "t.csv").redirect_chain[-1][0]
    assert "Only 1 of 3" in staff.post(address, {"name": "名称", "north": "緯度", "east": "経度", "epsg": 6668}).text
    workflow.city_layer("districts", geojson((CITY, {"名称": "内"}), (box(137.01, 35, 137.1, 35.1), {"名称": "外"})))
    assert [district.name for district in workflow.generate().main_layer.districts] == ["内"]


def test_the_boundary_cuts_the_map_and_finds_strays_and_an_edition_keeps_its_own(stranger, staff):
    workflow.city_layer("boundary", geojson(box(136.99, 34.99, 136.9995, 35.01)))
    assert review.queue().filter(concern="outside").count() == 1
    first = workflow.publish()
    assert risk_fields(stranger, 136.9994, "level", "in_city") == ["C", True]
    assert risk_fields(stranger, 136.9996, "level", "in_city") == [None, False]
    staff.post("/staff/city/retire/", {"kind": "boundary"})
    assert not review.queue().filter(concern="outside").exists()
    workflow.publish()
    assert risk_fields(stranger, 136.9996, "level") == ["C"]
    editions.publish(first, None)
    assert "Outside this map" in stranger.get("/?lat=35&lon=136.9996").text


def test_j_shis_needs_the_boundary_and_no_columns(staff, stranger):
    content = b"# CODE, JCODE, AVS, ARV\n5237400011, 14, 150.0, 2.3\n"  # its corner is 35° N, 137° E
    assert "upload the boundary first" in upload_layer(staff, "landforms", content, "Z.csv").text
    workflow.city_layer("boundary", geojson(CITY))
    upload_layer(staff, "landforms", content, "Z.csv")
    workflow.publish()
    assert risk_fields(stranger, 137.001, "tendency", "landform") == [1, "Old river channel"]
