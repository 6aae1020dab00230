"""What residents see before, while and after an edition is published."""

import pytest

from boreholes.services import deduplicate
from maps.services import editions
from tests.maps.samples import LOOSE, points_tile, risk
from tests.support import workflow
from tests.support.samples import table_csv

pytestmark = pytest.mark.django_db


def test_residents_see_nothing_until_an_edition_is_published(stranger, staff):
    workflow.upload({"t.csv": table_csv(LOOSE)})
    draft = workflow.generate()
    assert set(risk(stranger, 35).values()) == {None}
    assert "No map is published" in stranger.get("/").text
    assert points_tile(stranger, draft).status_code == 404
    assert "no-store" in points_tile(staff, draft)["Cache-Control"]

    editions.publish(draft, None)
    assert risk(stranger, 35)["edition"] == draft.pk
    assert "immutable" in points_tile(stranger, draft)["Cache-Control"]
    assert points_tile(stranger, draft).json() == {"points": [[35, 137, "C", 20, 0]]}


def test_an_edition_never_changes_and_an_earlier_one_can_come_back(stranger):
    first_upload = workflow.upload({"t.csv": table_csv(LOOSE)})
    first = workflow.publish()
    deduplicate.remove_records(first_upload)
    workflow.upload({"u.csv": table_csv(("new", 35.0, 137.0, 40, 20))})
    assert risk(stranger, 35)["level"] == "C"
    workflow.publish()
    assert risk(stranger, 35)["level"] == "A"
    editions.publish(first, None)
    assert risk(stranger, 35)["level"] == "C"
    assert first.main_layer.points.get().version.log.name == "loose"
