"""The boreholes in one XYZ tile, for static/js/map/points.js to draw.

A mark is the list [lat, lon, rank, basis, water_assumed]. For staff, the lines of its popup and the borehole's id
follow. A mark whose rank of A is in doubt has a 1 after those two, which are null for residents. Of marks that
crowd each other only the most severe is sent, so the size of a tile is bounded.
"""

from functools import lru_cache
from typing import Any
from uuid import UUID

import numpy as np
from django.contrib.gis.db.models.functions import SnapToGrid
from django.db.models import Exists, OuterRef, Q, QuerySet

from boreholes.logs.findings import RANK_CONCERNS
from boreholes.services import review
from ekijoka.arrays import Flags
from evaluation.engine.ranks import RANKS
from evaluation.models import Result
from maps.drawing import crowding
from maps.drawing.tile import SIZE_PX, Tile
from maps.models import Layer
from maps.models.shapes import bounding_box
from maps.services.edition_cache import get_public_points

Mark = list[Any]

_MARGIN_PX = 24  # a mark near an edge is drawn by the tiles on both sides
_CACHED_ZOOMS = 64  # of all layers together


def points_in_tile(layer: Layer, tile: Tile) -> list[Mark]:
    """Return the marks of the layer's public boreholes in the tile."""
    points = get_public_points(layer.key)
    in_tile = points.within(tile.box(_MARGIN_PX).bounds)
    visible = in_tile[_get_shown(layer.key, tile.zoom)[in_tile]]
    decimals = _decimals_at(tile.zoom)
    marks = zip(
        points.lat[visible].round(decimals).tolist(),
        points.lon[visible].round(decimals).tolist(),
        np.take(RANKS, points.rank[visible]).tolist(),
        points.basis[visible].tolist(),
        points.water_assumed[visible].astype(int).tolist(),
        strict=True,
    )
    doubted = points.doubted[visible].tolist()
    return [
        [*mark, None, None, 1] if is_doubted else list(mark) for mark, is_doubted in zip(marks, doubted, strict=True)
    ]


@lru_cache(_CACHED_ZOOMS)
def _get_shown(key: UUID, zoom: int) -> Flags:
    """Return whether each of the layer's public points is drawn at a zoom."""
    points = get_public_points(key)
    severe_first = np.lexsort((points.pk, points.water_assumed, ~points.doubted, -points.rank))
    is_shown = np.zeros(points.pk.size, bool)
    is_shown[severe_first] = crowding.choose_shown(
        points.lat[severe_first], points.lon[severe_first], points.basis[severe_first] == 10, zoom
    )
    return is_shown


def _decimals_at(zoom: int) -> int:
    """Return how many decimals of a degree place a mark to within a pixel. Fewer make a tile smaller."""
    if zoom < 11:
        return 3
    if zoom < 14:
        return 4
    return 6


def _grid_degrees(tile: Tile) -> float:
    return float(360 / 2**tile.zoom / SIZE_PX * crowding.FINEST_GRID_PX)


def _distinct_results(results: QuerySet[Any], tile: Tile, *fields: str) -> list[Any]:
    """Return named rows of the results in the tile: in each square of the grid, one for each value of the fields."""
    in_tile = results.filter(borehole__position__bboverlaps=bounding_box(tile.box(_MARGIN_PX).bounds))
    snapped = in_tile.annotate(square=SnapToGrid("borehole__position", _grid_degrees(tile)))
    distinct = snapped.order_by("square", *fields, "pk").distinct("square", *fields)
    return list(distinct.values_list("borehole__position", "borehole", "borehole__name", *fields, "square", named=True))


def results_in_tile(results: QuerySet[Result], tile: Tile) -> list[Mark]:
    """Return the staff's marks of today's results in the tile, each with its borehole's name."""
    open_doubts = review.queue().filter(borehole=OuterRef("borehole"), concern__in=RANK_CONCERNS)
    annotated = results.annotate(doubted=Q(Exists(open_doubts)) & ~Q(doubts=[]))
    marks = []
    for row in _distinct_results(annotated, tile, "rank", "basis", "water_assumed", "doubted"):
        lon, lat = row.borehole__position.coords
        mark = [lat, lon, row.rank, row.basis, row.water_assumed, [row.borehole__name], row.borehole]
        if row.doubted:
            mark.append(1)
        marks.append(mark)
    return marks


def differences_in_tile(pairs: QuerySet[Result], tile: Tile) -> list[Mark]:
    """Return the staff's marks of how each rank differs from `other`, the rank under another scenario."""
    marks = []
    for row in _distinct_results(pairs, tile, "rank", "other"):
        if not (row.rank or row.other):
            continue
        lon, lat = row.borehole__position.coords
        symbol = _difference_symbol(row.rank, row.other)
        lines = [row.borehole__name, f"{row.rank or '–'} → {row.other or '–'}"]
        # The symbol is drawn plain, as a mark of basis 20 with a measured water level is.
        marks.append([lat, lon, symbol, 20, 0, lines, row.borehole])
    return marks


def _difference_symbol(rank: str | None, other: str | None) -> str | None:
    """Return ▲ if the other rank is more severe, ▼ if it is milder, = if it is the same, or None if one is missing."""
    if not rank or not other:
        return None
    if other == rank:
        return "="
    if other > rank:  # The names of the ranks sort by severity.
        return "▲"
    return "▼"
