"""Simple kriging from the nearest sites."""

from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats, Ints
from maps.zoning.sites import Sites

NEIGHBOURS = 16


class Covariance(NamedTuple):
    """Two exponentials, under a sill of 1 whose rest is nugget."""

    near_share: float = 0.3
    near_range_m: float = 150.0
    far_share: float = 0.25
    far_range_m: float = 2500.0

    def at(self, distance_m: Floats) -> Floats:
        near = self.near_share * np.exp(-distance_m / self.near_range_m)
        return np.asarray(near + self.far_share * np.exp(-distance_m / self.far_range_m))


class Neighbourhood:
    """The sites nearest to each of some places, the nearest first; `without` one site for each place."""

    def __init__(self, sites: Sites, places: Floats, without: Ints | None = None) -> None:
        wanted = min(NEIGHBOURS + (without is not None), len(sites))
        distance, index = (np.asarray(found) for found in sites.tree.query(places, range(1, wanted + 1)))
        if without is not None:
            kept = index != without[:, None]
            kept[kept.all(axis=1), -1] = False
            distance, index = (found[kept].reshape(len(places), wanted - 1) for found in (distance, index))
        self.distance_m: Floats = distance
        self.index: Ints = index
        # Each pair once; the last entry stands for a site with itself. Single precision is good to a millimetre here.
        first, second = np.triu_indices(count := index.shape[1], 1)
        self._pair = np.full((count, count), first.size)
        self._pair[first, second] = self._pair[second, first] = np.arange(first.size)
        first, second = np.append(first, 0), np.append(second, 0)
        offsets = np.ascontiguousarray((sites.space[index] - places[:, None, :]).T, dtype=np.float32)
        self._between_m = np.sqrt(sum((axis[first] - axis[second]) ** 2 for axis in offsets)).T

    def estimate(self, values: Floats, mean: Floats, covariance: Covariance) -> Floats:
        """`values` has a row for each site. Far from them all, the estimate is `mean`."""
        by_pair = covariance.at(self._between_m).astype(float, order="C")
        by_pair[:, -1] = 1
        weights = np.linalg.solve(by_pair.take(self._pair, axis=1), covariance.at(self.distance_m)[..., None])
        return np.asarray(mean + (weights.transpose(0, 2, 1) @ (values[self.index] - mean))[:, 0])
