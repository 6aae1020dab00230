"""The assessed cells of a map."""

import io
import zipfile
from dataclasses import dataclass, fields

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Flags, Floats, Ints
from maps.zoning import classifier, mesh
from maps.zoning.sites import NOT_ASSESSED, A, B, Evidence, Sites


@dataclass(frozen=True)
class Cells:
    """In the order of their keys. A cell that is not here is not assessed."""

    key: Ints
    level: Ints  # evidence.A, B or C
    basis: Ints
    p_a: Floats
    p_c: Floats
    boreholes: Ints  # of its basis, within range
    nearest_m: Ints

    def __len__(self) -> int:
        return self.key.size

    def take(self, chosen: Ints | Flags) -> "Cells":
        return Cells(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def find(self, keys: Ints) -> Ints:
        """The position of each cell, or -1."""
        if not len(self):
            return np.full(keys.shape, -1)
        at = np.minimum(np.searchsorted(self.key, keys), len(self) - 1)
        return np.where(self.key[at] == keys, at, -1)

    def levels_at(self, keys: Ints) -> Ints:
        return np.append(self.level, NOT_ASSESSED)[self.find(keys)]

    def to_bytes(self) -> bytes:
        """An .npz file with an array for each field."""
        with zipfile.ZipFile(stored := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for field in fields(self):
                with archive.open(f"{field.name}.npy", "w") as member:
                    np.save(member, getattr(self, field.name))
        return stored.getvalue()

    @classmethod
    def from_bytes(cls, stored: bytes) -> "Cells":
        with np.load(io.BytesIO(stored), allow_pickle=False) as arrays:
            return cls(**arrays)


_NO_INTS = np.zeros(0, dtype=np.int64)
NO_CELLS = Cells(_NO_INTS, _NO_INTS, _NO_INTS, np.zeros(0), np.zeros(0), _NO_INTS, _NO_INTS)


def cells_of(evidence: Evidence, range_m: float, boundary: BaseGeometry | None = None) -> Cells:
    """Basis 10 fills what basis 20 leaves blank, and cells where a short log contradicts it."""
    deep = _estimated(evidence.deep, 20, _near(evidence.deep, range_m, boundary), range_m)
    keys = _near(evidence.shallow, range_m, boundary)
    standing = deep.levels_at(keys)
    keys = keys[(standing == NOT_ASSESSED) | (evidence.shallow.floors(keys) > standing)]
    doubted = _nearer_to(evidence.shallow_c, deep.take(deep.level == A))
    shallow = _estimated(evidence.by_pl10, 10, mesh.distinct(keys, doubted) if len(evidence.shallow) else keys, range_m)
    shallow = shallow.take(shallow.level > deep.levels_at(shallow.key))

    deep = deep.take(shallow.find(deep.key) < 0)
    cells = Cells(*(np.append(getattr(deep, field.name), getattr(shallow, field.name)) for field in fields(Cells)))
    cells = cells.take(np.argsort(cells.key))
    # Even a log that is too short for a rank can show that its cell is not A.
    not_a = (evidence.thin_crust.floors(cells.key) != NOT_ASSESSED) | np.isin(cells.key, doubted)
    cells.level[not_a & (cells.level == A)] = B
    return cells


def _nearer_to(sites: Sites, cells: Cells) -> Ints:
    """The keys of those cells that one of these is nearer to than their own nearest borehole."""
    if not (len(sites) and len(cells)):
        return _NO_INTS
    return np.asarray(cells.key[sites.tree.query(mesh.in_space(*mesh.centres(cells.key)))[0] < cells.nearest_m])


def _near(sites: Sites, range_m: float, boundary: BaseGeometry | None) -> Ints:
    own = mesh.distinct(mesh.keys_touching(sites.lat, sites.lon))
    keys = mesh.around(own, range_m)
    if keys.size:
        distance, _ = sites.tree.query(mesh.in_space(*mesh.centres(keys)), distance_upper_bound=range_m + 1, workers=2)
        keys = mesh.distinct(keys[np.asarray(distance) <= range_m], own)
    if boundary is None:
        return keys
    shapely.prepare(boundary)
    lat, lon = mesh.centres(keys)
    inside = shapely.contains_xy(boundary, lon, lat)
    inside[~inside] = shapely.overlaps(boundary, mesh.boxes(keys[~inside]))
    return np.asarray(keys[inside])


def _estimated(sites: Sites, basis: int, keys: Ints, range_m: float) -> Cells:
    if not keys.size:
        return NO_CELLS
    distinct = sites.worst_at_each_position
    found = classifier.fit(distinct, range_m).at_cells(distinct, keys, range_m)
    within = sites.tree.query_ball_point(mesh.in_space(*mesh.centres(keys)), range_m, return_length=True, workers=2)
    cells = Cells(
        key=keys,
        level=np.maximum(found.level, sites.floors(keys)),
        basis=np.full(keys.size, basis),
        p_a=np.round(found.p_a, 3),
        p_c=np.round(found.p_c, 3),
        boreholes=np.maximum(within, 1),
        nearest_m=np.rint(found.nearest_m).astype(np.int64),
    )
    return cells.take(cells.level != NOT_ASSESSED)
