"""The AVS30 that the probability of settlement takes from the city's landform mesh."""

import pytest
from shapely import box

from boreholes.models import Borehole
from tests.maps.samples import chance_of_any_settlement, upload_borings_and_sources
from tests.support import workflow
from tests.support.samples import geojson

pytestmark = pytest.mark.django_db


@pytest.fixture
def loaded(admin):
    return upload_borings_and_sources(admin)


def test_the_api_and_the_sheet_take_avs30_from_the_mesh(loaded, staff):
    workflow.city_layer("boundary", geojson(box(137, 35, 137.02, 35.01)))
    workflow.city_layer("landforms", b"# CODE, JCODE, AVS, ARV\n5237400011, 15, 900.0, 1.0\n", "Z-V4.csv")
    loose, thin, _, short = (f"/api/v1/boreholes/{borehole.pk}/hazard/" for borehole in Borehole.objects.all())
    reply = staff.get(loose).json()
    assert (reply["avs30"], reply["leading"]) == (900, [{"name": "=under", "share": 1}])
    assert reply["curves"][1]["probability"][0] == pytest.approx(chance_of_any_settlement(900), rel=0.002)
    assert reply["scenario_settlement_cm"] == reply["saturation_cm"] == pytest.approx(15.51, abs=0.01)
    assert staff.get(thin).json()["avs30"] < 400
    assert (staff.get(short).json()["chance"], staff.get(f"{loose}?years=-1").status_code) == (None, 400)
    sheet = staff.get(f"/staff/boreholes/{Borehole.objects.first().pk}/sheet/").text
    assert all(words in sheet for words in ("The hazard curve", "=under", "the mesh", "not counted: 1", "15.5"))
