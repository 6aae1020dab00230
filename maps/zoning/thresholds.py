"""Chooses the classifier's two thresholds from weighted trials, by what they do to the boreholes of rank C."""

import numpy as np

from ekijoka.arrays import Floats
from maps.zoning.classifier import Thresholds
from maps.zoning.sites import A, C
from maps.zoning.trials import Trials

MAX_C_SHOWN_AS_A = 0.06
MIN_C_SHOWN_AS_C = 0.55

# Whatever the trials say, ground is C where one boring in four would be, and A only where three in four would be.
_A_CANDIDATES = np.round(np.linspace(0.75, 0.90, 31), 3)
_C_CANDIDATES = np.round(np.linspace(0.25, 0.15, 21), 3)


def choose_thresholds(trials: Trials, weights: Floats) -> Thresholds:
    """Return the mildest thresholds that meet both aims in these trials, or the most cautious where none does."""
    is_c = trials.true_level == C
    for c in _C_CANDIDATES.tolist():
        is_shown_c = trials.levels(Thresholds(a=1, c=c)) == C
        if weights[is_c & is_shown_c].sum() >= MIN_C_SHOWN_AS_C * weights[is_c].sum():
            break

    # Trials that no threshold could make A are not counted, or they would excuse more errors among the others.
    is_at_risk = is_c & (trials.min_level <= A)
    for a in _A_CANDIDATES.tolist():
        is_shown_a = trials.levels(Thresholds(a=a, c=c)) == A
        if weights[is_at_risk & is_shown_a].sum() <= MAX_C_SHOWN_AS_A * weights[is_at_risk].sum():
            break
    return Thresholds(a=a, c=c)
