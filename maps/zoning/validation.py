"""Cross-validation: how often the map would have been wrong about a borehole that it had not been given."""

import math
from enum import StrEnum

import numpy as np
from msgspec import Struct

from ekijoka.arrays import Ints
from ekijoka.text import Text
from maps.zoning import classifier
from maps.zoning.classifier import LeaveOneOut
from maps.zoning.sites import LEVEL_SLOTS, NOT_ASSESSED, A, B, C, Sites, levels_on_chart

_FOLDS = 10
_MAX_TEST_SITES = 10_000
_MIN_SITES_TO_REPORT = 20  # with fewer assessed sites than this, residents are given no figures
_LEVELS = (A, B, C)


class Estimator(StrEnum):
    """A way to estimate a level: the map's own classifier, or one of three baselines. The values are stored."""

    OURS = "ours"
    UNFITTED = "unfitted"
    INVERSE_DISTANCE = "inverse_distance"
    NEAREST = "nearest"

    @property
    def label(self) -> Text:
        """The estimator's name, as staff see it."""
        return _LABELS[self]


_LABELS = {
    Estimator.OURS: Text("このマップの推定方法", "This map's rule"),
    Estimator.UNFITTED: Text("指標クリギング（固定の係数）", "Indicator kriging, not fitted"),
    Estimator.INVERSE_DISTANCE: Text("逆距離加重（H1 と PL を補間）", "Inverse distance on H1 and PL"),
    Estimator.NEAREST: Text("最も近いボーリング", "Nearest borehole"),
}


class Share(Struct, frozen=True):
    """A count out of a total, such as 3 of 60."""

    count: int
    of: int

    @property
    def percent(self) -> float | None:
        """The share as a percentage, or None if the total is zero."""
        if not self.of:
            return None
        return 100 * self.count / self.of


class Score(Struct, frozen=True):
    """The confusion matrix of one estimator. It is stored with the edition, under these field names."""

    contender: Estimator
    shown: list[list[int]]  # for each true level A, B and C: how many were shown as A, B, C, and as not assessed

    def share(self, true: int, shown: int) -> Share:
        """Return how many sites of the true level were shown as the other, out of those that were assessed."""
        return Share(count=self.shown[true][shown], of=self._count_assessed(true))

    @property
    def headline(self) -> list[Share]:
        """The four shares that are reported: C shown as A, A shown as A, C shown as C, and A shown as C."""
        return [self.share(C, A), self.share(A, A), self.share(C, C), self.share(A, C)]

    @property
    def assessed(self) -> int:
        """The number of test sites that the map would have assessed."""
        return sum(self._count_assessed(true) for true in _LEVELS)

    def _count_assessed(self, true: int) -> int:
        return sum(self.shown[true][shown] for shown in _LEVELS)


def cross_validate(sites: Sites, range_m: float, seed: int = 0) -> list[Score]:
    """Return the score of each estimator, ours first, by ten-fold cross-validation. Fewer than two sites give none.

    The classifier that predicts a fold is fitted, thresholds and all, to the other nine. Each site of the fold is
    then predicted from all the other sites. A large city stops at the fold that brings the test sites to 10,000.
    `seed` decides which site falls into which fold.
    """
    if len(sites) < 2:
        return []
    shuffled = np.random.default_rng(seed).permutation(len(sites))
    folds_to_reach_max = math.ceil(_MAX_TEST_SITES * _FOLDS / len(sites))
    fold_count = min(folds_to_reach_max, _FOLDS, len(sites))

    true_levels = []
    predicted_levels: dict[Estimator, list[Ints]] = {estimator: [] for estimator in Estimator}
    for fold_number in range(fold_count):
        fold = shuffled[fold_number::_FOLDS]
        training_sites = sites.take(np.setdiff1d(shuffled, fold))
        test = classifier.leave_one_out(sites, fold[: _MAX_TEST_SITES // fold_count])
        true_levels.append(sites.level[test.left_out])
        for estimator, levels in _predict_fold(sites, training_sites, test, range_m).items():
            predicted_levels[estimator].append(levels)

    true = np.concatenate(true_levels)
    scores = []
    for estimator, levels_by_fold in predicted_levels.items():
        scores.append(Score(estimator, _confusion_matrix(true, np.concatenate(levels_by_fold))))
    return scores


def _predict_fold(sites: Sites, training_sites: Sites, test: LeaveOneOut, range_m: float) -> dict[Estimator, Ints]:
    """Return the level that each estimator gives to each test site."""
    ours = classifier.fit(training_sites, range_m).predict(sites, test.neighbourhood, test.min_level, range_m)
    unfitted = classifier.unfitted(training_sites).predict(sites, test.neighbourhood, test.min_level, range_m)
    nearest_levels = sites.level[test.neighbourhood.index[:, 0]]
    # The simple baselines have no range of their own, so they are scored on the sites that ours assesses.
    is_assessed = ours.level != NOT_ASSESSED
    return {
        Estimator.OURS: ours.level,
        Estimator.UNFITTED: unfitted.level,
        Estimator.INVERSE_DISTANCE: np.where(is_assessed, _predict_by_inverse_distance(sites, test), NOT_ASSESSED),
        Estimator.NEAREST: np.where(is_assessed, nearest_levels, NOT_ASSESSED),
    }


def _predict_by_inverse_distance(sites: Sites, test: LeaveOneOut) -> Ints:
    """Return the levels that follow from interpolating H1 and the index with weights of 1/d²."""
    neighbours = test.neighbourhood.index
    weights = 1 / np.maximum(test.neighbourhood.distance_m, 1) ** 2
    h1_m = np.average(sites.h1_m[neighbours], axis=1, weights=weights)
    index = np.average(sites.index[neighbours], axis=1, weights=weights)
    return levels_on_chart(h1_m, index)


def _confusion_matrix(true: Ints, predicted: Ints) -> list[list[int]]:
    """Count the sites by true level and by predicted level, in the layout of `Score.shown`."""
    entries = true * LEVEL_SLOTS + predicted % LEVEL_SLOTS
    counts = np.bincount(entries, minlength=len(_LEVELS) * LEVEL_SLOTS)
    return list(counts.reshape(len(_LEVELS), LEVEL_SLOTS).tolist())


def describe_accuracy(scores: list[Score]) -> Text:
    """Return the sentence that tells residents how well the map finds ground of level C."""
    if not scores or scores[0].assessed < _MIN_SITES_TO_REPORT:
        return Text(
            "ボーリング調査が少ないため、色分けがどの程度当たるかは確かめられていません。",
            "There are too few borings to check how often the colours are right.",
        )
    ours = scores[0]
    as_a, as_b, as_c, _ = ours.shown[C]
    total = as_a + as_b + as_c
    if not total:
        return Text(
            "検証に使える C の調査地点がないため、危険な場所をどの程度見つけられるかは確かめられていません。",
            "With no boring of rank C to try it on, how well the map finds bad ground could not be checked.",
        )
    return Text(
        f"調査地点を1か所ずつ伏せて確かめたところ、実際は C の {total:,} か所のうち、"
        f"このマップは {as_c:,} か所を C、{as_b:,} か所を B、{as_a:,} か所を A と示しました。",
        f"With each boring hidden in turn, of {total:,} places that are really C "
        f"the map showed {as_c:,} as C, {as_b:,} as B and {as_a:,} as A.",
    )


def describe_map_accuracy(by_basis: dict[int, list[Score]]) -> Text:
    """Return the residents' sentence for basis 20, or for basis 10 if the map has no other scores."""
    return describe_accuracy(by_basis.get(20) or by_basis.get(10, []))
