"""The script that fits the shipped classifier, and what that classifier reaches in a real city."""

import numpy as np
import pytest
from scipy.special import expit

from benchmarks.fit_classifier import fit_curve
from benchmarks.real_regions import FUKUI, RANGE_M, TerrainData, load_region
from evaluation.engine.scenario import Scenario
from maps.zoning.risk_map import build_risk_map
from maps.zoning.scores import Estimator, Subset
from maps.zoning.sites import A, C
from tests.support.shared_data import outside


def test_the_fit_finds_a_known_curve_but_no_slope_of_the_wrong_sign():
    random = np.random.default_rng(0)
    features = random.normal([0.6, 0.1, 2, 1, 0.4], [0.3, 0.3, 0.5, 0.5, 0.5], (200_000, 5))
    outcome = random.random(len(features)) < expit(0.5 + features @ [-1, 2, -0.5, 0.3, 0])
    curve = fit_curve(features, outcome)
    assert [curve.intercept, *curve.slopes] == pytest.approx([0.5, -1, 2, -0.5, 0.3, 0], abs=0.06)

    better_ground_is_worse = random.random(len(features)) < expit(features[:, 2] - 2)
    assert fit_curve(features, better_ground_is_worse).slopes[2] == 0


@pytest.mark.whole_city
def test_fukui_city():
    region = load_region(outside("data"), FUKUI, Scenario())
    risk = build_risk_map(region.boreholes, Scenario().method, RANGE_M, region.area_with(TerrainData.BOTH))
    scores = {score.contender: score for score in risk.validation[20]}
    ours = scores[Estimator.OURS]
    assert risk.coverage.percent_of_residents_assessed >= 90
    assert ours.overall.share(C, A).percent <= 6
    assert ours.subsets[Subset.LOWLAND].share(C, A).percent <= 6
    assert ours.overall.share(C, C).percent >= 50
    assert scores[Estimator.INVERSE_DISTANCE].overall.share(C, A).percent > 33
