"""The hazard integral against the cases of PEER's Set 1."""

import math
from dataclasses import dataclass

import numpy as np
import pytest

from evaluation.hazard.integrator import Integrator
from evaluation.hazard.occurrence import Occurrence
from evaluation.hazard.sources import Extent, Kind, Magnitudes, Patch, Pattern, Source
from tests.evaluation.hazard.helpers import G
from tests.support.shared_data import outside_rows


@dataclass(frozen=True)
class PeerModel:
    scatters: bool
    cut: tuple = (-math.inf, math.inf)

    def log_median(self, kind, mw, distance_km, depth_km):
        return (-0.624 + mw - 2.1 * np.log(distance_km + np.exp(1.29649 + 0.25 * mw)) + math.log(G)) / math.log(10)

    def sigma(self, mw):
        if not self.scatters:
            return np.zeros(mw.shape)
        return (1.39 - 0.14 * mw) / math.log(10)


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
    """Yield each site's position, the levels in gal, and PEER's probability of exceeding each."""
    rows = outside_rows(f"checks/peer-set1-case{case}.csv")
    levels_g = list(rows[0])[3:]
    assert len(rows) == 7
    for row in rows:
        expected = np.array([row[level] for level in levels_g], float)
        yield float(row["lat"]), float(row["lon"]), G * np.array(levels_g, float), expected


def assert_within_3_percent(computed, expected):
    assert computed[expected > 1e-5] == pytest.approx(expected[expected > 1e-5], rel=0.03)
    assert (computed[expected <= 1e-5] < 1.03e-5).all()


@pytest.mark.parametrize("case", CASES)
def test_peer_set_1(case):
    integrator = peer(*CASES[case])
    for lat, lon, levels, expected in peer_sites(case):
        assert_within_3_percent(integrator.probabilities(lat, lon, levels)[0], expected)
