"""The results of the validation, as they are stored with an edition, and what they say in words."""

from enum import StrEnum
from typing import NamedTuple

from msgspec import Struct

from ekijoka.text import Text
from maps.zoning.classifier import Thresholds
from maps.zoning.sites import A, B, C
from maps.zoning.support import Support

MIN_C_TO_TRUST = 30  # with fewer boreholes of rank C, one of them moves a figure by several points
_MIN_BOREHOLES_TO_REPORT = 20  # with fewer, residents are given no figure
_LEVELS = (A, B, C)


class Estimator(StrEnum):
    """A way to estimate a level: the map's own rule, or one of the baselines. The values are stored."""

    OURS = "ours"
    UNFITTED = "unfitted"
    INVERSE_DISTANCE = "inverse_distance"
    NEAREST = "nearest"
    LANDFORMS = "landforms"

    @property
    def label(self) -> Text:
        """The estimator's name, as staff see it."""
        return _ESTIMATOR_LABELS[self]


_ESTIMATOR_LABELS = {
    Estimator.OURS: Text("このマップの推定方法", "This map's rule"),
    Estimator.UNFITTED: Text("同じ方法（この地域に合わせる前）", "The same, with nothing fitted to this city"),
    Estimator.INVERSE_DISTANCE: Text("逆距離加重（H1 と PL を補間）", "Inverse distance on H1 and PL"),
    Estimator.NEAREST: Text("最も近いボーリング", "Nearest borehole"),
    Estimator.LANDFORMS: Text("微地形だけによる区分", "The landform map alone"),
}


class Subset(StrEnum):
    """The trials that are scored together. The values are stored."""

    ALL = "all"
    NEAR = "near"
    FAR = "far"
    LOWLAND = "lowland"

    @property
    def label(self) -> Text:
        """The subset's name in a table."""
        return _SUBSET_LABELS[self]


_SUBSET_LABELS = {
    Subset.ALL: Text("全体", "All ground"),
    Subset.NEAR: Support.NEAR.label,
    Subset.FAR: Support.FAR.label,
    Subset.LOWLAND: Text("低地", "Lowland"),
}


class Share(NamedTuple):
    """How often the boreholes of one true level were shown as a certain level."""

    percent: float | None  # None if there is no such borehole
    boreholes: int  # of that true level


class Confusion(Struct, frozen=True):
    """A weighted confusion matrix. Every list runs over the levels A, B and C."""

    boreholes: list[int]  # how many different boreholes of each true level were tried
    boreholes_shown: list[int]  # how many were shown as each level in at least one trial
    shares: list[list[float]]  # for each true level, the weight of its trials that were shown as each level

    @property
    def is_tried(self) -> bool:
        """Whether the matrix holds any trial."""
        return any(self.boreholes)

    def share(self, true: int, shown: int) -> Share:
        """Return how often the boreholes of the true level were shown as the other."""
        total = sum(self.shares[true])
        if not total:
            return Share(percent=None, boreholes=0)
        return Share(percent=100 * self.shares[true][shown] / total, boreholes=self.boreholes[true])

    @property
    def headline(self) -> list[Share]:
        """The four shares that are reported: C shown as A, A shown as A, C shown as C, and A shown as C."""
        return [self.share(C, A), self.share(A, A), self.share(C, C), self.share(A, C)]

    def share_of_c(self, shown: int) -> float | None:
        """Return the share of rank C, from 0 to 1, in ground shown as this level, or None if too few were tried."""
        total = sum(row[shown] for row in self.shares)
        if not total or self.boreholes_shown[shown] < _MIN_BOREHOLES_TO_REPORT:
            return None
        return self.shares[C][shown] / total


class Score(Struct, frozen=True):
    """The result of one estimator. It is stored with the edition, under these field names."""

    contender: Estimator
    shown: list[list[int]]  # for each true level A, B and C: how many were shown as A, B, C, and as not assessed
    subsets: dict[Subset, Confusion] = {}  # empty in an edition of 0.1.0, which left out one borehole at a time
    thresholds: Thresholds | None = None  # those by which the map was drawn; given for our own rule only

    @classmethod
    def from_subsets(cls, contender: Estimator, subsets: dict[Subset, Confusion], tested: list[int]) -> "Score":
        """Return a score whose `shown` deals out the tested boreholes of each level by the weighted shares."""
        overall = subsets[Subset.ALL]
        shown = []
        for true in _LEVELS:
            assessed = overall.boreholes[true]
            shown.append([*_apportion(assessed, overall.shares[true]), tested[true] - assessed])
        return cls(contender, shown, subsets)

    @property
    def overall(self) -> Confusion:
        """The confusion matrix of all trials."""
        if self.subsets:
            return self.subsets[Subset.ALL]
        counts = [row[: len(_LEVELS)] for row in self.shown]
        return Confusion(
            boreholes=[sum(row) for row in counts],
            boreholes_shown=[sum(column) for column in zip(*counts, strict=True)],
            shares=[list(map(float, row)) for row in counts],
        )

    @property
    def subsets_with_trials(self) -> list[tuple[Subset, Confusion]]:
        """Each subset that holds any trial, with its matrix, in the order in which they are listed."""
        by_subset = self.subsets or {Subset.ALL: self.overall}
        return [(subset, by_subset[subset]) for subset in Subset if subset in by_subset and by_subset[subset].is_tried]

    @property
    def has_few_of_rank_c(self) -> bool:
        """Whether so few boreholes of rank C were tried that the figures mean little."""
        return self.overall.boreholes[C] < MIN_C_TO_TRUST


def _apportion(count: int, shares: list[float]) -> list[int]:
    """Return whole numbers in proportion to the shares that add up to `count`, by the largest remainders.

    >>> _apportion(10, [0.14, 0.14, 0.72])
    [2, 1, 7]
    """
    total = sum(shares) or 1
    exact = [count * share / total for share in shares]
    whole = [int(value) for value in exact]
    by_remainder = sorted(range(len(shares)), key=lambda position: whole[position] - exact[position])
    for position in by_remainder[: count - sum(whole)]:
        whole[position] += 1
    return whole


def share_of_c(scores: list[Score], level: int, support: Support | None = None) -> float | None:
    """Return the share of rank C, from 0 to 1, among the borings in ground shown with this level and support.

    Where too few were tried with that support, the share of the whole level is given. It is None where those are
    too few as well, or where the city has too few of rank C for its figures to be trusted.
    """
    if not scores or scores[0].has_few_of_rank_c:
        return None
    ours = scores[0]
    if support and ours.subsets:
        share = ours.subsets[Subset(support.value)].share_of_c(level)
        if share is not None:
            return share
    return ours.overall.share_of_c(level)


def describe_accuracy(scores: list[Score]) -> Text:
    """Return the sentence that tells how well the map finds ground of level C."""
    if not scores or sum(scores[0].overall.boreholes) < _MIN_BOREHOLES_TO_REPORT:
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
    how = _HIDDEN_WITH_NEIGHBOURS if ours.subsets else _HIDDEN_ALONE
    caution = _FEW_OF_RANK_C if ours.has_few_of_rank_c else Text("", "")
    return Text(
        f"{how.ja}、実際は C の {total:,} か所のうち、"
        f"このマップは {as_c:,} か所を C、{as_b:,} か所を B、{as_a:,} か所を A と示しました。{caution.ja}",
        f"{how.en}, of {total:,} places that are really C "
        f"the map showed {as_c:,} as C, {as_b:,} as B and {as_a:,} as A.{caution.en}",
    )


_HIDDEN_ALONE = Text("調査地点を1か所ずつ伏せて確かめたところ", "With each boring hidden in turn")
_HIDDEN_WITH_NEIGHBOURS = Text(
    "調査地点をその周囲ごと伏せて確かめたところ", "With each boring and those around it hidden in turn"
)
_FEW_OF_RANK_C = Text(
    "C の調査地点が少ないため、この数字はあまり当てになりません。", " With so few of rank C, these figures mean little."
)


def describe_map_accuracy(by_basis: dict[int, list[Score]]) -> Text:
    """Return the sentence for basis 20, or for basis 10 if the map has no other scores."""
    return describe_accuracy(by_basis.get(20) or by_basis.get(10, []))
