import pytest

from boreholes.models import Change
from maps.models import RankedPoint
from tests.evaluation.helpers import correct, first_borehole, first_rank, patch
from tests.support import workflow

pytestmark = pytest.mark.django_db

# A levee of 5 m on loose sand, with water 1 m below its foot.
LEVEE = """name,lat,lon,elevation,water_m,bottom_m,soil,depth_m,n
levee,35.001,137.001,9,6,5,粘土,2,8
,,,,,12,砂,7,4
,,,,,,,10,4
,,,,,14,砂岩,,
"""
AT_ITS_FOOT = {"kind": "homes_lower", "height_m": 5, "reason": "<b>levee drawing"}


@pytest.fixture(autouse=True)
def levee():
    workflow.upload({"t.csv": LEVEE.encode()})


def set_level(client, **fields):
    return correct(client, **{f"ground__{name}": value for name, value in fields.items()})


def test_the_level_is_judged_logged_and_undone(staff):
    assert first_rank() == "A"
    set_level(staff, **AT_ITS_FOOT)
    assert first_rank() == "C"
    (difference,) = staff.get("/api/v1/changes/").json()["results"][0]["differences"]
    assert difference["before"] == "The collar"
    assert difference["after"].startswith("5.00 m below the collar (the homes around lie lower)")
    page = staff.get(f"/staff/boreholes/{first_borehole().pk}/").text
    assert "judged from a ground level below its collar" in page
    assert "<b>levee" not in page

    correct(staff)
    assert (first_rank(), Change.objects.count()) == ("C", 1)
    set_level(staff, kind="as_bored")
    assert (first_rank(), first_borehole().edits) == ("A", {})
    set_level(staff, **AT_ITS_FOOT)
    staff.post(f"/staff/boreholes/{first_borehole().pk}/revert/")
    assert first_rank() == "A"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"kind": "as_bored"}, "Choose how the ground differs"),
        ({"height_m": "-5"}, "Give a height above 0"),
        ({"height_m": ""}, "Give a height above 0"),
        ({"height_m": "500"}, "is impossible as the height from the collar"),
        ({"height_m": "14"}, "the log ends at 14 m"),
        ({"reason": " "}, "Give the reason"),
    ],
)
def test_a_bad_level_is_refused(staff, change, message):
    assert message in set_level(staff, **AT_ITS_FOOT | change).text
    assert first_borehole().edits == {}


def test_the_level_through_the_api(staff):
    without_reason = {"kind": "cut", "height_m": 1}
    for bad in (without_reason, {"kind": "cut"}, AT_ITS_FOOT | {"kind": "up"}, AT_ITS_FOOT | {"height_m": 0}, 5):
        assert patch(staff, ground_change=bad).status_code == 400
    reply = patch(staff, ground_change=AT_ITS_FOOT).json()
    assert (reply["log"]["ground_change"], reply["results"][0]["h1_m"]) == (AT_ITS_FOOT, 1)
    assert patch(staff, name="renamed").json()["log"]["ground_change"] == AT_ITS_FOOT
    assert "ground_change" not in patch(staff, ground_change=None).json()["log"]


def test_residents_see_the_ground_from_that_level(staff, stranger):
    patch(staff, ground_change=AT_ITS_FOOT)
    workflow.publish()
    answer = stranger.get("/?lat=35.001&lon=137.001&map=risk").text
    assert "may liquefy, from 1.0 m down" in answer
    assert RankedPoint.objects.get().rank == "C"


@pytest.mark.parametrize(
    ("kind", "height_m", "elevation"), [("filled", 2, "11.00"), ("cut", 6, "3.00"), ("cut", 13, "-4.00")]
)
def test_the_pages_that_draw_the_log_follow_the_level(staff, kind, height_m, elevation):
    patch(staff, ground_change={"kind": kind, "height_m": height_m, "reason": "a survey"})
    borehole = f"/staff/boreholes/{first_borehole().pk}"
    for address in (f"{borehole}/", f"{borehole}/sheet/"):
        page = staff.get(address)
        assert page.status_code == 200
        assert ("調査後の盛土" in page.text) == (kind == "filled")
    section = staff.get("/staff/engineering/section/?line=35.001,137.000;35.001,137.002&reach_m=50").text
    assert f">{elevation}<" in "".join(section.split())
