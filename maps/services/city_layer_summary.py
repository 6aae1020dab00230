"""Summaries of the city's layers, by which staff check that each file was read as they meant."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from django.db.models import Sum
from numpy.typing import NDArray

from boreholes.models import Borehole
from maps.city.layer_kinds import LayerKind
from maps.drawing.layer_preview import draw_preview
from maps.models import CityFeature, CityLayer
from maps.services import city_layers, landform_classes
from maps.zoning.polygons import hectares

_NAMES_LISTED = 10
_HECTARES_PER_KM2 = 100


class KindRow(NamedTuple):
    """One kind of layer, with the layer of that kind that is in use, if any."""

    kind: LayerKind
    layer: CityLayer | None
    feature_count: int


@dataclass(frozen=True)
class LayerSummary:
    """What was read from one file. The fields are the context of maps/city_layer.html."""

    kind: LayerKind
    count: int  # features
    km2: float
    population: int | None
    without_population: int  # features
    names: list[str]  # the first few
    checked: int  # how many were tested against the boundary: the features, or for a boundary the boreholes
    outside: int  # how many of those lie outside it
    unclassed: list[str]  # landforms that the class table lacks
    sketch: str  # SVG


def list_kinds(is_demo: bool) -> list[KindRow]:
    """Return a row for every kind of layer."""
    layers = city_layers.in_use(is_demo)
    return [KindRow(kind, layers.get(kind), city_layers.features(kind, is_demo).count()) for kind in LayerKind]


def summarise(layer: CityLayer) -> LayerSummary:
    """Return the summary of a layer whose features have been stored."""
    kind = LayerKind(layer.kind)
    features = list(layer.features.all())
    shapes = np.array([feature.shape for feature in features], dtype=object)
    boreholes = _borehole_points(layer.is_demo)

    if kind is LayerKind.BOUNDARY:
        boundary = shapes[0] or city_layers.get_current_boundary(layer.is_demo)
        checked = boreholes
    else:
        boundary = city_layers.get_current_boundary(layer.is_demo)
        checked = shapes
    outside = 0
    if boundary:
        outside = int(np.count_nonzero(~shapely.intersects(boundary, checked)))

    distinct_names = dict.fromkeys(feature.name for feature in features if feature.name)
    return LayerSummary(
        kind=kind,
        count=len(features),
        km2=hectares(shapes).sum() / _HECTARES_PER_KM2,
        population=layer.features.aggregate(total=Sum("population"))["total"],
        without_population=len([feature for feature in features if feature.population is None]),
        names=list(distinct_names)[:_NAMES_LISTED],
        checked=len(checked),
        outside=outside,
        unclassed=_unclassified_names(layer, features),
        sketch=draw_preview(shapes, boundary, boreholes),
    )


def _borehole_points(is_demo: bool) -> NDArray[np.object_]:
    positions = Borehole.objects.in_use(is_demo).values_list("position", flat=True)
    return np.array([shapely.Point(position.coords) for position in positions], dtype=object)


def _unclassified_names(layer: CityLayer, features: list[CityFeature]) -> list[str]:
    if layer.kind not in landform_classes.LANDFORM_KINDS:
        return []
    names = {feature.name for feature in features}
    return sorted(names.intersection(landform_classes.list_unclassified(layer.is_demo)))
