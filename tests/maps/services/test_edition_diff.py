"""How staff are told that an edition is behind the data."""

import pytest
from django.utils import translation
from shapely import box

from boreholes.models import Borehole
from boreholes.services import deduplicate
from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.services import earthquake_sources
from jobs import runner
from maps.models import Edition, HazardMaps
from maps.services import edition_diff, landform_classes
from tests.maps.samples import DENSE, LOOSE, SHORT
from tests.support import workflow
from tests.support.samples import geojson, table_csv

pytestmark = pytest.mark.django_db
SOURCES = b"name,kind,mw,lat,lon,depth_km,annual_rate\nunder,interface,7,35,137,30,0.02\n"


def test_staff_are_told_how_the_published_edition_is_behind_the_data(staff):
    gone = workflow.upload({"t.csv": table_csv(SHORT)})
    workflow.upload({"u.csv": table_csv(LOOSE)})
    edition = workflow.publish()
    assert "behind the data" not in staff.get("/staff/").text
    deduplicate.remove_records(gone)
    Borehole.objects.update(is_public=False)
    workflow.upload({"v.csv": table_csv(DENSE, ("more", 35.2, 137, 5, 10))})
    workflow.city_layer("boundary", geojson(box(136, 34, 138, 36)))
    landform_classes.set_classes({"砂丘": 2}, None)
    assert "behind the data" in staff.get("/staff/").text
    with translation.override("en"):
        assert edition_diff.list_changes_since(edition) == [
            "Boreholes added: 2",
            "Boreholes corrected, hidden or shown: 1",
            "Boreholes withdrawn or excluded: 1",
            "The city's layers have changed: City boundary.",
            "The landform classes have changed.",
        ]


@pytest.mark.parametrize("address", ["/staff/editions/{pk}/regenerate/", "/staff/editions/generate/"])
def test_a_new_amplification_exponent_puts_settlement_maps_behind_until_regenerated(admin, settings, address):
    workflow.upload({"t.csv": table_csv(("medium", 35.0, 137.0, 10, 20))})
    earthquake_sources.import_files([("s.csv", SOURCES)], UpperMagnitudes(), None)
    without_maps = workflow.generate()
    with_maps = workflow.publish(hazard=HazardMaps(earthquake_sources.standard_question()))
    assert edition_diff.list_changes_since(with_maps) == []

    settings.AMPLIFICATION_EXPONENT = 0.9
    with translation.override("en"):
        assert edition_diff.list_changes_since(with_maps) == ["The program or its settings have changed."]
    assert edition_diff.list_changes_since(without_maps) == []
    assert "behind the data" in admin.get("/staff/").text

    admin.post(address.format(pk=with_maps.pk), {"method": "jra2017-pl", "with_hazard": "on"})
    runner.run_to_end(Edition.objects.first().job)
    regenerated = Edition.objects.first()
    assert regenerated.hazard.question.exponent == 0.9
    assert regenerated.settlement_points.get().chance > with_maps.settlement_points.get().chance
    assert edition_diff.list_changes_since(regenerated) == []


def test_a_landform_that_is_new_to_the_table_matters_only_to_an_edition_that_holds_it():
    workflow.upload({"t.csv": table_csv(LOOSE)})
    workflow.city_layer("landforms", geojson((box(136.99, 34.99, 137.01, 35.01), {"地形": "氾濫平野"})))
    edition = workflow.generate()
    del edition.landform_classes["落堀"]
    assert edition_diff.list_changes_since(edition) == []
    del edition.landform_classes["氾濫平野"]
    assert len(edition_diff.list_changes_since(edition)) == 1
