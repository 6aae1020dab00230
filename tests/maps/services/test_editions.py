import csv
import re

import pytest
from django.utils import translation
from shapely import box

from boreholes.models import Borehole
from boreholes.services import deduplicate
from ekijoka.text import Text
from evaluation.engine.scenario import Method, Scenario
from evaluation.services import results, scenarios
from jobs import runner
from jobs.models import Job
from maps.models import Edition
from maps.services import edition_diff, editions, landform_classes
from tests.support import workflow
from tests.support.samples import boring_xml, geojson, spt, table_csv

pytestmark = pytest.mark.django_db
LOOSE, DENSE, SHORT = ("loose", 35.0, 137.0, 2, 20), ("dense", 35.003, 137.0, 40, 10), ("short", 35.1, 137.0, 40, 3)
METRE = 1 / 111_000


def risk(client, lat, lon=137.0):
    return client.get("/api/v1/risk/", {"lat": lat, "lon": lon}).json()


def tile(client, edition, at="10/901/405"):
    return client.get(f"/tiles/{edition.main_layer.key}/points/{at}.json")


def test_residents_see_nothing_until_an_edition_is_published(stranger, staff):
    workflow.upload({"t.csv": table_csv(LOOSE)})
    draft = workflow.generate()
    assert set(risk(stranger, 35).values()) == {None}
    assert "No map is published" in stranger.get("/").text
    assert tile(stranger, draft).status_code == 404
    assert "no-store" in tile(staff, draft)["Cache-Control"]

    editions.publish(draft, None)
    assert risk(stranger, 35)["edition"] == draft.pk
    assert "immutable" in tile(stranger, draft)["Cache-Control"]
    assert tile(stranger, draft).json() == {"points": [[35, 137, "C", 20, 0]]}


@pytest.mark.parametrize(
    ("lat", "level", "basis", "name"),
    [
        (35.0, "C", 20, "AIJ H1-Dcy method"),
        (35.0 - 215 * METRE, "C", 20, "AIJ H1-Dcy method"),
        (35.0 - 285 * METRE, None, None, "AIJ H1-Dcy method"),
        (35.05, "C", 10, "AIJ H1-PL10 method"),
        (35.1, None, None, "AIJ H1-Dcy method"),  # a borehole without a rank says nothing
    ],
)
def test_the_answer_is_that_of_the_cell(stranger, lat, level, basis, name):
    workflow.upload({"t.csv": table_csv(LOOSE, ("shallow", 35.05, 137.0, 2, 10), SHORT)})
    workflow.publish(Scenario(Method.AIJ2019_DCY))
    answer = risk(stranger, lat)
    assert (answer["level"], answer["basis"], answer["method"]) == (level, basis, "aij2019-dcy")
    assert answer["method_name"].startswith(name)
    assert ("Not assessed" in stranger.get(f"/?lat={lat}&lon=137&part").text) == (level is None)


def test_at_one_position_the_most_severe_answers_and_is_drawn(stranger):
    workflow.upload({"t.csv": table_csv(("a", 35, 137, 40, 20), LOOSE, ("b", 35, 137, 45, 20))})
    edition = workflow.publish()
    assert risk(stranger, 35)["level"] == "C"
    assert [point[2] for point in tile(stranger, edition).json()["points"]] == ["C"]


def test_an_assumed_water_level_makes_no_zone_and_is_marked_wherever_it_is_shown(stranger):
    core = "".join(spt(depth + 1, 3, 30) for depth in range(20))
    workflow.upload({"b.xml": boring_xml(lat=("35", "0", "0"), lon=("137", "0", "0"), core=core)})
    edition = workflow.publish()
    assert [risk(stranger, 35)[name] for name in ("level", "rank", "water_assumed")] == [None, "C", True]
    assert tile(stranger, edition).json()["points"][0][4] == 1
    assert "Its water level is assumed" in stranger.get("/?lat=35&lon=137").text


@pytest.mark.parametrize("query", ["", "lat=35", "lat=x&lon=137", "lat=nan&lon=137", "lat=137&lon=35"])
def test_a_bad_position_is_a_bad_request(stranger, query):
    assert stranger.get(f"/api/v1/risk/?{query}").status_code == 400


def test_an_edition_never_changes_and_an_earlier_one_can_come_back(stranger):
    first_upload = workflow.upload({"t.csv": table_csv(LOOSE)})
    first = workflow.publish()
    deduplicate.remove_records(first_upload)
    workflow.upload({"u.csv": table_csv(("new", 35.0, 137.0, 40, 20))})
    assert risk(stranger, 35)["level"] == "C"
    workflow.publish()
    assert risk(stranger, 35)["level"] == "A"
    editions.publish(first, None)
    assert risk(stranger, 35)["level"] == "C"
    assert first.main_layer.points.get().version.log.name == "loose"


def test_the_page_names_method_and_earthquake_and_no_borehole(stranger):
    workflow.upload({"t.csv": table_csv(("山田邸", 35, 137, 2, 20))})
    edition = workflow.publish()
    page = stranger.get("/?lat=35&lon=137&lang=ja").text
    assert "道示H1-PL法（道路橋示方書 H29）" in page
    assert "設計水平震度 0.20" in page
    assert "PL10" not in page
    assert "山田邸" not in page + stranger.get(f"/tiles/{edition.main_layer.key}/frame.js").text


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
    assert (edition["published"], layer["scenario"]["method"], other["scenario"]["pga_gal"]) == (
        True,
        "aij2019-pl",
        400,
    )
    assert (layer["counts"], layer["unranked"]) == ({"20": {"C": 1}, "10": {"A": 1}}, 1)


@pytest.mark.parametrize("layer", [{"method": "jra2017-pl", "pga_gal": -1}, {"method": "jra2017-pl", "pga": 300}, 3])
def test_a_bad_layer_is_a_bad_request(admin, layer):
    workflow.upload({"t.csv": table_csv(LOOSE)})
    assert admin.post("/api/v1/editions/", {"other_layers": [layer]}, "application/json").status_code == 400


def test_the_standard_earthquake_comes_first_and_residents_can_choose_another(admin, stranger):
    workflow.upload({"t.csv": table_csv(("medium", 35, 137, 20, 20))})
    saved = scenarios.save(Scenario(pga_gal=900, name=Text("直下型", "Inland")), None)
    admin.post("/staff/editions/generate/", {"method": "jra2017-pl", "other_layers": ["jra2017-pl", saved.choice]})
    edition = Edition.objects.get()
    runner.run_to_end(edition.job)
    editions.publish(edition, None)
    assert [layer.scenario.pga_gal for layer in edition.layers.all()] == [None, 900]
    assert "Low chance" in stranger.get("/?lat=35&lon=137&part").text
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


def test_pl10_can_be_left_out_instead_of_reviewed(admin, stranger):
    workflow.upload({"t.csv": table_csv(LOOSE, DENSE)})
    first = workflow.generate()
    assert "Publish this edition" not in admin.get(f"/staff/editions/{first.pk}/").text
    assert "PL10 within ±1.0 of PL20" in admin.get(f"/staff/editions/{first.pk}/pl10/").text
    admin.post(f"/staff/editions/{first.pk}/regenerate/", {"without_pl10": ""})
    second = Edition.objects.first()
    runner.run_to_end(second.job)
    editions.publish(second, None)
    assert [risk(stranger, 35.004)[name] for name in ("level", "rank")] == [None, None]
    assert [point[3] for point in tile(stranger, second).json()["points"]] == [20]
    assert "PL10" not in stranger.get("/").text


def test_a_hidden_borehole_shapes_the_zones_and_shows_nowhere(stranger, staff):
    workflow.upload({"t.csv": table_csv(("山田邸", 35.000123, 137.000234, 2, 20))})
    Borehole.objects.update(is_public=False)
    edition = workflow.publish()
    assert [risk(stranger, 35)[name] for name in ("level", "rank", "distance_m", "p_c")] == ["C", None, None, None]
    assert tile(stranger, edition).json() == {"points": []}
    key = edition.main_layer.key
    for address in ("/?lat=35&lon=137", f"/tiles/{key}/frame.js", f"/data/{key}/zones.geojson"):
        assert not re.search(r"山田邸|35\.000123|137\.000234|The nearest boring", stranger.get(address).text)
    cells = csv.DictReader(stranger.get(f"/data/{key}/mesh.csv").text.splitlines())
    assert {(cell["boreholes"], cell["nearest_m"], cell["p_c"]) for cell in cells} == {("0", "", "")}
    assert "1 within range" in staff.get(f"/staff/editions/{edition.pk}/preview/?lat=35&lon=137").text


def test_a_borehole_hidden_later_is_not_left_at_the_earlier_editions_address(stranger, admin):
    workflow.upload({"t.csv": table_csv(LOOSE)})
    first = workflow.publish()
    Borehole.objects.update(is_public=False)
    workflow.publish()
    assert tile(stranger, first).status_code == 404
    assert "hidden, excluded or withdrawn: 1" in admin.get(f"/staff/editions/{first.pk}/").text


def test_regenerating_judges_only_what_changed(monkeypatch):
    workflow.upload({"t.csv": table_csv(LOOSE, DENSE)})
    workflow.generate(Scenario(pga_gal=300))
    workflow.upload({"u.csv": table_csv(SHORT)})
    judged, real = set(), results.verdicts
    monkeypatch.setattr(
        results,
        "verdicts",
        lambda logs, *rest, **more: judged.update(each.name for each in logs) or real(logs, *rest, **more),
    )
    workflow.generate(Scenario(pga_gal=300))
    assert judged == {"short"}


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
            "The city's layers have changed.",
            "The landform classes have changed.",
        ]


def test_a_draft_is_compared_with_the_published_edition(staff):
    first_upload = workflow.upload({"t.csv": table_csv(LOOSE)})
    workflow.publish()
    deduplicate.remove_records(first_upload)
    workflow.upload({"u.csv": table_csv(("new", 35.0, 137.0, 40, 20), ("far", 35.1, 137.0, 40, 20))})
    page = staff.get(f"/staff/editions/{workflow.generate().pk}/compare/")
    disc_ha = pytest.approx(68 * 0.4622 * 0.5706, abs=0.03)  # cells of 46 m by 57 m around a corner
    assert page.context["totals"] == {"milder": disc_ha, "worse": 0, "assessed": disc_ha, "dropped": 0}
    assert "Changed: 0. No longer used: 1. Newly used: 2." in page.text
    assert "loose" in page.text
