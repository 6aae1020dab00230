"""The engine against sites where liquefaction was, or was not, seen after an earthquake."""

import pytest

from boreholes.logs.model import Log, SoilValues, Stratum, Test
from evaluation.engine.scenario import Method, Scenario
from evaluation.engine.verdicts import judge_logs
from tests.support.shared_data import outside_rows


def liquefies(row, method):
    """Judge a site as one non-plastic sand, whose weight gives the recorded stress at its critical depth."""
    site = {name: float(value) for name, value in row.items()}
    sand = SoilValues(unit_weight=site["sigma_v"] / site["depth_m"], fc=site["fc"], ip=0)
    strata = (Stratum(20, "砂", values=sand),)
    log = Log("site", 35, 137, strata, (Test(site["depth_m"], site["n"]),), water_m=site["water_m"])
    scenario = Scenario(method, pga_gal=site["pga_g"] * 980, magnitude=site["magnitude"])
    (verdict,) = judge_logs([log], scenario, with_slices=True)
    assert verdict.slices, row
    return any(piece.liquefies for piece in verdict.slices if piece.depth_m == site["depth_m"])


# docs/methods.md states these counts. Those of H29 and AIJ were first obtained by a separate script.
@pytest.mark.parametrize(
    ("method", "hits", "false_alarms"),
    [(Method.JRA2017_PL, 106, 30), (Method.AIJ2019_PL, 96, 10), (Method.JRA1996_PL, 114, 42)],
)
def test_hits_and_false_alarms_are_as_documented(method, hits, false_alarms):
    rows = outside_rows("checks/case-histories.csv")
    where_seen = [liquefies(row, method) for row in rows if row["liquefied"] == "1"]
    where_not_seen = [liquefies(row, method) for row in rows if row["liquefied"] == "0"]
    assert (len(where_seen), len(where_not_seen)) == (118, 112)
    assert (sum(where_seen), sum(where_not_seen)) == (hits, false_alarms)
