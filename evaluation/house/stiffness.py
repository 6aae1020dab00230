"""The shear stiffness that is left in liquefied soil, by part 2-2 (2) ② of the guidance."""

import math

import numpy as np

_TABLE_FL = np.arange(8) / 10  # 0 to 0.7
_TABLE_RL = np.arange(3, 11) / 20  # 0.15 to 0.50
# G1/σc′, with a row for each RL and a column for each FL: the values that the guidance lists under figure 2.2.8.
_TABLE = np.array(
    [
        [0.00100, 0.00110, 0.00129, 0.00160, 0.00205, 0.00274, 0.00422, 0.00861],
        [0.00393, 0.00459, 0.00562, 0.00698, 0.00964, 0.01510, 0.02944, 0.06871],
        [0.01000, 0.01153, 0.01486, 0.02208, 0.03648, 0.06486, 0.13335, 0.30761],
        [0.01905, 0.02399, 0.03236, 0.05012, 0.08770, 0.16368, 0.34754, 0.95060],
        [0.03631, 0.04539, 0.06683, 0.11092, 0.19409, 0.37154, 0.80538, 2.04174],
        [0.06531, 0.08610, 0.12445, 0.20654, 0.38905, 0.75858, 1.63305, 3.71535],
        [0.12023, 0.15382, 0.22387, 0.39355, 0.67608, 1.27350, 2.48313, 5.62341],
        [0.18621, 0.26792, 0.41976, 0.69663, 1.21619, 2.17771, 4.04576, 7.94328],
    ]
)
_FORMULA_FROM_FL = 0.8


def stiffness_ratio(rl: float, fl: float) -> float:
    """Return G1/σc′ (dimensionless): the shear modulus after liquefaction over the effective confining stress.

    It comes from the guidance's table up to FL 0.7, from its formula from FL 0.8, and from a straight line between.
    The table is interpolated log-linearly in RL, which is held to 0.15 to 0.50, and then linearly in FL.
    """
    if fl >= _FORMULA_FROM_FL:
        return _by_formula(rl, fl)
    table_ratios = [math.exp(np.interp(rl, _TABLE_RL, np.log(column))) for column in _TABLE.T]
    known_fl = [*_TABLE_FL, _FORMULA_FROM_FL]
    known_ratios = [*table_ratios, _by_formula(rl, _FORMULA_FROM_FL)]
    return float(np.interp(fl, known_fl, known_ratios))


def _by_formula(rl: float, fl: float) -> float:
    """Return G1/σc′ = a · exp(−exp(−b (RL − c))) (dimensionless), the formula in figure 2.2.7 of the guidance."""
    a = 23.6 * fl + 0.98
    b = 9.32 * fl**3 - 10.8 * fl**2 + 13.27 * fl - 0.806
    # The guidance seems to print +4.14. Only the minus sign reproduces its own table and example.
    c = -1.40 * fl**3 + 3.87 * fl**2 - 4.14 * fl + 1.95
    return a * math.exp(-math.exp(-b * (rl - c)))
