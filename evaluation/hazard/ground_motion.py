"""Ground motion models: the median PGA of a rupture at a site, and its scatter."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import ndtr

from ekijoka.arrays import Floats, Ints
from evaluation.hazard.sources import Kind

KINDS = tuple(Kind)
BEDROCK_VS = 400.0
_TERM_OF_KIND = np.array([0.0, 0.01, 0.22])  # in the order of KINDS
_ROCK_FACTOR = 1.4


class GroundMotion(Protocol):
    @property
    def cut(self) -> tuple[float, float]:
        """Where the scatter ends, in sigmas."""

    def log_median(self, kind: Ints, mw: Floats, distance_km: Floats, depth_km: Floats) -> Floats:
        """log10 of the PGA in gal. It falls with distance."""

    def sigma(self, mw: Floats) -> Floats:
        """In log10; 0 throughout for no scatter."""


def si_midorikawa(kind: Ints, mw: Floats, distance_km: Floats, depth_km: Floats) -> Floats:
    """司・翠川 (1999): log10 of the PGA in gal, on ordinary ground."""
    mw = np.minimum(mw, 8.3)
    spreading = np.log10(distance_km + 0.0055 * np.exp(np.log(10) / 2 * mw)) + 0.003 * distance_km
    return np.asarray(0.5 * mw + 0.0043 * depth_km + _TERM_OF_KIND[kind] + 0.61 - spreading)


@dataclass(frozen=True)
class SiMidorikawaOnBedrock:
    scatter: float = 0.27
    cut: tuple[float, float] = (-3.0, 3.0)

    def log_median(self, kind: Ints, mw: Floats, distance_km: Floats, depth_km: Floats) -> Floats:
        return np.asarray(si_midorikawa(kind, mw, distance_km, depth_km) - np.log10(_ROCK_FACTOR))

    def sigma(self, mw: Floats) -> Floats:
        return np.full(mw.shape, self.scatter)


def chance_above(excess: Floats, sigma: Floats | float, cut: tuple[float, float]) -> Floats:
    """That a normal variable, cut and renormalised, lies more than `excess` above its median."""
    if not np.any(sigma):
        return np.asarray(excess < 0, dtype=float)
    sigmas = np.clip(excess / sigma, *cut)
    return np.asarray((ndtr(-sigmas) - ndtr(-cut[1])) / (ndtr(-cut[0]) - ndtr(-cut[1])))


def amplification(avs30: float, exponent: float) -> float:
    """From bedrock to the surface. Unconfirmed."""
    return float((BEDROCK_VS / avs30) ** exponent)
