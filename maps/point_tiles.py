"""The points of one XYZ tile, for the browser to draw."""

import math
from typing import Any

from django.contrib.gis.db.models.functions import SnapToGrid

from .models import Layer
from .risk import within

TILE_PX = 256
_MARGIN_PX = 24  # a mark near the edge is drawn by both tiles
_CELL_PX = 4  # closer than this, marks hide each other anyway


def tile_corner(zoom: int, x: float, y: float) -> tuple[float, float]:
    """Longitude and latitude of a tile's north-west corner."""
    return x / 2**zoom * 360 - 180, math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * y / 2**zoom))))


def points_in_tile(layer: Layer, zoom: int, x: int, y: int) -> list[list[Any]]:
    """Of points that would hide each other only the most severe is sent, so a tile's size is bounded."""
    margin = _MARGIN_PX / TILE_PX
    west, north = tile_corner(zoom, x - margin, y - margin)
    east, south = tile_corner(zoom, x + 1 + margin, y + 1 + margin)
    shown = (
        layer.points.filter(is_public=True, position__bboverlaps=within((west, south, east, north)))
        .annotate(cell=SnapToGrid("position", 360 / 2**zoom / TILE_PX * _CELL_PX))
        .order_by("cell", "basis", "-rank", "pk")  # ranks sort by severity: A, B1, B2, B3, C
        .distinct("cell", "basis")
    )
    rows = shown.values_list("position", "rank", "basis", "water_assumed", "cell")
    return [[round(at.y, 6), round(at.x, 6), rank, basis, int(assumed)] for at, rank, basis, assumed, _ in rows]
