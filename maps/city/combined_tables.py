"""Joins the tables of one file into one, for a layer that comes in parts: by tile, or as points, lines and areas."""

from itertools import chain

import numpy as np

from ekijoka.text import Text, join_texts, untranslated
from maps.city.gis_table import Table


class CombinedTable(Table):
    """The rows of several tables, with every column that any of them has."""

    def __init__(self, parts: list[Table]) -> None:
        columns = list(dict.fromkeys(chain.from_iterable(part.columns for part in parts)))
        rows = []
        for part in parts:
            for cells in part.rows:
                cell_by_column = dict(zip(part.columns, cells, strict=True))
                rows.append([cell_by_column.get(column, "") for column in columns])
        shapes = np.concatenate([part.shapes for part in parts if part.shapes is not None])
        super().__init__("", columns, rows, shapes=shapes, crs=parts[0].crs)
        self.parts = parts

    def locate(self, row_index: int) -> Text:
        """Return the part that a row came from, and where it is in that part."""
        for part in self.parts:
            if row_index < len(part.rows):
                return join_texts([untranslated(part.name), part.locate(row_index)])
            row_index -= len(part.rows)
        raise IndexError(row_index)


def combine_tables(tables: list[Table]) -> CombinedTable | None:
    """Return those tables that have shapes as one, or None unless there are several in one coordinate system."""
    parts = [table for table in tables if table.shapes is not None]
    if len(parts) < 2 or any(part.crs != parts[0].crs for part in parts):
        return None
    return CombinedTable(parts)
