"""A doubted rank of A, from the review queue to the resident's answer."""

import pytest
from msgspec.structs import replace

from boreholes.models import Borehole
from boreholes.services import review
from evaluation.engine.scenario import Scenario
from evaluation.services import corrections, rank_doubts
from maps.services import edition_doubts
from tests.maps.samples import points_tile, risk
from tests.support import workflow

pytestmark = pytest.mark.django_db


def sands(*boreholes):
    """Return a table of 20 m of sand for each (name, lat, water level, origin, N)."""
    rows = ["name,lat,lon,water_m,bottom_m,soil,origin,depth_m,n"]
    for name, lat, water_m, origin, n in boreholes:
        rows += [f"{name},{lat},137,{water_m},20.5,砂,{origin},{depth + 0.3},{n}" for depth in range(1, 21)]
    return "\n".join(rows).encode()


OLD = ("old", 35.0, 1, "old", 3)
DEEP = ("deep", 35.0, 7, "", 3)
WET = [("wet 1", 35.0005, 1, "", 4), ("wet 2", 35.001, 1.4, "", 5)]


def queued():
    return [(entry.borehole.name, entry.concern) for entry in review.queue()]


def get(name):
    return Borehole.objects.get(name=name)


def test_a_doubted_a_makes_no_zone_until_it_is_accepted(client):
    workflow.upload({"t.csv": sands(OLD)})
    assert queued() == [("old", "loose_old_sand")]
    edition = workflow.publish()
    reply = risk(client, 35.0)
    assert (reply["level"], reply["rank"], reply["doubts"]) == (None, "A", ["loose_old_sand"])
    assert points_tile(client, edition).json()["points"] == [[35.0, 137.0, "A", 20, 0, None, None, 1]]
    assert edition_doubts.count_accepted_since(edition) == 0

    corrections.accept(get("old"), ["loose_old_sand"], None)
    assert edition_doubts.count_accepted_since(edition) == 1
    assert risk(client, 35.0) == reply  # the published edition does not change

    edition = workflow.publish()
    reply = risk(client, 35.0)
    assert (reply["level"], reply["doubts"]) == ("A", [])
    assert edition_doubts.count_accepted_since(edition) == 0


@pytest.mark.parametrize("is_public", [True, False])
def test_residents_are_told_of_a_doubt_only_if_they_see_the_borehole(client, is_public):
    workflow.upload({"t.csv": sands(OLD, ("loose", 35.1, 1, "", 2))})
    corrections.set_status(get("old"), None, None, is_public)
    workflow.publish()
    page = client.get("/answer/", {"lat": 35, "lon": 137}, headers={"accept-language": "en"}).content.decode()
    assert ("recorded as old ground" in page) == is_public
    assert (risk(client, 35.0)["doubts"] is not None) == is_public


def test_an_acceptance_lasts_as_long_as_its_cause():
    workflow.upload({"t.csv": sands(OLD)})
    corrections.accept(get("old"), ["loose_old_sand"], None)
    corrections.correct(get("old"), replace(get("old").log, water_m=3.5), None)
    workflow.generate(Scenario(pga_gal=350))
    assert queued() == []
    assert [accepted for _, accepted in rank_doubts.doubts_of_borehole(get("old"), Scenario(pga_gal=500))] == [True]

    (stratum,) = get("old").log.strata
    corrections.correct(get("old"), replace(get("old").log, strata=(replace(stratum, name="粗砂"),)), None)
    assert queued() == [("old", "loose_old_sand")]


def test_a_doubt_that_only_the_maps_scenario_raises_can_be_accepted():
    workflow.upload({"t.csv": sands(("old", 35.0, 4.5, "old", 10))})
    assert queued() == []
    strong = Scenario(pga_gal=500)
    assert workflow.generate(strong).layer_for(strong).points.get().doubts
    corrections.accept(get("old"), ["loose_old_sand"], None)
    corrections.correct(get("old"), replace(get("old").log, water_m=4.4), None)
    assert workflow.generate(strong).layer_for(strong).points.get().doubts == []


def test_the_neighbours_water_comes_and_goes_with_them():
    workflow.upload({"t.csv": sands(DEEP)})
    assert queued() == []
    workflow.upload({"u.csv": sands(*WET)})
    assert queued() == [("deep", "deep_water")]
    ((doubt, accepted),) = rank_doubts.doubts_of_borehole(get("deep"), Scenario())
    assert (doubt.concern, doubt.rank, accepted) == ("deep_water", "C", False)
    assert workflow.generate().main_layer.points.get(borehole=get("deep")).explained_doubts == [doubt]

    corrections.accept(get("deep"), ["deep_water"], None)
    workflow.upload({"v.csv": sands(("wet 3", 35.0015, 0.5, "", 6))})
    assert queued() == []
    assert get("deep").doubts.get().accepted

    for name in ("wet 1", "wet 2"):
        corrections.set_status(get(name), None, "misplaced", None)
    assert not get("deep").doubts.exists()
    assert get("deep").results.get(scenario_key="jra2017-pl").doubts == []


def test_the_queue_compares_elevations():
    table = "name,lat,lon,elevation_m,water_m,bottom_m,soil,depth_m,n\n"
    for number, elevation_m in enumerate([2.5, 25, 2.8]):
        table += f"B{number},{35 + number / 5000},137,{elevation_m},1,3,粘土,2,{number + 3}\n"
    workflow.upload({"t.csv": table.encode()})
    assert queued() == [("B1", "odd_elevation")]
