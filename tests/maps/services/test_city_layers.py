"""The city's layers, and the tendency map and priorities that come of them."""

import csv

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from shapely import box

from boreholes.models import Change
from boreholes.services import review
from maps.services import city_layers, editions
from tests.support import workflow
from tests.support.samples import geojson, table_csv

pytestmark = pytest.mark.django_db
CITY = box(136.99, 34.99, 137.01, 35.01)
WEST, EAST = box(136.98, 34.99, 137, 35.01), box(137, 34.99, 137.02, 35.01)


@pytest.fixture(autouse=True)
def loose_ground(db):
    workflow.upload({"t.csv": table_csv(("loose", 35.0, 137.0, 2, 20))})


def send(client, kind, content, name="layer.geojson"):
    return client.post("/staff/city/upload/", {"kind": kind, "file": SimpleUploadedFile(name, content)}, follow=True)


def answer(client, lon, *names):
    found = client.get("/api/v1/risk/", {"lat": 35, "lon": lon}).json()
    return [found[name] for name in names]


def test_a_layer_is_used_once_its_columns_are_chosen(staff):
    content = geojson((CITY, {"a": "<b>本町", "b": "12人", "c": 12}))
    address = send(staff, "districts", content).redirect_chain[-1][0]
    assert "layer.geojson: feature 1, b:" in staff.post(address, {"name": "a", "population": "b"}).text
    assert not city_layers.in_use()
    assert "&lt;b&gt;本町" in staff.post(address, {"name": "a", "population": "c"}, follow=True).text
    assert city_layers.features("districts").get().population == 12
    assert staff.get(f"{address}original/").getvalue() == content
    assert Change.objects.get().by.username == "staff"


def test_a_layer_elsewhere_than_the_city_is_refused(staff):
    workflow.city_layer("boundary", geojson(CITY))
    address = send(staff, "artificial", geojson(box(139, 35, 140, 36))).redirect_chain[-1][0]
    assert "None of its shapes touches the city" in staff.post(address).text


def test_town_points_mostly_outside_are_refused_and_districts_outside_are_not_ranked(staff):
    workflow.city_layer("boundary", geojson(CITY))
    towns = "名称,緯度,経度\n甲,35,137\n乙,35.1,137\n丙,35.2,137\n".encode()
    address = send(staff, "towns", towns, "t.csv").redirect_chain[-1][0]
    assert "Only 1 of 3" in staff.post(address, {"name": "名称", "north": "緯度", "east": "経度", "epsg": 6668}).text
    workflow.city_layer("districts", geojson((CITY, {"名称": "内"}), (box(137.01, 35, 137.1, 35.1), {"名称": "外"})))
    assert [district.name for district in workflow.generate().main_layer.districts] == ["内"]


def test_the_boundary_cuts_the_map_and_finds_strays_and_an_edition_keeps_its_own(stranger, staff):
    workflow.city_layer("boundary", geojson(box(136.99, 34.99, 136.9995, 35.01)))
    assert review.queue().filter(concern="outside").count() == 1
    first = workflow.publish()
    assert answer(stranger, 136.9994, "level", "in_city") == ["C", True]
    assert answer(stranger, 136.9996, "level", "in_city") == [None, False]
    staff.post("/staff/city/retire/", {"kind": "boundary"})
    assert not review.queue().filter(concern="outside").exists()
    workflow.publish()
    assert answer(stranger, 136.9996, "level") == ["C"]
    editions.publish(first, None)
    assert "Outside this map" in stranger.get("/?lat=35&lon=136.9996").text


def test_artificial_land_lies_over_landforms_and_the_table_decides(stranger, admin):
    workflow.city_layer("boundary", geojson(CITY))
    workflow.city_layer("landforms", geojson((WEST, {"地形": "丘陵"}), (EAST, {"地形": "浜"})))
    workflow.city_layer("artificial", geojson(box(136.994, 34.99, 136.996, 35.01)))
    edition = workflow.publish()
    assert "<q>浜</q>" in admin.get(f"/staff/editions/{edition.pk}/").text
    admin.post("/staff/city/classes/", {"class:浜": "3", "class:丘陵": "4"})
    assert answer(stranger, 136.992, "tendency", "landform") == [5, "Hill"]
    assert answer(stranger, 136.995, "tendency", "landform") == [1, "Fill on lowland"]
    assert answer(stranger, 137.005, "tendency") == [None]
    workflow.publish()
    assert [answer(stranger, lon, "tendency") for lon in (136.992, 137.005, 137.015)] == [[4], [3], [None]]
    assert "Tendency to liquefy, by landform" in stranger.get("/?map=tendency").text


def test_j_shis_needs_the_boundary_and_no_columns(staff, stranger):
    content = b"# CODE, JCODE, AVS, ARV\n5237400011, 14, 150.0, 2.3\n"  # its corner is 35° N, 137° E
    assert "upload the boundary first" in send(staff, "landforms", content, "Z.csv").text
    workflow.city_layer("boundary", geojson(CITY))
    send(staff, "landforms", content, "Z.csv")
    workflow.publish()
    assert answer(stranger, 137.001, "tendency", "landform") == [1, "Old river channel"]


def test_districts_are_ranked_by_people_or_by_area(staff):
    small = box(137.0001, 35.0001, 137.0011, 35.0011)  # 91.3 m by 110.9 m, all of it within the zone
    districts = [
        (WEST, {"名称": "西", "人口": 1000}),
        (small, {"名称": "=小", "人口": 500}),
        (box(138, 35, 138.1, 35.1), {}),
    ]
    workflow.city_layer("districts", geojson(*districts))
    address = f"/staff/editions/{workflow.generate().pk}/priorities/"

    def table(query):
        return list(csv.DictReader(staff.get(f"{address}?csv&{query}").content.decode("utf-8-sig").splitlines()))

    first, second, third = table("")
    assert (first["地区"], first["Cの人口"], first["Cの面積(ha)"], first["未評価の人口"]) == (
        "'=小",
        "500",
        "1.01",
        "0",
    )
    # The borehole is on a corner: 17 cells of each quadrant have their middle within 250 m.
    half_disc_ha, west_ha = 34 * 0.4622 * 0.5706, 18.26 * 22.19
    assert float(second["Cの面積(ha)"]) == pytest.approx(half_disc_ha, abs=0.01)
    assert int(second["Cの人口"]) == pytest.approx(1000 * half_disc_ha / west_ha, abs=2)
    assert (third["Cの人口"], third["Cの面積(ha)"]) == ("", "0.00")
    assert table("by=area")[0]["地区"] == "西"
    assert "=小" in staff.get(address).text
