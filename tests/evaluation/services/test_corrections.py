import pytest

from boreholes.logs.model import Origin, SoilValues, Stratum
from boreholes.models import Borehole, Change, Original
from boreholes.services import review
from tests.evaluation.helpers import (
    LAB,
    SPT_TESTS,
    TWO_READINGS,
    correct,
    first_borehole,
    first_rank,
    patch,
    queued_concerns,
)
from tests.support import workflow
from tests.support.samples import (
    HEADER,
    boring_xml,
    spt,
    table_csv,
    water,
)

pytestmark = pytest.mark.django_db


def test_edits_outweigh_the_lab_and_survive_a_richer_upload(staff):
    workflow.upload({"archive.xml": boring_xml(core=SPT_TESTS)})
    correct(staff, name="mine", water_m="2.0", strata__0__origin="fill", strata__0__fc="40")
    assert workflow.counts(workflow.upload({"d/BED0001.XML": TWO_READINGS, "d/STB0001.XML": LAB})) == (0, 1, 0, 0)
    log = first_borehole().log
    assert (log.name, log.water_m, log.samples[0].values.fc) == ("mine", 2, 20)
    assert log.strata == (Stratum(20.45, "砂", Origin.FILL, edits=SoilValues(fc=40)),)
    verdict = staff.get(f"/staff/boreholes/{first_borehole().pk}/").context["verdict"]
    assert {(row.values["fc"], row.values["clay"]) for row in verdict.slices} == {(40, 5)}


def test_a_faulty_log_is_ranked_once_it_is_corrected(staff):
    rows = "".join(f"B,35,137,1,10,砂,,,{i}.3,2,{150 if i == 1 else 15},,,,\n" for i in range(1, 10))
    workflow.upload({"t.csv": f"{HEADER}\n{rows}".encode()})
    assert "150 is impossible" in correct(staff, name="B2").context["error"]
    patch(staff, accept=["impossible_value"])
    assert (first_rank(), queued_concerns(), first_borehole().name) == (None, ["impossible_value"], "B")
    correct(staff, samples__0__fc="15")
    assert (first_rank(), queued_concerns()) == ("C", [])


def test_an_accepted_doubt_stays_off_the_queue_until_it_changes(staff):
    workflow.upload({"b.xml": TWO_READINGS})
    staff.post(f"/staff/boreholes/{first_borehole().pk}/accept/", {"concern": "water_spread"})
    correct(staff, name="renamed")
    assert queued_concerns() == []
    workflow.upload({"c.xml": boring_xml(core=SPT_TESTS + water("1.0") + water("6.0") + water("9.0"))})
    assert queued_concerns() == ["water_spread"]


def test_who_may_see_a_borehole(staff):
    flagged = boring_xml(header="<公開フラグ><公開フラグ_コード>0</公開フラグ_コード></公開フラグ>")
    workflow.upload({"b.xml": boring_xml()})
    assert first_borehole().is_public
    restricting = workflow.upload({"b.xml": flagged})
    assert not first_borehole().is_public
    staff.delete(f"/api/v1/uploads/{restricting.pk}/")
    assert first_borehole().is_public
    patch(staff, is_public=False)
    workflow.upload({"b.xml": boring_xml()})
    assert not first_borehole().is_public
    workflow.upload({"t.csv": table_csv(("house", 35, 137, 3, 10))}, restricted=True)
    assert staff.get("/api/v1/boreholes/?status=hidden").json()["count"] == 2


def test_withdrawing_an_upload_leaves_what_the_others_brought(staff):
    workflow.upload({"archive.xml": boring_xml(core=SPT_TESTS)})
    second = workflow.upload(
        {"b.xml": boring_xml(core=SPT_TESTS + water(6)), "t.csv": table_csv(("new", 34.6, 137.5, 3, 10))}
    )
    correct(staff, name="mine")
    edition = workflow.publish()
    assert staff.get(f"/staff/uploads/{second.pk}/withdraw/").context["leaving"] == 1
    staff.post(f"/staff/uploads/{second.pk}/withdraw/")
    assert [(borehole.name, borehole.log.water_m) for borehole in Borehole.objects.all()] == [("mine", None)]
    assert (first_rank(), queued_concerns(), Original.objects.count()) == ("C", ["no_water"], 1)
    assert Change.objects.first().action["en"] == "Withdrew an upload"
    assert [point.version.log.name for point in edition.main_layer.points.order_by("borehole_id")] == ["mine", "new"]


def test_a_corrected_file_is_never_passed_over_in_silence(staff):
    wrong = workflow.upload({"wrong.xml": boring_xml(strata=[("20.45", "砂")])})
    workflow.upload({"soil.xml": boring_xml(strata=[("20.45", "粘土")])})
    assert "differ in: strata. That of wrong.xml is used" in review.queue().get().messages[0]["en"]
    staff.delete(f"/api/v1/uploads/{wrong.pk}/")
    assert (first_rank(), queued_concerns()) == ("A", [])
    workflow.upload({"n.xml": boring_xml(core=spt(1.15, 9, 30) + water(1))})
    assert queued_concerns() == ["conflict", "conflict"]
    patch(staff, excluded_reason="outdated")
    assert queued_concerns() == []
