"""The hazard integral: the sum over all ruptures and sources."""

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

# An axis "by type of motion" is in the order of MOTIONS.
MOTIONS = tuple(Motion)
TYPE1_INDEX = MOTIONS.index(Motion.TYPE1)
TYPE2_INDEX = MOTIONS.index(Motion.TYPE2)

# The bins into which ruptures are gathered by their median PGA, as log10 of gal.
BIN_STEP = 0.01
BINS = np.arange(-1, 4.001, BIN_STEP)

_ALL = slice(None)
_MAX_PROBABILITY = 1 - 1e-15  # a probability of 1 would be an infinite hazard


@dataclass(frozen=True)
class SiteShaking:
    """How each source shakes one site when it breaks."""

    shares: csr_array  # by source and rupture: the rupture's share of the source's events
    log_median: Floats  # by rupture: log10 of the median PGA in gal
    sigma: Floats  # by rupture: the standard deviation of log10 PGA

    def chance_of_exceeding(self, log_levels: Floats, cut: tuple[float, float]) -> Floats:
        """Return the chance that one event exceeds a level, by source and level. Levels are log10 of gal."""
        by_rupture = chance_above(log_levels - self.log_median[:, None], self.sigma[:, None], cut)
        return np.asarray(self.shares @ by_rupture)

    def binned_shares(self) -> csr_array:
        """Return the shares by source and bin. A rupture's share is divided between the two bins around its median."""
        position = np.clip((self.log_median - BINS[0]) / BIN_STEP, 0, BINS.size - 1.000001)
        lower_bin = position.astype(np.int32)
        upper_share = self.shares.data * (position - lower_bin)

        # Each rupture becomes two neighbouring entries of the sparse array.
        bins = np.empty(2 * position.size, dtype=np.int32)
        bins[::2] = lower_bin
        bins[1::2] = lower_bin + 1
        shares = np.empty(2 * position.size)
        shares[::2] = self.shares.data - upper_share
        shares[1::2] = upper_share

        source_count = self.shares.shape[0]
        return csr_array((shares, bins, 2 * self.shares.indptr), shape=(source_count, BINS.size))


@dataclass(frozen=True)
class Integrator:
    """Sums the hazard of some or all of the ruptures of a set of sources."""

    sources: Sequence[Source]
    ruptures: Ruptures
    model: GroundMotion
    years: tuple[float, ...]  # the spans
    event_hazard: Floats  # by span of years and source: −ln(1 − P) that it breaks
    is_poisson: Flags  # by source
    has_motion_type: Flags  # by type of motion and source: whether the source causes that type

    @classmethod
    def from_sources(cls, sources: Sequence[Source], model: GroundMotion, years: Sequence[float]) -> "Integrator":
        """Build the integrator of all the ruptures of the sources, for several spans of years."""
        event_hazard = []
        for span in years:
            event_hazard.append([source.occurrence.hazard(span) for source in sources])
        has_motion_type = []
        for motion in MOTIONS:
            has_motion_type.append([source.kind.motion is motion for source in sources])
        return cls(
            sources=sources,
            ruptures=Ruptures.from_sources(sources),
            model=model,
            years=tuple(years),
            event_hazard=np.array(event_hazard),
            is_poisson=np.array([source.occurrence.is_poisson for source in sources]),
            has_motion_type=np.array(has_motion_type),
        )

    @cached_property
    def has_one_rupture_per_pattern(self) -> Flags:
        """By source, whether each of its patterns is a single rupture, which then carries a whole earthquake."""
        pattern_counts = [len(source.patterns) for source in self.sources]
        return np.asarray(np.bincount(self.ruptures.source) == pattern_counts)

    @cached_property
    def present_sources(self) -> Ints:
        """The indices of the sources that have a rupture in this integrator."""
        return np.unique(self.ruptures.source)

    @cached_property
    def present_shares(self) -> csr_array:
        """Each rupture's share of its source's events, with a row for each of `present_sources`."""
        return self._shares[self.present_sources]

    @cached_property
    def _shares(self) -> csr_array:
        """Each rupture's share of its source's events, by source and rupture."""
        source_count = len(self.sources)
        rupture_count = self.ruptures.mw.size
        row_starts = np.searchsorted(self.ruptures.source, np.arange(source_count + 1)).astype(np.int32)
        columns = np.arange(rupture_count, dtype=np.int32)
        return csr_array((self.ruptures.share, columns, row_starts), shape=(source_count, rupture_count))

    def log_medians(self, distance_km: Floats) -> Floats:
        """Return log10 of the median PGA in gal of each rupture, given its distance."""
        ruptures = self.ruptures
        return self.model.log_median(ruptures.kind, ruptures.mw, distance_km, ruptures.depth_km[ruptures.locus])

    def shaking_at(self, lat: float, lon: float) -> SiteShaking:
        """Return how each source shakes the site at a position."""
        return SiteShaking(
            shares=self._shares,
            log_median=self.log_medians(self.ruptures.distances_km(lat, lon)),
            sigma=self.model.sigma(self.ruptures.mw),
        )

    def hazards(self, given_event: Floats, sources: Ints | slice = _ALL, spans: slice = _ALL) -> Floats:
        """Return −ln(1 − P) of exceeding a level, by span of years, source and level. These add up over sources.

        `given_event` is the chance p that one event exceeds the level, with a row for each of `sources`. For a Poisson
        source P = 1 − exp(−rate · t · p). For a source that breaks at most once, P = P(event in t) · p.
        """
        event_hazard = self.event_hazard[spans][:, sources, None]
        hazards = event_hazard * given_event

        breaks_once = ~self.is_poisson[sources]
        event_probability = -np.expm1(-event_hazard[:, breaks_once])
        probability = np.minimum(event_probability * given_event[breaks_once], _MAX_PROBABILITY)
        hazards[:, breaks_once] = -np.log1p(-probability)
        return hazards

    def probabilities(self, lat: float, lon: float, levels_gal: Floats) -> Floats:
        """Return the chance that the PGA exceeds a level, by span of years and level.

        This is the direct sum over every rupture, with no bins and no interpolation.
        """
        given_event = self.shaking_at(lat, lon).chance_of_exceeding(np.log10(levels_gal), self.model.cut)
        total_hazard = self.hazards(given_event).sum(axis=1)
        return np.asarray(-np.expm1(-total_hazard))
