import pytest

from boreholes.models import Borehole
from tests.evaluation.helpers import upload_three_in_a_row
from tests.support import workflow
from tests.support.forms import submit


@pytest.fixture
def holes(db):
    return upload_three_in_a_row()


def test_ch_is_set_with_a_reason_and_never_on_fill(holes, staff):
    def adjust(name, position, **values):
        return submit(staff, f"/staff/boreholes/{holes[name]}/strata/{position}/", "adjustment", **values)

    assert "never for fill" in adjust("ash", 1, ch="1.2", reason="old").text
    assert "between 1 and 1.4" in adjust("loose", 1, ch="1.5", reason="old").text
    assert "give the reason" in adjust("loose", 1, ch="1.4").text
    assert "all three" in adjust("ash", 2, rl="0.3", dry_density="1", reason="tested").text
    edition = workflow.publish()
    assert adjust("loose", 1, ch="1.4", reason="dated by C14").status_code == 302
    assert "Ch 1.4, reason: dated by C14" in staff.get("/staff/changes/").text
    submit(staff, f"/staff/boreholes/{holes['loose']}/correct/", "correction", name="renamed")
    assert "B3: Fairly low" in staff.get(f"/staff/boreholes/{holes['loose']}/sheet/").text
    as_published = staff.get(f"/staff/boreholes/{holes['loose']}/sheet/published/", follow=True).text
    assert f"edition {edition.pk}" in as_published
    assert "C: High" in as_published
    assert "between 1 and 1.4" not in adjust("loose", 1, remove="").text
    assert Borehole.objects.get(name="renamed").log.strata[0].adjustment is None
