"""Working out the probability of settlement for an edition."""

import pytest

from evaluation.hazard.curves import CurveCalculator
from jobs import runner
from jobs.models import Job
from tests.maps.samples import publish_settlement_maps, upload_borings_and_sources

pytestmark = pytest.mark.django_db


@pytest.fixture
def loaded(admin):
    return upload_borings_and_sources(admin)


def test_unpublished_maps_stay_with_staff_and_are_not_worked_out_twice(loaded, admin, stranger, monkeypatch):
    edition = publish_settlement_maps(admin)
    assert "chance that liquefaction" not in stranger.get("/?map=period&lat=35.001&lon=137.001").text
    assert stranger.get(f"/tiles/{edition.main_layer.key}/period/14/14427/6489.png").status_code == 404
    assert "chance that liquefaction" in admin.get(f"/staff/editions/{edition.pk}/preview/?lat=35.001&lon=137.001").text

    asked = []
    real_curves = CurveCalculator.curves

    def recording_curves(self, logs, *args):
        asked.extend(logs)
        return real_curves(self, logs, *args)

    monkeypatch.setattr(CurveCalculator, "curves", recording_curves)
    options = {"hazard": {"mesh_m": 500}, "with_pl10": False}
    started = admin.post("/api/v1/editions/", options, "application/json").json()
    runner.run_to_end(Job.objects.first())
    assert (started["hazard"]["years"], [log.name for log in asked]) == (30, ["short"])
    (square,) = admin.get(f"/data/{started['layers'][0]['key']}/period.geojson").json()["features"]
    assert square["properties"]["mesh"] == "523740001"
