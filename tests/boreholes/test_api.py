import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from rest_framework.authtoken.models import Token

from jobs import runner
from jobs.models import Job
from tests.support.samples import boring_xml

pytestmark = pytest.mark.django_db


def test_through_the_api_with_a_token(staff_user):
    token = Token.objects.create(user=staff_user)
    program = Client(headers={"Authorization": f"Token {token}", "Accept-Language": "en"})
    files = [SimpleUploadedFile("1.xml", boring_xml()), SimpleUploadedFile("2.csv", b"")]
    reply = program.post("/api/v1/uploads/", {"files": files, "paths": json.dumps(["a/1.xml", "a/2.csv"])})
    assert (reply.status_code, reply.json()["state"]) == (202, "queued")
    job = f"/api/v1/jobs/{reply.json()['job']}/"
    upload = f"/api/v1/uploads/{reply.json()['id']}/"
    assert program.get(job).json()["progress"] == {"percent": 0, "done": 0, "total": 1}

    runner.run_to_end(Job.objects.get())
    assert program.get(job).json()["state"] == "done"
    assert [program.get(upload).json()[name] for name in ("created", "refused")] == [1, 1]
    assert program.get(f"{upload}problems/?severity=error").json()["results"] == [
        {"source": "a/2.csv", "place": "", "severity": "error", "message": "The file is empty."}
    ]
    (record,) = program.get(f"{upload}records/").json()["results"]
    borehole = program.get(f"/api/v1/boreholes/{record['borehole']}/").json()
    assert (borehole["lat"], borehole["lon"], len(borehole["log"]["tests"])) == (34.5, 137.5, 20)
    assert {result["method"]: result["rank"] for result in borehole["results"]} == dict.fromkeys(
        ["jra2017-pl", "aij2019-pl", "aij2019-dcy"], "C"
    )
