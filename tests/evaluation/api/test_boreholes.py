import pytest

from tests.evaluation.helpers import patch
from tests.support import workflow
from tests.support.samples import (
    boring_xml,
)

pytestmark = pytest.mark.django_db


def test_corrections_through_the_api(staff):
    workflow.upload({"b.xml": boring_xml()})
    reply = patch(staff, strata=[{"bottom_m": 4, "name": "粘土"}, {"bottom_m": 20.45, "name": "砂"}], water_m=2).json()
    assert (reply["results"][0]["h1_m"], reply["log"]["water_m"]) == (4, 2)
    for bad in ({"water": 1}, {"strata": [{"bottom_m": 4, "name": "砂", "orign": "old"}]}, {"tests": [{"depth_m": 1}]}):
        assert patch(staff, **bad).status_code == 400
