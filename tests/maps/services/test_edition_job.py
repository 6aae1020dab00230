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
    judged = set()
    real_verdicts = results.judge_logs

    def recording_verdicts(logs, *args, **kwargs):
        judged.update(log.name for log in logs)
        return real_verdicts(logs, *args, **kwargs)

    monkeypatch.setattr(results, "judge_logs", recording_verdicts)
    workflow.generate(Scenario(pga_gal=300))
    assert judged == {"short"}
