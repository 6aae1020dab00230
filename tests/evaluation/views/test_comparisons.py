import pytest

from evaluation.models import SavedScenario
from tests.evaluation.helpers import ENGINEERING, get_after_study, upload_three_in_a_row
from tests.support import workflow
from tests.support.forms import submit


@pytest.fixture
def holes(db):
    return upload_three_in_a_row()


def test_comparing_rank_against_rank(holes, admin):
    submit(
        admin, f"{ENGINEERING}/scenarios/new/", "scenario", name_ja="粘土", soft_clay_anywhere="on", water_change_m="2"
    )
    query = f"?scenario=jra2017-pl&against={SavedScenario.objects.get().choice}"
    page = get_after_study(admin, f"{ENGINEERING}/comparison/{query}")
    cells = {}
    for _rank, row in page.context["matrix"]:
        cells |= {cell.name: cell.boreholes for cell in row if cell.boreholes}
    assert cells == {"A-A": 1, "A-B3": 1, "C-A": 1}
    assert [result.borehole.name for result in page.context["page"]] == ["loose", "silt"]
    one_cell = admin.get(f"{ENGINEERING}/comparison/{query}&cell=A-A")
    assert [result.borehole.name for result in one_cell.context["page"]] == ["ash"]
    marks = admin.get(f"{ENGINEERING}/points/5/28/12.json{query}").json()["points"]
    symbol_by_name = {mark[5][0]: mark[2] for mark in marks}
    assert symbol_by_name == {"loose": "▼", "silt": "▲", "ash": "="}
    assert "loose,35.001000,137.001000,C,A" in admin.get(f"{ENGINEERING}/comparison/{query}&csv").text


def test_the_sensitivity_page_takes_any_stress(staff):
    assert staff.get(f"{ENGINEERING}/sensitivity/?sigma=137").text.count("<svg") == 3
    assert staff.get(f"{ENGINEERING}/sensitivity/?sigma=0").text.count("<svg") == 0


def test_volcanic_soil_is_told_to_engineers_and_residents(holes, staff, stranger):
    submit(staff, f"/staff/boreholes/{holes['ash']}/strata/2/", "adjustment", rl="0.3", reason="tested")
    page = staff.get(f"{ENGINEERING}/volcanic/")
    assert [result.borehole.name for result, _ in page.context["rows"]] == ["ash"]
    assert "Measured RL over the curves" in page.text
    workflow.publish()
    assert "volcanic soil near here" in stranger.get("/?lat=35.001&lon=137.02&part").text
    assert "volcanic soil near here" not in stranger.get("/?lat=35.001&lon=137.001&part").text
