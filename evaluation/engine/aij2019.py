"""The formulas of 建築基礎構造設計指針 (2019), as part 2-1 (3), (4) a) and (6) of the guidance give them."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ekijoka.arrays import Flags, Floats
from evaluation.engine.scenario import Scenario
from evaluation.engine.slices import Slices
from evaluation.engine.strength import Strength, stress_reduction

# The limits of the screening, from table 2.1.3 of the guidance.
MAX_FC_PCT = 35
MAX_CLAY_PCT = 10
MAX_IP = 15

TRIAXIAL_TO_GROUND = 0.57  # the strength in the ground over that in a triaxial test

# Figure 2.1.3: ΔNf against FC. The chart ends at FC 50; holding 11 beyond is ours.
_FINES_PCT = (5, 10, 20, 50)
_FINES_INCREMENT = (0, 6, 8, 11)

# Figure 2.1.6: Na on each strain curve, with a row for each load and a column for each strain.
# It is a blend of two public readings of the chart, not an official table.
_STRAINS_PCT = np.array([8, 4, 2, 1, 0.5])
_LOADS = np.array([0.05, 0.10, 0.15, 0.20, 0.25, 0.30, 0.40, 0.50, 0.60])
_NA_ON_CURVES = np.array(
    [
        [0.0, 0.0, 0.0, 0.0, 0.0],
        [4.0, 5.2, 7.0, 7.7, 9.0],
        [4.8, 7.1, 10.3, 12.6, 14.3],
        [5.1, 7.9, 12.3, 15.6, 18.4],
        [5.1, 7.8, 13.5, 17.1, 21.0],
        [5.1, 7.9, 14.4, 18.9, 22.8],
        [4.8, 7.8, 14.6, 20.2, 24.5],
        [4.7, 7.6, 14.7, 20.5, 25.2],
        [4.5, 7.3, 14.3, 20.2, 25.2],
    ]
)


def passes_screening(slices: Slices) -> Flags:
    """Return whether each slice's soil is one that AIJ judges, by table 2.1.3 of the guidance.

    An unknown clay content passes (ours).
    """
    clayey = slices.clay > MAX_CLAY_PCT  # false for NaN
    return (slices.fc <= MAX_FC_PCT) | ~clayey | (slices.ip <= MAX_IP)


def load(depth_m: Floats, sigma_v: Floats, sigma_v_eff: Floats, kh: Floats, scenario: Scenario) -> Floats:
    """Return the cyclic stress ratio L = 0.1 (M − 1) · kh · σv/σv′ · rd (dimensionless).

    `kh` is the surface PGA over g. Source: part 2-1 (4) a) ② of the guidance.
    """
    magnitude_factor = 0.1 * (scenario.magnitude - 1)  # for the equivalent number of cycles
    return magnitude_factor * kh * sigma_v / sigma_v_eff * stress_reduction(depth_m)


def strength(n: Floats, sigma_eff: Floats, fc: Floats, d50: Floats, scenario: Scenario) -> Strength:
    """Return N1 = N √(100/σv′), Na = N1 + ΔNf and the strength ratio (all dimensionless).

    `sigma_eff` is the effective stress at the test in kN/m², and `fc` is in per cent. D50 plays no part.
    Source: part 2-1 (4) a) ① of the guidance.
    """
    n1 = n * np.sqrt(100 / sigma_eff)
    fines_increment = np.interp(fc, _FINES_PCT, _FINES_INCREMENT)
    na = n1 + fines_increment
    rl = _resistance(na, scenario)
    return Strength(n1=n1, na=na, rl=rl, cw=np.ones_like(rl), terms={"ΔNf": fines_increment})


def _resistance(na: Floats, scenario: Scenario) -> Floats:
    """Return R = 0.45 · 0.57 · (16√Na/100 + (16√Na/Cs)^14), the 5 % strain curve of the guidance's figure 2.1.2."""
    relative_density_pct = 16 * np.sqrt(na)
    curve = relative_density_pct / 100 + (relative_density_pct / scenario.cs) ** 14
    return np.asarray(0.45 * TRIAXIAL_TO_GROUND * curve)


def equivalent_na(resistance: Floats, scenario: Scenario) -> Floats:
    """Return the Na at which the strength curve has this resistance ratio.

    The strain of a stratum with a measured strength is read at this Na (ours, unconfirmed).
    """
    na = np.linspace(0, 9, 901) ** 2  # evenly spaced in √Na, which the curve is a function of
    return np.asarray(np.interp(resistance, _resistance(na, scenario), na))


def with_measured_rl(estimated: Strength, triaxial_rl: Floats, scenario: Scenario) -> Strength:
    """Return the strength with 0.57 times a measured RL in place of the estimated one.

    The code's curve includes that factor from the triaxial test to the ground, so a measured value gets it too (ours).
    """
    return replace(estimated, rl=TRIAXIAL_TO_GROUND * triaxial_rl)


def cyclic_strain_pct(na: Floats, load: Floats) -> Floats:
    """Return the cyclic shear strain γcy in per cent, from figure 2.1.6 of the guidance.

    Each curve is interpolated linearly in the load, and then the logarithm of the strain linearly in Na. Outside the
    table, the values at its ends are held.

    >>> cyclic_strain_pct(np.array([0.0, 12.3, 30.0]), np.array([0.2, 0.2, 0.2])).tolist()
    [8.0, 2.0, 0.5]
    """
    na_by_curve = [np.interp(load, _LOADS, column) for column in _NA_ON_CURVES.T]
    strain_ratios = _STRAINS_PCT[1:] / _STRAINS_PCT[:-1]  # from each curve to the next

    # Start on the loosest curve, and reduce the strain for each interval between curves that Na has crossed.
    strain = np.full_like(na, _STRAINS_PCT[0])
    for (looser_na, denser_na), ratio in zip(pairwise(na_by_curve), strain_ratios, strict=True):
        interval = np.maximum(denser_na - looser_na, 1e-12)  # the curves meet at the lowest load
        share_crossed = np.clip((na - looser_na) / interval, 0.0, 1.0)
        strain *= ratio**share_crossed
    return strain
