"""The stored tiles of the prints' base map. Nothing here contacts a server."""

from collections.abc import Sequence

from django.db.models import QuerySet

from maps.drawing.tile import Tile
from maps.models import BaseMapFetch, BaseMapTile, Edition


def get_in_use(edition: Edition) -> BaseMapFetch | None:
    """Return the fetch whose tiles the edition's prints show. The invented town lies on open sea, and has none."""
    if edition.is_demo:
        return None
    return BaseMapFetch.objects.filter(is_complete=True).first()


def of_source(source: str) -> QuerySet[BaseMapTile]:
    """Return the tiles that were fetched from one server."""
    return BaseMapTile.objects.filter(source=source)


def load(source: str, tiles: Sequence[Tile]) -> dict[Tile, bytes]:
    """Return the PNG of each of these tiles that is stored and is not blank."""
    rows = of_source(source).filter(
        zoom__in={tile.zoom for tile in tiles},
        x__in={tile.x for tile in tiles},
        y__in={tile.y for tile in tiles},
    )
    wanted = set(tiles)
    contents = {}
    for row in rows:
        tile = Tile(row.zoom, row.x, row.y)
        if row.content and tile in wanted:
            contents[tile] = bytes(row.content)
    return contents


def list_missing(source: str, tiles: Sequence[Tile]) -> list[Tile]:
    """Return those of the tiles for which the server has not been asked yet, or did not answer."""
    stored = set(of_source(source).values_list("zoom", "x", "y"))
    return [tile for tile in tiles if tile not in stored]
