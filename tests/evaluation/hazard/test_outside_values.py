"""Each link of the chain against another program."""

import math
from dataclasses import dataclass

import numpy as np
import pytest

from evaluation.hazard.ground_motion import KINDS, si_midorikawa
from evaluation.hazard.integrator import Integrator
from evaluation.hazard.occurrence import Occurrence, Renewal
from evaluation.hazard.settlement import volumetric_strain
from evaluation.hazard.sources import Extent, Kind, Magnitudes, Patch, Pattern, Source
from tests.support.shared_data import outside_rows

G = 980.665


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def test_si_and_midorikawa_agree_with_openquake():
    rows = outside_rows("checks/si-midorikawa-pga.csv")
    kind = np.array([KINDS.index(row["type"]) for row in rows])
    found = 10 ** si_midorikawa(kind, *(column(rows, name) for name in ("mw", "rrup_km", "depth_km"))) / G
    assert len(set(kind)) == 3
    assert found == pytest.approx(column(rows, "pga_g_unscaled"), rel=1e-4)


def test_bpt_agrees_with_scipy():
    rows = outside_rows("checks/bpt.csv")
    found = [
        Occurrence(
            False, renewal=Renewal(*(float(row[name]) for name in ("mean_yr", "elapsed_yr", "alpha")))
        ).probability(float(row["window_yr"]))
        for row in rows
    ]
    assert found == pytest.approx(column(rows, "p_scipy_invgauss"), rel=1e-4, abs=0)


@pytest.mark.parametrize("alpha", [0.02, 0.24])
def test_a_fault_long_overdue_breaks_at_the_limiting_rate(alpha):
    overdue = Occurrence(False, renewal=Renewal(100, 1e6, alpha))
    assert overdue.hazard(1) == pytest.approx(1 / (2 * 100 * alpha**2), rel=1e-3)


def test_volumetric_strain_is_near_liquepys_fit():
    rows = outside_rows("checks/volumetric-strain.csv")
    found = 100 * volumetric_strain(column(rows, "dr"), column(rows, "fl"))
    assert found == pytest.approx(column(rows, "liquepy_zhang2002_pct"), abs=0.5)


@dataclass(frozen=True)
class PeerModel:
    scatters: bool
    cut: tuple = (-math.inf, math.inf)

    def log_median(self, kind, mw, distance_km, depth_km):
        return (-0.624 + mw - 2.1 * np.log(distance_km + np.exp(1.29649 + 0.25 * mw)) + math.log(G)) / math.log(10)

    def sigma(self, mw):
        return self.scatters * (1.39 - 0.14 * mw) / math.log(10)


def peer(mw, rate, extent, model):
    fault = Patch(38.0, -122.0, 0, 6371 * math.radians(0.2248), 12, 0, 90)
    source = Source("fault", Kind.CRUSTAL, Occurrence(True, rate), (Pattern(Magnitudes(mw), (fault,), extent),))
    return Integrator.from_sources([source], model, [1])


CASES = {
    "1": (6.5, 0.0028528077, Extent.WHOLE, PeerModel(False)),
    "8a": (6.0, 0.016042517, Extent.FLOATING, PeerModel(True)),
    "8c": (6.0, 0.016042517, Extent.FLOATING, PeerModel(True, (-math.inf, 3))),
}


def peer_sites(case):
    rows = outside_rows(f"checks/peer-set1-case{case}.csv")
    levels = list(rows[0])[3:]
    assert len(rows) == 7
    for row in rows:
        yield (
            float(row["lat"]),
            float(row["lon"]),
            G * np.array(levels, float),
            np.array([row[each] for each in levels], float),
        )


def assert_within_3_percent(found, expected):
    assert found[expected > 1e-5] == pytest.approx(expected[expected > 1e-5], rel=0.03)
    assert (found[expected <= 1e-5] < 1.03e-5).all()


@pytest.mark.parametrize("case", CASES)
def test_peer_set_1(case):
    integrator = peer(*CASES[case])
    for lat, lon, levels, expected in peer_sites(case):
        assert_within_3_percent(integrator.probabilities(lat, lon, levels)[0], expected)
