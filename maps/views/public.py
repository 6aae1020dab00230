"""The pages that residents see. Staff see drafts through the same ones."""

import re
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from evaluation.language import page_language
from maps import lessons, throttling
from maps.api.editions import PositionSerializer
from maps.city.addresses import key_of
from maps.city.layer_kinds import Kind
from maps.demo.geography import backdrop
from maps.drawing.folium_map import GSI_CHOICES, GSI_PALE
from maps.drawing.legend import CAUTIONS, legend_of
from maps.models import Edition, Layer
from maps.residents import address_search, lookup
from maps.residents.answers import Pieces
from maps.services import editions, printed_map
from maps.services.mesh_maps import chances_of, themes_of

View = Callable[[HttpRequest], HttpResponse]


def of_the_published(view: Callable[[HttpRequest, Edition], HttpResponse]) -> View:
    @login_not_required
    @require_safe
    @never_cache
    @wraps(view)
    def public(request: HttpRequest) -> HttpResponse:
        layer = editions.published_layer()
        return view(request, layer.edition) if layer else render(request, "maps/unpublished.html")

    return public


def layer_context(request: HttpRequest, edition: Edition) -> dict[str, Any]:
    """`layer` in the query counts the edition's layers from 1."""
    layers = list(edition.layers.all())
    number = next((n for n in range(1, len(layers) + 1) if request.GET.get("layer") == str(n)), 1)
    return {
        "edition": edition,
        "layers": layers,
        "layer": layers[number - 1],
        "layer_number": number,
        "has_tendency": edition.tendencies.exists(),
        "origin": request.build_absolute_uri("/").rstrip("/") if not hasattr(request, "static_site") else "",
        "static_site": getattr(request, "static_site", None),
    }


def place_context(request: HttpRequest, layer: Layer) -> dict[str, Any]:
    """The place that `q` (with `town`, of several), or `lat` and `lon`, name; and what the search form needs."""
    towns, _ = address_search.towns_of(layer.key)
    query = request.GET.get("q", "").replace("\x00", "").strip()
    context: dict[str, Any] = {
        "query": query,
        "can_search": bool(towns or settings.ADDRESS_SEARCH_URL),
        "example": gettext("e.g. %(town)s") % {"town": towns[len(towns) // 2].name} if towns else "",
        "kept": [(name, request.GET[name]) for name in ("layer", "map") if name in request.GET],
    }
    if query:
        chosen = [town for town in towns if (town.name, str(town.town)) == (query, request.GET.get("town"))]
        found = address_search.Found(chosen, True) if chosen else address_search.search(layer, query)
        if not found.certain:
            return context | {"candidates": found.places}
        (place,) = found.places
        return context | {"place": place, "position": {"lat": place.lat, "lon": place.lon}}
    position = PositionSerializer(data=request.GET)
    return context | ({"position": position.validated_data} if position.is_valid() else {})


def _answer_context(
    request: HttpRequest, edition: Edition, on_map: bool = False, preview: bool = False
) -> dict[str, Any]:
    context = layer_context(request, edition)
    layer: Layer = context["layer"]
    asked = request.GET.get("map", "risk" if layer.ranked else "tendency")
    shown = "tendency" if on_map and asked == "tendency" and context["has_tendency"] else "risk"
    themes = themes_of(layer, for_staff=preview) if on_map else {}
    shown = asked if asked in themes else shown
    context |= place_context(request, layer) | {
        "themes": themes,
        "theme": themes.get(shown),
        "preview": preview,
        "cautions": CAUTIONS,
        "section": "map",
        "shown": shown,
        "on_map": on_map,
    }
    if "position" in context:
        answer = lookup.answer_at(layer, **context["position"])
        pieces, lead, chance = Pieces(layer), "", ""
        if shown == "tendency":
            lead = pieces.lead(answer.tendency)
        elif shown in themes:
            lead = pieces.theme_lead(themes[shown], themes[shown].at(**context["position"]))
        if edition.hazard and (edition.hazard.public or preview):
            chance = pieces.chance(chances_of(layer.key).find(**context["position"]))
        if preview and answer.nearest:
            context["nearest_id"] = layer.points.values_list("borehole", flat=True).get(pk=answer.nearest.pk)
        context |= {"answer": answer, "answer_html": pieces.whole(answer, context.get("place"), lead, chance)}
    return context


def map_page(request: HttpRequest, edition: Edition, preview: bool = False) -> HttpResponse:
    """With `part` it is the answer alone."""
    context = _answer_context(request, edition, on_map=True, preview=preview)
    if "part" in request.GET:
        response = render(request, "maps/_answer.html", context)
        response["Map-Tiles"] = f"/tiles/{context['layer'].key}"
        return response
    layer: Layer = context["layer"]
    context |= {
        "legend": legend_of(layer.scenario, layer.uses_pl10, layer.validation),
        "backdrop": backdrop() if edition.is_demo else None,
        "base_maps": GSI_CHOICES if settings.BASE_MAP.url == GSI_PALE.url and not edition.is_demo else [],
    }
    return render(request, "maps/map.html", context)


published_map = of_the_published(map_page)


@of_the_published
def answer_page(request: HttpRequest, edition: Edition) -> HttpResponse:
    return render(request, "maps/answer.html", _answer_context(request, edition))


def _in_order(name: str) -> str:
    """二丁目 before 十丁目."""
    return re.sub("[0-9]+", lambda number: number[0].zfill(4), key_of(name))


@of_the_published
def town_list(request: HttpRequest, edition: Edition) -> HttpResponse:
    towns, _ = address_search.towns_of(edition.main_layer.key)
    listed = sorted(towns, key=lambda town: _in_order(town.name))
    return render(request, "maps/towns.html", {"edition": edition, "towns": listed})


@of_the_published
def open_data(request: HttpRequest, edition: Edition) -> HttpResponse:
    districts = sorted(edition.features(Kind.DISTRICTS).values_list("pk", "name"), key=lambda each: _in_order(each[1]))
    return render(
        request, "maps/open_data.html", layer_context(request, edition) | {"section": "data", "districts": districts}
    )


@of_the_published
def printed(request: HttpRequest, edition: Edition) -> HttpResponse:
    if refusal := throttling.refusal(request):
        return refusal
    district = None
    if asked := request.GET.get("district"):
        if asked.isascii() and asked.isdecimal():
            district = edition.features(Kind.DISTRICTS).filter(pk=asked[:18]).first()
        if district is None:
            raise Http404
    content = printed_map.pdf(layer_context(request, edition)["layer"], district, page_language())
    disposition = content_disposition_header(False, f"liquefaction-map-{edition.pk}.pdf")
    return HttpResponse(content, content_type="application/pdf", headers={"Content-Disposition": disposition})


@login_not_required
@require_safe
def learn(request: HttpRequest) -> HttpResponse:
    return render(
        request, "maps/learn.html", {"lessons": lessons.current(page_language()).values(), "section": "learn"}
    )
