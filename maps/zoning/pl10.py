"""Compares PL10 with PL20 on a city's deep boreholes.

Part 2-1 (7) of the guidance (詳細資料編) asks for this comparison before PL10 may stand in for PL20.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluation.engine.ranks import RANK_C, RANKS, rank_positions

TOLERANCE = 1.0  # PL10 and PL20 agree if they differ by no more than this


class DeepBorehole(NamedTuple):
    """The results of a borehole of basis 20. The fields are named as the database's columns are."""

    h1_m: float
    pl20: float
    pl10: float
    liquefied_m: float  # the thickness of the slices with FL ≤ 1
    liquefied_below_10_m: float  # the part of that thickness that is deeper than 10 m


class Agreement(NamedTuple):
    """How well PL10 agrees with PL20 over a set of boreholes."""

    boreholes: int
    within: int  # how many agree to within the tolerance
    above: int  # how many have a PL10 that exceeds their PL20 by more than the tolerance
    below: int  # how many have a PL10 that falls short of it by more than the tolerance
    ranks: list[list[int]]  # counts by rank under PL20 (rows) and under PL10 (columns), in the order of RANKS
    liquefied_m: float  # summed over the boreholes
    liquefied_below_10_m: float

    @property
    def changed(self) -> int:
        """The number of boreholes that PL10 gives another rank."""
        unchanged = sum(row[position] for position, row in enumerate(self.ranks))
        return self.boreholes - unchanged

    @property
    def rank_c(self) -> int:
        """The number of boreholes that have rank C under PL20."""
        return sum(self.ranks[RANK_C])

    @property
    def c_lost(self) -> int:
        """The number of boreholes of rank C that PL10 gives a milder rank."""
        return self.rank_c - self.ranks[RANK_C][RANK_C]

    @property
    def percent_below_10_m(self) -> float | None:
        """The percentage of the liquefied thickness that is deeper than 10 m, or None if nothing liquefies."""
        if not self.liquefied_m:
            return None
        return 100 * self.liquefied_below_10_m / self.liquefied_m


def compare_with_pl20(deep: Sequence[DeepBorehole]) -> Agreement:
    """Compare the boreholes' PL10 with their PL20, in value and in the rank that each gives."""
    table = np.array(deep, dtype=float).reshape(-1, len(DeepBorehole._fields))
    h1_m, pl20, pl10, liquefied_m, liquefied_below_10_m = table.T

    difference = np.round(pl10 - pl20, 9)
    above = int(np.count_nonzero(difference > TOLERANCE))
    below = int(np.count_nonzero(difference < -TOLERANCE))

    rank_count = len(RANKS)
    rank_pairs = rank_positions(h1_m, pl20) * rank_count + rank_positions(h1_m, pl10)
    ranks = np.bincount(rank_pairs, minlength=rank_count**2).reshape(rank_count, rank_count)
    return Agreement(
        boreholes=len(deep),
        within=len(deep) - above - below,
        above=above,
        below=below,
        ranks=ranks.tolist(),
        liquefied_m=float(liquefied_m.sum()),
        liquefied_below_10_m=float(liquefied_below_10_m.sum()),
    )
