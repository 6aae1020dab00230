"""Each table among the outside cases gives the log and the rank of its plainly written twin."""

import pytest

from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import judge_logs
from tests.support.samples import read_paths
from tests.support.shared_data import outside

WARNINGS = {
    "02a-na-column": '"Na"',
    "03a-dynamic-cone": None,
    "04a-two-water-levels": "the shallowest is used",
    "05a-tokyo-datum": None,
    "09a-fraction-columns": None,
    "10a-title-row": None,
    "11a-cc-column": '"Cc"',
    "14a-top-bottom": None,
    "15a-sws-report": None,
    "16a-cone": None,
    "25a-no-water-title": "no usable water level",
}


def values(log):
    fines = [(sample.depth_m, sample.values.fc) for sample in log.samples]
    return (log.name, log.water_m, log.datum, log.probe, log.strata, log.tests, fines)


@pytest.mark.parametrize("case", WARNINGS)
def test_a_case_gives_what_its_twin_gives(case):
    result = read_paths(outside(f"cases/inputs/{case}.csv"))
    twin = read_paths(outside(f"cases/twins/{case}.csv")).log
    assert values(result.log) == values(twin)
    assert (result.log.lat, result.log.lon) == pytest.approx((twin.lat, twin.lon), abs=1e-6)
    verdict, twin_verdict = judge_logs([result.log, twin], Scenario())
    assert (verdict.rank, verdict.basis) == (twin_verdict.rank, twin_verdict.basis)
    if WARNINGS[case]:
        assert any(WARNINGS[case] in warning for warning in result.warnings)
