"""Uploading earthquake sources."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from evaluation.models import SourceSet
from evaluation.services import earthquake_sources
from tests.maps.samples import SETTLEMENT_BORINGS, upload_borings_and_sources

pytestmark = pytest.mark.django_db


@pytest.fixture
def loaded(admin):
    return upload_borings_and_sources(admin)


def test_sources_are_shown_with_what_could_not_be_used(loaded, admin):
    assert "The source &quot;bad&quot; cannot be used" in loaded.text
    (feature,) = admin.get(f"/staff/engineering/sources/{SourceSet.objects.get().pk}/shapes.geojson").json()["features"]
    assert feature["properties"]["lines"] == ["=under", "Interface, Mw 7.0", "In 30 years: 45.1 %"]
    refused = admin.post("/staff/engineering/sources/", {"files": SimpleUploadedFile("b.csv", SETTLEMENT_BORINGS)})
    assert "No header row has these columns" in refused.text
    assert earthquake_sources.in_use(False).title == "s.csv"
