"""Works out which tiles the static map can ask for, and writes every one of them."""

from collections.abc import Iterator
from typing import NamedTuple

import msgspec

from maps.drawing.folium_map import JAPAN
from maps.drawing.tile import Tile, tile_ranges
from maps.models import Edition, Layer
from maps.services import overlay_files, point_tiles, tiles
from maps.services.city_layers import get_edition_boundary
from maps.services.editions import EditionError
from maps.services.mesh_maps import get_mesh_maps

_MARGIN_DEGREES = 0.01
_MAX_TILES_AT_TOP_ZOOM = 60_000  # a square of some 240 km


class Coverage(NamedTuple):
    """The area and the zooms for which the static site has tiles."""

    extent: tuple[float, float, float, float]  # south, west, north, east
    least_zoom: int = 8
    top_zoom: int = 15  # 4 m a pixel; closer in, the map enlarges these tiles

    def tile_ranges(self, zoom: int) -> tuple[range, range]:
        """Return the x numbers and the y numbers of the tiles that cover the extent at a zoom."""
        south, west, north, east = self.extent
        return tile_ranges((west, south, east, north), zoom)

    def tiles(self) -> Iterator[Tile]:
        """Yield every tile, from the least zoom to the top one."""
        for zoom in range(self.least_zoom, self.top_zoom + 1):
            x_range, y_range = self.tile_ranges(zoom)
            for x in x_range:
                for y in y_range:
                    yield Tile(zoom, x, y)


def find_coverage(edition: Edition) -> Coverage:
    """Return the coverage of the edition's city, with a margin. Raise EditionError if it needs too many tiles."""
    wests, souths, easts, norths = zip(*_bounds_to_cover(edition), strict=True)
    south = round(float(min(souths)) - _MARGIN_DEGREES, 5)
    west = round(float(min(wests)) - _MARGIN_DEGREES, 5)
    north = round(float(max(norths)) + _MARGIN_DEGREES, 5)
    east = round(float(max(easts)) + _MARGIN_DEGREES, 5)
    coverage = Coverage(extent=(south, west, north, east))

    x_range, y_range = coverage.tile_ranges(coverage.top_zoom)
    if len(x_range) * len(y_range) > _MAX_TILES_AT_TOP_ZOOM:
        raise EditionError("The map is too wide to export. Give the city a boundary, without far-off islands.")
    return coverage


def _bounds_to_cover(edition: Edition) -> list[tuple[float, float, float, float]]:
    """Return the west, south, east and north of the boundary or, without one, of everything that the maps show."""
    boundary = get_edition_boundary(edition)
    if boundary:
        return [boundary.bounds]
    south, west, north, east = edition.main_layer.bounds or JAPAN
    bounds = [(west, south, east, north)]
    bounds += [tendency.area.extent for tendency in edition.tendencies.all()]
    for layer in edition.layers.all():
        bounds += [zone.area.extent for zone in layer.zones.all()]
    return bounds


def generate_tile_files(layer: Layer, coverage: Coverage) -> Iterator[tuple[str, bytes]]:
    """Yield the path and the content of a layer's tiles: a PNG of each public map, and its points as JSON."""
    kinds = ["risk", "outline"]
    if layer.edition.tendencies.exists():
        kinds.append("tendency")
    mesh_map_names = list(get_mesh_maps(layer, for_staff=False))

    folder = f"tiles/{layer.key}"
    for tile in coverage.tiles():
        address = f"{tile.zoom}/{tile.x}/{tile.y}"
        for kind in kinds:
            draw_tile = tiles.KINDS[kind]
            yield f"{folder}/{kind}/{address}.png", draw_tile(layer.key, tile)
        for mesh_map_name in mesh_map_names:
            yield f"{folder}/{mesh_map_name}/{address}.png", tiles.draw_mesh_map(layer.key, mesh_map_name, tile)
        points = point_tiles.points_in_tile(layer, tile)
        yield f"{folder}/points/{address}.json", msgspec.json.encode({"points": points})
    for overlay_name in overlay_files.NAMES:
        yield f"{folder}/overlays/{overlay_name}.json", overlay_files.encode_overlay(layer.key, overlay_name)
