"""Where a city's residents live, by cell."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats, Ints
from maps.zoning import mesh
from maps.zoning.squares import corner_keys
from maps.zoning.study_area import PopulatedArea

_SQUARE_M = 250


@dataclass(frozen=True)
class PopulationGrid:
    """The population by cell, as if each district's people were spread evenly over it."""

    key: Ints
    count: Floats  # the people in the cell
    district: Ints  # the position of their district among those given

    @classmethod
    def from_districts(cls, districts: Sequence[tuple[int | None, BaseGeometry]]) -> "PopulationGrid":
        """Spread the people of each district, which is given as its population and shape, over its cells."""
        # Each list starts with an empty array, so that it can be concatenated even if no district has people.
        keys = [mesh.NO_KEYS]
        counts = [np.zeros(0)]
        positions = [np.zeros(0, dtype=np.int64)]
        for position, (population, shape) in enumerate(districts):
            if not population:
                continue
            district_keys = mesh.keys_inside(shape)
            keys.append(district_keys)
            counts.append(np.full(district_keys.size, population / district_keys.size))
            positions.append(np.full(district_keys.size, position))
        return cls(key=np.concatenate(keys), count=np.concatenate(counts), district=np.concatenate(positions))

    @classmethod
    def of_city(cls, districts: Sequence[PopulatedArea], boundary: BaseGeometry | None) -> "PopulationGrid":
        """Return the grid of the people who live inside the boundary, since a census file may hold a prefecture."""
        if boundary is None:
            return cls.from_districts([(district.population, district.shape) for district in districts])
        shapely.prepare(boundary)
        grid = cls.of_city([district for district in districts if boundary.intersects(district.shape)], None)
        lat, lon = mesh.centres(grid.key)
        inside = shapely.intersects_xy(boundary, lon, lat)
        return cls(key=grid.key[inside], count=grid.count[inside], district=grid.district[inside])

    def count_in(self, keys: Ints) -> Floats:
        """Return the number of people in each of the cells with these sorted keys."""
        is_wanted = np.isin(self.key, keys)
        positions = np.searchsorted(keys, self.key[is_wanted])
        return np.bincount(positions, weights=self.count[is_wanted], minlength=keys.size).astype(float)

    def population_in_squares(self, lat: Floats, lon: Floats) -> Floats:
        """Return the population of the 250 m mesh square at each position."""
        corners, square_of_cell = np.unique(corner_keys(self.key, _SQUARE_M), return_inverse=True)
        populations = np.bincount(square_of_cell, weights=self.count)
        population_by_corner = dict(zip(corners.tolist(), populations.tolist(), strict=True))
        wanted_corners = corner_keys(mesh.key_at(lat, lon), _SQUARE_M)
        return np.array([population_by_corner.get(corner, 0.0) for corner in wanted_corners.tolist()])
