"""Summaries of the city's layers, by which staff check that each file was read as they meant."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from django.db.models import Count, Sum
from numpy.typing import NDArray

from boreholes.models import Borehole
from ekijoka.text import Text, untranslated
from maps.city import landforms
from maps.city.landform_areas import get_tendency
from maps.city.layer_content import Feature, Omission
from maps.city.layer_kinds import BASE_MAP_KINDS, LayerKind
from maps.city.overlays import RoadKind
from maps.city.standard_landforms import DUNE_FOOT, DUNES
from maps.drawing.layer_preview import draw_preview
from maps.models import CityFeature, CityLayer
from maps.services import city_layers, landform_classes
from maps.zoning.polygons import hectares

_NAMES_LISTED = 10
_NAME_ROWS_LISTED = 60
_KINDS_WITH_SHARED_NAMES = (*landform_classes.LANDFORM_KINDS, LayerKind.HISTORY, LayerKind.ROADS)
_KINDS_WITH_OWN_NAMES = (LayerKind.DISTRICTS, LayerKind.TOWNS, LayerKind.SHELTERS)
_HECTARES_PER_KM2 = 100


class KindRow(NamedTuple):
    """One kind of layer, with the layer of that kind that is in use, if any."""

    kind: LayerKind
    layer: CityLayer | None
    feature_count: int


class NameRow(NamedTuple):
    """The features of a layer that have one name: a landform, an earthquake or a kind of road."""

    label: Text  # blank for those without a name
    feature_count: int
    tendency: int | None  # of a landform; 0 for water


@dataclass(frozen=True)
class LayerSummary:
    """What was read from one file. The fields are the context of maps/city_layer.html."""

    kind: LayerKind
    count: int  # features
    km2: float
    population: int | None
    without_population: int  # features
    names: list[str]  # the first few, where each feature has its own
    name_rows: list[NameRow]  # the commonest names, where features share them
    omitted: list[tuple[Text, int]]  # why rows were left out, and how many
    lacks_dune_foot: bool  # whether it has dunes, while no layer in use marks their foot
    checked: int  # how many were tested against the boundary: the features, or for a boundary the boreholes
    outside: int  # how many of those lie outside it
    unclassed: list[str]  # landforms that the class table lacks
    sketch: str  # SVG


def list_kinds(is_demo: bool) -> list[KindRow]:
    """Return a row for every kind of layer."""
    layers = city_layers.in_use(is_demo)
    features = CityFeature.objects.filter(layer__in=layers.values())
    counts = dict(features.order_by().values_list("layer__kind").annotate(Count("pk")))
    return [KindRow(kind, layers.get(kind), counts.get(kind, 0)) for kind in LayerKind]


def summarise(layer: CityLayer) -> LayerSummary:
    """Return the summary of a layer whose features have been stored."""
    kind = LayerKind(layer.kind)
    features = city_layers.load_features(layer.features.all())
    shapes = np.array([feature.shape for feature in features], dtype=object)
    boreholes = _borehole_points(layer.is_demo)

    if kind is LayerKind.BOUNDARY:
        boundary = shapes[0] or city_layers.get_current_boundary(layer.is_demo)
        checked = boreholes
    else:
        boundary = city_layers.get_current_boundary(layer.is_demo)
        checked = shapes
    outside = 0
    if boundary and kind not in BASE_MAP_KINDS:  # a base map is meant to reach beyond the city
        outside = int(np.count_nonzero(~shapely.intersects(boundary, checked)))

    name_counts = Counter(feature.name for feature in features)
    return LayerSummary(
        kind=kind,
        count=len(features),
        km2=hectares(shapes).sum() / _HECTARES_PER_KM2,
        population=layer.features.aggregate(total=Sum("population"))["total"],
        without_population=len([feature for feature in features if feature.population is None]),
        names=_list_names(kind, name_counts),
        name_rows=_list_name_rows(kind, name_counts),
        omitted=[(reason.label, layer.omitted[reason]) for reason in Omission if reason in layer.omitted],
        lacks_dune_foot=not name_counts.keys().isdisjoint(DUNES) and not _has_dune_foot(layer.is_demo),
        checked=len(checked),
        outside=outside,
        unclassed=_unclassified_names(layer, features),
        sketch=draw_preview(shapes, boundary, boreholes),
    )


def _list_names(kind: LayerKind, name_counts: Counter[str]) -> list[str]:
    if kind not in _KINDS_WITH_OWN_NAMES:
        return []
    return [name for name in name_counts if name][:_NAMES_LISTED]


def _list_name_rows(kind: LayerKind, name_counts: Counter[str]) -> list[NameRow]:
    if kind not in _KINDS_WITH_SHARED_NAMES:
        return []
    table = landform_classes.get_class_table()
    rows = []
    for name, count in name_counts.most_common(_NAME_ROWS_LISTED):
        if kind is LayerKind.HISTORY:
            rows.append(NameRow(untranslated(name), count, tendency=None))
        elif kind is LayerKind.ROADS:
            rows.append(NameRow(RoadKind(name).label, count, tendency=None))
        else:
            rows.append(NameRow(landforms.label(name), count, get_tendency(name, kind, table)))
    return rows


def _has_dune_foot(is_demo: bool) -> bool:
    for kind in landform_classes.LANDFORM_KINDS:
        if city_layers.features(kind, is_demo).filter(name=DUNE_FOOT).exists():
            return True
    return False


def _borehole_points(is_demo: bool) -> NDArray[np.object_]:
    positions = Borehole.objects.in_use(is_demo).values_list("position", flat=True)
    return np.array([shapely.Point(position.coords) for position in positions], dtype=object)


def _unclassified_names(layer: CityLayer, features: list[Feature]) -> list[str]:
    if layer.kind not in landform_classes.LANDFORM_KINDS:
        return []
    names = {feature.name for feature in features}
    return sorted(names.intersection(landform_classes.list_unclassified(layer.is_demo)))
