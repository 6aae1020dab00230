"""道路橋示方書 V 耐震設計編, H29 (2017), as part 2-1 (3) and (4) b) of the guidance give it."""

from dataclasses import replace

import numpy as np

from ekijoka.arrays import Flags, Floats, OneOrMany
from evaluation.engine.scenario import Motion, Scenario
from evaluation.engine.slices import Slices
from evaluation.engine.strength import Strength, stress_reduction

GRAVEL_D50_MM = 2.0


def passes_screening(slices: Slices) -> Flags:
    """The guidance's table 2.1.3. An unknown D50 or D10 passes."""
    return ((slices.fc <= 35) | (slices.ip <= 15)) & ~(slices.d50 > 10) & ~(slices.d10 > 1)


def load(depth_m: Floats, sigma_v: Floats, sigma_v_eff: Floats, kh: Floats, scenario: Scenario) -> Floats:
    return stress_reduction(depth_m) * kh * sigma_v / sigma_v_eff


def strength(n: Floats, sigma_eff: Floats, fc: Floats, d50: Floats, scenario: Scenario) -> Strength:
    n1 = normalised_n(n, sigma_eff)
    c_fc = np.where(fc < 10, 1.0, np.where(fc < 40, (fc + 20) / 30, (fc - 16) / 12))
    na, terms = by_grain_size(np.maximum(c_fc * (n1 + 2.47) - 2.47, 0.0), n1, d50, cFC=c_fc)
    rl = np.where(na < 14, 0.0882 * np.sqrt((0.85 * na + 2.1) / 1.7), dense_rl(na))
    return Strength(n1, na, rl, motion_factor(rl, scenario.motion), terms)


def with_measured(by_n: Strength, triaxial_rl: Floats, scenario: Scenario) -> Strength:
    """RL is the triaxial strength itself."""
    return replace(by_n, rl=triaxial_rl, cw=motion_factor(triaxial_rl, scenario.motion))


def normalised_n(n: OneOrMany, sigma_eff: OneOrMany) -> OneOrMany:
    return 170 * n / (sigma_eff + 70)


def by_grain_size(sand_na: Floats, n1: Floats, d50: Floats, **sand_terms: Floats) -> tuple[Floats, dict[str, Floats]]:
    """Na and its terms: gravel is corrected by its D50 instead of its fines."""
    gravel_factor = 1 - 0.36 * np.log10(np.fmax(d50, GRAVEL_D50_MM) / GRAVEL_D50_MM)
    gravel = d50 >= GRAVEL_D50_MM
    terms = {name: np.where(gravel, np.nan, values) for name, values in sand_terms.items()}
    return np.where(gravel, gravel_factor * n1, sand_na), terms | {"cg": np.where(gravel, gravel_factor, np.nan)}


def dense_rl(na: Floats) -> Floats:
    return 0.0882 * np.sqrt(na / 1.7) + 1.6e-6 * np.maximum(na - 14, 0.0) ** 4.5


def motion_factor(rl: Floats, motion: Motion) -> Floats:
    if motion is Motion.TYPE1:
        return np.ones_like(rl)
    return np.where(rl <= 0.1, 1.0, np.where(rl <= 0.4, 3.3 * rl + 0.67, 2.0))
