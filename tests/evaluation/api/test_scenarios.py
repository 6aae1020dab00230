import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from jobs import runner
from jobs.models import Job
from tests.evaluation.helpers import upload_three_in_a_row


@pytest.fixture
def holes(db):
    return upload_three_in_a_row()


def test_scenarios_through_the_api(holes, admin):
    mesh = admin.post("/api/v1/scenarios/meshes/", {"file": SimpleUploadedFile("m.csv", b"mesh,pga\n52374000,400\n")})
    definition = {"method": "jra1996-pl", "name": {"ja": "旧", "en": "old"}, "pga_mesh": mesh.json()["digest"]}
    saved = admin.post("/api/v1/scenarios/", definition, "application/json").json()
    for wrong in ({"kh": 0.2}, {"pga_mesh": "0"}, {"name": None}, {}):
        assert admin.post("/api/v1/scenarios/", definition | wrong, "application/json").status_code == 400
    started = admin.post("/api/v1/editions/", {"other_layers": [saved["scenario"]]}, "application/json").json()
    runner.run_to_end(Job.objects.get(pk=started["job"]))
    results = admin.get(f"/api/v1/boreholes/{holes['loose']}/").json()["results"]
    assert [(result["method"], result["critical_gal"]) for result in results][2:] == [
        ("jra2017-pl", 159),
        ("jra1996-pl", 150),
    ]
    admin.patch(f"/api/v1/boreholes/{holes['loose']}/", {"water_m": 2}, "application/json")
    assert len(admin.get(f"/api/v1/boreholes/{holes['loose']}/").json()["results"]) == 3
