import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from boreholes.models import Change
from evaluation.models import SavedScenario
from tests.evaluation.helpers import ENGINEERING, upload_three_in_a_row
from tests.support import workflow
from tests.support.forms import submit


@pytest.fixture
def holes(db):
    return upload_three_in_a_row()


def test_an_admin_defines_a_scenario_by_mesh_and_publishes_it(holes, admin, stranger):
    def submit_new(**values):
        return submit(admin, f"{ENGINEERING}/scenarios/new/", "scenario", **values)

    assert "belongs to another kind" in submit_new(name_ja="弱", kh="0.3").text
    for typed, message in (("1,200", "not a number"), ("3.5", "under 30 gal"), ("nan", "not a number")):
        assert message in submit_new(name_ja="弱", shaking="pga_gal", pga_gal=typed).text

    mesh = SimpleUploadedFile("m.csv", b"mesh,pga\n52374000,160\n")
    submit_new(name_ja="<弱>", shaking="pga_mesh", mesh_file=mesh)
    saved = SavedScenario.objects.get()
    assert "no rank under it: 1" in admin.get(f"{ENGINEERING}/scenarios/").text
    assert "Another scenario has this name" in submit_new(name_ja="<弱>").text

    submit(admin, f"{ENGINEERING}/scenarios/{saved.pk}/", "scenario", water_change_m="＋０．５")
    scenario = SavedScenario.objects.get().scenario
    assert (scenario.water_change_m, scenario.pga_mesh) == (0.5, saved.scenario.pga_mesh)
    assert Change.objects.filter(subject="<弱>").count() == 2

    edition = workflow.publish(others=[scenario])
    assert [(layer.counts, layer.unranked) for layer in edition.layers.all()] == [
        ({"20": {"C": 1, "A": 2}}, 0),
        ({"20": {"B3": 1, "A": 1}}, 1),
    ]
    answer = stranger.get("/?lat=35.001&lon=137.001&layer=2&part").text
    assert "&lt;弱&gt;" in answer
    assert "may look safer than the ground is today" in answer
    comparison = admin.get(f"/staff/editions/{edition.pk}/compare/?layer=2&with={edition.pk}")
    assert comparison.context["tallies"] == {"level_changed": 1, "no_longer_used": 1, "newly_used": 0}
