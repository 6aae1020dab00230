"""Gives P(A) and P(C) of any cell from the sites of one basis, by kriging and the classifier's curves."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ekijoka.arrays import Ints
from maps.zoning.classifier import Curves, Probabilities
from maps.zoning.kriging import Kriging
from maps.zoning.neighbours import Buffers, find_neighbours
from maps.zoning.sites import Sites
from maps.zoning.terrain import Terrain

_CELLS_PER_CHUNK = 500  # few enough for a chunk's matrices to stay in the processor's cache


class Predictor:
    """The sites of one basis, ready to be asked about cells.

    A doubted A is no evidence for level A, yet no cell may be milder for leaving it out. So a cell is kriged without
    the doubted sites and with them, and takes the worse of the two results.
    """

    def __init__(self, sites: Sites, terrain: Terrain, curves: Curves) -> None:
        """Prepare for these sites, of which there must be at least one."""
        self.sites = sites
        self.terrain = terrain
        self._curves = curves
        self._krigings = []
        prior = np.array(curves.prior)
        if len(sites.usable):
            self._krigings.append(Kriging(sites.usable.worst_at_each_position, terrain, prior))
        if sites.doubted.any():
            self._krigings.append(Kriging(sites.worst_at_each_position, terrain, prior))

    def probabilities(self, keys: Ints, buffers: Buffers | None = None) -> Probabilities:
        """Return P(A) and P(C) of a few hundred cells at most. With `buffers`, the sites in those are left out."""
        p_a = np.ones(keys.size)
        p_c = np.zeros(keys.size)
        for kriging in self._krigings:
            features = kriging.estimate(keys, find_neighbours(kriging.sites, keys, buffers))
            chance = self._curves.probabilities(features)
            p_a = np.minimum(p_a, chance.a)
            p_c = np.maximum(p_c, chance.c)
        return Probabilities(p_a, p_c)

    def map_probabilities(self, keys: Ints) -> Probabilities:
        """Return P(A) and P(C) of any number of cells."""
        # Threads are enough, because numpy and scipy release the GIL.
        with ThreadPoolExecutor(2) as pool:
            chunks = list(pool.map(self.probabilities, split_into_chunks(keys)))
        return Probabilities(
            a=np.concatenate([chunk.a for chunk in chunks]),
            c=np.concatenate([chunk.c for chunk in chunks]),
        )


def split_into_chunks(values: Ints) -> list[Ints]:
    """Return the values in runs that are short enough for `Predictor.probabilities`."""
    return np.array_split(values, values.size // _CELLS_PER_CHUNK + 1)
