"""The hazard on bedrock within one 10 km mesh.

The hazard of far ruptures varies slowly, so it is summed at the nodes of a 2 km grid and interpolated. The near
ruptures, and the single faults that shake the mesh most, are left to be summed at each borehole. This split depends on
the mesh alone, so a borehole's result does not depend on the other boreholes in its batch.
"""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from ekijoka.arrays import Flags, Floats, Ints
from evaluation.hazard.ground_motion import chance_above
from evaluation.hazard.integrator import BINS, MOTIONS, Integrator

_MESH_ROWS_PER_DEGREE = 12
_MESH_COLUMNS_PER_DEGREE = 8
_MESH_ROW_FACTOR = 10_000  # a mesh's number is its row times this, plus its column
_MESH_RADIUS_KM = 8.5  # a circle this large holds the mesh, anywhere on earth
_GRID_STEPS = 5  # along each side of the mesh

_NEAR_KM = 15.0
_MAX_SINGLE_FAULTS = 400
_MIN_GAL = 2.0  # a rupture that cannot cause this PGA is left out
_LOG_LEVELS = np.arange(math.log10(_MIN_GAL), 4.7, 0.02)  # log10 of gal, at which a node's curves are computed
# The hazard falls off about exponentially, and this root of it about linearly, so the root is what is interpolated.
_ROOT = 4


def mesh_numbers(lat: Floats, lon: Floats) -> Ints:
    """Return a number that identifies the 10 km mesh at each position."""
    row = np.floor(lat * _MESH_ROWS_PER_DEGREE)
    column = np.floor((lon + 180) * _MESH_COLUMNS_PER_DEGREE)
    return np.asarray(row * _MESH_ROW_FACTOR + column, dtype=np.int64)


@cache
def _chance_by_bin_and_level(sigma: float, cut: tuple[float, float]) -> Floats:
    """Return the chance that the PGA exceeds each of `_LOG_LEVELS`, for a median in each bin."""
    return chance_above(_LOG_LEVELS - BINS[:, None], sigma, cut)


@dataclass(frozen=True)
class Node:
    """The far ruptures as seen from one point of the grid.

    The hazard of a Poisson source is linear in its shares, so those sources are summed in advance. The others must stay
    apart.
    """

    far: Integrator
    shares: csr_array  # by source and bin
    poisson_events: Floats  # the expected number of events, by type of motion, span of years and bin
    sigma: float  # of log10 PGA

    @cached_property
    def _non_poisson(self) -> list[tuple[Ints, csr_array]]:
        """For each type of motion, the far sources that break at most once, and their rows of `shares`."""
        has_far_rupture = np.diff(self.shares.indptr) > 0
        is_wanted = ~self.far.is_poisson & has_far_rupture
        by_motion = []
        for has_motion_type in self.far.has_motion_type:
            sources = np.flatnonzero(is_wanted & has_motion_type)
            by_motion.append((sources, self.shares[sources]))
        return by_motion

    def hazards(self, motion: int, given_bin: Floats) -> Floats:
        """Return −ln(1 − P) of the far sources of one type of motion, by span of years and level.

        `given_bin` is the chance of exceeding each level, for a median in each bin.
        """
        poisson_hazard = self.poisson_events[motion] @ given_bin
        sources, shares = self._non_poisson[motion]
        other_hazard = self.far.hazards(shares @ given_bin, sources).sum(axis=1)
        return np.asarray(poisson_hazard + other_hazard)

    @cached_property
    def rooted_curves(self) -> Floats:
        """The `_ROOT`th root of the hazard of the PGA, by type of motion, span of years and each of `_LOG_LEVELS`."""
        given_bin = _chance_by_bin_and_level(self.sigma, self.far.model.cut)
        curves = np.array([self.hazards(motion, given_bin) for motion in range(len(MOTIONS))])
        return np.asarray(curves ** (1 / _ROOT))


class Corner(NamedTuple):
    """One of the four nodes around a site, with its weight in the bilinear interpolation."""

    weight: float
    node: Node


class Bedrock:
    """The ruptures that can shake one mesh, split into the `near` and the `far` ones.

    The ground motion model must have one sigma for all magnitudes.
    """

    def __init__(self, integrator: Integrator, mesh: int) -> None:
        mesh_row, mesh_column = divmod(mesh, _MESH_ROW_FACTOR)
        self._south = mesh_row / _MESH_ROWS_PER_DEGREE
        self._west = mesh_column / _MESH_COLUMNS_PER_DEGREE - 180

        ruptures = integrator.ruptures
        (self.sigma,) = np.unique(integrator.model.sigma(ruptures.mw)).tolist()
        centre_lat, centre_lon = self._position(_GRID_STEPS / 2, _GRID_STEPS / 2)
        least_distance_km = np.maximum(ruptures.distances_km(centre_lat, centre_lon) - _MESH_RADIUS_KM, 0)
        is_near, is_far = _split_ruptures(integrator, least_distance_km, self.sigma)

        near_ruptures = ruptures.select(is_near).without_far_patches(centre_lat, centre_lon, _MESH_RADIUS_KM)
        self.near = replace(integrator, ruptures=near_ruptures)
        self.far = replace(integrator, ruptures=ruptures.select(is_far))
        self._poisson_events = _poisson_events_by_source(integrator)
        self._nodes: dict[tuple[int, int], Node] = {}

    def corners(self, lat: float, lon: float) -> list[Corner]:
        """Return the four nodes around a position in the mesh, with their weights."""
        row, northward = divmod((lat - self._south) * _GRID_STEPS * _MESH_ROWS_PER_DEGREE, 1)
        column, eastward = divmod((lon - self._west) * _GRID_STEPS * _MESH_COLUMNS_PER_DEGREE, 1)
        south_row = int(row)
        west_column = int(column)
        return [
            Corner((1 - northward) * (1 - eastward), self._node(south_row, west_column)),
            Corner((1 - northward) * eastward, self._node(south_row, west_column + 1)),
            Corner(northward * (1 - eastward), self._node(south_row + 1, west_column)),
            Corner(northward * eastward, self._node(south_row + 1, west_column + 1)),
        ]

    def _position(self, row: float, column: float) -> tuple[float, float]:
        """Return the latitude and longitude of a point of the grid, counted from the mesh's south-west corner."""
        lat = self._south + row / _GRID_STEPS / _MESH_ROWS_PER_DEGREE
        lon = self._west + column / _GRID_STEPS / _MESH_COLUMNS_PER_DEGREE
        return lat, lon

    def _node(self, row: int, column: int) -> Node:
        """Return a node of the grid. It is computed when it is first needed."""
        if (row, column) not in self._nodes:
            lat, lon = self._position(row, column)
            shares = self.far.shaking_at(lat, lon).binned_shares()
            poisson_events = (shares.T @ self._poisson_events).T.reshape(len(MOTIONS), -1, BINS.size)
            self._nodes[row, column] = Node(self.far, shares, poisson_events, self.sigma)
        return self._nodes[row, column]


def _split_ruptures(integrator: Integrator, least_distance_km: Floats, sigma: float) -> tuple[Flags, Flags]:
    """Return which ruptures are summed at each borehole, and which on the grid. The rest are too weak to matter.

    `least_distance_km` is how near each rupture may come to a point of the mesh.
    """
    rupture_sources = integrator.ruptures.source
    strongest_log_median = integrator.log_medians(least_distance_km)
    _, upper_cut = integrator.model.cut
    is_felt = strongest_log_median + upper_cut * sigma >= math.log10(_MIN_GAL)
    is_near = least_distance_km < _NEAR_KM

    # A rupture that carries a whole earthquake puts a kink into the curve where its scatter is cut, and interpolation
    # would blur that. So the strongest of them count as near.
    single_faults = np.flatnonzero(is_felt & integrator.has_one_rupture_per_pattern[rupture_sources])
    strongest_first = np.argsort(-strongest_log_median[single_faults], kind="stable")
    is_near[single_faults[strongest_first[:_MAX_SINGLE_FAULTS]]] = True

    # The ruptures of a source that breaks at most once cannot be summed apart: if one is near, all are.
    source_is_near = np.isin(rupture_sources, rupture_sources[is_near])
    is_near |= source_is_near & ~integrator.is_poisson[rupture_sources]

    return is_near, is_felt & ~is_near


def _poisson_events_by_source(integrator: Integrator) -> Floats:
    """Return the expected number of events of each Poisson source, and 0 for the other sources.

    There is a row for each source, and a column for each pair of a type of motion and a span of years.
    """
    is_counted = integrator.has_motion_type & integrator.is_poisson
    events = integrator.event_hazard * is_counted[:, None]
    return np.ascontiguousarray(events.reshape(-1, len(integrator.sources)).T)


def interpolate_hazards(corners: list[Corner], log_levels: Floats) -> Floats:
    """Return −ln(1 − P) of the far sources at a site between four nodes, by span of years and level.

    `log_levels` is log10 of the PGA in gal. It has a row for each type of motion, and the hazards of the two are added.
    """
    rooted_curves = np.sum([corner.weight * corner.node.rooted_curves for corner in corners], axis=0)
    rooted_hazards = []
    for levels, curves_by_span in zip(log_levels, rooted_curves, strict=True):
        rooted_hazards.append([np.interp(levels, _LOG_LEVELS, curve, right=0.0) for curve in curves_by_span])
    return np.asarray(np.sum(np.array(rooted_hazards) ** _ROOT, axis=0))
