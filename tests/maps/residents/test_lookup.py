"""Looking up a position."""

import pytest

from tests.maps.samples import LOOSE, points_tile, risk
from tests.support import workflow
from tests.support.samples import table_csv

pytestmark = pytest.mark.django_db


def test_at_one_position_the_most_severe_answers_and_is_drawn(stranger):
    workflow.upload({"t.csv": table_csv(("a", 35, 137, 40, 20), LOOSE, ("b", 35, 137, 45, 20))})
    edition = workflow.publish()
    assert risk(stranger, 35)["level"] == "C"
    assert [point[2] for point in points_tile(stranger, edition).json()["points"]] == ["C"]
