"""The hazard of settlement at one borehole, under the bedrock hazard of its mesh."""

import math

import numpy as np

from ekijoka.arrays import Floats, Ints
from evaluation.hazard.bedrock import Bedrock, interpolate_hazards
from evaluation.hazard.ground_motion import chance_above
from evaluation.hazard.integrator import BINS, MOTIONS, TYPE1_INDEX, TYPE2_INDEX
from evaluation.hazard.settlement import SettlementColumn

_CUT_SIGMAS = 3.0  # the scatter on the settlement is truncated this far on either side


class Site:
    """One borehole in its mesh.

    `amplification` is the PGA at the surface over that on bedrock. `scatter` is the sigma of ln S, where S is the
    settlement. Where it is given, it takes the place of the scatter on the PGA.

    Several methods take both settlements and their `log_levels`, so that the caller computes those only once.
    """

    def __init__(
        self,
        bedrock: Bedrock,
        column: SettlementColumn,
        lat: float,
        lon: float,
        amplification: float,
        scatter: float | None,
    ) -> None:
        self.bedrock = bedrock
        self.column = column
        self.amplification = amplification
        self.scatter = scatter
        self.max_settlement_cm = column.saturation_cm * math.exp(_CUT_SIGMAS * (scatter or 0))
        self._corners = bedrock.corners(lat, lon)

        near = bedrock.near
        self._near_log_medians = near.log_medians(near.ruptures.distances_km(lat, lon))
        is_type2 = near.has_motion_type[TYPE2_INDEX][near.ruptures.source]
        self._near_motions = np.where(is_type2, TYPE2_INDEX, TYPE1_INDEX)

    def log_levels(self, settlement_cm: Floats) -> Floats:
        """Return log10 of the bedrock PGA in gal above which each settlement is exceeded, by type of motion."""
        return self.column.log_pga_beyond(settlement_cm) - math.log10(self.amplification)

    def hazards(self, settlement_cm: Floats, log_levels: Floats) -> Floats:
        """Return −ln(1 − P) of exceeding a settlement, over all sources, by span of years and settlement."""
        far_hazards = self._far_hazards(settlement_cm, log_levels)
        near_hazards = self._near_hazards(settlement_cm, log_levels).sum(axis=1)
        return np.asarray(far_hazards + near_hazards)

    def contributions(self, settlement_cm: Floats, log_levels: Floats, span_index: int) -> Floats:
        """Return each source's −ln(1 − P) of exceeding a single settlement within one span of years.

        The far sources are not interpolated, but taken at the nearest node.
        """
        far = self.bedrock.far
        nearest_node = max(self._corners, key=lambda corner: corner.weight).node
        by_motion = nearest_node.shares @ np.hstack(self._chances_by_bin(settlement_cm, log_levels))
        given_event = np.where(far.has_motion_type[TYPE2_INDEX], by_motion[:, TYPE2_INDEX], by_motion[:, TYPE1_INDEX])
        hazards = far.hazards(given_event[:, None], spans=slice(span_index, span_index + 1))[0, :, 0]

        near_hazards = self._near_hazards(settlement_cm, log_levels)
        hazards[self.bedrock.near.present_sources] += near_hazards[span_index, :, 0]
        return hazards

    def _near_hazards(self, settlement_cm: Floats, log_levels: Floats) -> Floats:
        """Return −ln(1 − P) by span of years, near source and settlement."""
        near = self.bedrock.near
        by_rupture = self._chances(self._near_log_medians, self._near_motions, settlement_cm, log_levels)
        return near.hazards(near.present_shares @ by_rupture, near.present_sources)

    def _far_hazards(self, settlement_cm: Floats, log_levels: Floats) -> Floats:
        """Return −ln(1 − P) of all the far sources, by span of years and settlement."""
        if not self.scatter:
            return interpolate_hazards(self._corners, log_levels)

        # The nodes' ready-made curves hold the scatter on the PGA, so here their bins are summed anew.
        chances_by_motion = self._chances_by_bin(settlement_cm, log_levels)
        total = np.zeros((len(self.bedrock.far.years), settlement_cm.size))
        for corner in self._corners:
            for motion, given_bin in enumerate(chances_by_motion):
                total += corner.weight * corner.node.hazards(motion, given_bin)
        return total

    def _chances_by_bin(self, settlement_cm: Floats, log_levels: Floats) -> list[Floats]:
        """Return, for each type of motion, the chance that one event exceeds a settlement, by bin and settlement."""
        by_motion = []
        for motion in range(len(MOTIONS)):
            by_motion.append(self._chances(BINS, np.full(BINS.size, motion), settlement_cm, log_levels))
        return by_motion

    def _chances(self, log_medians: Floats, motions: Ints, settlement_cm: Floats, log_levels: Floats) -> Floats:
        """Return the chance that one event exceeds a settlement, by event and settlement.

        Each event is given by log10 of its median PGA on bedrock, and the index of its type of motion.
        """
        if not self.scatter:
            excess = log_levels[motions] - log_medians[:, None]
            return chance_above(excess, self.bedrock.sigma, self.bedrock.near.model.cut)

        surface_gal = self.amplification * 10**log_medians
        median_cm_by_motion = self.column.settlement_cm(np.tile(surface_gal, (len(MOTIONS), 1)))
        median_cm = np.choose(motions, median_cm_by_motion)[:, None]
        # The floors keep the logarithm finite. They differ so that a median of 0 does not exceed a settlement of 0.
        excess = np.log(np.maximum(settlement_cm, 1e-30) / np.maximum(median_cm, 1e-300))
        return chance_above(excess, self.scatter, (-_CUT_SIGMAS, _CUT_SIGMAS))
