"""Every tile that the static map can ask for."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import msgspec
import numpy as np

from maps.drawing.folium_map import JAPAN
from maps.drawing.tile import SIZE_PX, Tile
from maps.models import Edition, Layer
from maps.services import point_tiles, tiles
from maps.services.edition_job import boundary_of
from maps.services.editions import EditionError
from maps.services.mesh_maps import themes_of

_MARGIN = 0.01  # degrees
_MOST_TILES = 60_000  # at the top zoom: a square of some 240 km


class Coverage(NamedTuple):
    extent: tuple[float, float, float, float]  # south, west, north, east
    least_zoom: int = 8
    top_zoom: int = 15  # 4 m a pixel; the map enlarges these

    def ranges(self, zoom: int) -> tuple[range, range]:
        south, west, north, east = self.extent
        corners = Tile(zoom, 0, 0).pixel_of(np.array([north, south]), np.array([west, east]))
        columns, rows = (range(int(first // SIZE_PX), int(last // SIZE_PX) + 1) for first, last in corners)
        return columns, rows

    def tiles(self, zoom: int) -> Iterator[Tile]:
        columns, rows = self.ranges(zoom)
        return (Tile(zoom, x, y) for x in columns for y in rows)


def coverage_of(edition: Edition) -> Coverage:
    """The city; without a boundary, its zones and its landforms."""
    if boundary := boundary_of(edition):
        boxes = [boundary.bounds]
    else:
        south, west, north, east = edition.main_layer.bounds or JAPAN
        areas: list[Any] = [
            *edition.tendencies.all(),
            *(zone for layer in edition.layers.all() for zone in layer.zones.all()),
        ]
        boxes = [(west, south, east, north), *(each.area.extent for each in areas)]
    (west, south), (east, north) = np.min(boxes, axis=0)[:2] - _MARGIN, np.max(boxes, axis=0)[2:] + _MARGIN
    coverage = Coverage((round(float(south), 5), round(float(west), 5), round(float(north), 5), round(float(east), 5)))
    columns, rows = coverage.ranges(coverage.top_zoom)
    if len(columns) * len(rows) > _MOST_TILES:
        raise EditionError("The map is too wide to export. Give the city a boundary, without far-off islands.")
    return coverage


def files(layer: Layer, coverage: Coverage) -> Iterator[tuple[str, bytes]]:
    kinds = ["risk", "outline", *(["tendency"] if layer.edition.tendencies.exists() else [])]
    themes = themes_of(layer, for_staff=False)
    for zoom in range(coverage.least_zoom, coverage.top_zoom + 1):
        for tile in coverage.tiles(zoom):
            at = "/".join(map(str, tile))
            yield from ((f"tiles/{layer.key}/{kind}/{at}.png", tiles.KINDS[kind](layer.key, tile)) for kind in kinds)
            yield from ((f"tiles/{layer.key}/{name}/{at}.png", tiles.themed(layer.key, name, tile)) for name in themes)
            if zoom == coverage.top_zoom:
                points = {"points": point_tiles.points_in_tile(layer, tile)}
                yield f"tiles/{layer.key}/points/{at}.json", msgspec.json.encode(points)
