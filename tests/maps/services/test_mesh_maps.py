"""The two maps of the probability of settlement, and the residents' sentence."""

import io

import pytest
from PIL import Image

from boreholes.models import Borehole
from maps.drawing.styles import GRADES, NOT_ASSESSED
from tests.maps.samples import publish_settlement_maps, upload_borings_and_sources

pytestmark = pytest.mark.django_db


@pytest.fixture
def loaded(admin):
    return upload_borings_and_sources(admin)


def answer_on_period_map(client, lon):
    return client.get(f"/?map=period&lat=35.001&lon={lon}&part").text


def test_the_two_maps_and_the_residents_sentence(loaded, admin, stranger):
    edition = publish_settlement_maps(admin, hazard_public="on")
    key = edition.main_layer.key
    squares = {}
    for name in ("settlement", "period"):
        features = admin.get(f"/data/{key}/{name}.geojson").json()["features"]
        squares[name] = [feature["properties"] for feature in features]
    settlements = [(square["settle_cm"] > 10, square["basis"]) for square in squares["settlement"]]
    assert settlements == [(True, 20), (False, 20), (True, 10)]
    legends = [square["legend_en"] for square in squares["period"]]
    assert legends[:2] == ["Once in 100 years or more often", "At most 10 cm, as calculated"]

    tile = Image.open(io.BytesIO(stranger.get(f"/tiles/{key}/period/14/14427/6489.png").content))
    colours = {colour[:3] for _, colour in tile.convert("RGBA").getcolors(9999)}
    assert {GRADES[0].colour, GRADES[5].colour, NOT_ASSESSED.colour} <= colours
    assert stranger.get(f"/data/{key}/period.geojson").status_code == 404

    loose, thin, shallow, short = [answer_on_period_map(stranger, 137.001 + 0.003 * step) for step in range(4)]
    for words in ("more than 10 cm within 30 years is <strong>about 40 %", "not for a house", "Once in 100"):
        assert words in loose
    for words in ("by at most 10 cm", "a house can tilt"):
        assert words in thin
    assert "deeper ground could add" in shallow
    assert "settlement is not assessed" in short
    assert "The hazard curve" in admin.get(f"/staff/editions/{edition.pk}/sheets/{Borehole.objects.first().pk}/").text


def test_a_shallow_log_that_falls_short_is_not_called_safe(loaded, admin, stranger):
    publish_settlement_maps(admin, hazard_public="on", settlement_cm=20)
    deep = answer_on_period_map(stranger, 137.001)
    shallow = answer_on_period_map(stranger, 137.007)
    assert ("At most 20 cm" in deep, "At most 20 cm" in shallow) == (True, False)
    assert "settlement is not assessed" in shallow
    reply = admin.get(f"/api/v1/boreholes/{Borehole.objects.get(name='shallow').pk}/hazard/?settlement_cm=20").json()
    assert (reply["can_reach"], reply["basis"]) == (None, 10)
