"""Validation: how often the map would be wrong about a new boring at the home of a resident.

It also settles the map's thresholds. A city with enough boreholes of rank C chooses its own, and is then scored with
thresholds that were chosen without the boreholes that they are tried on.
"""

from typing import NamedTuple

import numpy as np
from msgspec import structs

from ekijoka.arrays import Flags, Floats, Ints
from maps.zoning.classifier import Thresholds
from maps.zoning.predictor import Predictor
from maps.zoning.scores import Confusion, Estimator, Score, Subset
from maps.zoning.sites import NOT_ASSESSED, A, B, C
from maps.zoning.squares import corner_keys
from maps.zoning.support import NEAR_M
from maps.zoning.terrain import Terrain
from maps.zoning.thresholds import choose_thresholds
from maps.zoning.trials import Exposure, Trials, run_trials, tested_sites

_LEVELS = (A, B, C)
_MIN_C_FOR_OWN_THRESHOLDS = 50
_FOLDS = 10
_FOLD_SQUARE_M = 1000  # the boreholes of one square share a fold, so that a cluster does not vouch for itself
# The landform map read as a risk map: no class, then the classes from 1, the strongest tendency, to 5.
_LEVEL_BY_TENDENCY = np.array([NOT_ASSESSED, C, C, B, A, A])


class Validation(NamedTuple):
    """The scores of one basis, ours first, and the thresholds by which its cells get their levels."""

    scores: list[Score]
    thresholds: Thresholds


def validate(predictor: Predictor, shipped: Thresholds, exposure: Exposure) -> Validation:
    """Return the score of each estimator, and the map's thresholds. Fewer than two usable sites give no score."""
    tested = tested_sites(predictor.sites)
    if len(tested) < 2:
        return Validation([], shipped)
    trials = run_trials(predictor)
    weights = trials.weights(exposure)
    trials = trials.take(weights > 0)
    weights = weights[weights > 0]

    if trials.count_boreholes(C) >= _MIN_C_FOR_OWN_THRESHOLDS:
        thresholds = choose_thresholds(trials, weights)
        our_levels = _levels_by_fold(trials, weights)
    else:
        thresholds = shipped
        our_levels = trials.levels(shipped)
    levels_by_estimator = {
        Estimator.OURS: our_levels,
        Estimator.UNFITTED: trials.levels(shipped),
        Estimator.INVERSE_DISTANCE: trials.inverse_distance_level,
        Estimator.NEAREST: trials.nearest_level,
    }
    by_landform = _LEVEL_BY_TENDENCY[predictor.terrain.tendencies_at(trials.key)]
    if (by_landform != NOT_ASSESSED).any():
        levels_by_estimator[Estimator.LANDFORMS] = by_landform

    tested_by_level = np.bincount(tested.level, minlength=len(_LEVELS)).tolist()
    scores = []
    for estimator, levels in levels_by_estimator.items():
        subsets = score_subsets(trials, weights, levels, predictor.terrain)
        scores.append(Score.from_subsets(estimator, subsets, tested_by_level))
    scores[0] = structs.replace(scores[0], thresholds=thresholds)
    return Validation(scores, thresholds)


def _levels_by_fold(trials: Trials, weights: Floats) -> Ints:
    """Return each trial's level under the thresholds that the trials of the other nine folds would choose."""
    squares, square_of_trial = np.unique(corner_keys(trials.key, _FOLD_SQUARE_M), return_inverse=True)
    fold_of_square = np.random.default_rng(0).permutation(squares.size) % _FOLDS
    fold_of_trial = fold_of_square[square_of_trial]
    levels = np.full(trials.key.size, NOT_ASSESSED)
    for fold in range(_FOLDS):
        is_test = fold_of_trial == fold
        thresholds = choose_thresholds(trials.take(~is_test), weights[~is_test])
        levels[is_test] = trials.take(is_test).levels(thresholds)
    return levels


def score_subsets(trials: Trials, weights: Floats, levels: Ints, terrain: Terrain) -> dict[Subset, Confusion]:
    """Return the confusion matrix of these levels in each subset of the trials."""
    is_assessed = levels != NOT_ASSESSED
    is_near = np.rint(trials.nearest_m) <= NEAR_M
    masks = {
        Subset.ALL: is_assessed,
        Subset.NEAR: is_assessed & is_near,
        Subset.FAR: is_assessed & ~is_near,
        Subset.LOWLAND: is_assessed & terrain.is_lowland(trials.key),
    }
    return {subset: _tabulate(trials, weights, levels, mask) for subset, mask in masks.items()}


def _tabulate(trials: Trials, weights: Floats, levels: Ints, mask: Flags) -> Confusion:
    trials = trials.take(mask)
    shares = np.zeros((len(_LEVELS), len(_LEVELS)))
    np.add.at(shares, (trials.true_level, levels[mask]), weights[mask] / weights[mask].sum())
    boreholes = [trials.count_boreholes(level) for level in _LEVELS]
    boreholes_shown = [np.unique(trials.site[levels[mask] == level]).size for level in _LEVELS]
    return Confusion(boreholes=boreholes, boreholes_shown=boreholes_shown, shares=np.round(shares, 6).tolist())
