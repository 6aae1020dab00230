import pytest

from boreholes.models import Change
from boreholes.services import review
from tests.evaluation.helpers import LAB, SPT_TESTS, TWO_READINGS, correct, first_borehole, first_rank, queued_concerns
from tests.support import workflow
from tests.support.samples import (
    HEADER,
    boring_xml,
    sounding_xml,
    table_csv,
)

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("name", "content", "concern"),
    [
        ("b.xml", boring_xml(lat=("137", "30", "0"), lon=("34", "30", "0")), "swapped"),
        ("b.xml", boring_xml(core=SPT_TESTS), "no_water"),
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
    assert queued_concerns() == [concern]
    assert staff.get("/staff/review/").context["page"][0].borehole == first_borehole()
    assert staff.get(f"/api/v1/boreholes/?concern={concern}").json()["count"] == 1


def test_a_borehole_far_from_the_rest_is_queued_until_it_is_moved(staff):
    the_rest = [(f"B-{i}", 36 + i / 50, 136.2, 3, 10) for i in range(5)]
    workflow.upload({"t.csv": table_csv(("stray", 35.7, 139.8, 2, 10), *the_rest)})
    assert [(doubt.borehole.name, doubt.concern) for doubt in review.queue()] == [("stray", "outside")]
    correct(staff, lat="36°01′30″", lon="136.21")
    assert (first_borehole().position.coords, queued_concerns()) == ((136.21, 36.025), [])


def test_saving_the_form_untouched_changes_nothing(staff):
    workflow.upload({"d/BED0001.XML": TWO_READINGS, "d/STB0001.XML": LAB})
    before = first_borehole().version_id
    assert correct(staff).status_code == 302
    assert (first_borehole().version_id, first_borehole().edits, Change.objects.count()) == (before, {}, 0)


def test_choosing_the_water_reading_is_judged_and_logged(staff):
    workflow.upload({"b.xml": TWO_READINGS})
    assert first_rank() == "C"
    correct(staff, water="1")
    assert (first_borehole().log.water_m, first_rank(), queued_concerns()) == (6, "A", [])
    (change,) = staff.get(f"/api/v1/changes/?borehole={first_borehole().pk}").json()["results"]
    assert (change["by"], change["action"]) == ("staff", "Corrected")
    assert change["differences"] == [{"what": "Water level (m)", "before": "1", "after": "6"}]

    staff.post(f"/staff/boreholes/{first_borehole().pk}/revert/")
    assert (first_rank(), queued_concerns(), Change.objects.count()) == ("C", ["water_spread"], 2)


def test_marking_a_stratum_as_old(staff):
    workflow.upload({"b.xml": boring_xml()})
    correct(staff, strata__0__origin="old")
    assert first_rank() == "A"


def test_staff_state_the_soil_and_water_of_a_sounding(staff):
    workflow.upload({"s.xml": sounding_xml([(1, 2, step / 4, 25, 8) for step in range(1, 41)])})
    assert (first_rank(), queued_concerns()) == ("C", ["no_water", "unknown_soil"])
    correct(
        staff, water="other", water_m="GL-1.5m", strata__0__name="砂", strata__1__bottom_m="6", strata__1__name="粘土"
    )
    assert [stratum.name for stratum in first_borehole().log.strata] == ["粘土", "砂"]
    # The soft clay is known only by its name, and would liquefy if it were of low plasticity.
    assert (first_rank(), queued_concerns()) == ("A", ["sandy_soil"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lat": "3.45"}, "not in Japan"),
        ({"tests__0__n": "abc"}, "is not a number"),
        ({"tests__0__n": ""}, "has no value"),
        ({"water": "other", "water_m": ""}, "Give the depth below ground"),
        ({"strata__0__DELETE": "on"}, "no stratum"),
        ({"version": "earlier", "name": "x"}, "has changed since the form was opened"),
    ],
)
def test_a_bad_correction_is_refused(staff, changes, message):
    workflow.upload({"b.xml": boring_xml()})
    assert message in correct(staff, **changes).text
    assert first_borehole().edits == {}


def test_an_excluded_borehole_needs_a_reason_and_is_left_out(staff):
    workflow.upload({"b.xml": TWO_READINGS, "t.csv": table_csv(("other", 34.6, 137.5, 3, 10))})
    address = f"/staff/boreholes/{first_borehole().pk}/status/"
    staff.post(address, {"is_public": "on", "excluded": "on"})
    assert first_borehole().excluded_reason == ""
    staff.post(address, {"is_public": "on", "reason": "On a levee"})
    assert (queued_concerns(), workflow.generate().main_layer.ranked_count) == ([], 1)
    assert Change.objects.get().differences[0]["after"]["en"] == "On a levee"
