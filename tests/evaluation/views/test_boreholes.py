import pytest

from boreholes.models import Borehole
from tests.evaluation.helpers import upload_loose_dense_and_short


@pytest.fixture
def uploaded(db):
    return upload_loose_dense_and_short()


def test_the_borehole_page_says_why_there_is_no_rank(uploaded, staff):
    page = staff.get(f"/staff/boreholes/{Borehole.objects.last().pk}/").text
    assert "&lt;b&gt;short" in page
    assert "reaches neither 9.5 m nor a firm base" in page
