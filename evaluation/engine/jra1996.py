"""道路橋示方書 V 耐震設計編, H8 (1996), to compare with older maps. The rest is as in H29."""

import numpy as np

from ekijoka.arrays import Flags, Floats
from evaluation.engine import jra2017
from evaluation.engine.scenario import Scenario
from evaluation.engine.slices import Slices
from evaluation.engine.strength import Strength

load = jra2017.load
with_measured = jra2017.with_measured


def passes_screening(slices: Slices) -> Flags:
    """This edition also needs the water table within 10 m."""
    return jra2017.passes_screening(slices) & (slices.water_m <= 10)


def strength(n: Floats, sigma_eff: Floats, fc: Floats, d50: Floats, scenario: Scenario) -> Strength:
    n1 = jra2017.normalised_n(n, sigma_eff)
    c1 = np.where(fc < 10, 1.0, np.where(fc < 60, (fc + 40) / 50, fc / 20 - 1))
    c2 = np.maximum(fc - 10, 0.0) / 18
    na, terms = jra2017.by_grain_size(c1 * n1 + c2, n1, d50, c1=c1, c2=c2)
    rl = jra2017.dense_rl(na)
    return Strength(n1, na, rl, jra2017.motion_factor(rl, scenario.motion), terms)
