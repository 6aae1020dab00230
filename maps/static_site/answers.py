"""The data from which static/map/offline.js puts an answer together: a file for each square of about 2 km."""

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
from maps.city.layer_kinds import Kind
from maps.models import Layer
from maps.residents import address_search, lookup
from maps.residents.answers import WARNINGS, Pieces
from maps.services.city_layers import class_of
from maps.services.edition_cache import cells_of
from maps.services.edition_job import boundary_of
from maps.services.mesh_maps import chances_of, themes_of
from maps.static_site.links import rewritten
from maps.zoning import mesh
from maps.zoning.polygons import polygons_in
from maps.zoning.squares import CELL_M

_CELLS_A_SIDE = 40
Square = tuple[int, int]


def _squares_over(bounds: tuple[float, float, float, float]) -> Iterator[tuple[Square, BaseGeometry]]:
    west, south, east, north = bounds
    height, width = _CELLS_A_SIDE / mesh.ROWS_A_DEGREE, _CELLS_A_SIDE / mesh.COLUMNS_A_DEGREE
    for row in range(int(south / height), int(north / height) + 1):
        for column in range(int(west / width), int(east / width) + 1):
            box = shapely.box(column * width, row * height, (column + 1) * width, (row + 1) * height)
            yield (row, column), box.buffer(1e-6, join_style="mitre")


def _rings(area: BaseGeometry) -> list[Any]:
    rings = shapely.get_rings(shapely.get_parts(polygons_in(area)))
    return [np.round(shapely.get_coordinates(ring), 7).tolist() for ring in rings]


def files(layer: Layer, language: str) -> Iterator[tuple[str, bytes]]:
    pieces, boundary = Pieces(layer), boundary_of(layer.edition)
    squares: dict[Square, dict[str, Any]] = defaultdict(
        lambda: {"cells": {}, "points": [], "landforms": [], "meshes": {}}
    )
    cells = cells_of(layer.key)
    for key, level, basis in zip(cells.key.tolist(), cells.level.tolist(), cells.basis.tolist(), strict=True):
        row, column = divmod(key, mesh.ROW_STEP)
        squares[row // _CELLS_A_SIDE, column // _CELLS_A_SIDE]["cells"][f"{row}-{column}"] = (
            f"{list(Level)[level]}{basis}"
        )
    for point in sorted(layer.points.shown().select_related("version"), key=lookup.severity, reverse=True):
        lon, lat = point.position.coords
        told = {
            "lat": lat,
            "lon": lon,
            "level": point.level,
            "assumed": point.water_assumed,
            "volcanic": Note.VOLCANIC in point.notes,
            "html": pieces.boring(point),
        }
        for square, _ in _squares_over(box_around(lat, lon, layer.edition.range_m)):
            squares[square]["points"].append(told)
    for area, told in _landforms(layer, pieces):
        for square, box in _squares_over(area.bounds):
            if rings := _rings(area.intersection(box)):
                squares[square]["landforms"].append(told | {"rings": rings})
    for (row, column), said in _meshes(layer, pieces):
        squares[row // _CELLS_A_SIDE, column // _CELLS_A_SIDE]["meshes"][f"{row}-{column}"] = said
    if boundary:
        touched = ((square, box) for square, box in _squares_over(boundary.bounds) if boundary.intersects(box))
        squares = {square: squares[square] | {"city": _rings(boundary.intersection(box))} for square, box in touched}
    named = {f"{row}-{column}": content for (row, column), content in squares.items()}
    named["index"] = _index(pieces, language) | {"squares": list(named), "bounded": boundary is not None}
    named["towns"] = _towns(pieces, language)
    return ((name, msgspec.json.encode(content, enc_hook=str.__str__)) for name, content in named.items())


def _landforms(layer: Layer, pieces: Pieces) -> Iterator[tuple[BaseGeometry, dict[str, Any]]]:
    """Each name's ground, as far as its class stands there; artificial land first."""
    edition = layer.edition
    standing = edition.tendency_areas()
    for kind in (Kind.ARTIFICIAL, Kind.LANDFORMS):
        by_name = defaultdict(list)
        for feature in edition.features(kind):
            by_name[feature.name].append(feature.shape)
        for name, shapes in by_name.items():
            if (tendency := class_of(name, kind, edition.landform_classes) or 0) in standing:
                area = shapely.union_all(shapes).intersection(standing[tendency])
                if not area.is_empty:
                    yield area, {"tendency": tendency, "html": pieces.landform(name, tendency)}


def _meshes(layer: Layer, pieces: Pieces) -> Iterator[tuple[Square, dict[str, str]]]:
    """By its south-west cell, each mesh's sentence, and what heads the answer on each of its maps."""
    if themes := themes_of(layer, for_staff=False):
        for corner in themes["settlement"].squares.corner.tolist():
            leads = {
                name: pieces.theme_lead(theme, theme.of_square(theme.squares.with_corner(corner)))
                for name, theme in themes.items()
            }
            yield (
                divmod(corner, mesh.ROW_STEP),
                {"chance": pieces.chance(chances_of(layer.key).with_corner(corner)), **leads},
            )


def _no_mesh(layer: Layer, pieces: Pieces) -> dict[str, str]:
    leads = {name: pieces.theme_lead(theme, None) for name, theme in themes_of(layer, for_staff=False).items()}
    return {"chance": pieces.chance(None), **leads} if leads else {}


def _index(pieces: Pieces, language: str) -> dict[str, Any]:
    frames = {f"{level}{basis}": pieces.frame(level, basis) for level in Level for basis in (20, 10)}
    frames["none"] = pieces.frame(None, None)
    return {
        "cellsASide": _CELLS_A_SIDE,
        "range": pieces.layer.edition.range_m,
        "frames": {name: rewritten(frame, language) for name, frame in frames.items()},
        "leads": [pieces.lead(tendency or None) for tendency in range(6)],
        "meshSide": hazard.mesh_m // CELL_M if (hazard := pieces.layer.edition.hazard) else 1,
        "noMesh": _no_mesh(pieces.layer, pieces),
        "outside": pieces.outside(),
        "counts": [pieces.count(False), pieces.count(True)],
        "warnings": {kind: pieces.warning(kind) for kind in WARNINGS},
    }


def _towns(pieces: Pieces, language: str) -> dict[str, Any]:
    towns, keys = address_search.towns_of(pieces.layer.key)
    request = RequestFactory().get("/")
    choose, not_found = (
        render_to_string("maps/_candidates.html", {"candidates": each}, request) for each in (towns[:1], [])
    )
    return {
        "towns": [
            town._asdict() | {"key": key, "html": pieces.place(town)} for town, key in zip(towns, keys, strict=True)
        ],
        "municipality": addresses.municipality_pattern(address_search.city_name(pieces.layer)),
        "named": bool(address_search.city_name(pieces.layer)),
        "mostCandidates": addresses.MOST_CANDIDATES,
        "choose": choose,
        "notFound": rewritten(not_found, language),
    }
