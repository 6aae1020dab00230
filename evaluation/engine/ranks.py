"""The five ranks and three levels of figure 2.1.1 of the guidance."""

from enum import StrEnum

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints
from ekijoka.text import Text

# The lines of the rank chart. The crust is the ground above H1, which does not liquefy.
THIN_CRUST_M = 3  # H1 up to this gives B3 or C
THICK_CRUST_M = 5  # H1 over this gives A
SEVERE_INDEX = 5  # PL, or Dcy in cm, from which B1 becomes B2 and B3 becomes C


class Level(StrEnum):
    """The chance of serious damage, as the public map shows it."""

    A = "A"
    B = "B"
    C = "C"

    @property
    def meaning(self) -> Text:
        """What the level means, in the guidance's own words."""
        return Text(f"顕著な被害の可能性が{self.chance.ja}", f"{self.chance.en} chance of serious damage")

    @property
    def chance(self) -> Text:
        """The chance of serious damage in a word or two, such as "Low"."""
        return _CHANCES[self]


_CHANCES = {
    Level.A: Text("低い", "Low"),
    Level.B: Text("比較的低い", "Fairly low"),
    Level.C: Text("高い", "High"),
}


class Rank(StrEnum):
    """The rank of a borehole, from the mildest to the most severe."""

    A = "A"
    B1 = "B1"
    B2 = "B2"
    B3 = "B3"
    C = "C"

    @property
    def level(self) -> Level:
        """The level that the rank belongs to, which is its first letter."""
        return Level(self[0])


# An array holds a rank as its position in this tuple.
RANKS = tuple(Rank)
RANK_A = RANKS.index(Rank.A)
RANK_B1 = RANKS.index(Rank.B1)
RANK_B2 = RANKS.index(Rank.B2)
RANK_B3 = RANKS.index(Rank.B3)
RANK_C = RANKS.index(Rank.C)


def is_severe(index: Floats) -> Flags:
    """Return whether each PL, or Dcy in cm, is 5 or more, rounding noise aside."""
    return np.round(index, 9) >= SEVERE_INDEX


def rank_positions(h1_m: Floats, index: Floats) -> Ints:
    """Return each rank as its position in RANKS, by figure 2.1.1 of the guidance. `index` is PL, or Dcy in cm.

    >>> positions = rank_positions(np.array([5.1, 5, 5, 3, 3]), np.array([9, 4.9, 5, 4.9, 5]))
    >>> [RANKS[position].value for position in positions]
    ['A', 'B1', 'B2', 'B3', 'C']
    """
    severe = is_severe(index)
    under_medium_crust = np.where(severe, RANK_B2, RANK_B1)
    under_thin_crust = np.where(severe, RANK_C, RANK_B3)
    unless_thick = np.where(h1_m > THIN_CRUST_M, under_medium_crust, under_thin_crust)
    return np.where(h1_m > THICK_CRUST_M, RANK_A, unless_thick)
