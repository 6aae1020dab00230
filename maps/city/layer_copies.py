"""Recognises one layer that a zip holds several times, as national downloads do with a Shapefile and a GeoJSON."""

from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np
import shapely

from ekijoka.archives import file_suffix
from maps.city.coordinate_systems import to_jgd2011
from maps.city.gis_table import Table

_TOLERANCE_DEG = 1e-4  # about 10 m, since formats round their coordinates differently


class ZippedTable(NamedTuple):
    """A table, and the name of the file in a zip that it was read from."""

    file_name: str
    table: Table


def drop_copies(zipped_tables: Iterable[ZippedTable]) -> list[Table]:
    """Return the tables with each layer only once. Of its copies, the first that states its coordinate system stays."""
    kept: list[ZippedTable] = []
    for candidate in zipped_tables:
        index = next((index for index, other in enumerate(kept) if _is_copy(candidate, other)), None)
        if index is None:
            kept.append(candidate)
        elif kept[index].table.crs is None and candidate.table.crs is not None:
            kept[index] = candidate
    return [zipped.table for zipped in kept]


def _is_copy(first: ZippedTable, second: ZippedTable) -> bool:
    """Return whether two tables have the same shapes, and either the same attributes or one name in two formats.

    Formats spell attributes differently, so those cannot be compared across them.
    """
    if first.file_name == second.file_name or len(first.table.rows) != len(second.table.rows):
        return False
    same_name = _stem(first.file_name) == _stem(second.file_name)
    other_format = file_suffix(first.file_name) != file_suffix(second.file_name)
    if (same_name and other_format) or first.table.rows == second.table.rows:
        return _have_same_shapes(first.table, second.table)
    return False


def _stem(file_name: str) -> str:
    return PurePosixPath(file_name).stem.lower()


def _have_same_shapes(first: Table, second: Table) -> bool:
    """Return whether two tables of equal length have shapes with the same bounds, in any order."""
    first_shapes = first.shapes
    second_shapes = second.shapes
    if first_shapes is None or second_shapes is None:
        return False
    if first.crs is not None and second.crs is not None:
        first_shapes = to_jgd2011(first_shapes, first.crs)
        second_shapes = to_jgd2011(second_shapes, second.crs)
    first_bounds = np.sort(shapely.bounds(first_shapes), axis=0)
    second_bounds = np.sort(shapely.bounds(second_shapes), axis=0)
    return np.allclose(first_bounds, second_bounds, rtol=0, atol=_TOLERANCE_DEG, equal_nan=True)
