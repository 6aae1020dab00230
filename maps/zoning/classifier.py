"""The classifier that gives a place its level from the boreholes near it, and its fitting to a city's own boreholes.

It kriges five features to the place, turns them into P(A) and P(C) by logistic regression, and compares those with
two thresholds. docs/zones.md describes each step.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from ekijoka.arrays import Flags, Floats, Ints
from maps.zoning import mesh
from maps.zoning.kriging import Covariance, Neighbourhood
from maps.zoning.sites import NOT_ASSESSED, A, B, C, Sites

# The thresholds are fitted to meet these two aims for a new borehole of rank C.
MAX_C_SHOWN_AS_A = 0.08
MIN_C_SHOWN_AS_C = 0.50
# Whatever the boreholes are, the fitted thresholds stay within these limits.
_A_THRESHOLD_LIMITS = (0.70, 0.90)
_C_THRESHOLD_LIMITS = (0.10, 0.25)

_MIN_SITES_TO_FIT = 60
_MIN_SITES_OF_LEVEL = 12  # of A and of C, each with a neighbour in range
_MAX_TRAINING_SITES = 2000
_RIDGE_PENALTY = 3.0

# The first two columns of `Sites.features` are the indicators of A and of C.
_INDICATORS = slice(0, 2)
# For each feature, 1 if more of it means worse ground, and -1 if more of it means better ground.
_FEATURE_DIRECTIONS = np.array([-1.0, 1.0, -1.0, 1.0, -1.0])

# The prior is worth four boreholes, half of them A and a fifth C. It keeps a few real ones from seeming certain.
_PRIOR_WEIGHT = 4
_PRIOR_SHARES = np.array([0.5, 0.2])

_DEFAULT_COVARIANCE = Covariance()
_CELLS_PER_CHUNK = 500  # few enough for a chunk's matrices to stay in the processor's cache


class Prediction(NamedTuple):
    """What the classifier says of several places. Each array has one entry for each place."""

    level: Ints
    p_a: Floats
    p_c: Floats
    nearest_m: Floats  # the distance to the nearest site


class LeaveOneOut(NamedTuple):
    """Sites that are left out one at a time, each to be predicted at the centre of its cell from all the others."""

    left_out: Ints  # positions among the sites
    neighbourhood: Neighbourhood
    min_level: Ints  # the worst level among the other sites in the same cell


def leave_one_out(sites: Sites, left_out: Ints) -> LeaveOneOut:
    """Prepare to predict each of the sites at the positions `left_out` as if it were not there."""
    keys = mesh.key_at(sites.lat[left_out], sites.lon[left_out])
    return LeaveOneOut(
        left_out=left_out,
        neighbourhood=Neighbourhood(sites, mesh.geocentric_centres(keys), without=left_out),
        min_level=sites.worst_levels_in(keys, without=left_out),
    )


class LogisticCurve(NamedTuple):
    """A logistic regression on the kriged features, each taken as its difference from the mean."""

    intercept: float
    slopes: Floats  # one for each feature

    def probability(self, centred_features: Floats) -> Floats:
        """Return the probability for each row of features."""
        return np.asarray(expit(self.intercept + centred_features @ self.slopes))


class Curves(NamedTuple):
    """The two regressions of a fitted classifier."""

    not_a: LogisticCurve  # the probability that a place is B or C
    c: LogisticCurve


@dataclass(frozen=True)
class Classifier:
    """Predicts the level of a place. The defaults are those of the unfitted classifier."""

    mean: Floats  # of each feature over the city, which kriging tends to far from any site
    covariance: Covariance = _DEFAULT_COVARIANCE
    a_threshold: float = 0.75  # the least P(A) of level A
    c_threshold: float = 0.25  # the least P(C) of level C
    curves: Curves | None = None  # without them, the kriged indicators serve as the probabilities

    def probabilities(self, sites: Sites, neighbourhood: Neighbourhood) -> tuple[Floats, Floats]:
        """Return P(A) and P(C) at each place. Where they would add up to more than 1, P(A) gives way."""
        kriged = neighbourhood.estimate(sites.features, self.mean, self.covariance)
        if self.curves is None:
            p_a, p_c = np.clip(kriged[:, _INDICATORS], 0, 1).T
        else:
            centred = kriged - self.mean
            p_a = 1 - self.curves.not_a.probability(centred)
            p_c = self.curves.c.probability(centred)
        return np.minimum(p_a, 1 - p_c), p_c

    def predict(self, sites: Sites, neighbourhood: Neighbourhood, min_level: Ints, range_m: float) -> Prediction:
        """Predict the level of each place, which is never milder than its `min_level`.

        A place is not assessed if it has no site within `range_m` and no `min_level`.
        """
        p_a, p_c = self.probabilities(sites, neighbourhood)
        level = np.where(p_a >= self.a_threshold, A, B)
        level = np.where(p_c >= self.c_threshold, C, level)
        level = np.maximum(level, min_level)
        nearest_m = neighbourhood.distance_m[:, 0]
        is_assessed = (nearest_m <= range_m) | (min_level != NOT_ASSESSED)
        return Prediction(level=np.where(is_assessed, level, NOT_ASSESSED), p_a=p_a, p_c=p_c, nearest_m=nearest_m)

    def predict_cells(self, sites: Sites, keys: Ints, range_m: float) -> Prediction:
        """Predict the level at the centre of each cell. A cell is at least as severe as any site in it."""
        min_level = sites.worst_levels_in(keys)
        places = mesh.geocentric_centres(keys)

        def predict_chunk(start: int) -> Prediction:
            chunk = slice(start, start + _CELLS_PER_CHUNK)
            return self.predict(sites, Neighbourhood(sites, places[chunk]), min_level[chunk], range_m)

        starts = range(0, max(keys.size, 1), _CELLS_PER_CHUNK)
        # Threads are enough, because numpy and scipy release the GIL.
        with ThreadPoolExecutor(2) as pool:
            chunks = list(pool.map(predict_chunk, starts))
        return Prediction(
            level=np.concatenate([chunk.level for chunk in chunks]),
            p_a=np.concatenate([chunk.p_a for chunk in chunks]),
            p_c=np.concatenate([chunk.p_c for chunk in chunks]),
            nearest_m=np.concatenate([chunk.nearest_m for chunk in chunks]),
        )


def unfitted(sites: Sites) -> Classifier:
    """Return the classifier with fixed coefficients: indicator kriging about the sites' mean, drawn to the prior."""
    mean = sites.features.mean(axis=0)
    counts_with_prior = mean[_INDICATORS] * len(sites) + _PRIOR_SHARES * _PRIOR_WEIGHT
    mean[_INDICATORS] = counts_with_prior / (len(sites) + _PRIOR_WEIGHT)
    return Classifier(mean)


def fit(sites: Sites, range_m: float) -> Classifier:
    """Return a classifier that is fitted to these sites and no others, by leaving out each of them in turn.

    With too few sites, or too few of level A or of level C, the unfitted classifier is returned.
    """
    fallback = unfitted(sites)
    if len(sites) < _MIN_SITES_TO_FIT:
        return fallback

    sample = np.random.default_rng(0).permutation(len(sites))[:_MAX_TRAINING_SITES]
    training = leave_one_out(sites, sample)
    true_level = sites.level[sample]
    in_range = training.neighbourhood.distance_m[:, 0] <= range_m
    is_assessed_a = (true_level == A) & in_range
    is_assessed_c = (true_level == C) & in_range
    if min(is_assessed_a.sum(), is_assessed_c.sum()) < _MIN_SITES_OF_LEVEL:
        return fallback

    mean = fallback.mean
    std = sites.features.std(axis=0) + 1e-9  # never zero, because it is a divisor
    covariance, kriged = _choose_covariance(sites, training, mean, std)
    curves = Curves(
        not_a=_fit_curve(kriged - mean, std, outcome=true_level != A),
        c=_fit_curve(kriged - mean, std, outcome=true_level == C),
    )
    return _fit_thresholds(Classifier(mean, covariance, curves=curves), sites, training, is_assessed_c)


def _candidate_covariances() -> list[Covariance]:
    """Return the nine covariance models among which a fit chooses."""
    candidates = []
    for stretch in (1, 0.5, 2):
        for near_share, far_share in ((0.3, 0.25), (0.45, 0.3), (0.6, 0.3)):
            candidate = Covariance(
                near_share=near_share,
                near_range_m=150 * stretch,
                far_share=far_share,
                far_range_m=2500 * stretch,
            )
            candidates.append(candidate)
    return candidates


def _choose_covariance(sites: Sites, training: LeaveOneOut, mean: Floats, std: Floats) -> tuple[Covariance, Floats]:
    """Return the covariance that best predicts the features of the sites left out, and its predictions of them."""
    true_features = sites.features[training.left_out]
    kriged = {}
    for candidate in _candidate_covariances():
        kriged[candidate] = training.neighbourhood.estimate(sites.features, mean, candidate)

    def mean_squared_error(covariance: Covariance) -> float:
        return float(np.mean(((kriged[covariance] - true_features) / std) ** 2))

    best = min(kriged, key=mean_squared_error)
    return best, kriged[best]


def _fit_curve(centred_features: Floats, std: Floats, outcome: Flags) -> LogisticCurve:
    """Fit a ridge logistic regression of the outcome on the features, whose standard deviations are `std`.

    Each feature is standardised and turned so that more of it is worse, and its slope may not be negative. Worse
    ground nearby can therefore never make a cell look better.
    """
    standardised = centred_features * _FEATURE_DIRECTIONS / std

    def loss_and_gradient(coefficients: Floats) -> tuple[float, Floats]:
        intercept = coefficients[0]
        slopes = coefficients[1:]
        logit = intercept + standardised @ slopes
        log_loss = np.sum(np.logaddexp(0, logit) - outcome * logit)
        penalty = (_RIDGE_PENALTY / 2 * slopes) @ slopes
        residual = expit(logit) - outcome
        gradient = np.append(residual.sum(), residual @ standardised + _RIDGE_PENALTY * slopes)
        return float(log_loss + penalty), gradient

    feature_count = standardised.shape[1]
    intercept_bounds = (None, None)
    slope_bounds = [(0, None)] * feature_count
    solution = minimize(
        loss_and_gradient,
        np.zeros(feature_count + 1),
        jac=True,
        method="L-BFGS-B",
        bounds=[intercept_bounds, *slope_bounds],
    ).x
    # The slopes are scaled back, so that the curve takes the features as they are.
    return LogisticCurve(intercept=solution[0], slopes=solution[1:] * (_FEATURE_DIRECTIONS / std))


def _fit_thresholds(classifier: Classifier, sites: Sites, training: LeaveOneOut, is_assessed_c: Flags) -> Classifier:
    """Return the classifier with thresholds that meet the two aims on the training sites of level C."""
    p_a, p_c = classifier.probabilities(sites, training.neighbourhood)
    # Another site in the same cell can settle the level, whatever the thresholds are.
    p_a = np.where(training.min_level > A, 0.0, p_a)
    p_c = np.where(training.min_level == C, 1.0, p_c)

    a_threshold = _upper_bound(p_a[is_assessed_c], MAX_C_SHOWN_AS_A)
    # P(C) needs a lower bound, which is the upper bound of its negative.
    c_threshold = -_upper_bound(-p_c[is_assessed_c], 1 - MIN_C_SHOWN_AS_C)
    return replace(
        classifier,
        a_threshold=float(np.clip(a_threshold, *_A_THRESHOLD_LIMITS)),
        c_threshold=float(np.clip(c_threshold, *_C_THRESHOLD_LIMITS)),
    )


def _upper_bound(scores: Floats, chance: float) -> float:
    """Return the least threshold that a new score like these exceeds with no more than the given chance.

    A new score is equally likely to fall into each of the n + 1 gaps that n old scores leave.
    """
    gaps_above = max(math.floor(chance * (scores.size + 1)), 1)
    return float(np.sort(scores)[-gaps_above]) + 1e-9
