"""Every rupture that the sources can make, as flat arrays, and its distance from a site."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints
from evaluation.hazard.ground_motion import KINDS
from evaluation.hazard.sources import Extent, Magnitudes, Patch, Pattern, Source

EARTH_KM = 6371.0
_MAGNITUDE_STEP = 0.1
_FLOATING_STEP_KM, _MOST_ALONG, _MOST_DOWN = 1.5, 60, 5


@cache
def magnitudes_of(given: Magnitudes) -> tuple[Floats, Floats]:
    """Mw at the middle of each step, and its share of the events."""
    values, shares = np.array([given.least]), np.ones(1)
    if given.most is not None and given.most > given.least:
        edges = np.linspace(
            given.least, given.most, math.ceil(round((given.most - given.least) / _MAGNITUDE_STEP, 6)) + 1
        )
        values, shares = (edges[1:] + edges[:-1]) / 2, -np.diff(10 ** (-given.b_value * (edges - given.least)))
    return 0.78 * values + 1.08 if given.inland_mj else values, shares / shares.sum()


def directions(lat: Floats, lon: Floats) -> tuple[Floats, Floats, Floats]:
    """Unit vectors up, east and north, from the earth's centre."""
    phi, lam = np.radians(lat), np.radians(lon)
    up = np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)
    east = np.stack([-np.sin(lam), np.cos(lam), np.zeros_like(lam)], axis=-1)
    return up, east, np.cross(up, east)


class _Block(NamedTuple):
    """Ruptures of one pattern. A locus is the ground that breaks: one patch, or several together."""

    patches: Floats  # a Patch, then where the breaking part starts along strike and down dip
    patches_a_locus: Ints
    depth_km: Floats  # by locus
    locus: Ints  # this and the next two by rupture
    mw: Floats
    share: Floats


def _blocks(pattern: Pattern) -> Iterator[_Block]:
    mw, shares = magnitudes_of(pattern.magnitudes)
    patches = np.pad(np.array(pattern.patches, dtype=float), ((0, 0), (0, 2)))
    if pattern.extent is Extent.FLOATING:
        yield from (_floating(pattern.patches[0], *each) for each in zip(mw.tolist(), shares.tolist(), strict=True))
    elif pattern.extent is Extent.CELLS:
        count, weights = len(patches), np.array(pattern.cell_weights) / sum(pattern.cell_weights)
        locus = np.repeat(np.arange(count), mw.size)
        yield _Block(
            patches, np.ones(count, int), _depths(patches), locus, np.tile(mw, count), np.outer(weights, shares).ravel()
        )
    else:
        areas = patches[:, 3] * patches[:, 4]
        depth = np.average(_depths(patches), weights=areas if areas.any() else None)
        stated = depth if pattern.depth_km is None else pattern.depth_km
        yield _Block(patches, np.array([len(patches)]), np.array([stated]), np.zeros(mw.size, int), mw, shares)


def _depths(patches: Floats) -> Floats:
    return np.asarray(patches[:, 2] + (patches[:, 8] + patches[:, 4] / 2) * np.sin(np.radians(patches[:, 6])))


def _floating(plane: Patch, mw: float, share: float) -> _Block:
    """As in the PEER tests: an area of 10^(Mw − 4) km², twice as long as wide where the plane allows."""
    area = 10 ** (mw - 4)
    length = min(area / min(math.sqrt(area / 2), plane.width_km), plane.length_km)
    width = min(area / length, plane.width_km)
    along, along_weights = _evenly(plane.length_km - length, _MOST_ALONG)
    down, down_weights = _evenly(plane.width_km - width, _MOST_DOWN)
    count = along.size * down.size
    sized = np.tile(plane._replace(length_km=length, width_km=width), (count, 1))
    patches = np.column_stack([sized, np.repeat(along, down.size), np.tile(down, along.size)])
    shares = share * np.outer(along_weights, down_weights).ravel()
    return _Block(patches, np.ones(count, int), _depths(patches), np.arange(count), np.full(count, mw), shares)


_gauss = cache(np.polynomial.legendre.leggauss)


def _evenly(room_km: float, most: int) -> tuple[Floats, Floats]:
    """Gauss's points and weights for a start that is equally likely anywhere in the room."""
    points, weights = _gauss(min(math.ceil(room_km / _FLOATING_STEP_KM) + 1, most))
    return (points + 1) / 2 * room_km, weights / 2


@dataclass(frozen=True)
class Ruptures:
    """In the order of their sources."""

    source: Ints
    kind: Ints
    mw: Floats
    share: Floats  # of its source's events
    locus: Ints
    depth_km: Floats  # by locus
    first_patch: Ints  # by locus
    patches: Floats

    @classmethod
    def of(cls, sources: Sequence[Source]) -> "Ruptures":
        """At least one."""
        blocks, owners = [], []
        for position, source in enumerate(sources):
            total = sum(pattern.weight for pattern in source.patterns)
            for pattern in source.patterns:
                for block in _blocks(pattern):
                    blocks.append(block._replace(share=block.share * pattern.weight / total))
                    owners.append(position)
        patches, counts, depth_km, locus, mw, share = map(np.concatenate, zip(*blocks, strict=True))
        sizes = [block.mw.size for block in blocks]
        earlier_loci = np.cumsum([0, *(block.depth_km.size for block in blocks)])[:-1]
        owner = np.repeat(owners, sizes)
        kind = np.array([KINDS.index(source.kind) for source in sources])[owner]
        return cls(
            owner,
            kind,
            mw,
            share,
            locus + np.repeat(earlier_loci, sizes),
            depth_km,
            np.cumsum(counts) - counts,
            patches,
        )

    def take(self, chosen: Flags) -> "Ruptures":
        loci, locus = np.unique(self.locus[chosen], return_inverse=True)
        counts = np.diff(self.first_patch, append=len(self.patches))
        kept = np.repeat(np.isin(np.arange(counts.size), loci), counts)
        first_patch = np.cumsum(counts[loci]) - counts[loci]
        by_rupture = self.source[chosen], self.kind[chosen], self.mw[chosen], self.share[chosen], locus
        return Ruptures(*by_rupture, self.depth_km[loci], first_patch, self.patches[kept])

    @cached_property
    def _frames(self) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """For each patch: up, along its strike and across it; and the sine and cosine of its dip."""
        up, east, north = directions(self.patches[:, 0], self.patches[:, 1])
        strike, dip = np.radians(self.patches[:, 5:6]), np.radians(self.patches[:, 6])
        along, across = np.sin(strike) * east + np.cos(strike) * north, np.cos(strike) * east - np.sin(strike) * north
        return up, along, across, np.sin(dip), np.cos(dip)

    def as_seen_from(self, lat: float, lon: float, radius_km: float) -> "Ruptures":
        """Without the patches that are nowhere in the circle the nearest of their locus."""
        if not self.mw.size:
            return self
        distance = self._to_patches(lat, lon)
        counts = np.diff(self.first_patch, append=distance.size)
        kept = distance <= np.repeat(np.minimum.reduceat(distance, self.first_patch), counts) + 2 * radius_km
        return replace(self, patches=self.patches[kept], first_patch=(np.cumsum(kept) - kept)[self.first_patch])

    def distances_km(self, lat: float, lon: float) -> Floats:
        """The shortest to each rupture."""
        if not self.mw.size:
            return np.zeros(0)
        return np.asarray(np.minimum.reduceat(self._to_patches(lat, lon), self.first_patch)[self.locus])

    def _to_patches(self, lat: float, lon: float) -> Floats:
        """On a map that keeps distances from each patch's corner true."""
        up, along, across, sin, cos = self._frames
        site = directions(np.array(lat), np.array(lon))[0]
        x, y = along @ site, across @ site
        sine = np.maximum(np.sqrt(x * x + y * y), 1e-12)
        stretch = EARTH_KM * np.arctan2(sine, up @ site) / sine
        _, _, top, length, width, _, _, start_along, start_down = self.patches.T
        x, y = x * stretch - start_along, y * stretch
        down, off = y * cos - top * sin - start_down, y * sin + top * cos
        squared = (x - np.clip(x, 0, length)) ** 2 + (down - np.clip(down, 0, width)) ** 2 + off**2
        return np.asarray(np.sqrt(squared))
