"""Flat arrays that hold many boreholes, each row with the index of its owner.

Nothing here lets one borehole's values touch another's, not even in the last bit, so that a result
does not depend on the batch that it was in.
"""

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints

NOWHERE = -1
_OWNER_STEP = 2**33  # micrometres: over 8 km


def tidy(depths: Floats) -> Floats:
    """To the micrometre, so that the midpoint of 2.85 and 3.15 is exactly 3."""
    return np.round(depths, 6)


def keys(owners: Ints, depths: Floats) -> Ints:
    """Exact integers that sort by owner, then by depth."""
    return owners * _OWNER_STEP + np.rint(depths * 1e6).astype(np.int64)


def is_first(owners: Ints) -> Flags:
    return np.diff(owners, prepend=-1).astype(bool)


def is_last(owners: Ints) -> Flags:
    return np.diff(owners, append=-1).astype(bool)


def sum_above(owners: Ints, values: Floats) -> Floats:
    """For each row, the sum of its owner's earlier rows."""
    sums = np.zeros_like(values)
    has_next = ~is_last(owners)
    rows = np.flatnonzero(is_first(owners))
    while (rows := rows[has_next[rows]]).size:
        sums[rows + 1] = sums[rows] + values[rows]
        rows = rows + 1
    return sums


def total(owners: Ints, values: Floats, count: int) -> Floats:
    return np.bincount(owners, values, count).astype(np.float64)


def any_of(owners: Ints, flags: Flags, count: int) -> Flags:
    return np.bincount(owners[flags], minlength=count) > 0


def holder(owners: Ints, bottoms: Floats, at_owners: Ints, at_depths: Floats) -> Ints:
    """The row whose interval holds each depth: on a boundary the upper one, below them all the last."""
    reaching = np.where(is_last(owners), (_OWNER_STEP - 1) / 1e6, bottoms)
    return np.searchsorted(keys(owners, reaching), keys(at_owners, at_depths))


def neighbours(owners: Ints, depths: Floats, at_owners: Ints, at_depths: Floats) -> tuple[Ints, Ints]:
    """The owner's nearest row above each depth, and its nearest at or below; NOWHERE for none."""
    if not owners.size:
        return np.full(at_owners.size, NOWHERE), np.full(at_owners.size, NOWHERE)
    own_keys = keys(owners, depths)
    order = np.argsort(own_keys, kind="stable")
    after = np.searchsorted(own_keys[order], keys(at_owners, at_depths))
    above, below = order[np.maximum(after - 1, 0)], order[np.minimum(after, owners.size - 1)]
    return (
        np.where((after > 0) & (owners[above] == at_owners), above, NOWHERE),
        np.where((after < owners.size) & (owners[below] == at_owners), below, NOWHERE),
    )


def pick(values: Floats, rows: Ints, missing: float) -> Floats:
    """`values[rows]`, with `missing` for NOWHERE."""
    return np.append(values, missing)[rows]


def nearest(owners: Ints, depths: Floats, at_owners: Ints, at_depths: Floats) -> tuple[Ints, Floats]:
    """The owner's row nearest to each depth (of two, the shallower), and its distance."""
    above, below = neighbours(owners, depths, at_owners, at_depths)
    up = tidy(at_depths - pick(depths, above, -np.inf))
    down = tidy(pick(depths, below, np.inf) - at_depths)
    return np.where(up <= down, above, below), np.minimum(up, down)
