"""The five ranks and three levels: figure 2.1.1 of the guidance."""

from enum import StrEnum

import numpy as np

from ekijoka.arrays import Floats, Ints
from ekijoka.text import Text


class Level(StrEnum):
    A = "A"
    B = "B"
    C = "C"

    @property
    def meaning(self) -> Text:
        """In the guidance's own words."""
        return Text(f"顕著な被害の可能性が{self.chance.ja}", f"{self.chance.en} chance of serious damage")

    @property
    def chance(self) -> Text:
        return _CHANCES[self]


_CHANCES = {
    Level.A: Text("低い", "Low"),
    Level.B: Text("比較的低い", "Fairly low"),
    Level.C: Text("高い", "High"),
}


class Rank(StrEnum):
    """From the mildest to the most severe."""

    A = "A"
    B1 = "B1"
    B2 = "B2"
    B3 = "B3"
    C = "C"

    @property
    def level(self) -> Level:
        return Level(self[0])


RANKS = tuple(Rank)
RANK_C = RANKS.index(Rank.C)


def rank_of(h1_m: Floats, index: Floats) -> Ints:
    """Positions in RANKS. `index` is PL, or Dcy in cm.

    >>> [RANKS[i].value for i in rank_of(np.array([5.1, 5, 5, 3, 3]), np.array([9, 4.9, 5, 4.9, 5]))]
    ['A', 'B1', 'B2', 'B3', 'C']
    """
    severe = np.round(index, 9) >= 5
    return np.where(h1_m > 5, 0, np.where(h1_m > 3, 1, 3) + severe)
