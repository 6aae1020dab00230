"""The critical acceleration: the least PGA at which a borehole ranks C.

FL is inversely proportional to the PGA, so one judgement holds all that the search needs.
"""

from enum import StrEnum

import numpy as np

from ekijoka.arrays import Flags, Ints
from ekijoka.text import Text, verbatim
from evaluation.engine import aij2019, indices, ragged
from evaluation.engine.judgement import Judgement
from evaluation.engine.ranks import RANK_C, rank_of
from evaluation.engine.scenario import GRAVITY_GAL, Method

MOST_GAL = 1000
_DCY_STEP_GAL = 25  # the strain curves bend back above L = 0.3, so Dcy is searched from below in steps


class Critical(StrEnum):
    """What the figure is worth."""

    EXACT = "exact"
    AT_MOST = "at_most"  # the log leaves ground unknown, which could only lower it
    OVER = "over_1000"
    UNKNOWN = "unknown"

    def words(self, gal: float | None) -> Text:
        if self is Critical.EXACT:
            return verbatim(f"{gal:,g} gal")
        if self is Critical.AT_MOST:
            return Text(f"{gal:,g} gal 以下", f"{gal:,g} gal or less")
        if self is Critical.OVER:
            return Text("1,000 gal でも C にならない", "Not C even at 1,000 gal")
        return Text("不明", "Not known")


def critical_accelerations(judgement: Judgement) -> tuple[list[float | None], list[Critical]]:
    """In whole gal."""
    search, count = _Search(judgement), len(judgement.profiles)
    low, high = np.zeros(count, dtype=np.int64), np.full(count, MOST_GAL)
    found = np.zeros(count, dtype=bool)
    step = _DCY_STEP_GAL if judgement.scenario.method is Method.AIJ2019_DCY else MOST_GAL
    for gal in range(step, MOST_GAL + 1, step):
        now = search.is_c(np.full(count, gal), ~found)
        low[now], high[now] = gal - step, gal
        found |= now
    while (unsettled := found & (high - low > 1)).any():
        middle = (low + high + 1) // 2
        is_c = search.is_c(middle, unsettled)
        low, high = np.where(unsettled & ~is_c, middle, low), np.where(is_c, middle, high)

    coverage = judgement.coverage
    usable = coverage.tested & judgement.shaking.known
    whole = usable & ~(coverage.short | judgement.gap | judgement.lacks_n)
    kinds = list(Critical)
    states = np.select([whole & found, usable & found, whole], range(3), 3).tolist()
    values = [float(gal) if ok else None for gal, ok in zip(high.tolist(), (usable & found).tolist(), strict=True)]
    return values, [kinds[state] for state in states]


class _Search:
    def __init__(self, judgement: Judgement) -> None:
        slices, results, count = judgement.slices, judgement.results, len(judgement.profiles)
        crust = slices.top_m <= 3
        self.thin_anyway = ragged.any_of(slices.hole, crust & (results.soft_fill | results.unknown), count)
        possible = self.thin_anyway | ragged.any_of(slices.hole, crust & results.judged, count)
        rows = results.judged & possible[slices.hole]
        pga_gal = (judgement.shaking.kh * GRAVITY_GAL)[slices.hole]
        deep = judgement.deep[slices.hole]
        self.hole, self.in_crust = slices.hole[rows], crust[rows]
        self.liquefies_from_gal = (results.fl * pga_gal)[rows]
        self.load_a_gal, self.na = (results.load / pga_gal)[rows], results.strength.na[rows]
        self.weight = np.where(deep, indices.pl_weights(slices, 20.0), indices.pl_weights(slices, 10.0))[rows]
        self.thickness_m = slices.thickness_m[rows]
        self.by_dcy = deep[rows] & (judgement.scenario.method is Method.AIJ2019_DCY)

    def is_c(self, gal: Ints, asked: Flags) -> Flags:
        at = gal[self.hole]
        rows = np.flatnonzero(asked[self.hole] & (self.liquefies_from_gal <= at))
        hole, at = self.hole[rows], at[rows]
        terms = (1 - self.liquefies_from_gal[rows] / at) * self.weight[rows]
        if (by_dcy := self.by_dcy[rows]).any():
            strained = rows[by_dcy]
            strain = aij2019.cyclic_strain_pct(self.na[strained], self.load_a_gal[strained] * at[by_dcy])
            terms[by_dcy] = strain * self.thickness_m[strained]
        thin = self.thin_anyway | ragged.any_of(hole, self.in_crust[rows], gal.size)
        return np.asarray(asked & thin & (rank_of(np.zeros(gal.size), ragged.total(hole, terms, gal.size)) == RANK_C))
