"""The staff's pages for generating an edition."""

import pytest

from ekijoka.text import Text
from evaluation.engine.scenario import Scenario
from evaluation.services import scenarios
from jobs import runner
from maps.models import Edition
from maps.services import editions
from tests.maps.samples import DENSE, LOOSE, points_tile, risk
from tests.support import workflow
from tests.support.samples import table_csv

pytestmark = pytest.mark.django_db


def test_the_standard_earthquake_comes_first_and_residents_can_choose_another(admin, stranger):
    workflow.upload({"t.csv": table_csv(("medium", 35, 137, 20, 20))})
    saved = scenarios.save(Scenario(pga_gal=900, name=Text("直下型", "Inland")), None)
    admin.post("/staff/editions/generate/", {"method": "jra2017-pl", "other_layers": ["jra2017-pl", saved.choice]})
    edition = Edition.objects.get()
    runner.run_to_end(edition.job)
    editions.publish(edition, None)
    assert [layer.scenario.pga_gal for layer in edition.layers.all()] == [None, 900]
    assert "verdict level-B" in stranger.get("/?lat=35&lon=137&part").text  # one A is too few for an A zone
    assert "High chance" in stranger.get("/?lat=35&lon=137&part&layer=2").text
    assert "“Inland” (kh 0.918 = 900 gal" in stranger.get("/?layer=2").text
    assert admin.get("/staff/editions/").context["form"]["other_layers"].value() == [saved.choice]
    scenarios.save(Scenario(pga_gal=800, name=saved.scenario.name), None, saved)
    assert "One of its scenarios has changed" in admin.get("/staff/").text
    assert [layer.scenario.pga_gal for layer in editions.generate_like(edition, None, True).layers.all()] == [None, 800]
    scenarios.delete(saved, None)
    form = admin.get("/staff/editions/").context["form"]
    assert [form.scenarios_by_choice[value].pga_gal for value in form["other_layers"].value()] == [900]
    assert workflow.generate(Scenario(pga_gal=500)).main_layer.scenario.is_standard


def test_pl10_can_be_left_out_instead_of_reviewed(admin, stranger, settings):
    settings.RANGE_M = 250  # so that only the short log reaches its own place
    workflow.upload({"t.csv": table_csv(LOOSE, DENSE)})
    first = workflow.generate()
    assert "Publish this edition" not in admin.get(f"/staff/editions/{first.pk}/").text
    assert "PL10 within ±1.0 of PL20" in admin.get(f"/staff/editions/{first.pk}/pl10/").text
    admin.post(f"/staff/editions/{first.pk}/regenerate/", {"without_pl10": ""})
    second = Edition.objects.first()
    runner.run_to_end(second.job)
    editions.publish(second, None)
    assert [risk(stranger, 35.004)[name] for name in ("level", "rank")] == [None, None]
    assert [point[3] for point in points_tile(stranger, second).json()["points"]] == [20]
    assert "PL10" not in stranger.get("/").text
