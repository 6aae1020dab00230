import pytest

from evaluation.engine.scenario import Method, Scenario
from maps.models import Layer
from tests.support import workflow
from tests.support.samples import table_csv

TABLE = table_csv(("loose", 35.001, 137.001, 5, 20), ("dense", 35.1, 137, 40, 20))
SMALL_MAGNITUDE = Scenario(Method.AIJ2019_PL, pga_gal=210, magnitude=4)
COUNT = "than under the standard earthquake: 1 (no longer C: 1)"
FOR_RESIDENTS = "shows some places as safer than the standard earthquake"


@pytest.fixture
def draft(db):
    workflow.upload({"t.csv": TABLE})
    return workflow.generate(others=[SMALL_MAGNITUDE, Scenario(Method.AIJ2019_DCY), Scenario(pga_gal=400)])


def test_staff_are_warned_before_publishing_and_residents_after(draft, admin, stranger):
    page = admin.get(f"/staff/editions/{draft.pk}/").text
    assert page.count("milder-warning") == 1
    assert page.index(COUNT) < page.index("Publish this edition")

    reply = admin.post(f"/api/v1/editions/{draft.pk}/publish/").json()
    standard, milder, other_method, stronger = [layer["milder"] for layer in reply["layers"]]
    assert (reply["published"], standard, other_method, stronger) == (True, None, None, None)
    assert (milder["boreholes"], milder["from_c"], milder["causes"][0]["code"]) == (1, 1, "magnitude")

    assert FOR_RESIDENTS in stranger.get("/?layer=2&lat=35.001&lon=137.001&part=1").text
    assert FOR_RESIDENTS not in stranger.get("/?lat=35.001&lon=137.001").text


def test_a_layer_of_an_earlier_release_warns_staff_and_keeps_its_answers(draft, admin, stranger):
    Layer.objects.update(milder_json=None)
    assert "On some ground, this scenario comes out milder" in admin.get(f"/staff/editions/{draft.pk}/").text
    admin.post(f"/api/v1/editions/{draft.pk}/publish/")
    assert FOR_RESIDENTS not in stranger.get("/?layer=2&lat=35.001&lon=137.001").text
