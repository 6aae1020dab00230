"""Reading the originals again.

What an earlier reader would have stored is made by uploading a file that says just that, and then putting the true
original in its place.
"""

import hashlib
from datetime import timedelta

import pytest
from django.utils import timezone, translation
from msgspec.structs import replace

from boreholes.logs.model import Adjustment
from boreholes.models import Borehole, Change, Doubt, Original, Record, SourceFile, Upload
from boreholes.services import import_job
from evaluation.models import Result
from evaluation.services import corrections, reread_job, reread_report
from evaluation.services.reread_report import Outcome
from jobs import runner
from jobs.models import Job
from maps.services import edition_diff
from tests.support import workflow
from tests.support.samples import boring_xml, lab_list, spt, table_csv, water

pytestmark = pytest.mark.django_db

LOOSE = "".join(spt(f"{depth}.15", 2 + depth % 4, 30) for depth in range(1, 21))
UNREADABLE = b"colour,taste\nred,sweet\n"
DRY_GROUND = boring_xml(core=LOOSE + water(12))  # rank A, by its crust
WET_GROUND = boring_xml(core=LOOSE + water(1))  # rank C
FIRM_TABLE = table_csv(("T-1", 35, 137, 50, 20))
LOOSE_TABLE = table_csv(("T-1", 35, 137, 2, 20))


def upload_misread(as_read, originals=None, **options):
    """Store an upload of the first release, whose reader took the `originals` to say what `as_read` says."""
    upload = workflow.upload(as_read, **options)
    Job.objects.filter(upload=upload).update(settings={})
    for path, content in (originals or {}).items():
        original, _ = Original.objects.get_or_create(sha256=hashlib.sha256(content).hexdigest(), content=content)
        assert upload.files.filter(path=path).update(original=original) == 1
    return upload


def reread():
    job = reread_job.start_if_due()
    runner.run_to_end(job)
    assert job.state == "done", job.error
    return reread_report.get_latest()


def listed(report, outcome):
    """Return the name, the ranks and the English words of each entry."""
    entries = []
    for change, ranks in reread_report.load_rows(report.list_entries(outcome)):
        words = [tuple(each[side]["en"] for side in ("what", "before", "after")) for each in change.differences]
        entries.append((change.subject, ranks[0].before and ranks[0].before.rank, ranks[0].after.rank, words))
    return entries


def stored_rank(borehole):
    return Result.objects.get(borehole=borehole, scenario_key="jra2017-pl").rank


def test_a_new_installation_has_nothing_to_read_again(staff):
    assert reread_job.start_if_due() is None
    workflow.upload({"b.xml": WET_GROUND})
    assert reread_job.start_if_due() is None
    assert 'id="reread"' not in staff.get("/staff/").text
    assert "Nothing has had to be read again" in staff.get("/staff/uploads/reread/").text


def test_it_runs_once_for_each_version_of_the_readers(monkeypatch):
    upload_misread({"b.xml": WET_GROUND})
    before = [list(model.objects.values()) for model in (Borehole, Record, Result, Change)]
    report = reread()
    assert (report.contents.entries, report.contents.annotated) == ([], 0)
    assert [list(model.objects.values()) for model in (Borehole, Record, Result, Change)] == before
    assert reread_job.start_if_due() is None
    monkeypatch.setattr(reread_job, "READER_VERSION", reread_job.READER_VERSION + 1)
    assert reread_job.start_if_due() is not None


def test_a_borehole_takes_the_new_reading_and_keeps_what_staff_did():
    upload_misread({"b.xml": DRY_GROUND}, {"b.xml": WET_GROUND})
    borehole = Borehole.objects.get()
    corrections.correct(borehole, replace(borehole.log, name="Renamed"), None)
    corrections.adjust_stratum(Borehole.objects.get(), 0, Adjustment("aged", ch=1.1), None)
    corrections.set_status(borehole, None, "outdated", False)
    history = set(borehole.changes.all())

    report = reread()
    now = Borehole.objects.get()
    assert (now.pk, now.name, now.excluded_reason, now.is_public) == (borehole.pk, "Renamed", "outdated", False)
    assert (now.log.water_m, now.log.strata[0].adjustment.ch, stored_rank(now)) == (1, 1.1, "C")
    assert history < set(now.changes.all())
    assert listed(report, Outcome.CHANGED) == [("Renamed", "A", "C", [("Water level (m)", "12", "1")])]
    assert (report.changed_ranks, report.needs_attention) == (1, 0)


def test_a_rank_that_changed_for_another_reason_is_not_put_down_to_the_reader():
    upload_misread({"b.xml": boring_xml(core=LOOSE + water(1.1))}, {"b.xml": WET_GROUND})
    Result.objects.update(rank="A", book_digest="earlier soil values")
    report = reread()
    assert [entry[1:3] for entry in listed(report, Outcome.CHANGED)] == [("C", "C")]
    assert report.changed_ranks == 0


def test_lab_files_are_read_with_their_own_delivery_and_upload():
    def lab(fines):
        return lab_list("BRG0001", "B-1", {"上端深度": 2, "下端深度": 2.3, "シルト分": fines, "粘土分": 2})

    boring, results = "job/BORING/DATA/BED0001.XML", "job/BORING/TEST/STB0001.XML"
    upload_misread({boring: WET_GROUND, results: lab(1)}, {results: lab(10)})
    upload_misread({boring: boring_xml(lat=("35", "0", "0")), results: lab(1)}, {results: lab(20)})
    reread()
    assert [[sample.values.fc for sample in each.log.samples] for each in Borehole.objects.all()] == [[12], [22]]


def test_a_correction_that_hides_the_new_reading_is_kept_and_reported():
    upload_misread({"t.csv": FIRM_TABLE}, {"t.csv": LOOSE_TABLE})
    borehole = Borehole.objects.get()
    tests = (replace(borehole.log.tests[0], n=49), *borehole.log.tests[1:])
    corrections.correct(borehole, replace(borehole.log, tests=tests), None)

    report = reread()
    assert Borehole.objects.get().log.tests == tests
    ((_, with_corrections, without, words),) = listed(report, Outcome.OVERRIDDEN)
    assert (with_corrections, without, words[0]) == ("A", "C", ("Test", "1.3 m, N 50", "1.3 m, N 2"))
    corrections.revert(borehole, None)
    assert stored_rank(borehole) == "C"


def test_a_correction_to_just_what_is_now_read_hides_nothing():
    upload_misread({"b.xml": DRY_GROUND}, {"b.xml": WET_GROUND})
    borehole = Borehole.objects.get()
    corrections.correct(borehole, replace(borehole.log, water_m=1.0), None)
    assert reread().contents.entries == []


@pytest.mark.parametrize("restricted", [False, True])
def test_a_file_that_was_refused_gives_a_new_borehole(restricted):
    upload = upload_misread({"t.csv": UNREADABLE, "old.xls": b"cells"}, {"t.csv": LOOSE_TABLE}, restricted=restricted)
    assert upload.refused == 2
    report = reread()
    borehole = Borehole.objects.get()
    assert (borehole.is_public, stored_rank(borehole)) == (not restricted, "C")
    assert [entry[:3] for entry in listed(report, Outcome.CREATED)] == [("T-1", None, "C")]
    assert [problem.source for problem in upload.problems.filter(severity="error")] == ["old.xls"]


def test_a_refused_file_that_staff_retyped_makes_no_second_borehole():
    upload_misread({"refused.csv": UNREADABLE}, {"refused.csv": LOOSE_TABLE})
    upload_misread({"retyped.csv": FIRM_TABLE}, {"retyped.csv": LOOSE_TABLE})
    reread()
    assert Borehole.objects.get().records.count() == 2


def test_borings_that_were_merged_come_apart_and_nothing_private_becomes_public():
    other = boring_xml("B-2")
    upload_misread({"1.xml": WET_GROUND})
    second = upload_misread({"2.xml": WET_GROUND}, {"2.xml": other})
    upload_misread({"copy.xml": WET_GROUND}, {"copy.xml": other})
    borehole = Borehole.objects.get()
    corrections.set_status(borehole, None, "private land", False)

    report = reread()
    first, newcomer = Borehole.objects.all()
    assert (first.pk, first.name, first.records.count()) == (borehole.pk, "B-1", 1)
    assert (newcomer.name, newcomer.records.count(), stored_rank(newcomer)) == ("B-2", 2, "C")
    assert (newcomer.is_public, newcomer.excluded_reason) == (False, "private land")
    assert ("Separated from", "", "B-1") in listed(report, Outcome.CREATED)[0][3]
    assert (second.records.get().outcome, second.problems.filter(severity="repeat").count()) == ("created", 0)


def test_a_borehole_stays_hidden_when_the_record_that_hid_it_leaves():
    upload_misread({"1.xml": WET_GROUND})
    upload_misread({"2.xml": WET_GROUND}, {"2.xml": boring_xml("B-2")}, restricted=True)
    reread()
    assert list(Borehole.objects.values_list("name", "is_public")) == [("B-1", False), ("B-2", False)]


def test_a_table_that_was_read_as_one_boring_passes_on_its_status():
    two_borings = table_csv(("T-1", 35, 137, 2, 10), ("T-2", 35.01, 137, 2, 10))
    upload_misread({"t.csv": LOOSE_TABLE}, {"t.csv": two_borings})
    corrections.set_status(Borehole.objects.get(), None, None, False)
    reread()
    assert list(Borehole.objects.values_list("name", "is_public")) == [("T-1", False), ("T-2", False)]


def test_repeats_that_change_alike_stay_one_borehole(monkeypatch):
    monkeypatch.setattr(import_job, "_FILES_PER_PART", 1)
    upload_misread({"t.csv": FIRM_TABLE}, {"t.csv": LOOSE_TABLE})
    again = upload_misread({"again.csv": FIRM_TABLE}, {"again.csv": LOOSE_TABLE})
    assert len(reread().contents.entries) == 1
    assert stored_rank(Borehole.objects.get()) == "C"
    assert again.problems.filter(severity="repeat").count() == 1


def test_a_file_that_is_now_refused_keeps_its_borehole():
    upload = upload_misread({"t.csv": FIRM_TABLE}, {"t.csv": UNREADABLE})
    before = list(Borehole.objects.values())
    report = reread()
    assert list(Borehole.objects.values()) == before
    error = upload.problems.get(severity="error")
    ((name, _, rank, words),) = listed(report, Outcome.REFUSED)
    assert (name, rank) == ("T-1", "A")
    assert error.message["en"] in words[0][2]


def test_a_repeat_that_is_now_refused_makes_no_borehole():
    upload_misread({"t.csv": FIRM_TABLE}, {"t.csv": LOOSE_TABLE})
    repeat = upload_misread({"again.csv": FIRM_TABLE}, {"again.csv": UNREADABLE})
    reread()
    assert stored_rank(Borehole.objects.get()) == "C"
    assert repeat.problems.get().severity == "error"


def test_annotations_are_counted_and_reopen_no_doubt():
    def with_readings(**fields):
        return boring_xml(core=LOOSE + water(1, **fields) + water(6, **fields))

    upload_misread({"b.xml": with_readings()}, {"b.xml": with_readings(測定年月日="2020-04-01")})
    edition = workflow.publish()
    Doubt.objects.filter(concern="water_spread").update(accepted=True, messages=[{"ja": "旧", "en": "old words"}])

    report = reread()
    borehole = Borehole.objects.get()
    assert borehole.log.water_readings[0].date == "2020-04-01"
    assert (report.contents.entries, report.contents.annotated, borehole.changes.count()) == ([], 1, 0)
    assert borehole.doubts.get(concern="water_spread").accepted
    with translation.override("en"):
        assert edition_diff.list_changes_since(edition) == [
            "Boreholes that gained only remarks or details of water readings: 1"
        ]


def test_an_accepted_doubt_opens_again_if_it_has_more_to_say():
    readings = water(1) + water(6)
    with_zero = boring_xml(core=LOOSE + readings + water("0.00"))
    upload_misread({"b.xml": boring_xml(core=LOOSE + readings)}, {"b.xml": with_zero})
    corrections.accept(Borehole.objects.get(), ["water_spread"], None)
    reread()
    assert not Doubt.objects.get(concern="water_spread").accepted


def test_errors_about_the_other_files_of_a_delivery_are_withdrawn():
    foreign = b"<PHOTOS/>"
    upload = upload_misread({"job/DATA/BED0001.XML": WET_GROUND, "job/DATA/BED0002.XML": foreign, "x.xml": foreign})
    error = upload.problems.get(source="x.xml")
    upload.problems.create(source="job/PIC/LIST.XML", place=error.place, severity="error", message=error.message)
    reread()
    assert [problem.source for problem in upload.problems.filter(severity="error")] == ["job/DATA/BED0002.XML", "x.xml"]
    assert Upload.objects.get().passed_over == 1


def test_a_published_edition_stays_as_it_is_and_is_marked_as_behind(staff, stranger):
    upload_misread({"b.xml": DRY_GROUND}, {"b.xml": WET_GROUND})
    edition = workflow.publish()
    address = "/api/v1/risk/?lat=34.5&lon=137.5"
    answer = stranger.get(address).json()
    reread()
    assert stranger.get(address).json() == answer
    assert edition.main_layer.points.get().version.log.water_m == 12
    assert "Boreholes corrected, hidden or shown: 1" in staff.get("/staff/").text


def test_a_part_that_fails_leaves_nothing_and_the_next_start_finishes_the_job(monkeypatch):
    upload_misread({"b.xml": DRY_GROUND, "t.csv": UNREADABLE}, {"b.xml": WET_GROUND, "t.csv": LOOSE_TABLE})
    with monkeypatch.context() as patch:
        patch.setattr(reread_report, "extend", lambda *arguments: 1 / 0)
        job = reread_job.start_if_due()
        runner.run_to_end(job)
    assert (job.state, Borehole.objects.get().log.water_m, Change.objects.count()) == ("failed", 12, 0)

    reread_job.start_if_due()
    runner.run_to_end(job)
    assert (job.state, Borehole.objects.count(), Change.objects.count()) == ("done", 2, 2)


def test_an_upload_may_be_withdrawn_while_the_job_waits():
    upload = upload_misread({"b.xml": DRY_GROUND}, {"b.xml": WET_GROUND})
    job = reread_job.start_if_due()
    corrections.withdraw(upload, None)
    runner.run_to_end(job)
    assert (job.state, Borehole.objects.count(), SourceFile.objects.count()) == ("done", 0, 0)


def test_an_upload_that_the_upgrade_cut_off_is_not_read_twice():
    upload = workflow.start_upload({"b.xml": WET_GROUND})
    runner.run_part(upload.job.parts.get().pk)  # it is unpacked, and waits to be read
    Job.objects.update(settings={})
    reread()
    runner.run_to_end(upload.job)
    assert (Upload.objects.get().job.state, Record.objects.count()) == ("done", 1)


def test_staff_are_told_until_they_dismiss_the_notice_or_a_month_has_passed(staff):
    marked_up = boring_xml("&lt;i&gt;B", core=LOOSE + water(1))
    upload_misread({"b.xml": DRY_GROUND}, {"b.xml": marked_up})
    job = reread_job.start_if_due()
    staff.post("/staff/uploads/reread/dismiss/")
    assert "are being read again" in staff.get("/staff/").text

    runner.run_to_end(job)
    assert "Boreholes changed: 1 (with another rank: 1)" in staff.get("/staff/").text
    assert "<ins>&lt;i&gt;B</ins>" in staff.get("/staff/uploads/reread/?show=nonsense").text

    Job.objects.filter(pk=job.pk).update(finished_at=timezone.now() - timedelta(days=31))
    assert 'id="reread"' not in staff.get("/staff/").text
    Job.objects.filter(pk=job.pk).update(finished_at=timezone.now() - timedelta(days=29))
    assert 'id="reread"' in staff.get("/staff/").text
    assert 'id="reread"' not in staff.post("/staff/uploads/reread/dismiss/", follow=True).text

    corrections.withdraw(Upload.objects.get(), None)
    assert "Water level (m)" in staff.get("/staff/uploads/reread/").text
