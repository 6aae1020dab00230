"""The trials of the validation: the cell of each borehole, estimated with everything near that borehole left out.

Borings cluster, so leaving out one at a time would test a distance of some 50 m, while most residents live hundreds of
metres from one. Each borehole is therefore tried with six buffers, and the trials are weighted to match the residents.
"""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints
from maps.zoning.classifier import Probabilities, Thresholds
from maps.zoning.neighbours import Buffers, Neighbours, find_neighbours
from maps.zoning.predictor import Predictor, split_into_chunks
from maps.zoning.sites import NOT_ASSESSED, Sites, levels_on_chart
from maps.zoning.support import NEAR_M

BUFFERS_M = (1, 50, 100, 250, 500, 1000)
_DISTANCE_BINS_M = (50, 100, 175, NEAR_M, 375, 500, 750, 1000)  # upper edges; one more bin takes the rest
_MAX_TEST_SITES = 2000
_INVERSE_DISTANCE_NEIGHBOURS = 16


class Exposure(NamedTuple):
    """How far from the nearest usable borehole people live, with an entry for each assessed cell."""

    nearest_m: Ints
    people: Floats  # or 1 in every cell, where the population is not known


@dataclass(frozen=True)
class Trials:
    """Estimates of boreholes' cells that were made without them. Each array has one entry for each trial."""

    site: Ints  # the borehole's position among `tested_sites`
    buffer_m: Ints
    key: Ints  # of its cell
    true_level: Ints
    nearest_m: Floats  # from the cell to the nearest usable borehole that remained
    p_a: Floats
    p_c: Floats
    min_level: Ints  # what the map shows at least, whatever the probabilities are
    nearest_level: Ints  # of the nearest borehole that remained
    inverse_distance_level: Ints

    @classmethod
    def join(cls, parts: list["Trials"]) -> "Trials":
        """Return the trials of all the parts."""
        arrays = {}
        for field in fields(cls):
            arrays[field.name] = np.concatenate([getattr(part, field.name) for part in parts])
        return cls(**arrays)

    def take(self, selection: Flags) -> "Trials":
        """Return the trials that a mask selects."""
        return Trials(**{field.name: getattr(self, field.name)[selection] for field in fields(self)})

    def levels(self, thresholds: Thresholds) -> Ints:
        """Return the level that the map would show in each trial, under these thresholds."""
        return np.maximum(thresholds.levels(Probabilities(self.p_a, self.p_c)), self.min_level)

    def count_boreholes(self, level: int) -> int:
        """Return how many different boreholes of this true level are tried."""
        return np.unique(self.site[self.true_level == level]).size

    def weights(self, exposure: Exposure) -> Floats:
        """Return weights under which the trials lie as far from the nearest borehole as the people do."""
        bin_count = len(_DISTANCE_BINS_M) + 1
        people_bins = np.searchsorted(_DISTANCE_BINS_M, exposure.nearest_m)
        people_by_bin = np.bincount(people_bins, weights=exposure.people, minlength=bin_count)
        trial_bins = np.searchsorted(_DISTANCE_BINS_M, np.rint(self.nearest_m))
        trials_by_bin = np.bincount(trial_bins, minlength=bin_count)
        return np.asarray(people_by_bin[trial_bins] / trials_by_bin[trial_bins])


def tested_sites(sites: Sites) -> Sites:
    """Return the usable sites that are tried: one for each position, and in a large city a sample of 2,000."""
    distinct = sites.usable.worst_at_each_position
    sample = np.random.default_rng(0).permutation(len(distinct))[:_MAX_TEST_SITES]
    return distinct.take(np.sort(sample))


def run_trials(predictor: Predictor) -> Trials:
    """Try every tested site with every buffer, and return the trials whose cell would still have been assessed."""
    tested = tested_sites(predictor.sites)
    parts = []
    for buffer_m in BUFFERS_M:
        for positions in split_into_chunks(np.arange(len(tested))):
            parts.append(_try_sites(predictor, tested.take(positions), positions, buffer_m))
    trials = Trials.join(parts)
    return trials.take(trials.nearest_m <= predictor.range_m)


def _try_sites(predictor: Predictor, tested: Sites, positions: Ints, buffer_m: int) -> Trials:
    usable = predictor.sites.usable.worst_at_each_position
    buffers = Buffers(tested.xyz, buffer_m)
    nearby = find_neighbours(usable, tested.key, buffers)
    nearest_m = nearby.distance_m[:, 0]
    prediction = predictor.predict(tested.key, buffers)
    min_level = np.maximum(_worst_levels_in_cell(usable, tested.key, nearby), prediction.min_level)
    return Trials(
        site=positions,
        buffer_m=np.full(positions.size, buffer_m),
        key=tested.key,
        true_level=tested.level,
        nearest_m=nearest_m,
        p_a=prediction.chance.a,
        p_c=prediction.chance.c,
        min_level=min_level,
        nearest_level=usable.level[nearby.site[:, 0]],
        inverse_distance_level=_interpolate_by_inverse_distance(usable, nearby),
    )


def _worst_levels_in_cell(sites: Sites, keys: Ints, nearby: Neighbours) -> Ints:
    """Return the worst level among the remaining sites that touch each cell, or NOT_ASSESSED where none does."""
    touches = (sites.touched_keys[nearby.site] == keys[:, None, None]).any(axis=2)
    counts = touches & np.isfinite(nearby.distance_m)
    return np.asarray(np.where(counts, sites.level[nearby.site], NOT_ASSESSED).max(axis=1))


def _interpolate_by_inverse_distance(sites: Sites, nearby: Neighbours) -> Ints:
    """Return the levels that follow from interpolating H1 and the index with weights of 1/d²."""
    index = nearby.site[:, :_INVERSE_DISTANCE_NEIGHBOURS]
    # The upper limit keeps the weights from all being zero in a trial that leaves no site, and is dropped anyway.
    distance_m = np.clip(nearby.distance_m[:, :_INVERSE_DISTANCE_NEIGHBOURS], 1, 1e12)
    h1_m = np.average(sites.h1_m[index], axis=1, weights=distance_m**-2)
    severity = np.average(sites.index[index], axis=1, weights=distance_m**-2)
    return levels_on_chart(h1_m, severity)
