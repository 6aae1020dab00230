"""The points of one XYZ tile, for the browser to draw."""

from typing import Any

import numpy as np
from django.contrib.gis.db.models.functions import SnapToGrid
from django.db.models import QuerySet

from evaluation.engine.ranks import RANKS
from evaluation.models import Result
from maps.drawing.tile import SIZE_PX, Tile
from maps.models import Layer
from maps.models.shapes import within
from maps.services.edition_cache import points_of

_MARGIN_PX = 24  # a mark near the edge is drawn by both tiles
_CELL_PX = 4  # closer than this, marks hide each other anyway


def points_in_tile(layer: Layer, tile: Tile) -> list[list[Any]]:
    """Of points that would hide each other only the most severe is sent, so a tile's size is bounded."""
    points = points_of(layer.key)
    seen = points.within(tile.box(_MARGIN_PX).bounds)
    seen = seen[np.lexsort((points.pk[seen], -points.rank[seen]))]
    row, column = (np.rint(each[seen] / _cell_degrees(tile)).astype(np.int64) for each in (points.lat, points.lon))
    seen = seen[np.unique((column * 2**29 + row) * 2 + (points.basis[seen] == 20), return_index=True)[1]]
    columns = (
        points.lat.take(seen).round(6),
        points.lon.take(seen).round(6),
        np.take(RANKS, points.rank[seen]),
        points.basis[seen],
        points.water_assumed[seen].astype(int),
    )
    return [list(each) for each in zip(*(column.tolist() for column in columns), strict=True)]


def _cell_degrees(tile: Tile) -> float:
    return float(360 / 2**tile.zoom / SIZE_PX * _CELL_PX)


def _of_boreholes(results: QuerySet[Any], tile: Tile, *fields: str) -> list[tuple[Any, ...]]:
    seen = results.filter(borehole__position__bboverlaps=within(tile.box(_MARGIN_PX).bounds))
    snapped = seen.annotate(cell=SnapToGrid("borehole__position", _cell_degrees(tile)))
    one_a_cell = snapped.order_by("cell", *fields, "pk").distinct("cell", *fields)
    return list(one_a_cell.values_list("borehole__position", "borehole", "borehole__name", *fields, "cell"))


def results_in_tile(results: QuerySet[Result], tile: Tile) -> list[list[Any]]:
    """For staff: today's boreholes, each with its name and id."""
    rows = _of_boreholes(results, tile, "rank", "basis", "water_assumed")
    return [[at.y, at.x, rank, basis, assumed, [name], pk] for at, pk, name, rank, basis, assumed, _ in rows]


def differences_in_tile(pairs: QuerySet[Result], tile: Tile) -> list[list[Any]]:
    """For staff: ▲ where the other scenario is more severe, and ▼ where it is milder."""
    return [
        [at.y, at.x, _shift(rank, other), 20, 0, [name, f"{rank or '–'} → {other or '–'}"], pk]
        for at, pk, name, rank, other, _ in _of_boreholes(pairs, tile, "rank", "other")
        if rank or other
    ]


def _shift(rank: str | None, other: str | None) -> str | None:
    return None if not (rank and other) else "=" if rank == other else "▲" if other > rank else "▼"
