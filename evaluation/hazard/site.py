"""One borehole under the bedrock hazard of its mesh."""

import math

import numpy as np

from ekijoka.arrays import Floats, Ints
from evaluation.hazard.bedrock import Bedrock, interpolated
from evaluation.hazard.ground_motion import chance_above
from evaluation.hazard.integrator import BINS
from evaluation.hazard.settlement import Column

_CUT = (-3.0, 3.0)  # of the scatter on the settlement


class Site:
    """`scatter` is the sigma of ln S. With one, the PGA has none."""

    def __init__(
        self, bedrock: Bedrock, column: Column, lat: float, lon: float, amplification: float, scatter: float | None
    ) -> None:
        self.bedrock, self.column, self.amplification, self.scatter = bedrock, column, amplification, scatter
        self.most_cm = column.saturation_cm * math.exp(_CUT[1] * (scatter or 0))
        self._corners, near = bedrock.around(lat, lon), bedrock.near
        self._near_medians = near.log_medians(near.ruptures.distances_km(lat, lon))
        self._near_motion = near.of_motion[1][near.ruptures.source].astype(np.int64)

    def log_levels(self, settlement_cm: Floats) -> Floats:
        """By type of motion: log10 of the PGA on bedrock above which each settlement is exceeded."""
        return self.column.log_pga_beyond(settlement_cm) - math.log10(self.amplification)

    def _given(self, log_medians: Floats, motion: Ints, settlement_cm: Floats, log_levels: Floats) -> Floats:
        """By median on bedrock, each with its type of motion, and by settlement: the chance of exceeding it."""
        if not self.scatter:
            return chance_above(
                log_levels[motion] - log_medians[:, None], self.bedrock.sigma, self.bedrock.near.model.cut
            )
        by_motion = self.column.settlement_cm(np.tile(self.amplification * 10**log_medians, (2, 1)))
        median = np.choose(motion, by_motion)[:, None]
        return chance_above(np.log(np.maximum(settlement_cm, 1e-30) / np.maximum(median, 1e-300)), self.scatter, _CUT)

    def _given_bins(self, settlement_cm: Floats, log_levels: Floats) -> list[Floats]:
        return [self._given(BINS, np.full(BINS.size, motion), settlement_cm, log_levels) for motion in (0, 1)]

    def _near(self, settlement_cm: Floats, log_levels: Floats) -> Floats:
        """By span of years, near source and settlement."""
        near, given = self.bedrock.near, self._given(self._near_medians, self._near_motion, settlement_cm, log_levels)
        return near.hazards(near.felt_shares @ given, near.felt)

    def hazards(self, settlement_cm: Floats, log_levels: Floats) -> Floats:
        """−ln(1 − P) by span of years and settlement."""
        if self.scatter:
            given = self._given_bins(settlement_cm, log_levels)
            far = sum(
                weight * node.hazards(motion, given[motion]) for weight, node in self._corners for motion in (0, 1)
            )
        else:
            far = interpolated(self._corners, log_levels)
        return np.asarray(far + self._near(settlement_cm, log_levels).sum(axis=1))

    def contributions(self, settlement_cm: Floats, log_levels: Floats, span: int) -> Floats:
        """By source, to one settlement. The far ones are taken at the nearest node."""
        far, (_, node) = self.bedrock.far, max(self._corners, key=lambda corner: corner[0])
        by_motion = node.shares @ np.hstack(self._given_bins(settlement_cm, log_levels))
        given_event = np.where(far.of_motion[1], by_motion[:, 1], by_motion[:, 0])
        found = far.hazards(given_event[:, None], spans=slice(span, span + 1))[0, :, 0]
        found[self.bedrock.near.felt] += self._near(settlement_cm, log_levels)[span, :, 0]
        return found
