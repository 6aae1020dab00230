"""Which cells the boreholes reach, and on which basis each of them is estimated."""

from typing import NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Flags, Floats, Ints
from maps.zoning import mesh
from maps.zoning.sites import SiteGroups, Sites
from maps.zoning.support import NEAR_M

_NO_BASIS = 0


class Reach(NamedTuple):
    """The cells that are estimated, sorted by key, with one entry in each array."""

    key: Ints
    basis: Ints
    only_doubted: Flags  # no usable borehole is in range, but a doubted one is


def find_reach(groups: SiteGroups, range_m: float, boundary: BaseGeometry | None) -> Reach:
    """Return the city's cells that touch a borehole, or whose centre is within range of one.

    A cell takes the first that it has of: basis 20 near, basis 10 near, basis 20 in range, and basis 10 in range.
    Doubted boreholes count only after those.
    """
    touched_keys = mesh.unique_keys(groups.deep.touched_keys, groups.shallow.touched_keys)
    keys = mesh.keys_around(touched_keys, range_m)
    if boundary is not None:
        keys = mesh.keep_touching(keys, boundary)

    deep_m = _reach_distances(groups.deep.usable, keys)
    shallow_m = _reach_distances(groups.shallow.usable, keys)
    near_m = min(NEAR_M, range_m)
    in_order = [deep_m <= near_m, shallow_m <= near_m, deep_m <= range_m, shallow_m <= range_m]
    basis = np.select(in_order, [20, 10, 20, 10], _NO_BASIS)

    only_doubted = basis == _NO_BASIS
    blank_keys = keys[only_doubted]
    deep_in_range = _reach_distances(groups.deep, blank_keys) <= range_m
    shallow_in_range = _reach_distances(groups.shallow, blank_keys) <= range_m
    basis[only_doubted] = np.select([deep_in_range, shallow_in_range], [20, 10], _NO_BASIS)

    is_reached = basis != _NO_BASIS
    return Reach(keys[is_reached], basis[is_reached], only_doubted[is_reached])


def _reach_distances(sites: Sites, keys: Ints) -> Floats:
    """Return the distance in metres to each cell's nearest site, which is 0 for a cell that touches one."""
    distance_m = sites.distances_to(keys)
    distance_m[np.isin(keys, sites.touched_keys)] = 0
    return distance_m
