"""The figures that staff examine before they publish a layer: its ranks, areas and validation, and its districts."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ekijoka.text import Text
from evaluation.engine.ranks import Level, Rank
from maps.city.layer_kinds import LayerKind
from maps.models import Layer
from maps.services import landform_classes
from maps.services.elevation_summary import Coverage, measure_edition_coverage
from maps.services.mesh_maps import MeshMap, get_mesh_maps
from maps.zoning import priorities
from maps.zoning.scores import Score

# The most severe comes first.
_RANKS = list(reversed(Rank))
_LEVELS = list(reversed(Level))


class BasisRow(NamedTuple):
    """The boreholes and the zones of one basis."""

    name: Text  # of the method on that basis
    basis: int
    counts: list[int]  # boreholes, in the order of LayerSummary.ranks
    areas: list[float]  # hectares, in the order of LayerSummary.levels


@dataclass(frozen=True)
class LayerSummary:
    """The figures of a finished layer. The fields are context of maps/edition.html."""

    mesh_maps: dict[str, MeshMap]
    ranks: list[Rank]
    levels: list[Level]
    rows: list[BasisRow]
    validations: list[tuple[Text, list[Score]]]  # the method's name on each basis, with its scores
    assumed: int  # ranked boreholes whose water level is assumed
    has_boundary: bool
    unclassed: list[str]  # landforms that had no class
    city_layers: list[tuple[Text, str]]  # the kind and the file name of each
    elevation_coverage: Coverage | None  # None without elevation or a boundary


class DistrictRow(NamedTuple):
    """One district in the list of priorities. Its figures are in the order of `priorities.LEVEL_COLUMNS`."""

    order: int
    district: priorities.District
    people: list[float | None]
    areas_ha: list[float]


def summarise(layer: Layer) -> LayerSummary:
    """Return the figures of a layer of a finished edition."""
    edition = layer.edition
    method = layer.scenario.method
    return LayerSummary(
        mesh_maps=get_mesh_maps(layer, for_staff=True),
        ranks=_RANKS,
        levels=_LEVELS,
        rows=[_basis_row(layer, basis) for basis in (20, 10) if str(basis) in layer.counts],
        validations=[(method.short_name(basis), scores) for basis, scores in layer.validation.items()],
        assumed=layer.points.filter(water_assumed=True, rank__isnull=False).count(),
        has_boundary=edition.features(LayerKind.BOUNDARY).exists(),
        unclassed=landform_classes.list_unclassified_in_edition(edition),
        city_layers=[(LayerKind(used.kind).label, used.file_name) for used in edition.city_layers.defer("content")],
        elevation_coverage=measure_edition_coverage(edition),
    )


def _basis_row(layer: Layer, basis: int) -> BasisRow:
    counts = layer.counts[str(basis)]
    areas_ha = layer.areas_ha.get(str(basis), {})
    return BasisRow(
        name=layer.scenario.method.short_name(basis),
        basis=basis,
        counts=[counts.get(rank, 0) for rank in _RANKS],
        areas=[areas_ha.get(level, 0) for level in _LEVELS],
    )


def rank_districts(layer: Layer, level: str, by_people: bool) -> list[priorities.District]:
    """Return the layer's districts, starting with the one that has the most people, or area, in this level."""
    return priorities.sort_by_priority(layer.districts, level, by_people)


def tabulate_districts(districts: Iterable[priorities.District], first_order: int) -> list[DistrictRow]:
    """Return a row for each district, numbered from `first_order`."""
    rows = []
    for order, district in enumerate(districts, start=first_order):
        people = [district.people(level) for level in priorities.LEVEL_COLUMNS]
        areas_ha = [district.by_level[level] for level in priorities.LEVEL_COLUMNS]
        rows.append(DistrictRow(order, district, people, areas_ha))
    return rows
