"""Whether PL10 may stand in for PL20 here: part 2-1 (7) of the guidance, on the deep boreholes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluation.engine.ranks import RANK_C, RANKS, rank_of

TOLERANCE = 1.0


class Deep(NamedTuple):
    h1_m: float
    pl20: float
    pl10: float
    liquefied_m: float
    liquefied_below_10_m: float


class Agreement(NamedTuple):
    boreholes: int
    within: int
    above: int  # PL10 exceeds PL20 by more than the tolerance
    below: int
    ranks: list[list[int]]  # by rank under PL20, then under PL10, each in the order of RANKS
    liquefied_m: float
    liquefied_below_10_m: float

    @property
    def changed(self) -> int:
        return self.boreholes - sum(row[position] for position, row in enumerate(self.ranks))

    @property
    def rank_c(self) -> int:
        return sum(self.ranks[RANK_C])

    @property
    def c_lost(self) -> int:
        return self.rank_c - self.ranks[RANK_C][RANK_C]

    @property
    def percent_below_10_m(self) -> float | None:
        return 100 * self.liquefied_below_10_m / self.liquefied_m if self.liquefied_m else None


def agreement(deep: Sequence[Deep]) -> Agreement:
    h1, pl20, pl10, liquefied, below_10 = np.array(deep, dtype=float).reshape(-1, 5).T
    difference = np.round(pl10 - pl20, 9)
    above, below = int((difference > TOLERANCE).sum()), int((difference < -TOLERANCE).sum())
    count = len(RANKS)
    ranks = np.bincount(rank_of(h1, pl20) * count + rank_of(h1, pl10), minlength=count**2).reshape(count, count)
    within = len(deep) - above - below
    return Agreement(len(deep), within, above, below, ranks.tolist(), float(liquefied.sum()), float(below_10.sum()))
