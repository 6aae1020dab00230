"""Which tiles each address serves, and to whom."""

import pytest
from shapely import LineString, Point, box

from boreholes.models import Borehole
from tests.maps.samples import LOOSE, points_tile, publish_strip_city
from tests.support import workflow
from tests.support.samples import geojson, table_csv

pytestmark = pytest.mark.django_db


@pytest.fixture
def layer(db):
    return publish_strip_city()


def test_the_standing_address_follows_the_published_edition(layer, stranger):
    address = "/tiles/risk/10/901/405.png"
    first = stranger.get(address)
    assert first["Access-Control-Allow-Origin"] == "*"
    assert stranger.get(address, headers={"If-None-Match": first["ETag"]}).status_code == 304
    draft = workflow.generate().main_layer
    for hidden in (f"/tiles/{draft.key}/risk/10/901/405.png", f"/data/{draft.key}/mesh.csv", "/tiles/risk/1/2/0.png"):
        assert stranger.get(hidden).status_code == 404
    workflow.publish()
    assert stranger.get(address, headers={"If-None-Match": first["ETag"]}).status_code == 200


def test_a_borehole_hidden_later_is_not_left_at_the_earlier_editions_address(stranger, admin):
    workflow.upload({"t.csv": table_csv(LOOSE)})
    first = workflow.publish()
    Borehole.objects.update(is_public=False)
    workflow.publish()
    assert points_tile(stranger, first).status_code == 404
    assert "hidden, excluded or withdrawn: 1" in admin.get(f"/staff/editions/{first.pk}/").text


def test_a_changed_look_reaches_browsers_that_hold_the_old_tiles(layer, stranger, monkeypatch):
    address = "/tiles/risk/10/901/405.png"
    etag = stranger.get(address)["ETag"]
    frame = stranger.get(f"/tiles/{layer.key}/frame.js")
    assert "no-store" in frame["Cache-Control"]
    assert f'"version":"{etag[-9:-1]}"' in frame.text
    monkeypatch.setattr("maps.views.tiles.look_version", lambda: "another")
    assert stranger.get(address, headers={"If-None-Match": etag}).status_code == 200


def test_history_and_shelters_are_those_of_the_edition_on_both_maps(stranger):
    workflow.upload({"t.csv": table_csv(LOOSE)})
    workflow.city_layer("landforms", geojson((box(136.9, 34.9, 137.1, 35.1), {"地形": "旧河道"})))
    before = workflow.publish().main_layer
    line = LineString([(137, 35), (137.01, 35.002)])
    pond = box(137.002, 35.002, 137.0024, 35.0024)
    workflow.city_layer("history", geojson((line, {"地震名": "<b>甲地震"}), (pond, {"地震名": "乙地震"})))
    workflow.city_layer("shelters", geojson((Point(137.003, 35.004), {"名称": "第一小学校"})))
    after = workflow.publish().main_layer

    def overlay(layer, name):
        return stranger.get(f"/tiles/{layer.key}/overlays/{name}.json")

    assert overlay(before, "shelters").json() == {"shelters": []}
    assert overlay(after, "shelters").json() == {"shelters": [[35.004, 137.003, "第一小学校"]]}
    assert overlay(after, "roads").status_code == 404
    close_up = overlay(after, "history").json()
    assert (close_up["lines"], len(close_up["areas"]), close_up["points"]) == ([[[35, 137], [35.002, 137.01]]], 1, [])
    # From afar the pond is smaller than a mark, so it becomes one.
    overview = overlay(after, "history-overview").json()
    assert (overview["areas"], overview["points"]) == ([], [[35.002, 137.002, "乙地震"]])
    for shown in ("risk", "tendency"):
        page = stranger.get(f"/?map={shown}").text
        assert "&lt;b&gt;甲地震 / 乙地震" in page
        assert 'name="history"' in page
        assert 'name="shelters"' in page
