"""Writes what the static site's script (static/js/answer/lookup.js) needs to know of a position.

The city is divided into blocks of about 2 km, and each block has a file, so a browser fetches only the one that it
needs. The files hold no words, and serve both languages. They refer by number to the pieces that `answers.py` writes.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import shapely
from django.utils.html import escape
from shapely.geometry.base import BaseGeometry

from ekijoka.positions import box_around
from evaluation.engine.notes import Note
from evaluation.engine.ranks import Level
from maps.models import Layer
from maps.residents import lookup
from maps.residents.surroundings import SHELTER_RANGE_M, get_surroundings
from maps.services.city_layers import get_edition_boundary
from maps.services.edition_cache import get_cells
from maps.services.mesh_maps import get_mesh_maps
from maps.zoning import mesh
from maps.zoning.polygons import to_multipolygon
from maps.zoning.support import Support

ZONES = list(product(Level, (20, 10), Support))

CELLS_PER_BLOCK_SIDE = 40
_BLOCK_HEIGHT_DEGREES = CELLS_PER_BLOCK_SIDE / mesh.ROWS_PER_DEGREE
_BLOCK_WIDTH_DEGREES = CELLS_PER_BLOCK_SIDE / mesh.COLUMNS_PER_DEGREE
_BLOCK_OVERLAP_DEGREES = 1e-6  # so that a place on a block's edge lies inside the shapes that are cut to the block

Json = dict[str, Any]
Blocks = defaultdict[str, Json]  # the content of each block's file, by the block's name


def build_blocks(layer: Layer) -> dict[str, Json]:
    """Return the content of each block's file, by the block's name."""
    blocks: Blocks = defaultdict(_empty_block)
    _add_cells(blocks, layer)
    _add_boreholes(blocks, layer)
    _add_landforms(blocks, layer)
    _add_history(blocks, layer)
    _add_shelters(blocks, layer)
    _add_mesh_squares(blocks, layer)
    boundary = get_edition_boundary(layer.edition)
    if boundary is None:
        return dict(blocks)
    return _blocks_in_city(blocks, boundary)


def list_histories(layer: Layer) -> list[tuple[str, ...]]:
    """Return each set of earthquakes that an answer can name. A block refers to one by its position here."""
    return sorted(set(get_surroundings(layer.key).earthquakes_by_cell.values()))


def _empty_block() -> Json:
    cells = [0] * CELLS_PER_BLOCK_SIDE**2
    return {"cells": cells, "points": [], "landforms": [], "history": {}, "shelters": [], "meshes": {}}


def _locate_cell(key: int) -> tuple[str, int]:
    """Return the name of a cell's block, and the cell's position in it, counted row by row from the south-west."""
    row, column = divmod(key, mesh.ROW_STEP)
    block_row, row_in_block = divmod(row, CELLS_PER_BLOCK_SIDE)
    block_column, column_in_block = divmod(column, CELLS_PER_BLOCK_SIDE)
    return f"{block_row}-{block_column}", row_in_block * CELLS_PER_BLOCK_SIDE + column_in_block


def _blocks_covering(bounds: tuple[float, float, float, float]) -> Iterator[tuple[str, BaseGeometry]]:
    """Yield the name and the outline of each block that the bounds reach into."""
    west, south, east, north = bounds
    height = _BLOCK_HEIGHT_DEGREES
    width = _BLOCK_WIDTH_DEGREES
    for row in range(int(south / height), int(north / height) + 1):
        for column in range(int(west / width), int(east / width) + 1):
            outline = shapely.box(column * width, row * height, (column + 1) * width, (row + 1) * height)
            yield f"{row}-{column}", outline.buffer(_BLOCK_OVERLAP_DEGREES, join_style="mitre")


def _rings(area: BaseGeometry) -> list[Any]:
    """Return the outer and inner rings of an area, each as a list of longitudes and latitudes."""
    rings = shapely.get_rings(shapely.get_parts(to_multipolygon(area)))
    return [np.round(shapely.get_coordinates(ring), 7).tolist() for ring in rings]


def _add_cells(blocks: Blocks, layer: Layer) -> None:
    """Give each block the number of each cell's zone in ZONES, counting from 1. A cell that is not assessed has 0."""
    cells = get_cells(layer.key)
    levels = list(Level)
    numbers = {zone: number for number, zone in enumerate(ZONES, 1)}
    rows = zip(cells.key.tolist(), cells.level.tolist(), cells.basis.tolist(), cells.nearest_m.tolist(), strict=True)
    for key, level, basis, nearest_m in rows:
        block_name, position = _locate_cell(key)
        blocks[block_name]["cells"][position] = numbers[levels[level], basis, Support.at(nearest_m)]


def _add_boreholes(blocks: Blocks, layer: Layer) -> None:
    """Give each block the public boreholes that are in range of any part of it, the most severe first."""
    for point in sorted(layer.points.shown(), key=lookup.severity_key, reverse=True):
        lon, lat = point.position.coords
        borehole = {
            "id": point.pk,
            "lat": lat,
            "lon": lon,
            "level": point.level,
            "assumed": point.water_assumed,
            "doubted": bool(point.doubts),
            "volcanic": Note.VOLCANIC in point.notes,
        }
        for block_name, _ in _blocks_covering(box_around(lat, lon, layer.edition.range_m)):
            blocks[block_name]["points"].append(borehole)


def _add_landforms(blocks: Blocks, layer: Layer) -> None:
    """Give each block its part of each landform, with artificial land first.

    A landform is cut to the ground on which the tendency map shows its class.
    """
    area_by_class = layer.edition.tendency_areas()
    for number, landform in enumerate(get_surroundings(layer.key).landforms):
        if landform.tendency not in area_by_class:
            continue
        area = shapely.union_all(landform.shapes.geometries).intersection(area_by_class[landform.tendency])
        if area.is_empty:
            continue
        for block_name, outline in _blocks_covering(area.bounds):
            rings = _rings(area.intersection(outline))
            if rings:
                blocks[block_name]["landforms"].append({"number": number, "rings": rings})


def _add_history(blocks: Blocks, layer: Layer) -> None:
    """Give each block, by the position of a cell, the number of the set of earthquakes that liquefied it."""
    numbers = {earthquakes: number for number, earthquakes in enumerate(list_histories(layer))}
    for key, earthquakes in get_surroundings(layer.key).earthquakes_by_cell.items():
        block_name, position = _locate_cell(key)
        blocks[block_name]["history"][position] = numbers[earthquakes]


def _add_shelters(blocks: Blocks, layer: Layer) -> None:
    """Give each block the shelters that are in range of any part of it."""
    shelters = get_surroundings(layer.key).shelters
    for name, lat, lon in zip(shelters.names, shelters.lat.tolist(), shelters.lon.tolist(), strict=True):
        for block_name, _ in _blocks_covering(box_around(lat, lon, SHELTER_RANGE_M)):
            blocks[block_name]["shelters"].append({"lat": lat, "lon": lon, "html": escape(name)})


def _add_mesh_squares(blocks: Blocks, layer: Layer) -> None:
    """Give each block its squares of the public maps by mesh: the key of each south-west cell, by its position."""
    mesh_maps = get_mesh_maps(layer, for_staff=False)
    if not mesh_maps:
        return
    for corner in mesh_maps["settlement"].squares.corner.tolist():
        block_name, position = _locate_cell(corner)
        blocks[block_name]["meshes"][position] = corner


def _blocks_in_city(blocks: Blocks, boundary: BaseGeometry) -> dict[str, Json]:
    """Return every block that touches the city, even an empty one, each with its part of the boundary."""
    in_city = {}
    for block_name, outline in _blocks_covering(boundary.bounds):
        if boundary.intersects(outline):
            in_city[block_name] = blocks[block_name] | {"city": _rings(boundary.intersection(outline))}
    return in_city
