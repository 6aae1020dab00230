"""Generating and publishing editions through the API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from boreholes.models import Borehole
from jobs import runner
from jobs.models import Job
from maps.models import Edition
from tests.maps.samples import DENSE, LOOSE, SETTLEMENT_BORINGS, SETTLEMENT_SOURCES, SHORT, upload_borings_and_sources
from tests.support import workflow
from tests.support.samples import table_csv

pytestmark = pytest.mark.django_db


@pytest.fixture
def loaded(admin):
    return upload_borings_and_sources(admin)


def test_what_cannot_be_generated_or_published(admin):
    assert "no boreholes" in admin.post("/api/v1/editions/").text
    workflow.upload({"t.csv": table_csv(SHORT)})
    publish = f"/api/v1/editions/{admin.post('/api/v1/editions/').json()['id']}/publish/"
    assert "not finished" in admin.post(publish).text
    runner.run_to_end(Edition.objects.get().job)
    assert "nothing to publish" in admin.post(publish).text


def test_generating_and_publishing_through_the_api(admin):
    workflow.upload({"t.csv": table_csv(LOOSE, DENSE, SHORT)})
    asked = {"method": "aij2019-pl", "other_layers": [{"method": "jra2017-pl", "pga_gal": 400, "motion": "type2"}]}
    started = admin.post("/api/v1/editions/", asked, "application/json").json()
    runner.run_to_end(Job.objects.get(pk=started["job"]))
    address = f"/api/v1/editions/{started['id']}"
    assert "Record its review" in admin.post(f"{address}/publish/").text
    assert admin.post(f"{address}/pl10-review/", {"finding": "alike", "expert": " "}).status_code == 400
    review = {"finding": "alike", "expert": "an expert", "opinion": "fit"}
    assert admin.post(f"{address}/pl10-review/", review).json()["pl10_review"]["opinion"] == "fit"
    assert admin.post(f"{address}/pl10-review/", review).status_code == 400
    edition = admin.post(f"{address}/publish/").json()
    layer, other = edition["layers"]
    assert edition["published"] is True
    assert layer["scenario"]["method"] == "aij2019-pl"
    assert other["scenario"]["pga_gal"] == 400
    assert (layer["counts"], layer["unranked"]) == ({"20": {"C": 1}, "10": {"A": 1}}, 1)


@pytest.mark.parametrize("layer", [{"method": "jra2017-pl", "pga_gal": -1}, {"method": "jra2017-pl", "pga": 300}, 3])
def test_a_bad_layer_is_a_bad_request(admin, layer):
    workflow.upload({"t.csv": table_csv(LOOSE)})
    assert admin.post("/api/v1/editions/", {"other_layers": [layer]}, "application/json").status_code == 400


def test_nothing_is_claimed_without_sources(admin):
    workflow.upload({"b.csv": SETTLEMENT_BORINGS})
    assert admin.get(f"/api/v1/boreholes/{Borehole.objects.first().pk}/hazard/").status_code == 409
    assert admin.post("/api/v1/editions/", {"hazard": {}}, "application/json").status_code == 400


def test_sources_far_from_the_city_make_no_map(loaded, admin):
    admin.post(
        "/staff/engineering/sources/",
        {"files": SimpleUploadedFile("s.csv", SETTLEMENT_SOURCES.replace(b"137.", b"127."))},
    )
    refused = admin.post("/api/v1/editions/", {"hazard": {}}, "application/json")
    assert (refused.status_code, "would look safe" in refused.text) == (400, True)
    assert "No source lies within" in admin.get(f"/staff/boreholes/{Borehole.objects.first().pk}/sheet/").text
