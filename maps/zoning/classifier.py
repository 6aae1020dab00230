"""The classifier, which turns the kriged features of a cell into P(A) and P(C), and those into a level.

Its coefficients are shipped in classifier.json, which `python -m benchmarks.fit_classifier` writes.
"""

from functools import cache
from importlib import resources
from typing import NamedTuple

import msgspec
import numpy as np
from scipy.special import expit

from ekijoka.arrays import Floats, Ints
from maps.zoning.sites import C_FEATURE, A, B, C

SHIPPED_FILE = "classifier.json"

# The curves were fitted where much B means some C. Ground with many boreholes of B and none of C must not turn C.
_MAX_C_ABOVE_SHARE = 0.15


class Probabilities(NamedTuple):
    """The chances that a boring would be of level A, and of level C, with one entry for each place."""

    a: Floats
    c: Floats


class LogisticCurve(msgspec.Struct, frozen=True):
    """A logistic regression on the kriged features."""

    intercept: float
    slopes: list[float]  # one for each column of `Sites.features`

    def probability(self, features: Floats) -> Floats:
        """Return the probability for each row of features."""
        return np.asarray(expit(self.intercept + features @ self.slopes))


class Curves(msgspec.Struct, frozen=True):
    """The two regressions, and the prior of the kriging that feeds them."""

    prior: list[list[float]]  # the mean features of each landform group, and last those of unknown ground
    not_a: LogisticCurve  # the probability that a place is B or C
    c: LogisticCurve

    def probabilities(self, features: Floats) -> Probabilities:
        """Return P(A) and P(C) for each row of features. Where they would add up to more than 1, P(A) gives way."""
        share_of_c = np.maximum(features[:, C_FEATURE], 0)
        p_c = np.minimum(self.c.probability(features), share_of_c + _MAX_C_ABOVE_SHARE)
        p_not_a = np.maximum(self.not_a.probability(features), p_c)
        return Probabilities(a=1 - p_not_a, c=p_c)


class Thresholds(msgspec.Struct, frozen=True):
    """The least P(A) of level A, and the least P(C) of level C."""

    a: float
    c: float

    def levels(self, chance: Probabilities) -> Ints:
        """Return C where P(C) reaches its threshold, else A where P(A) reaches its own, and else B."""
        return np.select([chance.c >= self.c, chance.a >= self.a], [C, A], B)


class Classifier(msgspec.Struct, frozen=True):
    """The curves, and the thresholds for a city that has too few boreholes to choose its own."""

    curves: Curves
    thresholds: Thresholds


@cache
def shipped_classifier() -> Classifier:
    """Return the classifier that was fitted to the boreholes of Fukui City and 嶺南."""
    stored = resources.files("maps.zoning").joinpath(SHIPPED_FILE).read_bytes()
    return msgspec.json.decode(stored, type=Classifier)
