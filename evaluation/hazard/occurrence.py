"""How likely an earthquake is within some years."""

import math

import numpy as np
from msgspec import Struct
from scipy.special import erfcx, log_ndtr


def _bpt_log_survival(years: float, mean_yr: float, alpha: float) -> float:
    """1 − F = Φ(−a) − exp(2/α²) Φ(−b). As b² − a² = 4/α², the second term is exp(−a²/2) erfcx(b/√2)/2."""
    if years <= 0:
        return 0.0
    u = math.sqrt(years / mean_yr)
    a, b = (u - 1 / u) / alpha, (u + 1 / u) / alpha
    if a > 0:
        return -a * a / 2 + math.log((erfcx(a / math.sqrt(2)) - erfcx(b / math.sqrt(2))) / 2)
    return math.log1p(-math.exp(log_ndtr(a)) - math.exp(-a * a / 2) * float(erfcx(b / math.sqrt(2))) / 2)


def bpt_hazard(mean_yr: float, elapsed_yr: float, alpha: float, years: float) -> float:
    """−ln(1 − P) of the next event within `years`. It stays finite however long overdue."""
    return max(_bpt_log_survival(elapsed_yr, mean_yr, alpha) - _bpt_log_survival(elapsed_yr + years, mean_yr, alpha), 0)


class Renewal(Struct, frozen=True, array_like=True):
    mean_yr: float
    elapsed_yr: float
    alpha: float


class Occurrence(Struct, frozen=True, omit_defaults=True):
    """A Poisson source may break many times; any other at most once."""

    is_poisson: bool
    annual_rate: float | None = None
    renewal: Renewal | None = None
    published: tuple[tuple[float, float], ...] = ()  # years and probability, the shortest first

    def _computed(self, years: float) -> float:
        if self.renewal:
            return bpt_hazard(self.renewal.mean_yr, self.renewal.elapsed_yr, self.renewal.alpha, years)
        return (self.annual_rate or 0) * years

    def hazard(self, years: float) -> float:
        """−ln(1 − P); of a Poisson source, the number of events expected.

        A published probability wins. For other spans the computed curve, or else a constant rate, is scaled to meet it.
        """
        if not self.published:
            return self._computed(years)
        spans = [span for span, _ in self.published]
        shape = self._computed if all(self._computed(span) > 1e-12 for span in spans) else float
        scales = [-math.log1p(-min(chance, 1 - 1e-12)) / shape(span) for span, chance in self.published]
        return shape(years) * float(np.interp(years, spans, scales))

    def probability(self, years: float) -> float:
        """
        >>> round(Occurrence(False, renewal=Renewal(1000, 1200, 0.24)).probability(30), 4)
        0.1422
        """
        return -math.expm1(-self.hazard(years))
