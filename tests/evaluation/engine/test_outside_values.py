"""The engine against publications and other programs."""

import numpy as np
import pytest

from boreholes.logs.model import Log, Sample, SoilValues, Stratum, Test
from boreholes.logs.soil_book import JRA_BOOK
from evaluation.engine import aij2019
from evaluation.engine.judgement import DESIGN_CODES
from evaluation.engine.scenario import Method, Scenario
from evaluation.engine.verdicts import judge_logs
from tests.support.samples import read_paths
from tests.support.shared_data import outside, outside_rows


@pytest.mark.parametrize("method", Method)
def test_120_profiles_agree_with_a_separate_scalar_reading(method):
    logs = read_paths(outside("checks/profiles.csv")).logs
    expected = {row["name"]: row for row in outside_rows("checks/profiles-expected.csv") if row["method"] == method}
    assert len(logs) == len(expected) == 120
    for log, verdict in zip(logs, judge_logs(logs, Scenario(method), JRA_BOOK), strict=True):
        row = expected[log.name]
        assert (str(verdict.basis or ""), verdict.rank or "") == (row["basis"], row["rank"]), log.name
        for name in ("h1_m", "pl20", "pl10", "dcy_cm"):
            wanted = pytest.approx(float(row[name]), abs=0.002) if row[name] else None
            assert getattr(verdict, name) == wanted, (log.name, name)


@pytest.mark.parametrize("method", [Method.JRA2017_PL, Method.JRA1996_PL])
def test_jra_points_agree_with_w_geo(method):
    rows = [row for row in outside_rows("checks/jra-points.csv") if method.startswith(row["code"])]
    assert len(rows) == 10
    for row in rows:
        given = {name: np.array([float(value)]) for name, value in row.items() if name != "code"}
        scenario = Scenario(method)
        strength = DESIGN_CODES[method].strength(
            given["n"], given["sigma_v_eff"], given["fc"], np.array([np.nan]), scenario
        )
        load = DESIGN_CODES[method].load(
            given["depth_m"], given["sigma_v"], given["sigma_v_eff"], given["kh"], scenario
        )
        for name, value in {"n1": strength.n1, "na": strength.na, "rl": strength.rl, "load": load}.items():
            assert value == pytest.approx(given[name], rel=1e-4), (row["depth_m"], name)


def test_the_aij_worked_example():
    rows = outside_rows("checks/aij2019-example.csv")
    depths = [float(row["depth_m"]) for row in rows]
    log = Log(
        "example", 35, 137, water_m=2,
        strata=tuple(Stratum(depth + 0.5, row["soil"]) for depth, row in zip(depths, rows, strict=True)),
        tests=tuple(Test(depth, float(row["n"])) for depth, row in zip(depths, rows, strict=True)),
        samples=tuple(
            Sample(depth, SoilValues(float(row["unit_weight"]), float(row["fc"])))
            for depth, row in zip(depths, rows, strict=True)
        ),
    )  # fmt: skip
    (verdict,) = judge_logs([log], Scenario(Method.AIJ2019_DCY), with_slices=True)
    strains = {row.depth_m: row.strain_pct for row in verdict.slices if row.fl is not None and row.fl <= 1}
    published = {float(r["depth_m"]): float(r["published_strain_pct"]) for r in rows if r["published_strain_pct"]}
    assert strains.keys() == published.keys()
    assert len(published) == 5
    assert all(0.5 <= strains[depth] / strain <= 2 for depth, strain in published.items())
    assert verdict.dcy_cm == pytest.approx(sum(published.values()), rel=0.10)


@pytest.mark.parametrize(
    ("na", "load", "expected"),
    [(7.9, 0.2, 4), (10.1, 0.2, 8**0.5), (12.9, 0.225, 2), (3, 0.3, 8), (40, 0.3, 0.5), (20.2, 0.9, 1), (1, 0.01, 0.5)],
)
def test_cyclic_strain_read_off_the_table(na, load, expected):
    assert aij2019.cyclic_strain_pct(np.array([float(na)]), np.array([load])) == pytest.approx(expected)
