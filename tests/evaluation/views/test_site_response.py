"""Records and site response on the command line and in the pages."""

import io
import zipfile

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import verdicts
from evaluation.models import GroundModel, Recording, ResponseRun
from evaluation.site_response.csv_tables import model_csv
from jobs import runner
from maps.demo import motion_records
from tests.config.cli.test_judge import rows
from tests.support import workflow
from tests.support.command import ekijoka
from tests.support.forms import submit
from tests.support.samples import knet, zipped

PAGES = "/staff/engineering"
UNCHECKED = "has not been checked against another program or a real record"
BORING = """name,lat,lon,water_m,bottom_m,soil,depth_m,n
=B,35,137,1,8,砂,3,8
,,,,,,6,8
,,,,21,砂岩,10,50
""".encode()


def test_the_command(tmp_path):
    (tmp_path / "model.csv").write_bytes(model_csv(motion_records.GROUND))
    (tmp_path / "m.NS").write_bytes(knet(motion_records.motion(1, 60)))
    run = ekijoka(
        "response", "model.csv", "--motion", "m.NS", "--out", ".", "--effective-stress", "--peak", 120, cwd=tmp_path
    )
    assert (run.returncode, UNCHECKED in run.stderr, "1 m is assumed" in run.stderr) == (0, True, True)
    assert (tmp_path / "model.csv").read_bytes() == model_csv(motion_records.GROUND)
    profile, transfer = rows(tmp_path / "profile.csv"), rows(tmp_path / "transfer.csv")
    assert list(profile[0])[:4] == ["depth_m", "peak_acc_gal", "peak_strain", "pore_pressure_ratio"]
    assert (profile[-1]["depth_m"], float(profile[-1]["peak_acc_gal"])) == ("30", pytest.approx(120))
    assert 0.5 < max(float(row["pore_pressure_ratio"]) for row in profile) <= 1
    assert ([row["freq_hz"] for row in transfer[:2]], float(transfer[0]["ratio"])) == (
        ["0.01", "0.02"],
        pytest.approx(1, abs=1e-3),
    )
    assert len(rows(tmp_path / "histories.csv")) == 3000
    assert len(list(tmp_path.glob("*.svg"))) == 6

    (tmp_path / "b.csv").write_bytes(BORING)
    assert ekijoka("response", "b.csv", "--motion", "m.NS", "--out", "b", cwd=tmp_path).returncode == 0
    assert rows(tmp_path / "b/profile.csv")[-1]["depth_m"] == "8"
    refused = ekijoka("response", "b.csv", "--motion", "b.csv", "--out", "b", cwd=tmp_path)
    assert (refused.returncode, "b.csv: No header row" in refused.stderr, list((tmp_path / "b").iterdir())) == (
        2,
        True,
        [],
    )


def upload(client, files, **fields):
    chosen = [SimpleUploadedFile(name, content) for name, content in files.items()]
    return client.post(f"{PAGES}/records/", {"files": chosen, **fields}, follow=True)


def finished(client, started):
    runner.run_to_end(ResponseRun.objects.first().job)
    return client.get(started.url).text


def test_a_kik_net_record_waits_for_its_depths(staff):
    gal = motion_records.motion(1, 20)
    assert "b.NS2" in upload(staff, {"a.NS1": knet(gal, "1"), "b.NS2": knet(gal, "4")[:-900]}).text
    assert not Recording.objects.exists()
    page = upload(staff, {"k.zip": zipped({"a.NS1": knet(gal, "1"), "b.NS2": knet(3 * gal, "4")})})
    assert ("has no depth yet" in page.text, Recording.objects.get().inputs) == (True, [])
    address = page.request["PATH_INFO"]
    assert "at an angle" in submit(staff, address, "channels", depth_m__0="0").text
    submit(staff, address, "channels", depth_m__0="100")
    assert "3.00" in lxml.html.fromstring(staff.get(address).text).xpath("//td/text()")
    assert staff.get(f"{address}?format=pdf").content.startswith(b"%PDF")


def test_the_demos_array_shows_the_stiffness_that_it_was_made_with(staff):
    for name, content in motion_records.records().items():
        assert "Excess pore pressure" in upload(staff, {"a.csv": content}, name=name, site="<b>").text
    page = lxml.html.fromstring(staff.get(f"{PAGES}/records/{Recording.objects.first().pk}/station/").text)
    assert [float(each) for each in page.xpath("//tr/td[last()]/text()")] == pytest.approx(
        [1, 0.86, 0.68] * 2, abs=0.06
    )


def test_a_model_is_uploaded_edited_and_run_beside_the_record(staff):
    upload(staff, {"a.csv": motion_records.records()["架空の大地震"]})
    file = SimpleUploadedFile("m.csv", model_csv(motion_records.GROUND))
    address = staff.post(f"{PAGES}/models/", {"file": file, "water_m": "2"}).url
    assert "layer 1: θ must be less" in submit(staff, f"{address}edit/", "ground", layers__0__theta_deg="40").text
    added = {
        "layers__6__order": "1.5",
        "layers__6__thickness_m": "1",
        "layers__6__vs": "99",
        "layers__6__density": "1.7",
    }
    submit(staff, f"{address}edit/", "ground", layers__0__thickness_m="1", **added)
    assert [each.vs for each in GroundModel.objects.get().ground.layers[:3]] == [130, 99, 120]
    assert "not both" in submit(staff, address, "run", scale="2", peak_gal="100").text
    started = submit(staff, address, "run", analyses=["linear", "total", "effective"])
    assert "Waiting for a worker" in staff.get(started.url).text
    Recording.objects.all().delete()
    page = finished(staff, started)
    assert all(words in page for words in (UNCHECKED, "Recorded", "Stress–strain", "Strength curves", "FL (computed)"))
    assert "profile-total.csv" in zipfile.ZipFile(io.BytesIO(staff.get(f"{started.url}?format=zip").content)).namelist()
    assert "Strength curves" in finished(staff, staff.post(address, {"elements": ""}))


def test_no_rank_changes_until_an_admin_chooses(staff, admin):
    workflow.upload({"b.csv": BORING})
    upload(staff, {"m.NS": knet(motion_records.motion(1, 60))})
    before = Borehole.objects.get()
    address, again = (staff.post(f"/staff/boreholes/{before.pk}/model/").url for _ in range(2))
    weak = submit(staff, address, "run", peak_gal="2")
    assert "cannot be taken into the borehole" in finished(admin, weak)
    admin.post(f"{weak.url}adopt/", {"reason": "a study"})
    started = submit(staff, address, "run", peak_gal="100")
    assert (again, 'id="adopt"' in finished(staff, started)) == (address, False)
    assert "usually given as an outcrop" in staff.get(started.url).text
    stratum = f"/staff/boreholes/{before.pk}/strata/1/"
    assert (
        "Only an admin" in staff.post(stratum, {"version": before.version_id, "reason": "x", "load_factor": 0.6}).text
    )
    assert Borehole.objects.get().version_id == before.version_id

    for reason in ("first", "a study"):
        admin.post(f"{started.url}adopt/", {"reason": reason})
    staff.post(started.url, {"delete": ""})
    after = Borehole.objects.get().log
    assert after.strata[0].adjustment.reason == f"a study (#{ResponseRun.objects.get(adopted=True).pk})"
    factor = after.strata[0].adjustment.load_factor
    old, new = (
        [row.fl for row in each.slices if row.fl]
        for each in verdicts([before.log, after], Scenario(), SoilBook(), with_slices=True)
    )
    assert (0.5 < factor < 1.1, factor != 1, new) == (True, True, pytest.approx([fl / factor for fl in old]))
    assert "factor from a site response" in staff.get(f"/staff/boreholes/{before.pk}/sheet/").text
