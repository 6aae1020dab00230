"""What differs between the cells of two maps."""

from enum import IntEnum

import numpy as np

from ekijoka.arrays import Floats, Ints
from maps.zoning import mesh
from maps.zoning.cells import Cells
from maps.zoning.sites import NOT_ASSESSED


class Shift(IntEnum):
    """From the least to the most pressing to see."""

    SAME = 0
    ASSESSED = 1
    DROPPED = 2
    WORSE = 3
    MILDER = 4


def _levels(before: Cells, after: Cells) -> tuple[Ints, Ints, Ints]:
    keys = np.union1d(before.key, after.key)
    return keys, before.levels_at(keys), after.levels_at(keys)


def shifts(before: Cells, after: Cells) -> tuple[Ints, Ints]:
    """The key and the Shift of every cell that either map assesses."""
    keys, old, new = _levels(before, after)
    cases = [old == NOT_ASSESSED, new == NOT_ASSESSED, new > old, new < old]
    return keys, np.select(cases, [Shift.ASSESSED, Shift.DROPPED, Shift.WORSE, Shift.MILDER], Shift.SAME)


def moved_ha(before: Cells, after: Cells) -> Floats:
    """By old level and new, each in the order A, B, C, not assessed."""
    keys, old, new = _levels(before, after)
    return np.bincount(old % 4 * 4 + new % 4, mesh.areas_ha(keys), 16).reshape(4, 4).astype(float)
