"""The formulas of 道路橋示方書 V 耐震設計編, H29 (2017), as part 2-1 (3) and (4) b) of the guidance give them.

Every design code's module has the same four functions: `passes_screening`, `load`, `strength` and
`with_measured_rl`. Each takes all the arguments that any code needs.
"""

from dataclasses import replace

import numpy as np

from ekijoka.arrays import Flags, Floats, OneOrMany
from evaluation.engine.scenario import Motion, Scenario
from evaluation.engine.slices import Slices
from evaluation.engine.strength import Strength, stress_reduction

# The limits of the screening, from table 2.1.3 of the guidance.
MAX_FC_PCT = 35
MAX_IP = 15
MAX_D50_MM = 10
MAX_D10_MM = 1

GRAVEL_D50_MM = 2.0  # soil is gravel from this D50 up


def passes_screening(slices: Slices) -> Flags:
    """Return whether each slice's soil is one that JRA judges, by table 2.1.3 of the guidance.

    An unknown D50 or D10 passes (ours).
    """
    sandy_or_lean = (slices.fc <= MAX_FC_PCT) | (slices.ip <= MAX_IP)
    too_coarse = (slices.d50 > MAX_D50_MM) | (slices.d10 > MAX_D10_MM)  # false for NaN
    return sandy_or_lean & ~too_coarse


def load(depth_m: Floats, sigma_v: Floats, sigma_v_eff: Floats, kh: Floats, scenario: Scenario) -> Floats:
    """Return the cyclic stress ratio L = rd · kh · σv/σv′ (dimensionless), by part 2-1 (4) b) of the guidance."""
    return stress_reduction(depth_m) * kh * sigma_v / sigma_v_eff


def strength(n: Floats, sigma_eff: Floats, fc: Floats, d50: Floats, scenario: Scenario) -> Strength:
    """Return N1, Na, RL and cw (dimensionless), by part 2-1 (4) b) of the guidance.

    `sigma_eff` is the effective stress at the test in kN/m², `fc` is in per cent, and `d50` in mm.
    """
    n1 = normalised_n(n, sigma_eff)
    c_fc = np.select([fc < 10, fc < 40], [1.0, (fc + 20) / 30], default=(fc - 16) / 12)
    sand_na = np.maximum(c_fc * (n1 + 2.47) - 2.47, 0.0)
    na, terms = correct_for_gravel(sand_na, {"cFC": c_fc}, n1, d50)
    loose_rl = 0.0882 * np.sqrt((0.85 * na + 2.1) / 1.7)
    rl = np.where(na < 14, loose_rl, dense_rl(na))
    return Strength(n1=n1, na=na, rl=rl, cw=motion_factor(rl, scenario.motion), terms=terms)


def with_measured_rl(estimated: Strength, triaxial_rl: Floats, scenario: Scenario) -> Strength:
    """Return the strength with a measured RL in place of the estimated one. JRA's RL is the triaxial strength."""
    return replace(estimated, rl=triaxial_rl, cw=motion_factor(triaxial_rl, scenario.motion))


def normalised_n(n: OneOrMany, sigma_eff: OneOrMany) -> OneOrMany:
    """Return N1 = 170 N / (σv′ + 70), with σv′ in kN/m², by part 2-1 (4) b) of the guidance."""
    return 170 * n / (sigma_eff + 70)


def correct_for_gravel(
    sand_na: Floats, sand_terms: dict[str, Floats], n1: Floats, d50: Floats
) -> tuple[Floats, dict[str, Floats]]:
    """Return Na (dimensionless) and its terms: those given for sand, and for gravel Na = cg · N1.

    Gravel is corrected for its D50 instead of its fines, with cg = 1 − 0.36 log10(D50/2). Source: part 2-1 (4) b)
    of the guidance.
    """
    is_gravel = d50 >= GRAVEL_D50_MM
    gravel_factor = 1 - 0.36 * np.log10(np.fmax(d50, GRAVEL_D50_MM) / GRAVEL_D50_MM)
    na = np.where(is_gravel, gravel_factor * n1, sand_na)
    terms = {symbol: np.where(is_gravel, np.nan, values) for symbol, values in sand_terms.items()}
    terms["cg"] = np.where(is_gravel, gravel_factor, np.nan)
    return na, terms


def dense_rl(na: Floats) -> Floats:
    """Return RL = 0.0882 √(Na/1.7) + 1.6·10⁻⁶ (Na − 14)^4.5 (dimensionless), by part 2-1 (4) b) of the guidance.

    H29 uses it from Na = 14 up. Below that the second term is left out, which gives the formula of H8.
    """
    return 0.0882 * np.sqrt(na / 1.7) + 1.6e-6 * np.maximum(na - 14, 0.0) ** 4.5


def motion_factor(rl: Floats, motion: Motion) -> Floats:
    """Return 道路橋示方書's factor cw on RL (dimensionless).

    It is 1 under type I motion. Under type II it is 1 up to RL = 0.1, 3.3 RL + 0.67 up to 0.4, and 2 above.
    """
    if motion is Motion.TYPE1:
        return np.ones_like(rl)
    return np.select([rl <= 0.1, rl <= 0.4], [1.0, 3.3 * rl + 0.67], default=2.0)
