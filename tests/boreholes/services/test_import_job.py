import pytest

from boreholes.models import Borehole, Chunk
from evaluation.models import Result
from jobs import runner
from tests.support import workflow
from tests.support.samples import boring_xml, lab_list, zipped

pytestmark = pytest.mark.django_db


def test_each_borehole_is_judged_by_three_methods_and_a_bad_one_fails_alone():
    disordered = boring_xml(name="bad", lat=("34", "31", "0"), strata=[("9", "砂"), ("3", "粘土")])
    archive = zipped({"1.xml": boring_xml(), "2.xml": disordered, "3.xml": b"", "p.jpg": b"x"})
    done = workflow.upload({"a.zip": archive})
    assert (workflow.counts(done), done.passed_over) == ((2, 0, 0, 2), 1)
    assert sorted(Result.objects.values_list("borehole__name", "rank", "notes"), key=str) == [
        *[("B-1", "C", [])] * 3,
        *[("bad", None, ["defective"])] * 3,
    ]
    assert bytes(done.files.get(path="a.zip/1.xml").original.content) == boring_xml()
    assert not Chunk.objects.exists()


def test_many_files_are_read_in_several_parts_and_large_ones_in_several_chunks():
    padding = b" " * 50_000
    files = {}
    for number in range(150):
        lat = ("34", str(number % 60), str(number // 60 * 9))
        files[f"d/{number}.xml"] = boring_xml(lat=lat) + padding
    started = workflow.start_upload(files)
    assert started.chunks.count() == 2
    runner.run_part(started.job.parts.get().pk)
    assert sorted(started.job.parts.filter(stage="read").values_list("size", flat=True)) == [50, 100]
    runner.run_to_end(started.job)
    assert Result.objects.filter(rank="C").count() == 450


def test_a_folder_of_photos_is_refused_by_name():
    assert workflow.upload({"pics/1.jpg": b"x"}).problems.get().message["en"] == "This holds no boring data."


def test_lab_results_meet_their_boring_however_many_files_lie_between():
    files = {}
    for number in range(1, 121):
        files[f"job/BORING/DATA/BED{number:04d}.XML"] = boring_xml(f"B-{number}", lat=("34", "0", str(number / 2)))
    sample = {"上端深度": 2, "下端深度": 2.3, "塑性指数": 20}
    workflow.upload(files | {"job/BORING/TEST/STB0001.XML": lab_list("BRG0001", "B-1", sample)})
    assert len(Borehole.objects.get(name="B-1").log.samples) == 1
