"""Writes the pieces from which the static site's script (static/js/answer/join.js) puts a resident's answer together.

The file `index` holds what all answers share, and `towns` holds what the address search needs. Each boring, and each
square of the maps by mesh, has a file of its own. The sentences are rendered here, from the live site's templates.
"""

from django.template.loader import render_to_string
from django.test import RequestFactory

from maps.city import addresses
from maps.city.layer_kinds import LayerKind
from maps.models import Layer
from maps.residents import address_search, lookup
from maps.residents.pieces import REMARKS, WARNINGS, AnswerPieces
from maps.residents.surroundings import SHELTER_RANGE_M, get_surroundings
from maps.services.mesh_maps import get_exceedance_chances, get_mesh_maps
from maps.static_site.blocks import CELLS_PER_BLOCK_SIDE, ZONES, Json, list_histories
from maps.static_site.links import rewrite_fragment
from maps.zoning.squares import CELL_M
from maps.zoning.support import NEAR_M

_BORINGS_PER_BATCH = 1000


def build_answer_files(layer: Layer, blocks: dict[str, Json], language: str) -> dict[str, Json]:
    """Return the content of the files of a layer's answers, by name. `language` must be the active one."""
    pieces = AnswerPieces.of(layer)
    files = {
        "index": _settings(layer, blocks) | _shared_pieces(layer, pieces, language),
        "towns": _address_search_data(layer, pieces, language),
    }
    point_ids = _point_ids_in(blocks)
    for start in range(0, len(point_ids), _BORINGS_PER_BATCH):
        for point_id, html in pieces.borings(point_ids[start : start + _BORINGS_PER_BATCH]).items():
            files[f"borings/{point_id}"] = {"html": html}
    return files | _mesh_square_files(layer, pieces)


def _point_ids_in(blocks: dict[str, Json]) -> list[int]:
    """Return the ids of the boreholes that any answer can name, which leaves out those far outside the city."""
    point_ids: set[int] = set()
    for block in blocks.values():
        point_ids.update(borehole["id"] for borehole in block["points"])
    return sorted(point_ids)


def _settings(layer: Layer, blocks: dict[str, Json]) -> Json:
    """Return the figures that the script needs to look a position up."""
    edition = layer.edition
    return {
        "blocks": list(blocks),
        "bounded": edition.features(LayerKind.BOUNDARY).exists(),
        "cellsASide": CELLS_PER_BLOCK_SIDE,
        "meshSide": edition.hazard.mesh_m // CELL_M if edition.hazard else 1,
        "rangeM": edition.range_m,
        "nearM": NEAR_M,
        "shelterRangeM": SHELTER_RANGE_M,
    }


def _shared_pieces(layer: Layer, pieces: AnswerPieces, language: str) -> Json:
    """Return the pieces that many answers share. Those in lists stand at the numbers that the blocks give them."""
    range_m = layer.edition.range_m
    zones: list[Json] = [{"radiusM": range_m, "html": rewrite_fragment(pieces.frame_without_level(), language)}]
    for level, basis, support in ZONES:
        html = rewrite_fragment(pieces.frame(level, basis, support), language)
        zones.append({"level": level, "radiusM": lookup.support_radius_m(support, range_m), "html": html})

    landforms = []
    for name, tendency, _shapes in get_surroundings(layer.key).landforms:
        lead = pieces.landform_lead(name, tendency)
        landforms.append({"tendency": tendency, "html": pieces.landform(name, tendency), "lead": lead})

    return {
        "zones": zones,
        "landforms": landforms,
        "histories": [pieces.history(earthquakes) for earthquakes in list_histories(layer)],
        "noLandformLead": pieces.landform_lead("", None),
        "noMesh": _sentences_outside_mesh_squares(layer, pieces),
        "outside": pieces.outside(),
        "counts": {"none": pieces.count(False), "some": pieces.count(True)},
        "warnings": {kind: pieces.warning(kind) for kind in WARNINGS},
        "remarks": {kind: pieces.remark(kind) for kind in REMARKS},
        "warningOfC": {"measured": pieces.nearby_c(False, True), "assumed": pieces.nearby_c(True, True)},
        "mentionOfC": {"measured": pieces.nearby_c(False, False), "assumed": pieces.nearby_c(True, False)},
        "shelter": pieces.shelter(),
    }


def _mesh_square_files(layer: Layer, pieces: AnswerPieces) -> dict[str, Json]:
    """Return a file for each square of the public maps by mesh, named after the key of its south-west cell.

    It has the sentence on the chance of settlement, and the sentence that heads the answer on each of those maps.
    """
    mesh_maps = get_mesh_maps(layer, for_staff=False)
    if not mesh_maps:
        return {}
    files = {}
    for corner in mesh_maps["settlement"].squares.corner.tolist():
        sentences = {"chance": pieces.chance(get_exceedance_chances(layer.key).find_by_corner(corner))}
        for name, mesh_map in mesh_maps.items():
            position = mesh_map.squares.find_by_corner(corner)
            sentences[name] = pieces.mesh_map_lead(mesh_map, mesh_map.value_in_square(position))
        files[f"meshes/{corner}"] = sentences
    return files


def _sentences_outside_mesh_squares(layer: Layer, pieces: AnswerPieces) -> Json:
    """Return what stands in for a square's sentences at a place whose square has no value."""
    mesh_maps = get_mesh_maps(layer, for_staff=False)
    if not mesh_maps:
        return {}
    sentences = {"chance": pieces.chance(None)}
    for name, mesh_map in mesh_maps.items():
        sentences[name] = pieces.mesh_map_lead(mesh_map, None)
    return sentences


def _address_search_data(layer: Layer, pieces: AnswerPieces, language: str) -> Json:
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
