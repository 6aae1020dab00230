"""Simple kriging of the sites' features to the centres of cells, with a covariance that follows the terrain."""

from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats, Ints
from maps.zoning import mesh
from maps.zoning.neighbours import Neighbours
from maps.zoning.sites import Sites
from maps.zoning.terrain import CLASS_COUNT, Terrain, covariance_factors, groups_of, mean_weights

_NEIGHBOURS = 16
_PRIOR_WEIGHT = 4  # in boreholes

# The covariance has a part that ends within a building site, and one that spans a plain. The rest of 1 is nugget.
_NEAR_SHARE = 0.30
_NEAR_RANGE_M = 75
_FAR_SHARE = 0.25
_FAR_RANGE_M = 5000


class _Totals(NamedTuple):
    """The sums behind a weighted mean, with a row for each terrain class or for each cell."""

    features: Floats
    weight: Floats


class Kriging:
    """Estimates the features of cells from one set of sites."""

    def __init__(self, sites: Sites, terrain: Terrain, prior: Floats) -> None:
        """Prepare for these sites. `prior` holds the features that each landform group has elsewhere."""
        self.sites = sites
        self._terrain = terrain
        self.classes = terrain.classes_of_boreholes(sites.key, sites.collar_m)

        features_by_class = np.zeros((CLASS_COUNT, sites.features.shape[1]))
        np.add.at(features_by_class, self.classes, sites.features)
        count_by_class = np.bincount(self.classes, minlength=CLASS_COUNT)
        prior_by_class = prior[groups_of(np.arange(CLASS_COUNT))]
        self._totals = _Totals(
            features=mean_weights() @ features_by_class + _PRIOR_WEIGHT * prior_by_class,
            weight=mean_weights() @ count_by_class + _PRIOR_WEIGHT,
        )

    def estimate(self, keys: Ints, nearby: Neighbours) -> Floats:
        """Return the kriged features, with a row for each cell. Far from every site, they tend to the cell's mean."""
        cell_classes = self._terrain.classes_of_cells(keys)
        mean = self._mean(cell_classes, nearby)

        # Of the nearest sites, those with the greatest covariance are used.
        factors = covariance_factors()[cell_classes[:, None], self.classes[nearby.site]]
        covariances = _covariance(nearby.distance_m) * factors
        best = np.argsort(-covariances, axis=1, kind="stable")[:, :_NEIGHBOURS]
        index = np.take_along_axis(nearby.site, best, axis=1)
        with_cell = np.take_along_axis(covariances, best, axis=1)

        among_sites = self._covariances_among(index, mesh.geocentric_centres(keys), is_used=with_cell > 0)
        weights = np.linalg.solve(among_sites, with_cell[..., None])
        residuals = self.sites.features[index] - mean[:, None, :]
        return np.asarray(mean + (weights.transpose(0, 2, 1) @ residuals)[:, 0])

    def _mean(self, cell_classes: Ints, nearby: Neighbours) -> Floats:
        """Return each cell's mean features: those of the city's sites on like terrain, drawn towards the prior."""
        features = self._totals.features[cell_classes]
        weight = self._totals.weight[cell_classes]

        rows, left_out = nearby.left_out
        left_out_weights = mean_weights()[cell_classes[rows], self.classes[left_out]]
        np.subtract.at(features, rows, left_out_weights[:, None] * self.sites.features[left_out])
        np.subtract.at(weight, rows, left_out_weights)
        return np.asarray(features / weight[:, None])

    def _covariances_among(self, index: Ints, centres: Floats, is_used: np.ndarray) -> Floats:
        """Return the covariance matrix of each cell's sites. A site that is not used is tied to no other."""
        # The matrices are symmetric, so each pair is worked out once.
        size = index.shape[1]
        first, second = np.triu_indices(size, 1)

        # Offsets from the cell are small enough for single precision, which is quicker, to be good to a centimetre.
        offsets_m = self.sites.xyz[index] - centres[:, None, :]
        squared_m2 = np.zeros((first.size, len(index)), dtype=np.float32)
        for axis in np.ascontiguousarray(offsets_m.T, dtype=np.float32):
            squared_m2 += (axis[first] - axis[second]) ** 2

        classes = self.classes[index].T
        factors = covariance_factors().take(classes[first] * CLASS_COUNT + classes[second])
        both_used = is_used.T[first] & is_used.T[second]
        of_pairs = _covariance(np.sqrt(squared_m2)) * factors * both_used

        matrices = np.ones((size, size, len(index)))
        matrices[first, second] = of_pairs
        matrices[second, first] = of_pairs
        return matrices.transpose(2, 0, 1)


def _covariance(distance_m: np.ndarray) -> Floats:
    """Return the covariance of two different places on the same terrain."""
    near = _NEAR_SHARE * np.exp(distance_m / -_NEAR_RANGE_M)
    far = _FAR_SHARE * np.exp(distance_m / -_FAR_RANGE_M)
    return np.asarray(near + far)
