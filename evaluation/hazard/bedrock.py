"""Bedrock hazard within one 10 km mesh.

What is far away varies slowly, so it is summed on a 2 km grid and interpolated. What is near, and the single
faults that shake it most, are left to be summed at each borehole. Both depend on the mesh alone, so a borehole's
result does not depend on the others in its batch.
"""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from scipy.sparse import csr_array

from ekijoka.arrays import Floats, Ints
from evaluation.hazard.ground_motion import chance_above
from evaluation.hazard.integrator import BINS, Integrator

_ROWS_A_DEGREE, _COLUMNS_A_DEGREE, _STEPS = 12, 8, 5
_RADIUS_KM = 8.5  # holds the mesh, anywhere on earth
_NEAR_KM = 15.0
_MOST_SINGULAR = 400
_LEAST_GAL = 2.0
_LEVELS = np.arange(math.log10(_LEAST_GAL), 4.7, 0.02)  # log10 of gal
_ROOT = 4  # hazard falls off about exponentially, and this root of it about linearly


def mesh_of(lat: Floats, lon: Floats) -> Ints:
    """A number for the 10 km mesh at each position."""
    return np.asarray(
        np.floor(lat * _ROWS_A_DEGREE) * 10_000 + np.floor((lon + 180) * _COLUMNS_A_DEGREE), dtype=np.int64
    )


@cache
def _scatter(sigma: float, cut: tuple[float, float]) -> Floats:
    return chance_above(_LEVELS - BINS[:, None], sigma, cut)


@dataclass(frozen=True)
class Node:
    """The far sources at one point of the grid. Poisson sources are summed; the others must stay apart."""

    far: Integrator
    shares: csr_array  # by source and bin
    poisson: Floats  # by type of motion, span of years and bin
    sigma: float

    @cached_property
    def _once(self) -> list[tuple[Ints, csr_array]]:
        felt = ~self.far.is_poisson & (np.diff(self.shares.indptr) > 0)
        return [(rows, self.shares[rows]) for rows in (np.flatnonzero(felt & each) for each in self.far.of_motion)]

    def hazards(self, motion: int, given_bin: Floats) -> Floats:
        """By span of years and level, from the chance of exceeding each level for a median in each bin."""
        sources, shares = self._once[motion]
        return np.asarray(self.poisson[motion] @ given_bin + self.far.hazards(shares @ given_bin, sources).sum(axis=1))

    @cached_property
    def rooted_curves(self) -> Floats:
        """By type of motion, span of years and level."""
        scatter = _scatter(self.sigma, self.far.model.cut)
        return np.asarray(np.array([self.hazards(motion, scatter) for motion in (0, 1)]) ** (1 / _ROOT))


class Bedrock:
    """The model must have one sigma for all magnitudes."""

    def __init__(self, whole: Integrator, mesh: int) -> None:
        row, column = divmod(mesh, 10_000)
        self._south, self._west = row / _ROWS_A_DEGREE, column / _COLUMNS_A_DEGREE - 180
        ruptures = whole.ruptures
        centre = self._position(_STEPS / 2, _STEPS / 2)
        nearest_km = np.maximum(ruptures.distances_km(*centre) - _RADIUS_KM, 0)
        (self.sigma,) = np.unique(whole.model.sigma(ruptures.mw)).tolist()
        strongest = whole.log_medians(nearest_km)
        felt = strongest + whole.model.cut[1] * self.sigma >= math.log10(_LEAST_GAL)
        # One rupture that carries a whole earthquake puts a corner into the curve where its scatter is cut.
        singular = np.flatnonzero(felt & whole.is_singular[ruptures.source])
        near = nearest_km < _NEAR_KM
        near[singular[np.argsort(-strongest[singular], kind="stable")[:_MOST_SINGULAR]]] = True
        # The patterns of a source that breaks at most once cannot be summed apart.
        near |= np.isin(ruptures.source, ruptures.source[near]) & ~whole.is_poisson[ruptures.source]
        self.near = replace(whole, ruptures=ruptures.take(near).as_seen_from(*centre, _RADIUS_KM))
        self.far = replace(whole, ruptures=ruptures.take(felt & ~near))
        rates = whole.event_hazard * (whole.of_motion & whole.is_poisson)[:, None]
        self._rates = np.ascontiguousarray(rates.reshape(-1, len(whole.sources)).T)
        self._nodes: dict[tuple[int, int], Node] = {}

    def _position(self, row: float, column: float) -> tuple[float, float]:
        return self._south + row / _STEPS / _ROWS_A_DEGREE, self._west + column / _STEPS / _COLUMNS_A_DEGREE

    def _node(self, row: int, column: int) -> Node:
        if (row, column) not in self._nodes:
            shares = self.far.shaking_at(*self._position(row, column)).binned()
            poisson = (shares.T @ self._rates).T.reshape(2, -1, BINS.size)
            self._nodes[row, column] = Node(self.far, shares, poisson, self.sigma)
        return self._nodes[row, column]

    def around(self, lat: float, lon: float) -> list[tuple[float, Node]]:
        """The four nodes, with their weights."""
        row, north = divmod((lat - self._south) * _STEPS * _ROWS_A_DEGREE, 1)
        column, east = divmod((lon - self._west) * _STEPS * _COLUMNS_A_DEGREE, 1)
        return [
            (
                (north if up else 1 - north) * (east if right else 1 - east),
                self._node(int(row) + up, int(column) + right),
            )
            for up in (0, 1)
            for right in (0, 1)
        ]


def interpolated(corners: list[tuple[float, Node]], log_levels: Floats) -> Floats:
    """By span of years and level. `log_levels` has a row for each type of motion, whose sources are summed."""
    curves = np.sum([weight * node.rooted_curves for weight, node in corners], axis=0)
    by_motion = [
        [np.interp(levels, _LEVELS, curve, right=0.0) for curve in by_span]
        for levels, by_span in zip(log_levels, curves, strict=True)
    ]
    return np.asarray(np.sum(np.array(by_motion) ** _ROOT, axis=0))
