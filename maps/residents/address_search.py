"""Finding the place of an address that a resident typed. The address is never stored or logged."""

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
from maps.city.layer_kinds import LayerKind
from maps.drawing.folium_map import JAPAN
from maps.models import CityProfile, Edition, Layer
from maps.services.edition_cache import locked_shapes

logger = logging.getLogger(__name__)

_MAX_QUERY_LENGTH = 200
_SERVICE_TIMEOUT_S = 4
_MAX_REPLY_BYTES = 2_000_000
_BOUNDS_MARGIN_DEGREES = 0.02  # around the map's first view, which stands in for a missing boundary
_BLOCK_NUMBER_ENDINGS = ("番", "番地", "号")


class Place(NamedTuple):
    """A named position that an address may mean."""

    name: str
    lat: float
    lon: float
    town: int | None = None  # its index among the town points; None for an address that GSI's service found


class SearchResult(NamedTuple):
    """The places that an address may mean."""

    places: list[Place]
    certain: bool  # whether there is exactly one, which can be answered for without asking


class Towns(NamedTuple):
    """An edition's named town points."""

    places: list[Place]
    keys: list[str]  # the name of each, normalised for searching


@lru_cache(8)
def get_towns(key: UUID) -> Towns:
    """Return the towns of the edition that has the layer with this key."""
    features = Edition.objects.get(layers__key=key).features(LayerKind.TOWNS).exclude(name="")
    places = []
    for index, feature in enumerate(features):
        lon, lat, _east, _north = feature.shape.bounds
        places.append(Place(feature.name, round(lat, 6), round(lon, 6), town=index))
    return Towns(places, [addresses.normalise_address(place.name) for place in places])


def city_name(layer: Layer) -> str:
    """Return the city's name as it is written in addresses, or a blank for the demo town."""
    if layer.edition.is_demo:
        return ""
    return CityProfile.load().name_ja


def search(layer: Layer, address: str, town_index: str | None = None) -> SearchResult:
    """Return the places that an address may mean: by GSI's service if it is set up, and else among the town points.

    `town_index` comes with a town that was picked from a list, and tells it from others of the same name.
    """
    towns = get_towns(layer.key)
    for town in towns.places:
        if town.name == address and str(town.town) == town_index:
            return SearchResult([town], certain=True)

    city = city_name(layer)
    if settings.ADDRESS_SEARCH_URL and not layer.edition.is_demo:
        full_address = address if city in address else city + address
        places = _search_by_service(layer, full_address[:_MAX_QUERY_LENGTH])
        if places:
            return SearchResult(places, certain=len(places) == 1)

    matches = addresses.find_towns(address[:_MAX_QUERY_LENGTH], towns.keys, city)
    return SearchResult([towns.places[index] for index in matches.positions], matches.certain)


class _Geometry(msgspec.Struct):
    coordinates: tuple[float, float]  # lon, lat


class _Properties(msgspec.Struct):
    title: str


class _Hit(msgspec.Struct):
    """One GeoJSON feature of the reply of GSI's address search."""

    geometry: _Geometry
    properties: _Properties


def _search_by_service(layer: Layer, address: str) -> list[Place]:
    """Return the service's hits that lie in the city and have a block number.

    For any other hit GSI gives the middle of a town or a city, as if it were the house.
    """
    hits = _fetch_hits(address)
    if not hits:
        return []
    south, west, north, east = layer.bounds or JAPAN
    with locked_shapes(layer.key) as shapes:
        city = shapes.boundary or shapely.box(west, south, east, north).buffer(_BOUNDS_MARGIN_DEGREES)
        hits_in_city = [hit for hit in hits if city.intersects(shapely.Point(hit.geometry.coordinates))]

    places = []
    for hit in hits_in_city:
        if hit.properties.title.endswith(_BLOCK_NUMBER_ENDINGS):
            lon, lat = hit.geometry.coordinates
            places.append(Place(hit.properties.title, lat, lon))
    return places[: addresses.MAX_CANDIDATES]


def _fetch_hits(address: str) -> list[_Hit]:
    """Return the service's reply, or no hits if the service fails."""
    url = f"{settings.ADDRESS_SEARCH_URL}?{urlencode({'q': address})}"
    try:
        with urllib.request.urlopen(url, timeout=_SERVICE_TIMEOUT_S) as reply:
            return msgspec.json.decode(reply.read(_MAX_REPLY_BYTES), type=list[_Hit])
    except (OSError, HTTPException, msgspec.DecodeError) as error:
        # Only the kind of error is logged, since its message could hold the address.
        logger.warning("The address search service failed: %s", type(error).__name__)
        return []
