"""Gives P(A) and P(C) of any cell from the sites of one basis, by kriging and the classifier's curves."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints
from maps.zoning.classifier import Curves, Probabilities
from maps.zoning.kriging import Kriging
from maps.zoning.neighbours import Buffers, find_neighbours
from maps.zoning.sites import A, B, Sites
from maps.zoning.squares import CELL_M
from maps.zoning.support import NEAR_M
from maps.zoning.terrain import Terrain, stands_above

_CELLS_PER_CHUNK = 500  # few enough for a chunk's matrices to stay in the processor's cache


class Prediction(NamedTuple):
    """What the sites say of several cells. Each array has one entry for each cell."""

    chance: Probabilities
    min_level: Ints  # B where the usable sites are too far away or too high up to justify level A, and otherwise A


class Predictor:
    """The sites of one basis, ready to be asked about cells.

    A doubted A is no evidence for level A, yet no cell may be milder for leaving it out. So a cell is kriged without
    the doubted sites and with them, and takes the worse of the two results.
    """

    def __init__(self, sites: Sites, terrain: Terrain, curves: Curves, range_m: float) -> None:
        """Prepare for these sites, of which there must be at least one."""
        self.sites = sites
        self.terrain = terrain
        self.range_m = range_m
        self._curves = curves
        self._from_usable = None
        self._from_all = None
        prior = np.array(curves.prior)
        if len(sites.usable):
            self._from_usable = Kriging(sites.usable.worst_at_each_position, terrain, prior)
        if sites.doubted.any():
            self._from_all = Kriging(sites.worst_at_each_position, terrain, prior)

    def predict(self, keys: Ints, buffers: Buffers | None = None) -> Prediction:
        """Return the prediction for a few hundred cells at most. With `buffers`, the sites in those are left out."""
        p_a = np.ones(keys.size)
        p_c = np.zeros(keys.size)
        may_be_a = np.zeros(keys.size, dtype=bool)
        for kriging in (self._from_usable, self._from_all):
            if kriging is None:
                continue
            nearby = find_neighbours(kriging.sites, keys, buffers)
            chance = self._curves.probabilities(kriging.estimate(keys, nearby))
            p_a = np.minimum(p_a, chance.a)
            p_c = np.maximum(p_c, chance.c)
            if kriging is self._from_usable:
                may_be_a = self._may_be_a(keys, kriging.classes[nearby.site], nearby.distance_m)
        return Prediction(Probabilities(p_a, p_c), min_level=np.where(may_be_a, A, B))

    def _may_be_a(self, keys: Ints, site_classes: Ints, distance_m: Floats) -> Flags:
        """Return whether each cell has a usable site that is near enough, and that does not stand well above it."""
        is_above = stands_above(site_classes, self.terrain.classes_of_cells(keys)[:, None])
        # A site in the cell itself counts, however short the range is.
        in_range = distance_m <= max(self.range_m, CELL_M)
        has_site_low_enough = (in_range & ~is_above).any(axis=1)
        is_near = np.rint(distance_m[:, 0]) <= NEAR_M
        is_near_enough = is_near | self.terrain.allows_distant_a(keys)
        return np.asarray(has_site_low_enough & is_near_enough)

    def predict_many(self, keys: Ints) -> Prediction:
        """Return the prediction for any number of cells."""
        # Threads are enough, because numpy and scipy release the GIL.
        with ThreadPoolExecutor(2) as pool:
            chunks = list(pool.map(self.predict, split_into_chunks(keys)))
        chance = Probabilities(
            a=np.concatenate([chunk.chance.a for chunk in chunks]),
            c=np.concatenate([chunk.chance.c for chunk in chunks]),
        )
        return Prediction(chance, np.concatenate([chunk.min_level for chunk in chunks]))


def split_into_chunks(values: Ints) -> list[Ints]:
    """Return the values in runs that are short enough for `Predictor.predict`."""
    return np.array_split(values, values.size // _CELLS_PER_CHUNK + 1)
