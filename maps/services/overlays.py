"""Loads what the maps of an edition draw besides the hazard: past liquefaction, shelters, and a base map."""

import shapely
from shapely.geometry.base import BaseGeometry

from maps.city.city_limits import surroundings
from maps.city.layer_kinds import BASE_MAP_KINDS, LayerKind
from maps.city.overlays import PastLiquefaction, Road, RoadKind, Shelter
from maps.city.shapes import split_into_parts
from maps.models import Edition
from maps.services import city_layers


def load_history(edition: Edition) -> list[PastLiquefaction]:
    """Return each point, line and area where the ground has liquefied, in and around the city."""
    boundary = city_layers.get_edition_boundary(edition)
    nearby = surroundings(boundary) if boundary else None
    history = []
    for feature in city_layers.load_features(edition.features(LayerKind.HISTORY)):
        for part in split_into_parts(feature.shape):
            if nearby is None or nearby.intersects(part):
                history.append(PastLiquefaction(feature.name, part))
    return history


def load_shelters(edition: Edition) -> list[Shelter]:
    """Return the shelters inside the city. Places that are not for earthquakes were left out of the layer."""
    boundary = city_layers.get_edition_boundary(edition)
    shelters = []
    for feature in city_layers.load_features(edition.features(LayerKind.SHELTERS)):
        point = feature.shape.centroid
        if boundary is None or boundary.intersects(point):
            shelters.append(Shelter(feature.name, point))
    return shelters


def load_roads(edition: Edition) -> list[Road]:
    """Return the roads, railways and rivers in and around the city, from whichever of the three layers it has."""
    roads = []
    for layer_kind in BASE_MAP_KINDS:
        for feature in city_layers.load_features(edition.features(layer_kind)):
            kind = RoadKind(feature.name)
            for part in _split_for_drawing(feature.shape, kind):
                roads.append(Road(kind, part))
    return roads


def _split_for_drawing(shape: BaseGeometry, kind: RoadKind) -> list[BaseGeometry]:
    """Return the shape's lines and areas. A road or a railway that was mapped as an area gives its outlines."""
    parts = []
    for part in split_into_parts(shape):
        if isinstance(part, shapely.Polygon) and kind is not RoadKind.RIVER:
            parts += split_into_parts(part.boundary)
        elif not isinstance(part, shapely.Point):
            parts.append(part)
    return parts
