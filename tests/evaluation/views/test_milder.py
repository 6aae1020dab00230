import pytest

from evaluation.models import SavedScenario
from tests.evaluation.helpers import ENGINEERING, get_after_study, upload_loose_dense_and_short

pytestmark = pytest.mark.django_db


def save(admin, **settings):
    body = {"method": "jra2017-pl", "name": {"ja": "想定", "en": "Ours"}, **settings}
    return admin.post("/api/v1/scenarios/", body, "application/json").json()


@pytest.mark.parametrize(("pga_gal", "is_milder"), [(250, True), (600, False)])
def test_a_saved_scenario_is_warned_of_before_any_borehole_is_judged(admin, pga_gal, is_milder):
    reply = save(admin, pga_gal=pga_gal, motion="type2")
    assert (reply["milder"] is not None) == is_milder
    for address in ("scenarios/", f"scenarios/{reply['id']}/"):
        assert ("the factor cw raises" in admin.get(f"{ENGINEERING}/{address}").text) == is_milder


def test_the_comparison_counts_the_milder_boreholes(admin):
    upload_loose_dense_and_short()
    assert [cause["code"] for cause in save(admin, kh=0.02)["milder"]["causes"]] == ["acceleration"]
    choice = SavedScenario.objects.get().choice
    page = get_after_study(admin, f"{ENGINEERING}/comparison/?scenario=jra2017-pl&against={choice}").text
    assert "than under the standard earthquake: 1 (no longer C: 1)" in page
    assert "milder-warning" not in admin.get(f"{ENGINEERING}/comparison/").text
