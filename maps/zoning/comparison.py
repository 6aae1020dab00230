"""Compares the cells of two maps."""

from enum import IntEnum

import numpy as np

from ekijoka.arrays import Floats, Ints
from maps.zoning import mesh
from maps.zoning.cells import Cells
from maps.zoning.sites import LEVEL_SLOTS, NOT_ASSESSED


class LevelChange(IntEnum):
    """How a cell's level differs in the later map. The greater the value, the more it needs to be seen."""

    SAME = 0
    ASSESSED = 1  # only the later map assesses the cell
    DROPPED = 2  # only the earlier map does
    WORSE = 3
    MILDER = 4


def level_changes(before: Cells, after: Cells) -> tuple[Ints, Ints]:
    """Return the keys of all the cells that either map assesses, and the LevelChange of each."""
    keys = np.union1d(before.key, after.key)
    old = before.levels_at(keys)
    new = after.levels_at(keys)
    changes = np.select(
        [old == NOT_ASSESSED, new == NOT_ASSESSED, new > old, new < old],
        [LevelChange.ASSESSED, LevelChange.DROPPED, LevelChange.WORSE, LevelChange.MILDER],
        default=LevelChange.SAME,
    )
    return keys, changes


def transition_areas_ha(before: Cells, after: Cells) -> Floats:
    """Return the area in hectares that went from each level (the rows) to each level (the columns).

    Rows and columns are both in the order A, B, C, not assessed.
    """
    keys = np.union1d(before.key, after.key)
    rows = before.levels_at(keys) % LEVEL_SLOTS
    columns = after.levels_at(keys) % LEVEL_SLOTS
    areas_ha = np.bincount(rows * LEVEL_SLOTS + columns, weights=mesh.areas_ha(keys), minlength=LEVEL_SLOTS**2)
    return areas_ha.reshape(LEVEL_SLOTS, LEVEL_SLOTS).astype(float)
