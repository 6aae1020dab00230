"""The assessed cells of a map, and how their levels are estimated from the two bases."""

import io
import zipfile
from dataclasses import dataclass, fields

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Flags, Floats, Ints
from maps.zoning import classifier, mesh
from maps.zoning.sites import NOT_ASSESSED, A, B, SiteGroups, Sites
from maps.zoning.support import NEAR_M


@dataclass(frozen=True)
class Cells:
    """The assessed cells, sorted by key, with one entry in each array. A cell that is not here is not assessed.

    The names of the fields are stored with every edition, as the names of the arrays in its .npz file.
    """

    key: Ints
    level: Ints  # sites.A, B or C
    basis: Ints  # 20 or 10
    p_a: Floats
    p_c: Floats
    boreholes: Ints  # how many of the cell's basis lie within range
    nearest_m: Ints  # the distance from the cell's centre to the nearest of them

    def __len__(self) -> int:
        return self.key.size

    @property
    def is_near(self) -> Flags:
        """Whether each cell's support is near."""
        return self.nearest_m <= NEAR_M

    def _arrays(self) -> dict[str, np.ndarray]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def take(self, selection: Ints | Flags) -> "Cells":
        """Return the cells that an array of positions, or a mask, selects."""
        return Cells(**{name: array[selection] for name, array in self._arrays().items()})

    def merge(self, other: "Cells") -> "Cells":
        """Return the cells of both, sorted by key. A cell that both have is taken from `other`."""
        own_arrays = self.take(other.find(self.key) < 0)._arrays()
        merged = Cells(**{name: np.append(own_arrays[name], array) for name, array in other._arrays().items()})
        return merged.take(np.argsort(merged.key))

    def find(self, keys: Ints) -> Ints:
        """Return the position of the cell with each key, or -1 where it is not assessed."""
        if not len(self):
            return np.full(keys.shape, -1)
        positions = np.minimum(np.searchsorted(self.key, keys), len(self) - 1)
        return np.where(self.key[positions] == keys, positions, -1)

    def levels_at(self, keys: Ints) -> Ints:
        """Return the level of the cell with each key, or NOT_ASSESSED."""
        # The position -1 of a missing cell picks the appended entry.
        return np.append(self.level, NOT_ASSESSED)[self.find(keys)]

    def to_bytes(self) -> bytes:
        """Return an .npz file with an array for each field."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, array in self._arrays().items():
                with archive.open(f"{name}.npy", "w") as member:
                    np.save(member, array)
        return buffer.getvalue()

    @classmethod
    def from_bytes(cls, stored: bytes) -> "Cells":
        """Read the cells from a file that `to_bytes` wrote."""
        with np.load(io.BytesIO(stored), allow_pickle=False) as arrays:
            return cls(**arrays)


_NO_INTS = np.zeros(0, dtype=np.int64)
NO_CELLS = Cells(
    key=_NO_INTS,
    level=_NO_INTS,
    basis=_NO_INTS,
    p_a=np.zeros(0),
    p_c=np.zeros(0),
    boreholes=_NO_INTS,
    nearest_m=_NO_INTS,
)


def estimate_cells(groups: SiteGroups, range_m: float, boundary: BaseGeometry | None = None) -> Cells:
    """Return the cells of the city that lie within `range_m` of a usable borehole, each with its level.

    Basis 20 comes first. Basis 10 fills the cells that it leaves blank, and takes over a cell where a shallow log
    shows worse ground.
    """
    deep_keys = _keys_in_range(groups.deep, range_m, boundary)
    deep_cells = _estimate_on_basis(groups.deep, 20, deep_keys, range_m)

    # A cell is never A where its nearest usable borehole is a C of basis 10.
    doubted_keys = _keys_nearer_to(groups.shallow_c, deep_cells.take(deep_cells.level == A))
    shallow_cells = _estimate_shallow_cells(groups, deep_cells, doubted_keys, range_m, boundary)
    cells = deep_cells.merge(shallow_cells)

    # Even a log that is too short for a rank can show that its cell is not A.
    holds_worse_log = groups.not_a.worst_levels_in(cells.key) != NOT_ASSESSED
    cannot_be_a = holds_worse_log | np.isin(cells.key, doubted_keys)
    cells.level[cannot_be_a & (cells.level == A)] = B
    return cells


def _estimate_shallow_cells(
    groups: SiteGroups, deep_cells: Cells, doubted_keys: Ints, range_m: float, boundary: BaseGeometry | None
) -> Cells:
    """Return the cells of basis 10 that fill a blank, or that are worse than the basis 20 cell that they replace."""
    if not len(groups.shallow):
        return NO_CELLS
    keys = _keys_in_range(groups.shallow, range_m, boundary)
    deep_levels = deep_cells.levels_at(keys)
    is_blank = deep_levels == NOT_ASSESSED
    holds_worse_log = groups.shallow.worst_levels_in(keys) > deep_levels
    keys = mesh.unique_keys(keys[is_blank | holds_worse_log], doubted_keys)
    cells = _estimate_on_basis(groups.by_pl10, 10, keys, range_m)
    return cells.take(cells.level > deep_cells.levels_at(cells.key))


def _keys_nearer_to(sites: Sites, cells: Cells) -> Ints:
    """Return the keys of the cells that are nearer to one of these sites than to their own nearest borehole."""
    if not len(sites) or not len(cells):
        return _NO_INTS
    distance_m, _ = sites.tree.query(mesh.geocentric_centres(cells.key))
    return np.asarray(cells.key[distance_m < cells.nearest_m])


def _keys_in_range(sites: Sites, range_m: float, boundary: BaseGeometry | None) -> Ints:
    """Return the sorted keys of the city's cells that touch a site, or whose centre is within range of one."""
    touched_keys = mesh.unique_keys(mesh.keys_touching(sites.lat, sites.lon))
    keys = mesh.keys_around(touched_keys, range_m)
    if keys.size:
        distance_m, _ = sites.tree.query(mesh.geocentric_centres(keys), distance_upper_bound=range_m + 1, workers=2)
        in_range = np.asarray(distance_m) <= range_m
        keys = mesh.unique_keys(keys[in_range], touched_keys)
    if boundary is None:
        return keys
    return _keys_in_city(keys, boundary)


def _keys_in_city(keys: Ints, boundary: BaseGeometry) -> Ints:
    """Return the keys of the cells that lie wholly or partly inside the boundary."""
    shapely.prepare(boundary)
    lat, lon = mesh.centres(keys)
    inside = shapely.contains_xy(boundary, lon, lat)
    # Testing a whole cell is slower, so it is done only where the centre lies outside.
    inside[~inside] = shapely.overlaps(boundary, mesh.boxes(keys[~inside]))
    return np.asarray(keys[inside])


def _estimate_on_basis(sites: Sites, basis: int, keys: Ints, range_m: float) -> Cells:
    """Fit a classifier to the sites of one basis, and return those of the cells that it assesses."""
    if not keys.size:
        return NO_CELLS
    distinct_sites = sites.worst_at_each_position
    prediction = classifier.fit(distinct_sites, range_m).predict_cells(distinct_sites, keys, range_m)
    sites_in_range = sites.tree.query_ball_point(mesh.geocentric_centres(keys), range_m, return_length=True, workers=2)
    cells = Cells(
        key=keys,
        level=np.maximum(prediction.level, sites.worst_levels_in(keys)),
        basis=np.full(keys.size, basis),
        p_a=np.round(prediction.p_a, 3),
        p_c=np.round(prediction.p_c, 3),
        boreholes=np.maximum(sites_in_range, 1),  # a cell's own borehole counts, however short the range is
        nearest_m=np.rint(prediction.nearest_m).astype(np.int64),
    )
    return cells.take(cells.level != NOT_ASSESSED)
