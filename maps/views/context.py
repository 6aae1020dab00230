"""The parts of the query string that several pages share, parsed into template context."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.translation import gettext

from maps.api.risk import PositionSerializer
from maps.models import Edition, Layer
from maps.residents import address_search


def layer_context(request: HttpRequest, edition: Edition) -> dict[str, Any]:
    """Return the edition's layers and the one to show, which `layer` in the query counts from 1."""
    layers = list(edition.layers.all())
    valid_numbers = {str(number): number for number in range(1, len(layers) + 1)}
    layer_number = valid_numbers.get(request.GET.get("layer", ""), 1)

    # The export of the static site sets this attribute on its requests. It cannot know where it will be hosted.
    static_site = getattr(request, "static_site", None)
    origin = ""
    if static_site is None:
        origin = request.build_absolute_uri("/").rstrip("/")
    return {
        "edition": edition,
        "layers": layers,
        "layer": layers[layer_number - 1],
        "layer_number": layer_number,
        "has_tendency": edition.tendencies.exists(),
        "origin": origin,
        "static_site": static_site,
    }


def place_context(request: HttpRequest, layer: Layer) -> dict[str, Any]:
    """Return what the search form needs, and the `position` that the query names, if it names one.

    It does so by an address in `q`, with `town` to pick one of several towns, or else by `lat` and `lon`.
    """
    query = request.GET.get("q", "").replace("\x00", "").strip()
    context = _search_form_context(request, layer, query)
    if query:
        result = address_search.search(layer, query, request.GET.get("town"))
        if result.certain:
            (place,) = result.places
            context["place"] = place
            context["position"] = {"lat": place.lat, "lon": place.lon}
        else:
            context["candidates"] = result.places
    else:
        position = PositionSerializer(data=request.GET)
        if position.is_valid():
            context["position"] = position.validated_data
    return context


def _search_form_context(request: HttpRequest, layer: Layer, query: str) -> dict[str, Any]:
    towns = address_search.get_towns(layer.key).places
    example = ""
    if towns:
        example = gettext("e.g. %(town)s") % {"town": towns[len(towns) // 2].name}
    return {
        "query": query,
        "can_search": bool(towns or settings.ADDRESS_SEARCH_URL),
        "example": example,
        # The form sends these again, so that a search stays on the same map.
        "kept": [(name, request.GET[name]) for name in ("layer", "map") if name in request.GET],
    }
