"""The formulas of 道路橋示方書 V 耐震設計編, H8 (1996), for comparison with older maps.

Only the screening and the strength differ from H29.
"""

import numpy as np

from ekijoka.arrays import Flags, Floats
from evaluation.engine import jra2017
from evaluation.engine.scenario import Scenario
from evaluation.engine.slices import Slices
from evaluation.engine.strength import Strength

MAX_WATER_DEPTH_M = 10

load = jra2017.load
with_measured_rl = jra2017.with_measured_rl


def passes_screening(slices: Slices) -> Flags:
    """Return whether each slice passes H29's screening and has the water table within 10 m, as H8 also requires."""
    return jra2017.passes_screening(slices) & (slices.water_m <= MAX_WATER_DEPTH_M)


def strength(n: Floats, sigma_eff: Floats, fc: Floats, d50: Floats, scenario: Scenario) -> Strength:
    """Return N1, Na, RL and cw (dimensionless) by 道路橋示方書 H8, in which sand has Na = c1 · N1 + c2.

    `sigma_eff` is the effective stress at the test in kN/m², `fc` is in per cent, and `d50` in mm.
    """
    n1 = jra2017.normalised_n(n, sigma_eff)
    c1 = np.select([fc < 10, fc < 60], [1.0, (fc + 40) / 50], default=fc / 20 - 1)
    c2 = np.maximum(fc - 10, 0.0) / 18
    sand_na = c1 * n1 + c2
    na, terms = jra2017.correct_for_gravel(sand_na, {"c1": c1, "c2": c2}, n1, d50)
    rl = jra2017.dense_rl(na)
    return Strength(n1=n1, na=na, rl=rl, cw=jra2017.motion_factor(rl, scenario.motion), terms=terms)
