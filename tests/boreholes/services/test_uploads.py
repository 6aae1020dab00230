import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client
from rest_framework.authtoken.models import Token

from boreholes.models import Borehole, Chunk, Original, Upload
from boreholes.readers import repeats
from boreholes.services import deduplicate
from ekijoka import limits
from evaluation.models import Result
from jobs import runner
from jobs.models import Job
from tests.support import workflow
from tests.support.samples import boring_xml, lab_list, read_paths, spt, table_csv, water, zipped
from tests.support.shared_data import outside

TESTS = "".join(spt(f"{i + 1}.15", 3 + i % 4, 30) for i in range(20))
pytestmark = pytest.mark.django_db


def test_each_borehole_is_judged_by_three_methods_and_a_bad_one_fails_alone():
    disordered = boring_xml(name="bad", lat=("34", "31", "0"), strata=[("9", "砂"), ("3", "粘土")])
    done = workflow.upload({"a.zip": zipped({"1.xml": boring_xml(), "2.xml": disordered, "3.xml": b"", "p.jpg": b"x"})})
    assert (workflow.counts(done), done.passed_over) == ((2, 0, 0, 2), 1)
    assert sorted(Result.objects.values_list("borehole__name", "rank", "notes"), key=str) == [
        *[("B-1", "C", [])] * 3,
        *[("bad", None, ["defective"])] * 3,
    ]
    assert bytes(done.files.get(path="a.zip/1.xml").original.content) == boring_xml()
    assert not Chunk.objects.exists()


def test_a_second_upload_of_the_same_file_changes_nothing():
    files = {"b.xml": boring_xml(), "t.csv": table_csv(("1", 35, 137, 3, 10), ("2", 35, 137, 3, 10))}
    assert workflow.counts(workflow.upload(files)) == (3, 0, 0, 0)
    before = list(Borehole.objects.values()), list(Result.objects.values())
    again = workflow.upload(files)
    assert workflow.counts(again) == (0, 0, 3, 0)
    assert (list(Borehole.objects.values()), list(Result.objects.values())) == before
    assert Original.objects.count() == 2
    assert again.problems.first().message["en"] == '"B-1" is the same boring as in b.xml.'


def test_a_richer_record_replaces_a_poorer_one_and_is_judged_again():
    workflow.upload({"poor.xml": boring_xml(core=TESTS)})
    richer = workflow.upload({"rich.xml": boring_xml(core=TESTS + water(6))})
    assert workflow.counts(richer) == (0, 1, 0, 0)
    assert set(Result.objects.values_list("rank", "water_assumed")) == {("A", False)}
    deduplicate.remove_records(richer)
    assert Borehole.objects.get().log.water_m is None


def test_many_files_are_read_in_several_parts_and_large_ones_in_several_chunks():
    files = {f"d/{i}.xml": boring_xml(lat=("34", str(i % 60), str(i // 60 * 9))) + b" " * 50_000 for i in range(150)}
    started = workflow.start_upload(files)
    assert started.chunks.count() == 2
    runner.run_part(started.job.parts.get().pk)
    assert sorted(started.job.parts.filter(stage="read").values_list("size", flat=True)) == [50, 100]
    runner.run_to_end(started.job)
    assert Result.objects.filter(rank="C").count() == 450


def test_a_folder_of_photos_is_refused_by_name():
    assert workflow.upload({"pics/1.jpg": b"x"}).problems.get().message["en"] == "This holds no boring data."


def test_through_the_api_with_a_token(staff_user):
    program = Client(
        headers={"Authorization": f"Token {Token.objects.create(user=staff_user)}", "Accept-Language": "en"}
    )
    files = [SimpleUploadedFile("1.xml", boring_xml()), SimpleUploadedFile("2.csv", b"")]
    reply = program.post("/api/v1/uploads/", {"files": files, "paths": json.dumps(["a/1.xml", "a/2.csv"])})
    assert (reply.status_code, reply.json()["state"]) == (202, "queued")
    job, upload = f"/api/v1/jobs/{reply.json()['job']}/", f"/api/v1/uploads/{reply.json()['id']}/"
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


@pytest.mark.parametrize("address", ["/staff/uploads/", "/api/v1/uploads/"])
def test_requests_that_make_no_upload(staff, address):
    assert "No file was chosen" in staff.post(address).text
    assert "one path for each file" in staff.post(address, {"files": SimpleUploadedFile("a", b"x"), "paths": "[]"}).text
    too_large = staff.post(
        address, {"files": SimpleUploadedFile("a", b"x")}, CONTENT_LENGTH=str(2 * limits.UPLOAD_BYTES)
    )
    assert (too_large.status_code, "limit of 1 GB" in too_large.text) == (400, True)
    assert not Upload.objects.exists()


def test_more_files_than_a_process_has_handles(staff):
    files = [SimpleUploadedFile(f"{i}.jpg", str(i).encode()) for i in range(3000)]
    assert staff.post("/staff/uploads/", {"files": files}).status_code == 302
    assert bytes(Chunk.objects.get().content) == "".join(map(str, range(3000))).encode()


def test_lab_results_meet_their_boring_however_many_files_lie_between():
    files = {
        f"job/BORING/DATA/BED{i:04d}.XML": boring_xml(f"B-{i}", lat=("34", "0", str(i / 2))) for i in range(1, 121)
    }
    sample = {"上端深度": 2, "下端深度": 2.3, "塑性指数": 20}
    workflow.upload(files | {"job/BORING/TEST/STB0001.XML": lab_list("BRG0001", "B-1", sample)})
    assert len(Borehole.objects.get(name="B-1").log.samples) == 1


def test_the_fukui_zips_give_the_same_boreholes_in_either_order():
    zips = [{name: outside(f"data/{name}").read_bytes()} for name in ("fukui-deliveries.zip", "fukui-archive.zip")]
    outcomes = []
    for order in (zips, zips[::-1]):
        with transaction.atomic():
            done = [workflow.upload(files) for files in order]
            assert sum(sum(workflow.counts(each)[:3]) for each in done) == 396 + 1232
            assert not any(each.refused for each in done)
            outcomes.append(sorted(Borehole.objects.values_list("version", flat=True)))
            sampled = Borehole.objects.filter(version__content__has_key="samples").count()
            transaction.set_rollback(True)
    by_command, _ = repeats.distinct(read_paths(*(outside(f"data/{next(iter(each))}") for each in zips)).readings)
    assert outcomes[0] == outcomes[1] == sorted(each.log.digest() for each in by_command)
    assert sampled == sum(bool(each.log.samples) for each in by_command) > 100
