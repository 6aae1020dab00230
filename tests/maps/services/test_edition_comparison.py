"""Comparing two editions."""

import pytest

from boreholes.services import deduplicate
from tests.maps.samples import LOOSE
from tests.support import workflow
from tests.support.samples import table_csv

pytestmark = pytest.mark.django_db


def test_a_draft_is_compared_with_the_published_edition(staff, settings):
    settings.RANGE_M = 250
    first_upload = workflow.upload({"t.csv": table_csv(LOOSE)})
    workflow.publish()
    deduplicate.remove_records(first_upload)
    workflow.upload({"u.csv": table_csv(("new", 35.0, 137.0, 40, 20), ("far", 35.1, 137.0, 40, 20))})
    page = staff.get(f"/staff/editions/{workflow.generate().pk}/compare/")
    disc_ha = pytest.approx(68 * 0.4622 * 0.5706, abs=0.03)  # cells of 46 m by 57 m around a corner
    assert page.context["totals"] == {"milder": disc_ha, "worse": 0, "assessed": disc_ha, "dropped": 0}
    assert "Changed: 0. No longer used: 1. Newly used: 2." in page.text
    assert "loose" in page.text
