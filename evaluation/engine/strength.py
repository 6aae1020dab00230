"""What every code works out for a slice."""

from dataclasses import dataclass

from ekijoka.arrays import Floats, OneOrMany


@dataclass(frozen=True)
class Strength:
    n1: Floats  # N at an effective stress of 100 kN/m²
    na: Floats  # and corrected for grain size
    rl: Floats  # cyclic strength ratio
    cw: Floats  # factor for the type of motion; 1 in AIJ
    terms: dict[str, Floats]  # between N1 and Na, by their symbols; NaN where one plays no part

    @property
    def resistance(self) -> Floats:
        return self.cw * self.rl


def stress_reduction(depth_m: OneOrMany) -> OneOrMany:
    """rd, the same in JRA and AIJ."""
    return 1 - 0.015 * depth_m
