"""Fits the classifier that Ekijoka ships, and writes it to maps/zoning/classifier.json.

python -m benchmarks.fit_classifier DATA_FOLDER
"""

import sys
from itertools import product
from pathlib import Path

import msgspec
import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.real_regions import FUKUI, RANGE_M, REINAN, Region, TerrainData, load_region
from ekijoka.arrays import Flags, Floats
from evaluation.engine.scenario import Scenario
from maps.zoning import classifier
from maps.zoning.classifier import Classifier, Curves, LogisticCurve, Thresholds
from maps.zoning.kriging import Kriging
from maps.zoning.neighbours import Buffers, find_neighbours
from maps.zoning.predictor import Predictor
from maps.zoning.risk_map import Evidence, gather_evidence
from maps.zoning.sites import A, C
from maps.zoning.study_area import LandformGroup
from maps.zoning.terrain import groups_of
from maps.zoning.thresholds import choose_thresholds
from maps.zoning.trials import BUFFERS_M, Trials, run_trials

_RIDGE_PENALTY = 100  # for each kind of terrain data, since each repeats the same boreholes
# For each feature, 1 if more of it means worse ground, and -1 if more of it means better ground.
_FEATURE_DIRECTIONS = np.array([-1.0, 1.0, -1.0, 1.0, -1.0])
_DECIMALS = 4


def fit_classifier(regions: list[Region]) -> Classifier:
    """Return the classifier for these regions' usable boreholes of basis 20, under every kind of terrain data."""
    method = Scenario().method
    all_evidence = []
    with_landforms = []
    for region, terrain in product(regions, TerrainData):
        evidence = gather_evidence(region.boreholes, method, RANGE_M, region.area_with(terrain))
        all_evidence.append(evidence)
        if terrain is TerrainData.LANDFORMS:
            with_landforms.append(evidence)
    curves = _fit_curves(all_evidence, _mean_features_by_group(with_landforms))
    return Classifier(curves, _fit_thresholds(all_evidence, curves))


def _mean_features_by_group(all_evidence: list[Evidence]) -> Floats:
    """Return a row for each landform group, and a last row, for unknown ground, with the mean of all sites."""
    features_by_region = []
    groups_by_region = []
    for evidence in all_evidence:
        sites = evidence.groups.deep.usable.worst_at_each_position
        features_by_region.append(sites.features)
        groups_by_region.append(groups_of(evidence.terrain.classes_of_cells(sites.key)))
    features = np.vstack(features_by_region)
    groups = np.concatenate(groups_by_region)
    rows = [features[groups == group].mean(axis=0) for group in LandformGroup]
    return np.round([*rows, features.mean(axis=0)], _DECIMALS)


def _fit_curves(all_evidence: list[Evidence], prior: Floats) -> Curves:
    """Fit both regressions to every site's kriged features, with each of the buffers around it left out."""
    kriged = []
    true_levels = []
    for evidence in all_evidence:
        sites = evidence.groups.deep.usable.worst_at_each_position
        kriging = Kriging(sites, evidence.terrain, prior)
        for buffer_m in BUFFERS_M:
            nearby = find_neighbours(sites, sites.key, Buffers(sites.xyz, buffer_m))
            kriged.append(kriging.estimate(sites.key, nearby))
            true_levels.append(sites.level)
    features = np.vstack(kriged)
    level = np.concatenate(true_levels)
    return Curves(prior.tolist(), not_a=fit_curve(features, level != A), c=fit_curve(features, level == C))


def fit_curve(features: Floats, outcome: Flags) -> LogisticCurve:
    """Fit a ridge logistic regression of the outcome on the features.

    Each feature is standardised and turned so that more of it is worse, and its slope may not be negative. Worse
    kriged ground can therefore never make a cell look better.
    """
    mean = features.mean(axis=0)
    scale = _FEATURE_DIRECTIONS / features.std(axis=0)
    standardised = (features - mean) * scale
    ridge = _RIDGE_PENALTY * len(TerrainData)

    def loss_and_gradient(coefficients: Floats) -> tuple[float, Floats]:
        slopes = coefficients[1:]
        logit = coefficients[0] + standardised @ slopes
        loss = np.sum(np.logaddexp(0, logit) - outcome * logit) + ridge / 2 * slopes @ slopes
        residual = expit(logit) - outcome
        return float(loss), np.append(residual.sum(), residual @ standardised + ridge * slopes)

    bounds = [(None, None), *[(0, None)] * mean.size]
    solution = minimize(loss_and_gradient, np.zeros(len(bounds)), jac=True, method="L-BFGS-B", bounds=bounds).x
    # The slopes are scaled back, so that the curve takes the features as they are.
    slopes = solution[1:] * scale
    intercept = float(solution[0] - mean @ slopes)
    return LogisticCurve(round(intercept, _DECIMALS), np.round(slopes, _DECIMALS).tolist())


def _fit_thresholds(all_evidence: list[Evidence], curves: Curves) -> Thresholds:
    """Return the thresholds for the pooled trials, in which each region weighs the same."""
    all_trials = []
    all_weights = []
    for evidence in all_evidence:
        trials = run_trials(Predictor(evidence.groups.deep, evidence.terrain, curves, RANGE_M))
        weights = trials.weights(evidence.exposure(20))
        all_trials.append(trials)
        all_weights.append(weights / weights.sum())
    return choose_thresholds(Trials.join(all_trials), np.concatenate(all_weights))


def main(folder: Path) -> None:
    """Fit the classifier to both regions, and write it beside the module that reads it."""
    fitted = fit_classifier([load_region(folder, files, Scenario()) for files in (FUKUI, REINAN)])
    path = Path(classifier.__file__).with_name(classifier.SHIPPED_FILE)
    path.write_bytes(msgspec.json.format(msgspec.json.encode(fitted)) + b"\n")
    print(f"Wrote {path}, with {fitted.thresholds}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
