import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import judge_logs
from evaluation.models import GroundModel, Recording, ResponseRun
from evaluation.site_response.csv_tables import model_csv
from jobs import runner
from maps.demo import motion_records
from tests.evaluation.helpers import ENGINEERING, SAND_ON_ROCK, UNCHECKED_WARNING, upload_record
from tests.support import workflow
from tests.support.forms import submit
from tests.support.samples import (
    knet,
)


def finish_run(client, started):
    runner.run_to_end(ResponseRun.objects.first().job)
    return client.get(started.url).text


def test_a_model_is_uploaded_edited_and_run_beside_the_record(staff):
    upload_record(staff, {"a.csv": motion_records.build_record_files()["架空の大地震"]})
    file = SimpleUploadedFile("m.csv", model_csv(motion_records.GROUND))
    address = staff.post(f"{ENGINEERING}/models/", {"file": file, "water_m": "2"}).url
    assert "layer 1: θ must be less" in submit(staff, f"{address}edit/", "ground", layers__0__theta_deg="40").text
    added = {
        "layers__6__order": "1.5",
        "layers__6__thickness_m": "1",
        "layers__6__vs": "99",
        "layers__6__density": "1.7",
    }
    submit(staff, f"{address}edit/", "ground", layers__0__thickness_m="1", **added)
    assert [layer.vs for layer in GroundModel.objects.get().ground.layers[:3]] == [130, 99, 120]
    assert "not both" in submit(staff, address, "run", scale="2", peak_gal="100").text
    started = submit(staff, address, "run", analyses=["linear", "total", "effective"])
    assert "Waiting for a worker" in staff.get(started.url).text
    Recording.objects.all().delete()
    page = finish_run(staff, started)
    assert all(
        words in page for words in (UNCHECKED_WARNING, "Recorded", "Stress–strain", "Strength curves", "FL (computed)")
    )
    assert "profile-total.csv" in zipfile.ZipFile(io.BytesIO(staff.get(f"{started.url}?format=zip").content)).namelist()
    assert "Strength curves" in finish_run(staff, staff.post(address, {"elements": ""}))


def test_no_rank_changes_until_an_admin_chooses(staff, admin):
    workflow.upload({"b.csv": SAND_ON_ROCK})
    upload_record(staff, {"m.NS": knet(motion_records.invent_motion(1, 60))})
    before = Borehole.objects.get()
    address = staff.post(f"/staff/boreholes/{before.pk}/model/").url
    assert staff.post(f"/staff/boreholes/{before.pk}/model/").url == address

    weak = submit(staff, address, "run", peak_gal="2")
    assert "cannot be taken into the borehole" in finish_run(admin, weak)
    admin.post(f"{weak.url}adopt/", {"reason": "a study"})
    started = submit(staff, address, "run", peak_gal="100")
    assert 'id="adopt"' not in finish_run(staff, started)
    assert "usually given as an outcrop" in staff.get(started.url).text
    stratum = f"/staff/boreholes/{before.pk}/strata/1/"
    refused = staff.post(stratum, {"version": before.version_id, "reason": "x", "load_factor": 0.6})
    assert "Only an admin" in refused.text
    assert Borehole.objects.get().version_id == before.version_id

    for reason in ("first", "a study"):
        admin.post(f"{started.url}adopt/", {"reason": reason})
    staff.post(started.url, {"delete": ""})
    after = Borehole.objects.get().log
    assert after.strata[0].adjustment.reason == f"a study (#{ResponseRun.objects.get(adopted=True).pk})"
    factor = after.strata[0].adjustment.load_factor
    old_verdict, new_verdict = judge_logs([before.log, after], Scenario(), SoilBook(), with_slices=True)
    old_fls = [row.fl for row in old_verdict.slices if row.fl]
    new_fls = [row.fl for row in new_verdict.slices if row.fl]
    assert 0.5 < factor < 1.1
    assert factor != 1
    assert new_fls == pytest.approx([fl / factor for fl in old_fls])
    assert "factor from a site response" in staff.get(f"/staff/boreholes/{before.pk}/sheet/").text
