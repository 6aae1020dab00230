"""The sum over all ruptures and sources."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine.scenario import Motion
from evaluation.hazard.ground_motion import GroundMotion, chance_above
from evaluation.hazard.ruptures import Ruptures
from evaluation.hazard.sources import Source

MOTIONS = tuple(Motion)
_ALL = slice(None)
BIN_STEP = 0.01
BINS = np.arange(-1, 4.001, BIN_STEP)  # of the median's log10, in gal


@dataclass(frozen=True)
class Shaking:
    """What each source does to one site when it breaks."""

    shares: csr_array  # a row for each source, a column for each median
    log_median: Floats
    sigma: Floats

    def exceeding(self, log_levels: Floats, cut: tuple[float, float]) -> Floats:
        """By source and level: the chance that one event exceeds it."""
        return np.asarray(self.shares @ chance_above(log_levels - self.log_median[:, None], self.sigma[:, None], cut))

    def binned(self) -> csr_array:
        """The shares by BINS, each median divided between the two around it."""
        at = np.clip((self.log_median - BINS[0]) / BIN_STEP, 0, BINS.size - 1.000001)
        below = at.astype(np.int32)
        shares, columns = np.empty(2 * at.size), np.empty(2 * at.size, dtype=np.int32)
        shares[1::2], columns[::2], columns[1::2] = self.shares.data * (at - below), below, below + 1
        shares[::2] = self.shares.data - shares[1::2]
        return csr_array((shares, columns, 2 * self.shares.indptr), shape=(self.shares.shape[0], BINS.size))


@dataclass(frozen=True)
class Integrator:
    sources: Sequence[Source]
    ruptures: Ruptures
    model: GroundMotion
    years: tuple[float, ...]
    event_hazard: Floats  # by span of years and source
    is_poisson: Flags
    of_motion: Flags  # by type of motion and source

    @classmethod
    def of(cls, sources: Sequence[Source], model: GroundMotion, years: Sequence[float]) -> "Integrator":
        hazard = np.array([[source.occurrence.hazard(span) for source in sources] for span in years])
        is_poisson = np.array([source.occurrence.is_poisson for source in sources])
        of_motion = np.array([[source.kind.motion is motion for source in sources] for motion in MOTIONS])
        return cls(sources, Ruptures.of(sources), model, tuple(years), hazard, is_poisson, of_motion)

    def log_medians(self, distance_km: Floats) -> Floats:
        ruptures = self.ruptures
        return self.model.log_median(ruptures.kind, ruptures.mw, distance_km, ruptures.depth_km[ruptures.locus])

    @cached_property
    def is_singular(self) -> Flags:
        """By source: each of its patterns is one rupture."""
        return np.asarray(np.bincount(self.ruptures.source) == [len(source.patterns) for source in self.sources])

    @cached_property
    def felt(self) -> Ints:
        """The sources that have a rupture here."""
        return np.unique(self.ruptures.source)

    @cached_property
    def felt_shares(self) -> csr_array:
        return self._shares[self.felt]

    @cached_property
    def _shares(self) -> csr_array:
        ruptures, count = self.ruptures, len(self.sources)
        starts = np.searchsorted(ruptures.source, np.arange(count + 1)).astype(np.int32)
        columns = np.arange(ruptures.mw.size, dtype=np.int32)
        return csr_array((ruptures.share, columns, starts), shape=(count, columns.size))

    def shaking_at(self, lat: float, lon: float) -> Shaking:
        medians = self.log_medians(self.ruptures.distances_km(lat, lon))
        return Shaking(self._shares, medians, self.model.sigma(self.ruptures.mw))

    def hazards(self, given_event: Floats, chosen: Ints | slice = _ALL, spans: slice = _ALL) -> Floats:
        """−ln(1 − P) by span of years, source and level, from the chance in one event. These add up over sources."""
        hazard, once = self.event_hazard[spans][:, chosen, None], ~self.is_poisson[chosen]
        found = hazard * given_event
        found[:, once] = -np.log1p(np.maximum(np.expm1(-hazard[:, once]) * given_event[once], 1e-15 - 1))
        return found

    def probabilities(self, lat: float, lon: float, levels_gal: Floats) -> Floats:
        """The direct sum: by span of years and level, the chance that the PGA exceeds it."""
        given_event = self.shaking_at(lat, lon).exceeding(np.log10(levels_gal), self.model.cut)
        return np.asarray(-np.expm1(-self.hazards(given_event).sum(axis=1)))
