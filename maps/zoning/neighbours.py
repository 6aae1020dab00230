"""Finds the sites that are nearest to cells, either among all sites or, for a trial, outside a buffer."""

from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats, Ints
from maps.zoning import mesh
from maps.zoning.sites import Sites

_CANDIDATES = 48


class LeftOut(NamedTuple):
    """The sites that trials leave out, with an entry for each pair of a trial and a site."""

    row: Ints  # the trial's row in `Neighbours`
    site: Ints  # the position among the sites


_NONE_LEFT_OUT = LeftOut(row=np.zeros(0, dtype=np.int64), site=np.zeros(0, dtype=np.int64))


class Neighbours(NamedTuple):
    """The nearest sites of several cells. The arrays have a row for each cell, with the nearest site first."""

    site: Ints  # positions among the sites
    distance_m: Floats  # from the cell's centre; infinite for a site that is left out
    left_out: LeftOut = _NONE_LEFT_OUT


class Buffers(NamedTuple):
    """Circles in which every site is left out, with one for each trial."""

    centre: Floats  # geocentric
    radius_m: float


def find_neighbours(sites: Sites, keys: Ints, buffers: Buffers | None = None) -> Neighbours:
    """Return the 48 nearest sites of each cell. With `buffers`, the sites in each cell's own buffer are left out."""
    centres = mesh.geocentric_centres(keys)
    if buffers is None:
        return _find_nearest(sites, centres, _CANDIDATES)

    # Enough sites are fetched to hold all of the buffer, whose centre is a little off the cell's, and 48 more.
    reach_m = buffers.radius_m + np.linalg.norm(buffers.centre - centres, axis=1)
    most_in_reach = sites.tree.query_ball_point(centres, reach_m, return_length=True).max()
    nearest = _find_nearest(sites, centres, most_in_reach + _CANDIDATES)

    from_buffer_m = np.linalg.norm(sites.xyz[nearest.site] - buffers.centre[:, None, :], axis=2)
    is_left_out = from_buffer_m <= buffers.radius_m
    distance_m = np.where(is_left_out, np.inf, nearest.distance_m)
    remaining_first = np.argsort(is_left_out, axis=1, kind="stable")[:, :_CANDIDATES]
    return Neighbours(
        site=np.take_along_axis(nearest.site, remaining_first, axis=1),
        distance_m=np.take_along_axis(distance_m, remaining_first, axis=1),
        left_out=LeftOut(row=is_left_out.nonzero()[0], site=nearest.site[is_left_out]),
    )


def _find_nearest(sites: Sites, centres: Floats, count: int) -> Neighbours:
    distance_m, index = sites.tree.query(centres, range(1, min(count, len(sites)) + 1))
    return Neighbours(np.asarray(index), np.asarray(distance_m))
