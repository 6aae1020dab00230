"""Where people live, and where a new boring would tell the most about their ground. The measure is ours."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats, Ints
from maps.zoning import mesh
from maps.zoning.cells import Cells
from maps.zoning.sites import NOT_ASSESSED
from maps.zoning.squares import corner_of

_SIDE = 5  # cells, of a 250 m mesh
_AROUND = np.array([_SIDE * (north * mesh.ROW_STEP + east) for north in (-1, 0, 1) for east in (-1, 0, 1)])
_LEAST_DOUBT_BY_PL10 = 0.5


@dataclass(frozen=True)
class People:
    """By cell, as if each district's people were spread evenly over it."""

    key: Ints
    count: Floats
    district: Ints

    @classmethod
    def of(cls, districts: Sequence[tuple[int | None, BaseGeometry]]) -> "People":
        parts = [(np.zeros(0, dtype=np.int64), np.zeros(0), np.zeros(0, dtype=np.int64))]
        for position, (population, shape) in enumerate(districts):
            if population:
                keys = _cells_in(shape)
                parts.append((keys, np.full(keys.size, population / keys.size), np.full(keys.size, position)))
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def in_mesh_of(self, lat: Floats, lon: Floats) -> Floats:
        """Of the 250 m mesh at each position."""
        corners, owner = np.unique(corner_of(self.key, 250), return_inverse=True)
        totals = dict(zip(corners.tolist(), np.bincount(owner, self.count).tolist(), strict=True))
        return np.array([totals.get(each, 0.0) for each in corner_of(mesh.key_at(lat, lon), 250).tolist()])


def _cells_in(shape: BaseGeometry) -> Ints:
    found = []
    for part in shapely.get_parts(shape):
        west, south, east, north = part.bounds
        rows, columns = np.divmod(mesh.key_at(np.array([south, north]), np.array([west, east])), mesh.ROW_STEP)
        keys = (
            np.arange(rows[0], rows[1] + 1)[:, None] * mesh.ROW_STEP + np.arange(columns[0], columns[1] + 1)
        ).ravel()
        found.append(keys[shapely.contains_xy(part, *mesh.centres(keys)[::-1])])
    inside, point = np.concatenate(found), shape.representative_point()
    return inside if inside.size else mesh.key_at(np.array([point.y]), np.array([point.x]))


class Site(NamedTuple):
    lat: float
    lon: float
    mesh_code: int
    district: int
    people: float
    unassessed: float  # of them
    in_doubt: float  # each weighed by the chance that a boring would not give the likeliest level; 1 if not assessed


def best_sites(people: People, cells: Cells, upland: BaseGeometry | None, most: int) -> list[Site]:
    """250 m meshes, no two side by side. `upland` is ground that seldom liquefies, and is passed over."""
    at = cells.find(people.key)
    likeliest = np.maximum.reduce([cells.p_a, cells.p_c, 1 - cells.p_a - cells.p_c])
    doubt = np.append(np.maximum(1 - likeliest, _LEAST_DOUBT_BY_PL10 * (cells.basis == 10)), 1.0)[at]
    if upland is not None:
        doubt *= ~shapely.contains_xy(upland, *mesh.centres(people.key)[::-1])
    corners, owner = np.unique(corner_of(people.key, 250), return_inverse=True)
    unassessed = cells.levels_at(people.key) == NOT_ASSESSED
    sums = [np.bincount(owner, people.count * weight, corners.size) for weight in (1, unassessed, doubt)]
    sites: list[Site] = []
    taken: set[int] = set()
    for position in np.argsort(-sums[2], kind="stable").tolist():
        if len(sites) == most or sums[2][position] < 1:
            break
        if (corner := corners[position : position + 1])[0] not in taken:
            taken.update((corner + _AROUND).tolist())
            lat, lon = mesh.centres(corner + _SIDE // 2 * (mesh.ROW_STEP + 1))
            here = owner == position
            district = np.bincount(people.district[here], people.count[here]).argmax()
            figures = (float(each[position]) for each in sums)
            sites.append(Site(float(lat[0]), float(lon[0]), int(mesh.codes(corner)[0]) // 100, int(district), *figures))
    return sites
