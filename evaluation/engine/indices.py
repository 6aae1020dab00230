"""H1 and PL: part 2-1 (5) and (7) of the guidance."""

import numpy as np

from ekijoka.arrays import Flags, Floats
from evaluation.engine import ragged
from evaluation.engine.slices import Slices


def pl_weights(slices: Slices, depth_m: float) -> Floats:
    """The integral over each slice of the weight that falls to 0 at `depth_m` and sums to 100.

    For 20 m that is 10 − 0.5 z, for 10 m 20 − 2 z.
    """
    top, bottom = np.minimum(slices.top_m, depth_m), np.minimum(slices.bottom_m, depth_m)
    return np.asarray(200 / depth_m * (1 - (top + bottom) / 2 / depth_m) * (bottom - top))


def pl_terms(slices: Slices, fl: Floats, liquefies: Flags, depth_m: float) -> Floats:
    """Each slice's share of PL."""
    return np.where(liquefies, (1 - fl) * pl_weights(slices, depth_m), 0.0)


def is_soft_clay(slices: Slices, anywhere: bool) -> Flags:
    """Wet clayey fill with N of 2 or less does not count as crust; with `anywhere`, nor does such alluvium."""
    soft = (slices.fc >= 50) & (np.minimum(slices.n, slices.n_used) <= 2)
    return slices.wet & slices.young & (slices.fill | anywhere) & soft


def crust_thickness(slices: Slices, weak: Flags, otherwise_m: Floats) -> Floats:
    """H1: the top of each borehole's first weak slice."""
    rows = np.flatnonzero(weak)
    first = rows[ragged.is_first(slices.hole[rows])]
    h1 = otherwise_m.copy()
    h1[slices.hole[first]] = slices.top_m[first]
    return h1
