"""How likely an earthquake is within a span of years."""

import math
from collections.abc import Callable

import numpy as np
from msgspec import Struct
from scipy.special import erfcx, log_ndtr

# The lowest and highest values that the readers accept.
MEAN_INTERVAL_RANGE_YR = (0.01, 1e7)
ELAPSED_RANGE_YR = (0, 1e7)
MIN_ALPHA = 0.01
MAX_ALPHA = 2

_NEGLIGIBLE_HAZARD = 1e-12
_MAX_PROBABILITY = 1 - 1e-12  # a probability of 1 would be an infinite hazard


def _bpt_log_survival(years: float, mean_yr: float, alpha: float) -> float:
    """Return ln(1 − F), where F is the chance that an interval is at most `years` by the BPT distribution.

    With u = √(t/μ), a = (u − 1/u)/α and b = (u + 1/u)/α:

        1 − F = Φ(−a) − exp(2/α²) Φ(−b)

    As written, the second term overflows. Since b² − a² = 4/α², it equals exp(−a²/2) erfcx(b/√2)/2, which does not.
    """
    if years <= 0:
        return 0.0
    u = math.sqrt(years / mean_yr)
    a = (u - 1 / u) / alpha
    b = (u + 1 / u) / alpha
    if a > 0:
        # The fault is overdue, so both terms are tiny. Their common factor exp(−a²/2) is taken out of the logarithm.
        difference = erfcx(a / math.sqrt(2)) - erfcx(b / math.sqrt(2))
        return -a * a / 2 + math.log(difference / 2)
    second_term = math.exp(-a * a / 2) * float(erfcx(b / math.sqrt(2))) / 2
    return math.log1p(-math.exp(log_ndtr(a)) - second_term)


def bpt_hazard(mean_yr: float, elapsed_yr: float, alpha: float, years: float) -> float:
    """Return −ln(1 − P) of the next event within `years`, by the Brownian passage time (BPT) distribution.

    P = (F(T + t) − F(T)) / (1 − F(T)), where T is the time since the last event. The result stays finite however long
    the fault is overdue.
    """
    log_survival_now = _bpt_log_survival(elapsed_yr, mean_yr, alpha)
    log_survival_later = _bpt_log_survival(elapsed_yr + years, mean_yr, alpha)
    return max(log_survival_now - log_survival_later, 0)


class Renewal(Struct, frozen=True, array_like=True):
    """The parameters of a BPT renewal process."""

    mean_yr: float  # the mean interval between events
    elapsed_yr: float  # the time since the last event
    alpha: float  # the aperiodicity


class Occurrence(Struct, frozen=True, omit_defaults=True):
    """How often a source breaks. Within a span, a Poisson source may break many times, and any other at most once."""

    is_poisson: bool
    annual_rate: float | None = None
    renewal: Renewal | None = None
    published: tuple[tuple[float, float], ...] = ()  # pairs of years and probability, the shortest span first

    def hazard(self, years: float) -> float:
        """Return −ln(1 − P) within `years`. For a Poisson source this is the expected number of events.

        A published probability is used as it is for its own span. For other spans, the computed curve is scaled to
        meet it, or a constant rate is where no curve can be computed. This scaling is ours.
        """
        if not self.published:
            return self._computed_hazard(years)

        spans = [span for span, _ in self.published]
        unscaled_hazard: Callable[[float], float] = _hazard_at_unit_rate
        if all(self._computed_hazard(span) > _NEGLIGIBLE_HAZARD for span in spans):
            unscaled_hazard = self._computed_hazard

        scales = []
        for span, probability in self.published:
            published_hazard = -math.log1p(-min(probability, _MAX_PROBABILITY))
            scales.append(published_hazard / unscaled_hazard(span))
        return unscaled_hazard(years) * float(np.interp(years, spans, scales))

    def probability(self, years: float) -> float:
        """Return the probability of at least one event within `years`.

        >>> round(Occurrence(False, renewal=Renewal(1000, 1200, 0.24)).probability(30), 4)
        0.1422
        """
        return -math.expm1(-self.hazard(years))

    def _computed_hazard(self, years: float) -> float:
        """Return the hazard by the renewal process or the annual rate, whatever has been published."""
        if self.renewal:
            return bpt_hazard(self.renewal.mean_yr, self.renewal.elapsed_yr, self.renewal.alpha, years)
        return (self.annual_rate or 0) * years


def _hazard_at_unit_rate(years: float) -> float:
    """Return the hazard of a source that breaks once a year on average."""
    return float(years)
