"""From what a resident typed to places. Nothing of it is stored or logged."""

import logging
import urllib.request
from functools import lru_cache
from http.client import HTTPException
from typing import NamedTuple
from urllib.parse import urlencode
from uuid import UUID

import msgspec
import shapely
from django.conf import settings

from maps.city import addresses
from maps.city.layer_kinds import Kind
from maps.drawing.folium_map import JAPAN
from maps.models import CityProfile, Edition, Layer
from maps.services.edition_cache import ground_of

logger = logging.getLogger(__name__)
LONGEST_QUERY = 200


class Place(NamedTuple):
    name: str
    lat: float
    lon: float
    town: int | None = None  # its position among the town points; None for an address found by GSI


class Found(NamedTuple):
    places: list[Place]
    certain: bool


@lru_cache(8)
def towns_of(key: UUID) -> tuple[list[Place], list[str]]:
    """With the search key of each."""
    stored = Edition.objects.get(layers__key=key).features(Kind.TOWNS).exclude(name="")
    places = [
        Place(town.name, round(town.shape.bounds[1], 6), round(town.shape.bounds[0], 6), position)
        for position, town in enumerate(stored)
    ]
    return places, [addresses.key_of(place.name) for place in places]


def city_name(layer: Layer) -> str:
    return "" if layer.edition.is_demo else CityProfile.load().name_ja


def search(layer: Layer, address: str) -> Found:
    places, keys = towns_of(layer.key)
    city = city_name(layer)
    matches = addresses.find(address[:LONGEST_QUERY], keys, city)
    if settings.ADDRESS_SEARCH_URL and not layer.edition.is_demo:
        asked = address if city in address else city + address
        if found := _by_service(layer, asked[:LONGEST_QUERY]):
            return Found(found, len(found) == 1)
    return Found([places[position] for position in matches.positions], matches.certain)


class _Geometry(msgspec.Struct):
    coordinates: tuple[float, float]


class _Properties(msgspec.Struct):
    title: str


class _Hit(msgspec.Struct):
    geometry: _Geometry
    properties: _Properties


def _by_service(layer: Layer, address: str) -> list[Place]:
    """Only hits with a block number: for the rest GSI gives a town's or a city's middle, as if it were the house."""
    try:
        with urllib.request.urlopen(f"{settings.ADDRESS_SEARCH_URL}?{urlencode({'q': address})}", timeout=4) as reply:
            hits = msgspec.json.decode(reply.read(2_000_000), type=list[_Hit])
    except (OSError, HTTPException, msgspec.DecodeError) as error:
        logger.warning("The address search service failed: %s", type(error).__name__)
        return []
    south, west, north, east = layer.bounds or JAPAN
    with ground_of(layer.key) as ground:
        city = ground.boundary or shapely.box(west, south, east, north).buffer(0.02)
        inside = [hit for hit in hits if city.intersects(shapely.Point(hit.geometry.coordinates))]
    exact = [hit for hit in inside if hit.properties.title.endswith(("番", "番地", "号"))]
    return [Place(hit.properties.title, *hit.geometry.coordinates[::-1]) for hit in exact[: addresses.MOST_CANDIDATES]]
