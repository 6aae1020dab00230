"""The ruptures that one pattern of a source can make: every magnitude at every position.

A "locus" is the ground that breaks in one event: one patch, or several together. A rupture is a locus with a magnitude.
Many ruptures share a locus, so that its distance from a site is computed only once.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats, Ints
from evaluation.hazard.sources import Extent, Magnitudes, Patch, Pattern

# The columns of an array of patches. The first seven are the fields of a `Patch`. The last two say where the part that
# breaks starts, along the strike and down the dip. They are 0 unless the rupture floats.
LAT, LON, TOP_KM, LENGTH_KM, WIDTH_KM, STRIKE, DIP, START_ALONG_KM, START_DOWN_KM = range(9)

_MAGNITUDE_STEP = 0.1
_FLOATING_STEP_KM = 1.5
_MAX_STARTS_ALONG = 60
_MAX_STARTS_DOWN = 5

_gauss_legendre = cache(np.polynomial.legendre.leggauss)


class RuptureBlock(NamedTuple):
    """Some or all of the ruptures of one pattern, as flat arrays."""

    patches: Floats  # a row for each patch, with the columns above
    patch_counts: Ints  # by locus: how many consecutive patches it has
    depth_km: Floats  # by locus: its mean depth
    locus: Ints  # by rupture
    mw: Floats  # by rupture
    share: Floats  # by rupture: its share of the pattern's events


def rupture_blocks(pattern: Pattern) -> Iterator[RuptureBlock]:
    """Yield the ruptures of a pattern. A floating pattern has a block for each magnitude, and any other has one."""
    mw, shares = magnitude_steps(pattern.magnitudes)
    if pattern.extent is Extent.FLOATING:
        for magnitude, share in zip(mw.tolist(), shares.tolist(), strict=True):
            yield _floating_block(pattern.patches[0], magnitude, share)
    elif pattern.extent is Extent.CELLS:
        yield _cells_block(pattern, mw, shares)
    else:
        yield _whole_block(pattern, mw, shares)


def to_mw(magnitudes: Floats, inland_mj: bool) -> Floats:
    """Return magnitudes as Mw. The Mj of an inland fault is converted by Mw = 0.78 Mj + 1.08."""
    if inland_mj:
        return 0.78 * magnitudes + 1.08
    return magnitudes


@cache
def magnitude_steps(magnitudes: Magnitudes) -> tuple[Floats, Floats]:
    """Return the Mw at the middle of each step of a range, and each step's share of the events.

    The shares follow the Gutenberg–Richter law, N(≥ M) ∝ 10^(−b M), cut at both ends. A single magnitude is one step.
    """
    least = magnitudes.least
    most = magnitudes.most
    if most is None or most <= least:
        middles = np.array([least])
        rates = np.ones(1)
    else:
        step_count = math.ceil(round((most - least) / _MAGNITUDE_STEP, 6))
        edges = np.linspace(least, most, step_count + 1)
        middles = (edges[1:] + edges[:-1]) / 2
        rates = -np.diff(10 ** (-magnitudes.b_value * (edges - least)))
    return to_mw(middles, magnitudes.inland_mj), rates / rates.sum()


def _whole_block(pattern: Pattern, mw: Floats, shares: Floats) -> RuptureBlock:
    """Return the ruptures of a pattern whose patches all break together, as one locus."""
    patches = _patch_array(pattern)
    depth_km = pattern.depth_km
    if depth_km is None:
        areas = patches[:, LENGTH_KM] * patches[:, WIDTH_KM]
        weights = areas if areas.any() else None  # points have no area, and count equally
        depth_km = np.average(_middle_depths_km(patches), weights=weights)
    return RuptureBlock(
        patches=patches,
        patch_counts=np.array([len(patches)]),
        depth_km=np.array([depth_km]),
        locus=np.zeros(mw.size, int),
        mw=mw,
        share=shares,
    )


def _cells_block(pattern: Pattern, mw: Floats, shares: Floats) -> RuptureBlock:
    """Return the ruptures of a background grid, in which each cell is a locus with every magnitude."""
    patches = _patch_array(pattern)
    count = len(patches)
    cell_shares = np.array(pattern.cell_weights) / sum(pattern.cell_weights)
    return RuptureBlock(
        patches=patches,
        patch_counts=np.ones(count, int),
        depth_km=_middle_depths_km(patches),
        locus=np.repeat(np.arange(count), mw.size),
        mw=np.tile(mw, count),
        share=np.outer(cell_shares, shares).ravel(),
    )


def _floating_block(plane: Patch, mw: float, share: float) -> RuptureBlock:
    """Return the ruptures of one magnitude, which are equally likely anywhere in a plane.

    As in the PEER tests, a rupture has an area of 10^(Mw − 4) km², and is twice as long as wide where the plane allows.
    """
    area_km2 = 10 ** (mw - 4)
    preferred_width_km = min(math.sqrt(area_km2 / 2), plane.width_km)
    length_km = min(area_km2 / preferred_width_km, plane.length_km)
    width_km = min(area_km2 / length_km, plane.width_km)

    along_km, along_weights = _uniform_starts(plane.length_km - length_km, _MAX_STARTS_ALONG)
    down_km, down_weights = _uniform_starts(plane.width_km - width_km, _MAX_STARTS_DOWN)
    count = along_km.size * down_km.size
    resized = plane._replace(length_km=length_km, width_km=width_km)
    patches = np.column_stack(
        [
            np.tile(resized, (count, 1)),
            np.repeat(along_km, down_km.size),
            np.tile(down_km, along_km.size),
        ]
    )
    return RuptureBlock(
        patches=patches,
        patch_counts=np.ones(count, int),
        depth_km=_middle_depths_km(patches),
        locus=np.arange(count),
        mw=np.full(count, mw),
        share=share * np.outer(along_weights, down_weights).ravel(),
    )


def _uniform_starts(room_km: float, max_count: int) -> tuple[Floats, Floats]:
    """Return Gauss–Legendre points in km, and their weights, for a start that is uniform from 0 to `room_km`."""
    count = min(math.ceil(room_km / _FLOATING_STEP_KM) + 1, max_count)
    points, weights = _gauss_legendre(count)
    return (points + 1) / 2 * room_km, weights / 2


def _patch_array(pattern: Pattern) -> Floats:
    """Return a pattern's patches as an array, with zeros for START_ALONG_KM and START_DOWN_KM."""
    return np.pad(np.array(pattern.patches, dtype=float), ((0, 0), (0, 2)))


def _middle_depths_km(patches: Floats) -> Floats:
    """Return the depth of the middle of the part of each patch that breaks."""
    down_dip_km = patches[:, START_DOWN_KM] + patches[:, WIDTH_KM] / 2
    return np.asarray(patches[:, TOP_KM] + down_dip_km * np.sin(np.radians(patches[:, DIP])))
