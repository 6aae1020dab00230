"""Every rupture that the sources can make, as flat arrays, and its distance from a site.

`rupture_blocks` explains what a locus is, and names the columns of an array of patches.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints
from evaluation.hazard.ground_motion import KINDS
from evaluation.hazard.rupture_blocks import (
    DIP,
    LAT,
    LENGTH_KM,
    LON,
    START_ALONG_KM,
    START_DOWN_KM,
    STRIKE,
    TOP_KM,
    WIDTH_KM,
    RuptureBlock,
    rupture_blocks,
)
from evaluation.hazard.sources import Source

EARTH_RADIUS_KM = 6371.0


class _LocalAxes(NamedTuple):
    """Unit vectors at points on the earth, in coordinates whose origin is its centre."""

    up: Floats
    east: Floats
    north: Floats


class _PatchAxes(NamedTuple):
    """The orientation of each patch: three unit vectors at its corner, and its dip."""

    up: Floats
    along_strike: Floats
    across_strike: Floats  # horizontal, and to the right of the strike
    sin_dip: Floats
    cos_dip: Floats


def _local_axes(lat: Floats, lon: Floats) -> _LocalAxes:
    lat_rad = np.radians(lat)
    lon_rad = np.radians(lon)
    up = np.stack([np.cos(lat_rad) * np.cos(lon_rad), np.cos(lat_rad) * np.sin(lon_rad), np.sin(lat_rad)], axis=-1)
    east = np.stack([-np.sin(lon_rad), np.cos(lon_rad), np.zeros_like(lon_rad)], axis=-1)
    return _LocalAxes(up=up, east=east, north=np.cross(up, east))


def _starts(counts: Ints) -> Ints:
    """Return the index at which each of several consecutive runs starts, from their lengths."""
    return np.asarray(np.cumsum(counts) - counts)


def _weighted_blocks(source: Source) -> list[RuptureBlock]:
    """Return the ruptures of all of a source's patterns, with shares that add up to 1 over the source."""
    total_weight = sum(pattern.weight for pattern in source.patterns)
    blocks = []
    for pattern in source.patterns:
        for block in rupture_blocks(pattern):
            blocks.append(block._replace(share=block.share * pattern.weight / total_weight))
    return blocks


@dataclass(frozen=True)
class Ruptures:
    """The ruptures of several sources, in the order of those sources."""

    source: Ints  # by rupture: the index of its source
    kind: Ints  # by rupture: an index into KINDS
    mw: Floats  # by rupture
    share: Floats  # by rupture: its share of its source's events
    locus: Ints  # by rupture
    depth_km: Floats  # by locus: its mean depth
    first_patch: Ints  # by locus: its first row in `patches`
    patches: Floats

    @classmethod
    def from_sources(cls, sources: Sequence[Source]) -> "Ruptures":
        """List the ruptures of the sources, of which there must be at least one."""
        blocks: list[RuptureBlock] = []
        block_sources = []
        for source_index, source in enumerate(sources):
            for block in _weighted_blocks(source):
                blocks.append(block)
                block_sources.append(source_index)

        rupture_counts = [block.mw.size for block in blocks]
        rupture_sources = np.repeat(block_sources, rupture_counts)
        source_kinds = np.array([KINDS.index(source.kind) for source in sources])

        # Each block numbers its loci from 0, so they are shifted past those of the blocks before it.
        first_loci = _starts(np.array([block.depth_km.size for block in blocks]))
        loci = np.concatenate([block.locus for block in blocks]) + np.repeat(first_loci, rupture_counts)

        return cls(
            source=rupture_sources,
            kind=source_kinds[rupture_sources],
            mw=np.concatenate([block.mw for block in blocks]),
            share=np.concatenate([block.share for block in blocks]),
            locus=loci,
            depth_km=np.concatenate([block.depth_km for block in blocks]),
            first_patch=_starts(np.concatenate([block.patch_counts for block in blocks])),
            patches=np.concatenate([block.patches for block in blocks]),
        )

    def select(self, chosen: Flags) -> "Ruptures":
        """Return the chosen ruptures, with only the loci and patches that they use."""
        kept_loci, renumbered_loci = np.unique(self.locus[chosen], return_inverse=True)
        patch_counts = self._patch_counts()
        is_locus_kept = np.isin(np.arange(patch_counts.size), kept_loci)
        is_patch_kept = np.repeat(is_locus_kept, patch_counts)
        return Ruptures(
            source=self.source[chosen],
            kind=self.kind[chosen],
            mw=self.mw[chosen],
            share=self.share[chosen],
            locus=renumbered_loci,
            depth_km=self.depth_km[kept_loci],
            first_patch=_starts(patch_counts[kept_loci]),
            patches=self.patches[is_patch_kept],
        )

    def without_far_patches(self, lat: float, lon: float, radius_km: float) -> "Ruptures":
        """Drop the patches that cannot be the nearest of their locus from anywhere in a circle.

        Distances from within the circle stay the same, and are quicker to compute.
        """
        if not self.mw.size:
            return self
        distances_km = self._patch_distances_km(lat, lon)
        nearest_km = np.minimum.reduceat(distances_km, self.first_patch)
        # A move within the circle brings one patch at most a radius nearer, and takes another at most a radius away.
        is_kept = distances_km <= np.repeat(nearest_km, self._patch_counts()) + 2 * radius_km
        kept_before = _starts(is_kept.astype(np.int64))  # by patch: how many of the patches before it are kept
        return replace(self, patches=self.patches[is_kept], first_patch=kept_before[self.first_patch])

    def distances_km(self, lat: float, lon: float) -> Floats:
        """Return the shortest distance from a site on the surface to each rupture."""
        if not self.mw.size:
            return np.zeros(0)
        by_locus = np.minimum.reduceat(self._patch_distances_km(lat, lon), self.first_patch)
        return np.asarray(by_locus[self.locus])

    def _patch_counts(self) -> Ints:
        """Return the number of patches of each locus."""
        return np.diff(self.first_patch, append=len(self.patches))

    @cached_property
    def _patch_axes(self) -> _PatchAxes:
        corner = _local_axes(self.patches[:, LAT], self.patches[:, LON])
        strike = np.radians(self.patches[:, STRIKE, None])
        dip = np.radians(self.patches[:, DIP])
        return _PatchAxes(
            up=corner.up,
            along_strike=np.sin(strike) * corner.east + np.cos(strike) * corner.north,
            across_strike=np.cos(strike) * corner.east - np.sin(strike) * corner.north,
            sin_dip=np.sin(dip),
            cos_dip=np.cos(dip),
        )

    def _patch_distances_km(self, lat: float, lon: float) -> Floats:
        """Return the shortest distance from a site on the surface to each patch."""
        patches = self.patches
        axes = self._patch_axes

        # Place the site on a flat map around each patch's corner, which keeps distances from that corner true.
        site = _local_axes(np.array(lat), np.array(lon)).up
        along = axes.along_strike @ site
        across = axes.across_strike @ site
        sin_arc = np.maximum(np.sqrt(along * along + across * across), 1e-12)
        scale_km = EARTH_RADIUS_KM * np.arctan2(sin_arc, axes.up @ site) / sin_arc
        along_km = along * scale_km - patches[:, START_ALONG_KM]
        across_km = across * scale_km

        # Turn that position about the strike, into the plane of the patch.
        top_km = patches[:, TOP_KM]
        down_dip_km = across_km * axes.cos_dip - top_km * axes.sin_dip - patches[:, START_DOWN_KM]
        off_plane_km = across_km * axes.sin_dip + top_km * axes.cos_dip

        beyond_length_km = along_km - np.clip(along_km, 0, patches[:, LENGTH_KM])
        beyond_width_km = down_dip_km - np.clip(down_dip_km, 0, patches[:, WIDTH_KM])
        return np.asarray(np.sqrt(beyond_length_km**2 + beyond_width_km**2 + off_plane_km**2))
