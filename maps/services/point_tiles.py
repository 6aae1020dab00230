"""The boreholes in one XYZ tile, for static/js/map/points.js to draw.

A mark is the list [lat, lon, rank, basis, water_assumed]. For staff, the lines of its popup and the borehole's id
follow. A mark whose rank of A is in doubt has a 1 after those two, which are null for residents. Of marks that would
hide each other only one is sent, so the size of a tile is bounded.
"""

from typing import Any

import numpy as np
from django.contrib.gis.db.models.functions import SnapToGrid
from django.db.models import Exists, OuterRef, Q, QuerySet

from boreholes.logs.findings import RANK_CONCERNS
from boreholes.services import review
from ekijoka.arrays import Ints
from evaluation.engine.ranks import RANKS
from evaluation.models import Result
from maps.drawing.tile import SIZE_PX, Tile
from maps.models import Layer
from maps.models.shapes import bounding_box
from maps.services.edition_cache import PublicPoints, get_public_points

Mark = list[Any]

_MARGIN_PX = 24  # a mark near an edge is drawn by the tiles on both sides
_GRID_PX = 4  # marks that are closer than this hide each other anyway
_GRID_ROWS = 2**29  # more than the grid has at any zoom, so that a column and a row fit in one integer
_DECIMALS = 6  # of a degree: about 0.1 m


def points_in_tile(layer: Layer, tile: Tile) -> list[Mark]:
    """Return the marks of the layer's public boreholes in the tile."""
    points = get_public_points(layer.key)
    in_tile = points.within(tile.box(_MARGIN_PX).bounds)
    visible = _keep_most_severe(points, in_tile, _grid_degrees(tile))
    marks = zip(
        points.lat[visible].round(_DECIMALS).tolist(),
        points.lon[visible].round(_DECIMALS).tolist(),
        np.take(RANKS, points.rank[visible]).tolist(),
        points.basis[visible].tolist(),
        points.water_assumed[visible].astype(int).tolist(),
        strict=True,
    )
    doubted = points.doubted[visible].tolist()
    return [
        [*mark, None, None, 1] if is_doubted else list(mark) for mark, is_doubted in zip(marks, doubted, strict=True)
    ]


def _keep_most_severe(points: PublicPoints, indices: Ints, grid_degrees: float) -> Ints:
    """Return those of the indices whose point is the most severe of its basis in its square of the grid."""
    severe_first = indices[np.lexsort((points.pk[indices], -points.rank[indices]))]
    row = np.rint(points.lat[severe_first] / grid_degrees).astype(np.int64)
    column = np.rint(points.lon[severe_first] / grid_degrees).astype(np.int64)
    square = column * _GRID_ROWS + row
    square_and_basis = square * 2 + (points.basis[severe_first] == 20)
    _, first_of_each = np.unique(square_and_basis, return_index=True)
    return severe_first[first_of_each]


def _grid_degrees(tile: Tile) -> float:
    return float(360 / 2**tile.zoom / SIZE_PX * _GRID_PX)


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
