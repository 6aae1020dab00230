"""The workers' stages in generating an edition."""

import pytest

from evaluation.engine.scenario import Scenario
from evaluation.services import results
from tests.maps.samples import DENSE, LOOSE, SHORT
from tests.support import workflow
from tests.support.samples import table_csv

pytestmark = pytest.mark.django_db


def test_regenerating_judges_only_what_changed(monkeypatch):
    workflow.upload({"t.csv": table_csv(LOOSE, DENSE)})
    workflow.generate(Scenario(pga_gal=300))
    workflow.upload({"u.csv": table_csv(SHORT)})
    judged, real = set(), results.verdicts
    monkeypatch.setattr(
        results,
        "verdicts",
        lambda logs, *rest, **more: judged.update(each.name for each in logs) or real(logs, *rest, **more),
    )
    workflow.generate(Scenario(pga_gal=300))
    assert judged == {"short"}
