import pytest

from boreholes.logs.model import Origin, SoilValues, Stratum
from boreholes.models import Borehole, Change, Original
from boreholes.services import review
from tests.support import workflow
from tests.support.forms import submit
from tests.support.samples import HEADER, boring_xml, lab_list, sounding_xml, spt, table_csv, water

pytestmark = pytest.mark.django_db
TESTS = "".join(spt(f"{i + 1}.15", 3 + i % 4, 31) for i in range(20))
TWO_READINGS = boring_xml(core=TESTS + water("1.0") + water("6.0"))
LAB = lab_list("BRG0001", "B-1", {"上端深度": 2, "下端深度": 2.3, "砂分": 80, "シルト分": 15, "粘土分": 5})


def hole():
    return Borehole.objects.order_by("pk").first()


def rank():
    return hole().results.get(scenario_key="jra2017-pl").rank


def concerns():
    return sorted(review.queue().values_list("concern", flat=True))


def correct(client, **changes):
    return submit(client, f"/staff/boreholes/{hole().pk}/correct/", "correction", **changes)


def patch(client, **changes):
    return client.patch(f"/api/v1/boreholes/{hole().pk}/", changes, content_type="application/json")


@pytest.mark.parametrize(
    ("name", "content", "concern"),
    [
        ("b.xml", boring_xml(lat=("137", "30", "0"), lon=("34", "30", "0")), "swapped"),
        ("b.xml", boring_xml(core=TESTS), "no_water"),
        ("b.xml", TWO_READINGS, "water_spread"),
        ("b.xml", boring_xml(strata=[("20.45", "謎の土")]), "unknown_soil"),
        ("b.xml", boring_xml(strata=[("1.4", "粘土"), ("2.1", "砂"), ("20.45", "粘土")]), "untested_sand"),
        ("b.xml", boring_xml(strata=[("9", "砂"), ("3", "粘土")]), "strata_order"),
        ("t.csv", f"{HEADER}\nB,35,137,1,2,砂,,,1.3,4,150,,,,\n".encode(), "impossible_value"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_needs_a_person_is_queued(staff, name, content, concern):
    workflow.upload({name: content})
    assert concerns() == [concern]
    assert staff.get("/staff/review/").context["page"][0].borehole == hole()
    assert staff.get(f"/api/v1/boreholes/?concern={concern}").json()["count"] == 1


def test_a_borehole_far_from_the_rest_is_queued_until_it_is_moved(staff):
    workflow.upload(
        {"t.csv": table_csv(("stray", 35.7, 139.8, 2, 10), *((f"B-{i}", 36 + i / 50, 136.2, 3, 10) for i in range(5)))}
    )
    assert [(doubt.borehole.name, doubt.concern) for doubt in review.queue()] == [("stray", "outside")]
    correct(staff, lat="36°01′30″", lon="136.21")
    assert (hole().position.coords, concerns()) == ((136.21, 36.025), [])


def test_saving_the_form_untouched_changes_nothing(staff):
    workflow.upload({"d/BED0001.XML": TWO_READINGS, "d/STB0001.XML": LAB})
    before = hole().version_id
    assert correct(staff).status_code == 302
    assert (hole().version_id, hole().edits, Change.objects.count()) == (before, {}, 0)


def test_choosing_the_water_reading_is_judged_and_logged(staff):
    workflow.upload({"b.xml": TWO_READINGS})
    assert rank() == "C"
    correct(staff, water="1")
    assert (hole().log.water_m, rank(), concerns()) == (6, "A", [])
    (change,) = staff.get(f"/api/v1/changes/?borehole={hole().pk}").json()["results"]
    assert (change["by"], change["action"]) == ("staff", "Corrected")
    assert change["differences"] == [{"what": "Water level (m)", "before": "1", "after": "6"}]

    staff.post(f"/staff/boreholes/{hole().pk}/revert/")
    assert (rank(), concerns(), Change.objects.count()) == ("C", ["water_spread"], 2)


def test_edits_outweigh_the_lab_and_survive_a_richer_upload(staff):
    workflow.upload({"archive.xml": boring_xml(core=TESTS)})
    correct(staff, name="mine", water_m="2.0", strata__0__origin="fill", strata__0__fc="40")
    assert workflow.counts(workflow.upload({"d/BED0001.XML": TWO_READINGS, "d/STB0001.XML": LAB})) == (0, 1, 0, 0)
    log = hole().log
    assert (log.name, log.water_m, log.samples[0].values.fc) == ("mine", 2, 20)
    assert log.strata == (Stratum(20.45, "砂", Origin.FILL, edits=SoilValues(fc=40)),)
    values = [row.values for row in staff.get(f"/staff/boreholes/{hole().pk}/").context["verdict"].slices]
    assert {(each["fc"], each["clay"]) for each in values} == {(40, 5)}


def test_marking_a_stratum_as_old(staff):
    workflow.upload({"b.xml": boring_xml()})
    correct(staff, strata__0__origin="old")
    assert rank() == "A"


def test_a_faulty_log_is_ranked_once_it_is_corrected(staff):
    rows = "".join(f"B,35,137,1,10,砂,,,{i}.3,2,{150 if i == 1 else 15},,,,\n" for i in range(1, 10))
    workflow.upload({"t.csv": f"{HEADER}\n{rows}".encode()})
    assert "150 is impossible" in correct(staff, name="B2").context["error"]
    patch(staff, accept=["impossible_value"])
    assert (rank(), concerns(), hole().name) == (None, ["impossible_value"], "B")
    correct(staff, samples__0__fc="15")
    assert (rank(), concerns()) == ("C", [])


def test_staff_state_the_soil_and_water_of_a_sounding(staff):
    workflow.upload({"s.xml": sounding_xml([(1, 2, step / 4, 25, 8) for step in range(1, 41)])})
    assert (rank(), concerns()) == ("C", ["no_water", "unknown_soil"])
    correct(
        staff, water="other", water_m="GL-1.5m", strata__0__name="砂", strata__1__bottom_m="6", strata__1__name="粘土"
    )
    assert [stratum.name for stratum in hole().log.strata] == ["粘土", "砂"]
    assert (rank(), concerns()) == ("A", [])


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"lat": "3.45"}, "not in Japan"),
        ({"tests__0__n": "abc"}, "is not a number"),
        ({"tests__0__n": ""}, "has no value"),
        ({"water": "other", "water_m": ""}, "Give the depth below ground"),
        ({"strata__0__DELETE": "on"}, "no stratum"),
        ({"version": "earlier", "name": "x"}, "has changed since the form was opened"),
    ],
)
def test_a_bad_correction_is_refused(staff, changes, said):
    workflow.upload({"b.xml": boring_xml()})
    assert said in correct(staff, **changes).text
    assert hole().edits == {}


def test_an_accepted_doubt_stays_off_the_queue_until_it_changes(staff):
    workflow.upload({"b.xml": TWO_READINGS})
    staff.post(f"/staff/boreholes/{hole().pk}/accept/", {"concern": "water_spread"})
    correct(staff, name="renamed")
    assert concerns() == []
    workflow.upload({"c.xml": boring_xml(core=TESTS + water("1.0") + water("6.0") + water("9.0"))})
    assert concerns() == ["water_spread"]


def test_an_excluded_borehole_needs_a_reason_and_is_left_out(staff):
    workflow.upload({"b.xml": TWO_READINGS, "t.csv": table_csv(("other", 34.6, 137.5, 3, 10))})
    address = f"/staff/boreholes/{hole().pk}/status/"
    staff.post(address, {"is_public": "on", "excluded": "on"})
    assert hole().excluded_reason == ""
    staff.post(address, {"is_public": "on", "reason": "On a levee"})
    assert (concerns(), workflow.generate().main_layer.ranked) == ([], 1)
    assert Change.objects.get().differences[0]["after"]["en"] == "On a levee"


def test_who_may_see_a_borehole(staff):
    flagged = boring_xml(header="<公開フラグ><公開フラグ_コード>0</公開フラグ_コード></公開フラグ>")
    workflow.upload({"b.xml": boring_xml()})
    assert hole().is_public
    restricting = workflow.upload({"b.xml": flagged})
    assert not hole().is_public
    staff.delete(f"/api/v1/uploads/{restricting.pk}/")
    assert hole().is_public
    patch(staff, is_public=False)
    workflow.upload({"b.xml": boring_xml()})
    assert not hole().is_public
    workflow.upload({"t.csv": table_csv(("house", 35, 137, 3, 10))}, restricted=True)
    assert staff.get("/api/v1/boreholes/?status=hidden").json()["count"] == 2


def test_corrections_through_the_api(staff):
    workflow.upload({"b.xml": boring_xml()})
    reply = patch(staff, strata=[{"bottom_m": 4, "name": "粘土"}, {"bottom_m": 20.45, "name": "砂"}], water_m=2).json()
    assert (reply["results"][0]["h1_m"], reply["log"]["water_m"]) == (4, 2)
    for bad in ({"water": 1}, {"strata": [{"bottom_m": 4, "name": "砂", "orign": "old"}]}, {"tests": [{"depth_m": 1}]}):
        assert patch(staff, **bad).status_code == 400


def test_withdrawing_an_upload_leaves_what_the_others_brought(staff):
    workflow.upload({"archive.xml": boring_xml(core=TESTS)})
    second = workflow.upload(
        {"b.xml": boring_xml(core=TESTS + water(6)), "t.csv": table_csv(("new", 34.6, 137.5, 3, 10))}
    )
    correct(staff, name="mine")
    edition = workflow.publish()
    assert staff.get(f"/staff/uploads/{second.pk}/withdraw/").context["leaving"] == 1
    staff.post(f"/staff/uploads/{second.pk}/withdraw/")
    assert [(each.name, each.log.water_m) for each in Borehole.objects.all()] == [("mine", None)]
    assert (rank(), concerns(), Original.objects.count()) == ("C", ["no_water"], 1)
    assert Change.objects.first().action["en"] == "Withdrew an upload"
    assert [point.version.log.name for point in edition.main_layer.points.order_by("borehole_id")] == ["mine", "new"]


def test_a_running_upload_cannot_be_withdrawn(staff):
    assert "Wait until" in staff.delete(f"/api/v1/uploads/{workflow.start_upload({'b.xml': boring_xml()}).pk}/").text


def test_the_original_comes_back_byte_for_byte(staff):
    file = workflow.upload({'納品/柱状"図\r\n.xml': boring_xml()}).files.get()
    for address in (f"/staff/files/{file.pk}/", f"/api/v1/files/{file.pk}/"):
        response = staff.get(address)
        assert response.getvalue() == boring_xml()
        assert response["Content-Disposition"].startswith("attachment; filename*=utf-8''%E6%9F%B1")


def test_a_corrected_file_is_never_passed_over_in_silence(staff):
    wrong = workflow.upload({"wrong.xml": boring_xml(strata=[("20.45", "砂")])})
    workflow.upload({"soil.xml": boring_xml(strata=[("20.45", "粘土")])})
    assert "differ in: strata. That of wrong.xml is used" in review.queue().get().messages[0]["en"]
    staff.delete(f"/api/v1/uploads/{wrong.pk}/")
    assert (rank(), concerns()) == ("A", [])
    workflow.upload({"n.xml": boring_xml(core=spt(1.15, 9, 30) + water(1))})
    assert concerns() == ["conflict", "conflict"]
    patch(staff, excluded_reason="outdated")
    assert concerns() == []
