"""Ground motion models: the median PGA that a rupture causes at a site, and its scatter."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import ndtr

from ekijoka.arrays import Floats, Ints
from evaluation.hazard.sources import Kind

KINDS = tuple(Kind)  # an array holds a kind as its index in this tuple
BEDROCK_VS = 400.0  # m/s, of engineering bedrock

# Of Si and Midorikawa (1999).
_KIND_TERMS = np.array([0.0, 0.01, 0.22])  # d, in the order of KINDS
_MAX_MW = 8.3
_GROUND_TO_BEDROCK = 1.4  # the PGA on ordinary ground over that on engineering bedrock


class GroundMotion(Protocol):
    """What the integrator needs of a ground motion model. Each array holds one value for each rupture."""

    @property
    def cut(self) -> tuple[float, float]:
        """The lower and upper limits at which the scatter is truncated, in sigmas."""

    def log_median(self, kind: Ints, mw: Floats, distance_km: Floats, depth_km: Floats) -> Floats:
        """Return log10 of the median PGA in gal. It must fall with distance."""

    def sigma(self, mw: Floats) -> Floats:
        """Return the standard deviation of log10 PGA. A model without scatter returns 0 throughout."""


def si_midorikawa(kind: Ints, mw: Floats, distance_km: Floats, depth_km: Floats) -> Floats:
    """Return log10 of the median PGA in gal on ordinary ground, by Si and Midorikawa (司・翠川, 1999).

        log10 PGA = 0.50 Mw + 0.0043 D + d + 0.61 − log10(X + 0.0055 · 10^(0.5 Mw)) − 0.003 X

    X is the shortest distance to the rupture, D is its mean depth, and d depends on its kind. Mw is held to 8.3.
    """
    mw = np.minimum(mw, _MAX_MW)
    near_field_km = 0.0055 * np.exp(np.log(10) / 2 * mw)
    attenuation = np.log10(distance_km + near_field_km) + 0.003 * distance_km
    return np.asarray(0.5 * mw + 0.0043 * depth_km + _KIND_TERMS[kind] + 0.61 - attenuation)


@dataclass(frozen=True)
class SiMidorikawaOnBedrock:
    """Si and Midorikawa's model, brought down to engineering bedrock."""

    scatter: float = 0.27  # the standard deviation of log10 PGA
    cut: tuple[float, float] = (-3.0, 3.0)  # in sigmas

    def log_median(self, kind: Ints, mw: Floats, distance_km: Floats, depth_km: Floats) -> Floats:
        """Return log10 of the median PGA on bedrock in gal, which is that on ordinary ground divided by 1.4."""
        return np.asarray(si_midorikawa(kind, mw, distance_km, depth_km) - np.log10(_GROUND_TO_BEDROCK))

    def sigma(self, mw: Floats) -> Floats:
        """Return the standard deviation of log10 PGA, which is the same for every magnitude."""
        return np.full(mw.shape, self.scatter)


def chance_above(excess: Floats, sigma: Floats | float, cut: tuple[float, float]) -> Floats:
    """Return the probability that a normal variable lies more than `excess` above its median.

    The distribution is truncated at `cut`, in sigmas, and renormalised.
    """
    if not np.any(sigma):
        return np.asarray(excess < 0, dtype=float)
    lower_cut, upper_cut = cut
    sigmas = np.clip(excess / sigma, lower_cut, upper_cut)
    above_upper_cut = ndtr(-upper_cut)
    between_cuts = ndtr(-lower_cut) - above_upper_cut
    return np.asarray((ndtr(-sigmas) - above_upper_cut) / between_cuts)


def amplification(avs30: float, exponent: float) -> float:
    """Return the PGA at the surface over that on bedrock, as (400/AVS30)^exponent with AVS30 in m/s.

    This formula is unconfirmed.
    """
    return float((BEDROCK_VS / avs30) ** exponent)
