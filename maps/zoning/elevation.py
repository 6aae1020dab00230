"""The height of the ground, held at the size of the map's cells."""

from dataclasses import dataclass

import numpy as np

from ekijoka.arrays import Floats, Ints


@dataclass(frozen=True)
class Elevation:
    """The cells whose height is known, sorted by key, with one entry in each array."""

    key: Ints
    height_m: Floats  # the median height in the cell, above Tokyo Bay's mean sea level (T.P.)

    def __len__(self) -> int:
        return self.key.size

    def at(self, keys: Ints) -> Floats:
        """Return the height in metres of the cell with each key, or NaN where it is not known."""
        if not len(self):
            return np.full(keys.shape, np.nan)
        positions = np.minimum(np.searchsorted(self.key, keys), len(self) - 1)
        return np.where(self.key[positions] == keys, self.height_m[positions], np.nan)
