"""The crust thickness H1 and the liquefaction index PL, by part 2-1 (5) and (7) of the guidance."""

import numpy as np

from ekijoka.arrays import Flags, Floats
from evaluation.engine import ragged
from evaluation.engine.slices import Slices

PL20_DEPTH_M = 20.0
PL10_DEPTH_M = 10.0

_SOFT_CLAY_MIN_FC_PCT = 50
_SOFT_CLAY_MAX_N = 2


def pl_weights(slices: Slices, depth_m: float) -> Floats:
    """Return the integral of PL's weight function over each slice (dimensionless).

    The function falls linearly to 0 at `depth_m`, and its whole integral is 100. It is 10 − 0.5 z for PL20 and
    20 − 2 z for PL10. Source: figures 2.1.8 and 2.1.12 of the guidance.
    """
    top_m = np.minimum(slices.top_m, depth_m)
    bottom_m = np.minimum(slices.bottom_m, depth_m)
    middle_m = (top_m + bottom_m) / 2
    weight_at_surface = 200 / depth_m
    weight_at_middle = weight_at_surface * (1 - middle_m / depth_m)
    return np.asarray(weight_at_middle * (bottom_m - top_m))


def pl_terms(slices: Slices, fl: Floats, liquefies: Flags, depth_m: float) -> Floats:
    """Return each slice's share of PL (dimensionless), by part 2-1 (7) of the guidance.

    It is (1 − FL) times the slice's weight where the slice liquefies, and otherwise 0.
    """
    return np.where(liquefies, (1 - fl) * pl_weights(slices, depth_m), 0.0)


def is_soft_clay(slices: Slices, anywhere: bool) -> Flags:
    """Return whether each slice is wet clayey fill with N of 2 or less, which does not count as crust.

    The text of part 2-1 (5) of the guidance confines this rule to fill, and its note ※3 does not. With `anywhere`,
    it applies to alluvium too.
    """
    clayey = slices.fc >= _SOFT_CLAY_MIN_FC_PCT
    soft = np.minimum(slices.n, slices.n_used) <= _SOFT_CLAY_MAX_N
    soft_clay = slices.wet & slices.young & clayey & soft
    if anywhere:
        return soft_clay
    return soft_clay & slices.fill


def crust_thickness(slices: Slices, weak: Flags, otherwise_m: Floats) -> Floats:
    """Return H1 of each borehole in m, which is the top of its first weak slice (part 2-1 (5) of the guidance).

    A borehole without a weak slice gets its value of `otherwise_m`.
    """
    weak_rows = np.flatnonzero(weak)
    first_weak_rows = weak_rows[ragged.is_first(slices.hole[weak_rows])]
    h1_m = otherwise_m.copy()
    h1_m[slices.hole[first_weak_rows]] = slices.top_m[first_weak_rows]
    return h1_m
