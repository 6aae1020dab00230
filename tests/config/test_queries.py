"""No list page or API list makes more queries for more rows."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from boreholes.models import Borehole
from ekijoka.text import Text
from evaluation.engine.scenario import Scenario
from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.models import GroundModel
from evaluation.services import corrections, earthquake_sources, motion_records, scenarios, site_response
from evaluation.site_response.results import Study
from maps.demo.earthquake_sources import build_source_table
from maps.demo.motion_records import GROUND, invent_motion
from maps.models import Layer
from tests.support import workflow
from tests.support.fixtures import user_with_role
from tests.support.samples import boring_xml, knet

QUERIES = {
    "/staff/": 27,
    "/staff/uploads/": 9,
    "/staff/boreholes/": 11,
    "/staff/review/": 10,
    "/staff/changes/": 9,
    "/staff/soils/": 14,
    "/staff/city/": 14,
    "/staff/editions/": 32,
    "/staff/accounts/": 9,
    "/staff/engineering/scenarios/": 9,
    "/staff/engineering/sources/": 10,
    "/staff/engineering/records/": 9,
    "/staff/engineering/models/": 10,
    "/api/v1/uploads/": 6,
    "/api/v1/boreholes/": 8,
    "/api/v1/changes/": 6,
    "/api/v1/soil-names/": 8,
    "/api/v1/scenarios/": 6,
    "/api/v1/jobs/": 6,
    "/api/v1/editions/": 8,
}


def add_one_of_each(number):
    user = user_with_role("staff", f"user{number}")
    workflow.upload(
        {f"{number}.xml": boring_xml(f"B{number}", lat=("34", "30", number), strata=[("20.45", f"?{number}")])}
    )
    corrections.set_status(Borehole.objects.last(), user, None, False)
    scenarios.save(Scenario(name=Text(f"{number}", f"{number}")), user)
    earthquake_sources.import_files([build_source_table()], UpperMagnitudes(), user)
    motion_records.import_files([("m.NS", knet(invent_motion(1, 50, 200)))], "", "site", user)
    model = GroundModel.objects.create(name="m", ground_json=GROUND.to_json(), by=user)
    site_response.start(Study("m", GROUND, None, ()), model, user, False)
    workflow.publish()


def queries(client, address):
    client.get(address)  # loads what is kept in memory
    with CaptureQueriesContext(connection) as captured:
        assert client.get(address).status_code == 200
    return len(captured)


def test_queries_do_not_grow_with_the_rows(admin, stranger):
    counts = []
    for numbers in ([0], [1, 2]):
        for number in numbers:
            add_one_of_each(number)
        counts.append({address: queries(admin, address) for address in QUERIES})
    assert counts == [QUERIES, QUERIES]
    tile = f"/tiles/{Layer.objects.last().key}/risk/14/14449/6517.png"
    assert [queries(stranger, address) for address in ("/api/v1/risk/?lat=34.5&lon=137.5", tile)] == [1, 0]
