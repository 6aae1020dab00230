import pytest
from django.utils import translation

from evaluation.hazard.jshis import Limits
from evaluation.services import earthquake_sources
from jobs import runner
from maps.models import Edition, HazardMaps
from maps.services import edition_diff
from tests.support import workflow
from tests.support.samples import table_csv

pytestmark = pytest.mark.django_db
SOURCES = b"name,kind,mw,lat,lon,depth_km,annual_rate\nunder,interface,7,35,137,30,0.02\n"


@pytest.mark.parametrize("address", ["/staff/editions/{pk}/regenerate/", "/staff/editions/generate/"])
def test_a_new_amplification_exponent_puts_settlement_maps_behind_until_regenerated(admin, settings, address):
    workflow.upload({"t.csv": table_csv(("medium", 35.0, 137.0, 10, 20))})
    earthquake_sources.receive([("s.csv", SOURCES)], Limits(), None)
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
