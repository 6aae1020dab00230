from collections import Counter

import numpy as np
import pytest
import shapely

from boreholes.logs.neighbours import Collar
from boreholes.models import Borehole, LogVersion, Original, Upload
from jobs.models import Job
from maps.city.dem import heights
from maps.city.dem.collars import find_collars_off_terrain
from maps.city.layer_kinds import LayerKind
from maps.demo import geography, ground, loading, terrain
from maps.demo.geography import Landform
from maps.models import CityLayer, Edition
from maps.services import editions
from maps.zoning import mesh
from tests.support import workflow
from tests.support.samples import boring_xml

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="module", autouse=True)
def demo(module_db):
    assert loading.load()


def test_the_town_is_believable_and_lies_on_open_sea():
    layer = editions.published_layer()
    assert layer.counts["20"].keys() == {"A", "B1", "B2", "B3", "C"}
    assert sum(layer.counts["10"].values()) > 20
    assert 200 < layer.ranked_count < Borehole.objects.count() < 500
    assert not Upload.objects.get().problems.filter(severity="error").exists()

    assert {city_layer.kind for city_layer in layer.edition.city_layers.all()} == set(LayerKind)
    assert layer.edition.elevation_layer.is_demo
    assert [area.tendency for area in layer.edition.tendencies.all()] == [1, 2, 3, 5]
    assert sum(district.population for district in layer.districts) > 20_000

    def levels_on(landform):
        area = geography.in_degrees(geography.landforms()[landform])
        points = [point for point in layer.points.shown() if shapely.contains_xy(area, *point.position.coords)]
        return Counter(point.level for point in points)

    def commonest_level_on(landform):
        ((level, _),) = levels_on(landform).most_common(1)
        return level

    assert levels_on(Landform.TERRACE).keys() == {"A"}
    assert [commonest_level_on(form) for form in (Landform.RECLAIMED, Landform.OLD_RIVER)] == ["C", "C"]
    # Between Irago and Omaezaki, no land lies south of 34.55° N.
    assert all(boring.lat < 34.4 and 137.2 < boring.lon < 138.1 for boring in ground.invent_borings())


def test_its_terrain_agrees_with_its_collars():
    elevation = heights.to_elevation(terrain.invent_heights())
    collars = [Collar(boring.lat, boring.lon, boring.elevation_m) for boring in ground.invent_borings()]
    lat, lon, collar_m = np.array([collar[:3] for collar in collars]).T
    assert np.median(np.abs(elevation.at(mesh.key_at(lat, lon)) - collar_m)) < 0.3
    assert find_collars_off_terrain(collars, elevation) == []


def test_it_is_the_same_on_every_run():
    assert list(ground.invent_borings()) == list(ground.invent_borings())


def test_one_action_removes_it_for_good(admin, stranger):
    admin.post("/staff/demo/remove/")
    models = (Borehole, Edition, Upload, Job, LogVersion, Original, CityLayer)
    assert [model.objects.count() for model in models] == [0] * 7
    assert "No map is published" in stranger.get("/").text
    assert not loading.load()


def test_it_never_mixes_with_a_citys_own_data(stranger):
    workflow.upload({"b.xml": boring_xml()})
    edition = workflow.publish()
    assert (edition.is_demo, edition.main_layer.ranked_count) == (False, 1)
    assert not edition.city_layers.exists()
    assert edition.elevation_layer is None
    loading.remove()
    assert stranger.get("/api/v1/risk/?lat=34.5&lon=137.5").json()["level"] == "C"
    assert Borehole.objects.count() == 1
