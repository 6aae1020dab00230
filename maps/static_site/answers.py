"""Writes the data from which the static site's script (static/js/answer/offline.js) puts a resident's answer together.

The city is divided into blocks of about 2 km, and each block has a file, so a browser fetches only the one that it
needs. The file `index` holds what all answers share, and `towns` holds what the address search needs. The sentences
are rendered here, from the live site's templates.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import msgspec
import numpy as np
import shapely
from django.template.loader import render_to_string
from django.test import RequestFactory
from shapely.geometry.base import BaseGeometry

from ekijoka.positions import box_around
from evaluation.engine.notes import Note
from evaluation.engine.ranks import Level
from maps.city import addresses
from maps.city.landforms import TENDENCY_LABELS
from maps.city.layer_kinds import LayerKind
from maps.models import Edition, Layer
from maps.residents import address_search, lookup
from maps.residents.answers import WARNINGS, AnswerRenderer
from maps.services.city_layers import get_edition_boundary
from maps.services.edition_cache import get_cells
from maps.services.landform_classes import get_tendency
from maps.services.mesh_maps import get_exceedance_chances, get_mesh_maps
from maps.static_site.links import rewrite_fragment
from maps.zoning import mesh
from maps.zoning.polygons import to_multipolygon
from maps.zoning.squares import CELL_M

_CELLS_PER_BLOCK_SIDE = 40
_BLOCK_HEIGHT_DEGREES = _CELLS_PER_BLOCK_SIDE / mesh.ROWS_PER_DEGREE
_BLOCK_WIDTH_DEGREES = _CELLS_PER_BLOCK_SIDE / mesh.COLUMNS_PER_DEGREE
_BLOCK_OVERLAP_DEGREES = 1e-6  # so that a place on a block's edge lies inside the shapes that are cut to the block

Json = dict[str, Any]
Blocks = defaultdict[str, Json]  # the content of each block's file, by the block's name


def build_answer_files(layer: Layer, language: str) -> dict[str, bytes]:
    """Return the JSON files of a layer's answers, by name without a suffix. `language` must be the active one."""
    pieces = AnswerRenderer(layer)
    boundary = get_edition_boundary(layer.edition)

    blocks: Blocks = defaultdict(_empty_block)
    _add_cells(blocks, layer)
    _add_boreholes(blocks, layer, pieces)
    _add_landforms(blocks, layer.edition, pieces)
    _add_mesh_squares(blocks, layer, pieces)
    block_files = _blocks_in_city(blocks, boundary) if boundary else dict(blocks)

    index = _shared_pieces(layer, pieces, language)
    index["squares"] = list(block_files)
    index["bounded"] = boundary is not None
    files = {**block_files, "index": index, "towns": _address_search_data(layer, pieces, language)}
    # The hook turns Django's SafeString, which msgspec does not know, into a plain string.
    return {name: msgspec.json.encode(content, enc_hook=str.__str__) for name, content in files.items()}


def _empty_block() -> Json:
    return {"cells": {}, "points": [], "landforms": [], "meshes": {}}


def _locate_cell(key: int) -> tuple[str, str]:
    """Return the name of a cell's block, and the cell's own name. Each is a row and a column, joined by a hyphen."""
    row, column = divmod(key, mesh.ROW_STEP)
    return f"{row // _CELLS_PER_BLOCK_SIDE}-{column // _CELLS_PER_BLOCK_SIDE}", f"{row}-{column}"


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
    """Give each block the level and the basis of its assessed cells, in the form "B20"."""
    cells = get_cells(layer.key)
    levels = list(Level)
    for key, level, basis in zip(cells.key.tolist(), cells.level.tolist(), cells.basis.tolist(), strict=True):
        block_name, cell_name = _locate_cell(key)
        blocks[block_name]["cells"][cell_name] = f"{levels[level]}{basis}"


def _add_boreholes(blocks: Blocks, layer: Layer, pieces: AnswerRenderer) -> None:
    """Give each block the public boreholes that are in range of any part of it, the most severe first."""
    points = layer.points.shown().select_related("version")
    for point in sorted(points, key=lookup.severity_key, reverse=True):
        lon, lat = point.position.coords
        borehole = {
            "lat": lat,
            "lon": lon,
            "level": point.level,
            "assumed": point.water_assumed,
            "volcanic": Note.VOLCANIC in point.notes,
            "html": pieces.boring(point),
        }
        for block_name, _ in _blocks_covering(box_around(lat, lon, layer.edition.range_m)):
            blocks[block_name]["points"].append(borehole)


def _add_landforms(blocks: Blocks, edition: Edition, pieces: AnswerRenderer) -> None:
    """Give each block its part of each landform, with artificial land first.

    A landform is cut to the ground on which the tendency map shows its class.
    """
    area_by_class = edition.tendency_areas()
    for kind in (LayerKind.ARTIFICIAL, LayerKind.LANDFORMS):
        for name, shapes in _shapes_by_name(edition, kind).items():
            tendency = get_tendency(name, kind, edition.landform_classes)
            if tendency is None or tendency not in area_by_class:
                continue
            area = shapely.union_all(shapes).intersection(area_by_class[tendency])
            if area.is_empty:
                continue
            html = pieces.landform(name, tendency)
            for block_name, outline in _blocks_covering(area.bounds):
                rings = _rings(area.intersection(outline))
                if rings:
                    blocks[block_name]["landforms"].append({"tendency": tendency, "html": html, "rings": rings})


def _shapes_by_name(edition: Edition, kind: LayerKind) -> dict[str, list[BaseGeometry]]:
    shapes_by_name = defaultdict(list)
    for feature in edition.features(kind):
        shapes_by_name[feature.name].append(feature.shape)
    return shapes_by_name


def _add_mesh_squares(blocks: Blocks, layer: Layer, pieces: AnswerRenderer) -> None:
    """Give each block the sentences for its squares of the public maps by mesh.

    A square goes by the name of its south-west cell. It has the sentence on the chance of settlement, and the
    sentence that heads the answer on each of those maps.
    """
    mesh_maps = get_mesh_maps(layer, for_staff=False)
    if not mesh_maps:
        return
    for corner in mesh_maps["settlement"].squares.corner.tolist():
        sentences = {"chance": pieces.chance(get_exceedance_chances(layer.key).find_by_corner(corner))}
        for name, mesh_map in mesh_maps.items():
            position = mesh_map.squares.find_by_corner(corner)
            sentences[name] = pieces.mesh_map_lead(mesh_map, mesh_map.value_in_square(position))
        block_name, cell_name = _locate_cell(corner)
        blocks[block_name]["meshes"][cell_name] = sentences


def _blocks_in_city(blocks: Blocks, boundary: BaseGeometry) -> dict[str, Json]:
    """Return every block that touches the city, even an empty one, each with its part of the boundary."""
    in_city = {}
    for block_name, outline in _blocks_covering(boundary.bounds):
        if boundary.intersects(outline):
            in_city[block_name] = blocks[block_name] | {"city": _rings(boundary.intersection(outline))}
    return in_city


def _shared_pieces(layer: Layer, pieces: AnswerRenderer, language: str) -> Json:
    """Return the settings and the sentences that do not depend on the place."""
    frames = {}
    for level in Level:
        for basis in (20, 10):
            frames[f"{level}{basis}"] = pieces.frame(level, basis)
    frames["none"] = pieces.frame(None, None)

    hazard = layer.edition.hazard
    cells_per_mesh_side = hazard.mesh_m // CELL_M if hazard else 1
    return {
        "cellsASide": _CELLS_PER_BLOCK_SIDE,
        "range": layer.edition.range_m,
        "frames": {name: rewrite_fragment(frame, language) for name, frame in frames.items()},
        "leads": [
            pieces.tendency_lead(tendency) for tendency in (None, *TENDENCY_LABELS)
        ],  # by class, with 0 for no class
        "meshSide": cells_per_mesh_side,
        "noMesh": _sentences_outside_mesh_squares(layer, pieces),
        "outside": pieces.outside(),
        "counts": [pieces.count(False), pieces.count(True)],  # without, and with, a borehole in range
        "warnings": {kind: pieces.warning(kind) for kind in WARNINGS},
    }


def _sentences_outside_mesh_squares(layer: Layer, pieces: AnswerRenderer) -> Json:
    """Return what stands in for a square's sentences at a place whose square has no value."""
    mesh_maps = get_mesh_maps(layer, for_staff=False)
    if not mesh_maps:
        return {}
    sentences = {"chance": pieces.chance(None)}
    for name, mesh_map in mesh_maps.items():
        sentences[name] = pieces.mesh_map_lead(mesh_map, None)
    return sentences


def _address_search_data(layer: Layer, pieces: AnswerRenderer, language: str) -> Json:
    """Return the towns with their search keys, and the HTML for a search that finds several of them or none."""
    towns, keys = address_search.get_towns(layer.key)
    town_entries = []
    for town, key in zip(towns, keys, strict=True):
        town_entries.append(town._asdict() | {"key": key, "html": pieces.place(town)})

    # The list is rendered with one town, which the script replaces with the real candidates.
    request = RequestFactory().get("/")
    choose_html = render_to_string("maps/_candidates.html", {"candidates": towns[:1]}, request)
    not_found_html = render_to_string("maps/_candidates.html", {"candidates": []}, request)
    city_name = address_search.city_name(layer)
    return {
        "towns": town_entries,
        "municipality": addresses.municipality_pattern(city_name),
        "named": bool(city_name),
        "mostCandidates": addresses.MAX_CANDIDATES,
        "choose": choose_html,
        "notFound": rewrite_fragment(not_found_html, language),
    }
