"""What the design codes have in common: the form of a slice's strength, and the reduction of its load with depth."""

from dataclasses import dataclass

from ekijoka.arrays import Floats, OneOrMany


@dataclass(frozen=True)
class Strength:
    """The liquefaction strength of each slice, with the steps that lead to it from N. All are dimensionless."""

    n1: Floats  # N normalised to an effective stress of 100 kN/m²
    na: Floats  # N1 corrected for grain size
    rl: Floats  # the cyclic strength ratio
    cw: Floats  # the factor for the type of motion; 1 under AIJ
    terms: dict[str, Floats]  # the terms between N1 and Na, by their symbols; NaN where one plays no part

    @property
    def resistance(self) -> Floats:
        """The resistance ratio R = cw · RL (dimensionless)."""
        return self.cw * self.rl


def stress_reduction(depth_m: OneOrMany) -> OneOrMany:
    """Return the factor rd = 1 − 0.015 z (dimensionless), by which the load falls with depth.

    It is the same in JRA and AIJ. Source: part 2-1 (4) of the guidance.
    """
    return 1 - 0.015 * depth_m
