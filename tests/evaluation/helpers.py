"""The sample boreholes and the shortcuts that the tests of evaluation's pages, API and services share."""

from django.core.files.uploadedfile import SimpleUploadedFile

from boreholes.models import Borehole
from boreholes.services import review
from jobs import runner
from jobs.models import Job
from tests.support import workflow
from tests.support.forms import submit
from tests.support.samples import boring_xml, lab_list, spt, table_csv, water

ENGINEERING = "/staff/engineering"

SPT_TESTS = "".join(spt(f"{i + 1}.15", 3 + i % 4, 31) for i in range(20))
TWO_READINGS = boring_xml(core=SPT_TESTS + water("1.0") + water("6.0"))

LAB = lab_list("BRG0001", "B-1", {"上端深度": 2, "下端深度": 2.3, "砂分": 80, "シルト分": 15, "粘土分": 5})

SAND_ON_ROCK = """name,lat,lon,water_m,bottom_m,soil,depth_m,n
=B,35,137,1,8,砂,3,8
,,,,,,6,8
,,,,21,砂岩,10,50
""".encode()

UNCHECKED_WARNING = "has not been checked against another program or a real record"

THREE_IN_A_ROW = """name,lat,lon,elevation,water_m,bottom_m,soil,depth_m,n
loose,35.001,137.001,4,1,5,砂,3,5
,,,,,8,砂岩,,
silt,35.001,137.004,7,1,9,シルト,3,0
,,,,,12,砂岩,,
ash,35.001,137.021,,,1,盛土,,
,,,,,5,火山灰,3,30
,,,,,8,砂岩,,
"""


def upload_three_in_a_row():
    """Upload the boreholes "loose", "silt" and "ash", and return their ids by name."""
    workflow.upload({"t.csv": THREE_IN_A_ROW.encode()})
    return {borehole.name: borehole.pk for borehole in Borehole.objects.all()}


def upload_loose_dense_and_short():
    """Upload a loose borehole of 20 m, a dense one of 10 m, and one that is too short to rank."""
    table = table_csv(("loose", 35.0, 137, 2, 20), ("dense", 35.1, 137, 40, 10), ("<b>short", 35.2, 137, 40, 3))
    return workflow.upload({"city.csv": table})


def get_after_study(client, address):
    """Start and run the study that a page waits for on the three boreholes, and return the page."""
    assert client.get(address).context["waiting"] == 3
    client.post(address)
    runner.run_to_end(Job.objects.first())
    return client.get(address)


def first_borehole():
    return Borehole.objects.order_by("pk").first()


def first_rank():
    return first_borehole().results.get(scenario_key="jra2017-pl").rank


def queued_concerns():
    return sorted(review.queue().values_list("concern", flat=True))


def correct(client, **changes):
    """Send the first borehole's correction form with these changes."""
    return submit(client, f"/staff/boreholes/{first_borehole().pk}/correct/", "correction", **changes)


def patch(client, **changes):
    """Correct the first borehole through the API."""
    return client.patch(f"/api/v1/boreholes/{first_borehole().pk}/", changes, content_type="application/json")


def upload_record(client, files, **fields):
    chosen = [SimpleUploadedFile(name, content) for name, content in files.items()]
    return client.post(f"{ENGINEERING}/records/", {"files": chosen, **fields}, follow=True)
