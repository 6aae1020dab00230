import pytest

from boreholes.models import Borehole
from boreholes.services.soils import current_book
from evaluation.models import Result
from evaluation.services import results
from tests.support import workflow
from tests.support.samples import boring_xml, spt, table_csv

HOLES = [("loose", 35.0, 137, 2, 20), ("dense", 35.1, 137, 40, 10), ("<b>short", 35.2, 137, 40, 3)]


@pytest.fixture
def uploaded(db):
    return workflow.upload({"city.csv": table_csv(*HOLES)})


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("rank=C", ["loose"]),
        ("rank=none", ["<b>short"]),
        ("basis=10&method=aij2019-dcy", ["dense"]),
        ("search=city+DEN", ["dense"]),
        ("search=%25", []),
        ("upload=0", []),
    ],
)
def test_the_page_and_the_api_filter_alike(uploaded, staff, query, names):
    assert [each["name"] for each in staff.get(f"/api/v1/boreholes/?{query}").json()["results"]] == names
    assert [each.name for each in staff.get(f"/staff/boreholes/?{query}").context["page"]] == names


def test_the_borehole_page_says_why_there_is_no_rank(uploaded, staff):
    page = staff.get(f"/staff/boreholes/{Borehole.objects.last().pk}/").text
    assert "&lt;b&gt;short" in page
    assert "reaches neither 9.5 m nor a firm base" in page


def test_a_result_is_stale_once_its_engine_or_soil_book_has_changed(db, settings):
    workflow.upload({"b.xml": boring_xml(core="".join(spt(depth + 1, 3, 30) for depth in range(20)))})

    def stale():
        return results.filter_stale(Borehole.objects.all(), results.STANDARD_SCENARIOS, current_book()).count()

    assert stale() == 0
    Result.objects.filter(scenario_key="aij2019-pl").update(engine_version=0)
    assert stale() == 1
    results.judge(Borehole.objects.all())
    assert stale() == 0
    settings.ASSUMED_WATER_M = 6.0
    results.judge(Borehole.objects.all())
    assert set(Result.objects.values_list("water_m", "rank")) == {(6, "A")}
