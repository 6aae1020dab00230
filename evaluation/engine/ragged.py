"""Operations on flat arrays that hold the rows of many boreholes.

Every row has an owner: the index of the borehole, stratum or span that it belongs to. Except in `neighbours` and
`nearest`, the rows of one owner must lie together, and the owners must ascend.

Nothing here lets one owner's values affect another's, not even in the last bit, so that a result does not depend on
the batch that it was in.
"""

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints

NOWHERE = -1  # in place of the index of a row that does not exist
_MICROMETRES_PER_M = 1e6
_KEYS_PER_OWNER = 2**33  # one for each micrometre of more than 8 km


def round_depths(depths: Floats) -> Floats:
    """Round depths in m to the micrometre, so that the midpoint of 2.85 and 3.15 is exactly 3."""
    return np.round(depths, 6)


def sort_keys(owners: Ints, depths: Floats) -> Ints:
    """Return exact integers that sort rows by owner, and then by depth."""
    micrometres = np.rint(depths * _MICROMETRES_PER_M).astype(np.int64)
    return owners * _KEYS_PER_OWNER + micrometres


def is_first(owners: Ints) -> Flags:
    """Return whether each row is the first of its owner."""
    return np.diff(owners, prepend=-1).astype(bool)


def is_last(owners: Ints) -> Flags:
    """Return whether each row is the last of its owner."""
    return np.diff(owners, append=-1).astype(bool)


def first_rows(owners: Ints) -> Ints:
    """Return the index of each owner's first row. An owner without rows is left out."""
    return np.flatnonzero(is_first(owners))


def sum_above(owners: Ints, values: Floats) -> Floats:
    """Return for each row the sum of the values in its owner's earlier rows."""
    # One cumulative sum over all rows would carry rounding errors from owner to owner.
    # Instead, all owners step down together, one row at a time.
    sums = np.zeros_like(values)
    has_next = ~is_last(owners)
    rows = first_rows(owners)
    rows = rows[has_next[rows]]
    while rows.size:
        next_rows = rows + 1
        sums[next_rows] = sums[rows] + values[rows]
        rows = next_rows[has_next[next_rows]]
    return sums


def sum_by_owner(owners: Ints, values: Floats, count: int) -> Floats:
    """Return the sum of the values of each of `count` owners."""
    return np.bincount(owners, values, count).astype(np.float64)


def any_by_owner(owners: Ints, flags: Flags, count: int) -> Flags:
    """Return whether each of `count` owners has a row that is flagged."""
    return np.bincount(owners[flags], minlength=count) > 0


def containing_rows(owners: Ints, bottoms: Floats, at_owners: Ints, at_depths: Floats) -> Ints:
    """Return for each of `at_depths` the row of its owner whose interval contains it.

    The intervals are given by their bottoms. A depth on a boundary belongs to the upper row, and a depth below all
    of them to the last.
    """
    deepest_m = (_KEYS_PER_OWNER - 1) / _MICROMETRES_PER_M
    extended_bottoms = np.where(is_last(owners), deepest_m, bottoms)
    return np.searchsorted(sort_keys(owners, extended_bottoms), sort_keys(at_owners, at_depths))


def neighbours(owners: Ints, depths: Floats, at_owners: Ints, at_depths: Floats) -> tuple[Ints, Ints]:
    """Return for each of `at_depths` its owner's nearest row above it, and the nearest at or below it.

    Where the owner has no such row, the index is NOWHERE.
    """
    if not owners.size:
        return np.full(at_owners.size, NOWHERE), np.full(at_owners.size, NOWHERE)
    keys = sort_keys(owners, depths)
    order = np.argsort(keys, kind="stable")
    insertion = np.searchsorted(keys[order], sort_keys(at_owners, at_depths))
    above = order[np.maximum(insertion - 1, 0)]
    below = order[np.minimum(insertion, owners.size - 1)]
    has_above = (insertion > 0) & (owners[above] == at_owners)
    has_below = (insertion < owners.size) & (owners[below] == at_owners)
    return np.where(has_above, above, NOWHERE), np.where(has_below, below, NOWHERE)


def nearest(owners: Ints, depths: Floats, at_owners: Ints, at_depths: Floats) -> tuple[Ints, Floats]:
    """Return for each of `at_depths` its owner's nearest row, and the distance to that row in m.

    Of two rows that are equally near, the shallower is taken. An owner without rows gives NOWHERE and infinity.
    """
    above, below = neighbours(owners, depths, at_owners, at_depths)
    distance_up = round_depths(at_depths - pick(depths, above, -np.inf))
    distance_down = round_depths(pick(depths, below, np.inf) - at_depths)
    rows = np.where(distance_up <= distance_down, above, below)
    return rows, np.minimum(distance_up, distance_down)


def pick(values: Floats, rows: Ints, missing: float) -> Floats:
    """Return `values[rows]`, with `missing` wherever the row is NOWHERE."""
    # NOWHERE is -1, and so picks the appended value.
    return np.append(values, missing)[rows]


def values_or_none(values: Floats, known: Flags) -> list[float | None]:
    """Return the values as a list, with None for those that are not known.

    >>> values_or_none(np.array([1.5, 2.5]), np.array([True, False]))
    [1.5, None]
    """
    objects = values.astype(object)
    objects[~known] = None
    return list(objects.tolist())
