import pytest

from boreholes import merging
from evaluation.engine.scenario import Method, Scenario
from jobs import runner
from jobs.models import Job
from maps import editions
from maps.models import Edition
from tests import work
from tests.samples import boring_xml, spt, table_csv

pytestmark = pytest.mark.django_db
LOOSE, DENSE, SHORT = ("loose", 35.0, 137.0, 2, 20), ("dense", 35.003, 137.0, 40, 10), ("short", 35.1, 137.0, 40, 3)
METRE = 1 / 111_000


def risk(client, lat, lon=137.0):
    return client.get("/api/v1/risk/", {"lat": lat, "lon": lon}).json()


def tile(client, edition, at="10/901/405"):
    return client.get(f"/tiles/{edition.main_layer.key}/points/{at}.json")


def test_residents_see_nothing_until_an_edition_is_published(stranger, staff):
    work.upload({"t.csv": table_csv(LOOSE)})
    draft = work.generate()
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
        (35.0 - 245 * METRE, "C", 20, "AIJ H1-Dcy method"),
        (35.0 - 255 * METRE, None, None, "AIJ H1-Dcy method"),
        (35.002, "A", 10, "AIJ H1-PL10 method"),
        (35.1, None, None, "AIJ H1-Dcy method"),  # a borehole without a rank says nothing
    ],
)
def test_the_answer_comes_from_the_nearest_borehole_in_range(stranger, lat, level, basis, name):
    work.upload({"t.csv": table_csv(LOOSE, DENSE, SHORT)})
    work.publish(Scenario(Method.AIJ2019_DCY))
    answer = risk(stranger, lat)
    assert (answer["level"], answer["basis"], answer["method"]) == (level, basis, "aij2019-dcy")
    assert answer["method_name"].startswith(name)
    assert ("Not assessed" in stranger.get(f"/?lat={lat}&lon=137&part").text) == (level is None)


def test_at_one_position_the_most_severe_answers_and_is_drawn(stranger):
    work.upload({"t.csv": table_csv(("a", 35, 137, 40, 20), LOOSE, ("b", 35, 137, 45, 20))})
    edition = work.publish()
    assert risk(stranger, 35)["level"] == "C"
    assert [point[2] for point in tile(stranger, edition).json()["points"]] == ["C"]


def test_an_assumed_water_level_is_marked_wherever_it_is_shown(stranger):
    core = "".join(spt(depth + 1, 3, 30) for depth in range(20))
    work.upload({"b.xml": boring_xml(lat=("35", "0", "0"), lon=("137", "0", "0"), core=core)})
    edition = work.publish()
    assert risk(stranger, 35)["water_assumed"] is True
    assert tile(stranger, edition).json()["points"][0][4] == 1
    assert "Its water level is assumed" in stranger.get("/?lat=35&lon=137").text


@pytest.mark.parametrize("query", ["", "lat=35", "lat=x&lon=137", "lat=nan&lon=137", "lat=137&lon=35"])
def test_a_bad_position_is_a_bad_request(stranger, query):
    assert stranger.get(f"/api/v1/risk/?{query}").status_code == 400


def test_an_edition_never_changes_and_an_earlier_one_can_come_back(stranger):
    first_upload = work.upload({"t.csv": table_csv(LOOSE)})
    first = work.publish()
    merging.remove_records(first_upload)
    work.upload({"u.csv": table_csv(("new", 35.0, 137.0, 40, 20))})
    assert risk(stranger, 35)["level"] == "C"
    work.publish()
    assert risk(stranger, 35)["level"] == "A"
    editions.publish(first, None)
    assert risk(stranger, 35)["level"] == "C"
    assert first.main_layer.points.get().version.log.name == "loose"


def test_the_page_names_method_and_earthquake_and_no_borehole(stranger):
    work.upload({"t.csv": table_csv(("山田邸", 35, 137, 2, 20))})
    edition = work.publish()
    page = stranger.get("/?lat=35&lon=137&lang=ja").text
    assert "道示H1-PL法（道路橋示方書 H29）" in page
    assert "設計水平震度 0.20" in page
    assert "PL10" not in page
    assert "山田邸" not in page + stranger.get(f"/tiles/{edition.main_layer.key}/frame.js").text


def test_what_cannot_be_generated_or_published(admin):
    assert "no boreholes" in admin.post("/api/v1/editions/").text
    work.upload({"t.csv": table_csv(SHORT)})
    publish = f"/api/v1/editions/{admin.post('/api/v1/editions/').json()['id']}/publish/"
    assert "not finished" in admin.post(publish).text
    runner.run_to_end(Edition.objects.get().job)
    assert "nothing to publish" in admin.post(publish).text


def test_generating_and_publishing_through_the_api(admin):
    work.upload({"t.csv": table_csv(LOOSE, DENSE, SHORT)})
    started = admin.post("/api/v1/editions/", {"method": "aij2019-pl"}).json()
    runner.run_to_end(Job.objects.get(pk=started["job"]))
    edition = admin.post(f"/api/v1/editions/{started['id']}/publish/").json()
    (layer,) = edition["layers"]
    assert (edition["published"], layer["scenario"]["method"]) == (True, "aij2019-pl")
    assert (layer["counts"], layer["unranked"]) == ({"20": {"C": 1}, "10": {"A": 1}}, 1)
