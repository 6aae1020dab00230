"""The risk at a position."""

import pytest

from evaluation.engine.scenario import Method, Scenario
from tests.maps.samples import LOOSE, SHORT, points_tile, risk
from tests.support import workflow
from tests.support.samples import boring_xml, spt, table_csv

pytestmark = pytest.mark.django_db
METRE = 1 / 111_000


@pytest.mark.parametrize(
    ("lat", "level", "basis", "name"),
    [
        (35.0, "C", 20, "AIJ H1-Dcy method"),
        (35.0 - 965 * METRE, "C", 20, "AIJ H1-Dcy method"),
        (35.0 - 1035 * METRE, None, None, "AIJ H1-Dcy method"),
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


@pytest.mark.parametrize("query", ["", "lat=35", "lat=x&lon=137", "lat=nan&lon=137", "lat=137&lon=35"])
def test_a_bad_position_is_a_bad_request(stranger, query):
    assert stranger.get(f"/api/v1/risk/?{query}").status_code == 400


def test_an_assumed_water_level_makes_no_zone_and_is_marked_wherever_it_is_shown(stranger):
    core = "".join(spt(depth + 1, 3, 30) for depth in range(20))
    workflow.upload({"b.xml": boring_xml(lat=("35", "0", "0"), lon=("137", "0", "0"), core=core)})
    edition = workflow.publish()
    assert [risk(stranger, 35)[name] for name in ("level", "rank", "water_assumed")] == [None, "C", True]
    assert points_tile(stranger, edition).json()["points"][0][4] == 1
    assert "Its water level is assumed" in stranger.get("/?lat=35&lon=137").text
