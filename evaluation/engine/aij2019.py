"""建築基礎構造設計指針 (2019), as part 2-1 (3), (4) a) and (6) of the guidance give it."""

from dataclasses import replace

import numpy as np

from ekijoka.arrays import Flags, Floats
from evaluation.engine.scenario import Scenario
from evaluation.engine.slices import Slices
from evaluation.engine.strength import Strength, stress_reduction

TRIAXIAL_TO_GROUND = 0.57

# Figure 2.1.3: ΔNf against FC. The chart ends at FC 50; holding 11 beyond is ours.
_FINES_PCT = (5, 10, 20, 50)
_FINES_INCREMENT = (0, 6, 8, 11)

# Figure 2.1.6: Na on each strain curve, by load. A blend of two public readings, not an official table.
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
    """The guidance's table 2.1.3. An unknown clay content passes."""
    return (slices.fc <= 35) | ~(slices.clay > 10) | (slices.ip <= 15)


def load(depth_m: Floats, sigma_v: Floats, sigma_v_eff: Floats, kh: Floats, scenario: Scenario) -> Floats:
    cycles = 0.1 * (scenario.magnitude - 1)
    return cycles * kh * sigma_v / sigma_v_eff * stress_reduction(depth_m)


def strength(n: Floats, sigma_eff: Floats, fc: Floats, d50: Floats, scenario: Scenario) -> Strength:
    """The 5 % strain curve of figure 2.1.2. D50 plays no part."""
    n1 = n * np.sqrt(100 / sigma_eff)
    increment = np.interp(fc, _FINES_PCT, _FINES_INCREMENT)
    na = n1 + increment
    rl = _resistance(na, scenario)
    return Strength(n1, na, rl, np.ones_like(rl), {"ΔNf": increment})


def _resistance(na: Floats, scenario: Scenario) -> Floats:
    relative_density = 16 * np.sqrt(na)
    return np.asarray(0.45 * TRIAXIAL_TO_GROUND * (relative_density / 100 + (relative_density / scenario.cs) ** 14))


def na_of(resistance: Floats, scenario: Scenario) -> Floats:
    """The Na that has this strength. The strain of a measured stratum goes by it."""
    na = np.linspace(0, 9, 901) ** 2
    return np.asarray(np.interp(resistance, _resistance(na, scenario), na))


def with_measured(by_n: Strength, triaxial_rl: Floats, scenario: Scenario) -> Strength:
    """Ours: the code's curve holds a factor from the triaxial test to the ground, so a measured value gets it too."""
    return replace(by_n, rl=TRIAXIAL_TO_GROUND * triaxial_rl)


def cyclic_strain_pct(na: Floats, load: Floats) -> Floats:
    """γcy: each curve linear in the load, then log strain linear in Na, held at the ends.

    >>> cyclic_strain_pct(np.array([0.0, 12.3, 30.0]), np.array([0.2, 0.2, 0.2])).tolist()
    [8.0, 2.0, 0.5]
    """
    curves = [np.interp(load, _LOADS, column) for column in _NA_ON_CURVES.T]
    strain = np.full_like(na, _STRAINS_PCT[0])
    for left, right, ratio in zip(curves, curves[1:], _STRAINS_PCT[1:] / _STRAINS_PCT[:-1], strict=False):
        strain *= ratio ** np.clip((na - left) / np.maximum(right - left, 1e-12), 0.0, 1.0)
    return strain
