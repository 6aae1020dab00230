"""How often the map would have been wrong about a borehole that it had not been told of."""

import math
from enum import StrEnum

import numpy as np
from msgspec import Struct

from ekijoka.arrays import Ints
from ekijoka.text import Text
from maps.zoning import classifier
from maps.zoning.classifier import Trial
from maps.zoning.sites import NOT_ASSESSED, A, C, Sites, level_of

_FOLDS = 10
_MOST_LEFT_OUT = 10_000
_ENOUGH_TO_TELL = 20


class Contender(StrEnum):
    OURS = "ours"
    UNFITTED = "unfitted"
    INVERSE_DISTANCE = "inverse_distance"
    NEAREST = "nearest"

    @property
    def label(self) -> Text:
        return _LABELS[self]


_LABELS = {
    Contender.OURS: Text("このマップの推定方法", "This map's rule"),
    Contender.UNFITTED: Text("指標クリギング（固定の係数）", "Indicator kriging, not fitted"),
    Contender.INVERSE_DISTANCE: Text("逆距離加重（H1 と PL を補間）", "Inverse distance on H1 and PL"),
    Contender.NEAREST: Text("最も近いボーリング", "Nearest borehole"),
}


class Share(Struct, frozen=True):
    count: int
    of: int

    @property
    def percent(self) -> float | None:
        return 100 * self.count / self.of if self.of else None


class Score(Struct, frozen=True):
    contender: Contender
    shown: list[list[int]]  # by true level A, B, C: how many were shown as A, B, C, and as not assessed

    def share(self, true: int, shown: int) -> Share:
        """Of those that the map would have assessed."""
        return Share(self.shown[true][shown], sum(self.shown[true][:3]))

    @property
    def headline(self) -> list[Share]:
        return [self.share(C, A), self.share(A, A), self.share(C, C), self.share(A, C)]

    @property
    def assessed(self) -> int:
        return sum(sum(row[:3]) for row in self.shown)


def validate(sites: Sites, range_m: float, seed: int = 0) -> list[Score]:
    """Ours comes first. Fewer than two sites give no scores.

    Each tenth of the sites is tried on a rule that was fitted, thresholds and all, to the other nine. A large
    city stops at the tenth that makes up 10,000.
    """
    if len(sites) < 2:
        return []
    order = np.random.default_rng(seed).permutation(len(sites))
    shown: dict[Contender, list[Ints]] = {contender: [] for contender in Contender}
    truth = []
    folds = min(math.ceil(_MOST_LEFT_OUT * _FOLDS / len(sites)), _FOLDS, len(sites))
    for fold in (order[start::_FOLDS] for start in range(folds)):
        others = sites.take(np.setdiff1d(order, fold))
        trial = Trial.of(sites, fold[: _MOST_LEFT_OUT // folds])
        truth.append(sites.level[trial.left_out])
        for contender, fitted in (
            (Contender.OURS, classifier.fit(others, range_m)),
            (Contender.UNFITTED, classifier.unfitted(others)),
        ):
            shown[contender].append(fitted.estimates(sites, trial.nearby, trial.floor, range_m).level)
        assessed = shown[Contender.OURS][-1] != NOT_ASSESSED
        shown[Contender.INVERSE_DISTANCE].append(np.where(assessed, _inverse_distance(sites, trial), NOT_ASSESSED))
        shown[Contender.NEAREST].append(np.where(assessed, sites.level[trial.nearby.index[:, 0]], NOT_ASSESSED))
    true = np.concatenate(truth)
    return [
        Score(contender, np.bincount(true * 4 + np.concatenate(levels) % 4, minlength=12).reshape(3, 4).tolist())
        for contender, levels in shown.items()
    ]


def _inverse_distance(sites: Sites, trial: Trial) -> Ints:
    weights = 1 / np.maximum(trial.nearby.distance_m, 1) ** 2
    h1, index = (np.average(values[trial.nearby.index], 1, weights) for values in (sites.h1_m, sites.index))
    return level_of(h1, index)


def sentence(scores: list[Score]) -> Text:
    """For residents."""
    if not scores or scores[0].assessed < _ENOUGH_TO_TELL:
        return Text(
            "ボーリング調査が少ないため、色分けがどの程度当たるかは確かめられていません。",
            "There are too few borings to check how often the colours are right.",
        )
    ours = scores[0]
    missed = ours.share(C, A)
    if not missed.of:
        return Text(
            "検証に使える C の調査地点がないため、危険な場所をどの程度見つけられるかは確かめられていません。",
            "With no boring of rank C to try it on, how well the map finds bad ground could not be checked.",
        )
    as_a, as_b, as_c = ours.shown[C][:3]
    return Text(
        f"調査地点を1か所ずつ伏せて確かめたところ、実際は C の {missed.of:,} か所のうち、"
        f"このマップは {as_c:,} か所を C、{as_b:,} か所を B、{as_a:,} か所を A と示しました。",
        f"With each boring hidden in turn, of {missed.of:,} places that are really C "
        f"the map showed {as_c:,} as C, {as_b:,} as B and {as_a:,} as A.",
    )


def main_sentence(by_basis: dict[int, list[Score]]) -> Text:
    """Of basis 20, or of basis 10 where that is all there is."""
    return sentence(by_basis.get(20) or by_basis.get(10, []))
