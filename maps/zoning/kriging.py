"""Simple kriging from the sites that are nearest to a place."""

from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats, Ints
from maps.zoning.sites import Sites

NEIGHBOURS = 16


class Covariance(NamedTuple):
    """The covariance model a·exp(−d/r) + b·exp(−d/R). The sill is 1, so the nugget is 1 − a − b."""

    near_share: float = 0.3  # a
    near_range_m: float = 150.0  # r
    far_share: float = 0.25  # b
    far_range_m: float = 2500.0  # R

    def at(self, distance_m: Floats) -> Floats:
        """Return the covariance of two different sites at each distance, which leaves out the nugget."""
        near = self.near_share * np.exp(-distance_m / self.near_range_m)
        far = self.far_share * np.exp(-distance_m / self.far_range_m)
        return np.asarray(near + far)


class Neighbourhood:
    """The sites nearest to each of several places, and the distances that kriging needs.

    `index` and `distance_m` have a row for each place and a column for each neighbour, the nearest first. `index`
    holds positions among the sites.
    """

    def __init__(self, sites: Sites, places: Floats, without: Ints | None = None) -> None:
        """Find the neighbours of `places`, which are geocentric. `without` names one site to pass over for each."""
        distance_m, index = _find_nearest(sites, places, without)
        self.distance_m: Floats = distance_m
        self.index: Ints = index

        # The matrix of a place's neighbours is symmetric, so each pair is worked out once. `_pair_numbers` says which
        # pair belongs in each entry of the matrix. The diagonal has an extra last pair: a site with itself.
        neighbour_count = index.shape[1]
        first, second = np.triu_indices(neighbour_count, 1)
        pair_count = first.size
        self._pair_numbers = np.full((neighbour_count, neighbour_count), pair_count)
        self._pair_numbers[first, second] = np.arange(pair_count)
        self._pair_numbers[second, first] = np.arange(pair_count)
        offsets_m = sites.xyz[index] - places[:, None, :]
        self._pair_distances_m = _pair_distances(offsets_m, np.append(first, 0), np.append(second, 0))

    def estimate(self, values: Floats, mean: Floats, covariance: Covariance) -> Floats:
        """Return the kriged values, with a row for each place. Far from every site, they tend to `mean`.

        `values` has a row for each site, and a column for each quantity that is kriged.
        """
        pair_covariances = covariance.at(self._pair_distances_m).astype(float, order="C")
        pair_covariances[:, -1] = 1  # a site with itself has the whole sill
        among_neighbours = pair_covariances.take(self._pair_numbers, axis=1)
        with_place = covariance.at(self.distance_m)[..., None]
        weights = np.linalg.solve(among_neighbours, with_place)
        residuals = values[self.index] - mean
        kriged_residuals = (weights.transpose(0, 2, 1) @ residuals)[:, 0]
        return np.asarray(mean + kriged_residuals)


def _find_nearest(sites: Sites, places: Floats, without: Ints | None) -> tuple[Floats, Ints]:
    """Return the distances in metres to each place's nearest sites, and those sites' positions."""
    wanted = NEIGHBOURS if without is None else NEIGHBOURS + 1
    count = min(wanted, len(sites))
    distance_m, index = map(np.asarray, sites.tree.query(places, range(1, count + 1)))
    if without is None:
        return distance_m, index

    # Every row loses one neighbour: the site to pass over, or the farthest where that site is not among them.
    keep = index != without[:, None]
    keep[keep.all(axis=1), -1] = False
    shape = (len(places), count - 1)
    return distance_m[keep].reshape(shape), index[keep].reshape(shape)


def _pair_distances(offsets_m: Floats, first: Ints, second: Ints) -> Floats:
    """Return the distance in metres between neighbours `first[i]` and `second[i]`, with a row for each place.

    `offsets_m` holds each neighbour's x, y and z relative to its place. These are small enough for single precision
    to be good to a millimetre.
    """
    by_axis = np.ascontiguousarray(offsets_m.T, dtype=np.float32)
    squared = sum((axis[first] - axis[second]) ** 2 for axis in by_axis)
    return np.asarray(np.sqrt(squared)).T
