"""The points of one XYZ tile, for the browser to draw."""

from typing import Any

from django.contrib.gis.db.models.functions import SnapToGrid

from .drawing.tile import SIZE_PX, Tile
from .models import Layer
from .risk import within

_MARGIN_PX = 24  # a mark near the edge is drawn by both tiles
_CELL_PX = 4  # closer than this, marks hide each other anyway


def points_in_tile(layer: Layer, tile: Tile) -> list[list[Any]]:
    """Of points that would hide each other only the most severe is sent, so a tile's size is bounded."""
    shown = (
        layer.points.shown()
        .filter(position__bboverlaps=within(tile.box(_MARGIN_PX).bounds))
        .annotate(cell=SnapToGrid("position", 360 / 2**tile.zoom / SIZE_PX * _CELL_PX))
        .order_by("cell", "basis", "-rank", "pk")  # ranks sort by severity: A, B1, B2, B3, C
        .distinct("cell", "basis")
    )
    rows = shown.values_list("position", "rank", "basis", "water_assumed", "cell")
    return [[round(at.y, 6), round(at.x, 6), rank, basis, int(assumed)] for at, rank, basis, assumed, _ in rows]
