"""The rule that turns nearby boreholes into a level, fitted to a city's own."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from ekijoka.arrays import Floats, Ints
from maps.zoning import mesh
from maps.zoning.kriging import Covariance, Neighbourhood
from maps.zoning.sites import NOT_ASSESSED, A, B, C, Sites

C_SHOWN_AS_A = 0.08  # at most
C_SHOWN_AS_C = 0.50  # at least
# The fitted thresholds stay within these, however the boreholes fall.
_A_FROM = (0.70, 0.90)
_C_FROM = (0.10, 0.25)
_ENOUGH_SITES, _ENOUGH_OF_A_LEVEL = 60, 12
_MOST_TRIALS = 2000
_RIDGE = 3.0
# Four imagined boreholes, half of them A and a fifth C, keep a handful of real ones from seeming certain.
_PRIOR_SITES, _PRIOR_SHARES = 4, np.array([0.5, 0.2])
_COVARIANCES = [
    Covariance(near, 150 * stretch, far, 2500 * stretch)
    for stretch in (1, 0.5, 2)
    for near, far in ((0.3, 0.25), (0.45, 0.3), (0.6, 0.3))
]
_CHUNK = 500  # its matrices stay in the processor's cache


class Estimates(NamedTuple):
    level: Ints
    p_a: Floats
    p_c: Floats
    nearest_m: Floats


class Trial(NamedTuple):
    """Sites that are left out one at a time, each to be estimated at the middle of its cell."""

    left_out: Ints
    nearby: Neighbourhood
    floor: Ints

    @classmethod
    def of(cls, sites: Sites, left_out: Ints) -> "Trial":
        keys = mesh.key_at(sites.lat[left_out], sites.lon[left_out])
        nearby = Neighbourhood(sites, mesh.in_space(*mesh.centres(keys)), without=left_out)
        return cls(left_out, nearby, sites.floors(keys, without=left_out))


_WORSENS = np.array([-1.0, 1.0, -1.0, 1.0, -1.0])  # by sign: whether more of it is worse


@dataclass(frozen=True)
class Rule:
    """Unfitted, the kriged indicators are the probabilities. Fitted, two logistic curves give them."""

    mean: Floats
    covariance: Covariance = Covariance()  # noqa: RUF009 (a tuple)
    a_from: float = 0.75
    c_from: float = 0.25
    curves: tuple[Floats, Floats] | None = None  # of "not A" and of C: an intercept, and a slope for each sign

    def probabilities(self, sites: Sites, nearby: Neighbourhood) -> tuple[Floats, Floats]:
        kriged = nearby.estimate(sites.signs, self.mean, self.covariance)
        if self.curves is None:
            p_a, p_c = np.clip(kriged[:, :2], 0, 1).T
        else:
            not_a, p_c = (expit(curve[0] + (kriged - self.mean) @ curve[1:]) for curve in self.curves)
            p_a = 1 - not_a
        return np.minimum(p_a, 1 - p_c), p_c

    def estimates(self, sites: Sites, nearby: Neighbourhood, floor: Ints, range_m: float) -> Estimates:
        p_a, p_c = self.probabilities(sites, nearby)
        level = np.maximum(np.where(p_c >= self.c_from, C, np.where(p_a >= self.a_from, A, B)), floor)
        nearest = nearby.distance_m[:, 0]
        return Estimates(np.where((nearest <= range_m) | (floor >= A), level, NOT_ASSESSED), p_a, p_c, nearest)

    def at_cells(self, sites: Sites, keys: Ints, range_m: float) -> Estimates:
        floor, places = sites.floors(keys), mesh.in_space(*mesh.centres(keys))
        parts = (slice(start, start + _CHUNK) for start in range(0, max(keys.size, 1), _CHUNK))
        with ThreadPoolExecutor(2) as pool:  # numpy and scipy let go of the interpreter
            chunks = list(
                pool.map(
                    lambda part: self.estimates(sites, Neighbourhood(sites, places[part]), floor[part], range_m), parts
                )
            )
        return Estimates(*map(np.concatenate, zip(*chunks, strict=True)))


def unfitted(sites: Sites) -> Rule:
    mean = sites.signs.mean(axis=0)
    mean[:2] = (mean[:2] * len(sites) + _PRIOR_SHARES * _PRIOR_SITES) / (len(sites) + _PRIOR_SITES)
    return Rule(mean)


def fit(sites: Sites, range_m: float) -> Rule:
    """From leaving out these sites, and no others. Too few of them, or of A or C, give the unfitted rule."""
    plain = unfitted(sites)
    if len(sites) < _ENOUGH_SITES:
        return plain
    trial = Trial.of(sites, np.random.default_rng(0).permutation(len(sites))[:_MOST_TRIALS])
    level, signs = sites.level[trial.left_out], sites.signs
    in_range = trial.nearby.distance_m[:, 0] <= range_m
    if min(((level == each) & in_range).sum() for each in (A, C)) < _ENOUGH_OF_A_LEVEL:
        return plain

    spread = signs.std(axis=0) + 1e-9
    kriged = {each: trial.nearby.estimate(signs, plain.mean, each) for each in _COVARIANCES}
    covariance = min(kriged, key=lambda each: np.mean(((kriged[each] - signs[trial.left_out]) / spread) ** 2))
    worse = (kriged[covariance] - plain.mean) * _WORSENS / spread
    not_a, is_c = (_logistic(worse, outcome) * np.append(1, _WORSENS / spread) for outcome in (level != A, level == C))

    p_a, p_c = Rule(plain.mean, covariance, curves=(not_a, is_c)).probabilities(sites, trial.nearby)
    of_c = (level == C) & in_range
    a_from = _outranked_by(np.where(trial.floor > A, 0.0, p_a)[of_c], C_SHOWN_AS_A)
    c_from = -_outranked_by(-np.where(trial.floor == C, 1.0, p_c)[of_c], 1 - C_SHOWN_AS_C)
    return Rule(
        plain.mean, covariance, float(np.clip(a_from, *_A_FROM)), float(np.clip(c_from, *_C_FROM)), (not_a, is_c)
    )


def _outranked_by(scores: Floats, share: float) -> float:
    """The least threshold that one more score like these exceeds with no more than this chance.

    A new score is as likely to fall into any of the n + 1 gaps between n old ones.
    """
    return float(np.sort(scores)[-max(math.floor(share * (scores.size + 1)), 1)]) + 1e-9


def _logistic(signs: Floats, outcome: np.ndarray) -> Floats:
    """No slope is negative, so that worse ground nearby never makes a cell look better."""

    def loss(curve: Floats) -> tuple[float, Floats]:
        logit = curve[0] + signs @ curve[1:]
        miss = expit(logit) - outcome
        value = np.sum(np.logaddexp(0, logit) - outcome * logit) + _RIDGE / 2 * curve[1:] @ curve[1:]
        return float(value), np.append(miss.sum(), miss @ signs + _RIDGE * curve[1:])

    count = signs.shape[1]
    bounds = [(None, None), *[(0, None)] * count]
    return np.asarray(minimize(loss, np.zeros(count + 1), jac=True, method="L-BFGS-B", bounds=bounds).x)
