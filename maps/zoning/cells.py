"""The assessed cells of a map, as they are stored with an edition."""

import io
import zipfile
from dataclasses import dataclass, fields

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints
from maps.zoning.sites import NOT_ASSESSED
from maps.zoning.support import NEAR_M, Support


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
    nearest_m: Ints  # the distance from the cell's centre to the nearest usable one of its basis

    def __len__(self) -> int:
        return self.key.size

    @property
    def is_near(self) -> Flags:
        """Whether each cell's support is near."""
        return self.nearest_m <= NEAR_M

    def has_support(self, support: Support) -> Flags:
        """Return whether each cell has this support."""
        if support is Support.NEAR:
            return self.is_near
        return ~self.is_near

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
