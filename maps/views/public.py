"""The pages that residents see. Staff see drafts through the same ones."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from .. import editions, risk
from ..api import PositionSerializer
from ..city import landforms
from ..demo.geography import backdrop
from ..legend import legend_of
from ..models import Edition, Layer


@login_not_required
@require_safe
@never_cache
def published_map(request: HttpRequest) -> HttpResponse:
    layer = editions.published_layer()
    return map_page(request, layer.edition) if layer else render(request, "maps/unpublished.html")


@login_not_required
@require_safe
@never_cache
def open_data(request: HttpRequest) -> HttpResponse:
    layer = editions.published_layer()
    if layer is None:
        return render(request, "maps/unpublished.html")
    return render(request, "maps/open_data.html", layer_context(request, layer.edition))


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
        "origin": request.build_absolute_uri("/").rstrip("/"),
    }


def map_page(request: HttpRequest, edition: Edition, preview: bool = False) -> HttpResponse:
    """With `lat` and `lon` the page holds the answer there; with `part` it is the answer alone."""
    context = layer_context(request, edition)
    layer: Layer = context["layer"]
    asked = request.GET.get("map", "risk" if layer.ranked else "tendency")
    context |= {"preview": preview, "shown": "tendency" if asked == "tendency" and context["has_tendency"] else "risk"}
    position = PositionSerializer(data=request.GET)
    if position.is_valid():
        answer = risk.answer_at(layer, **position.validated_data)
        context |= {
            "position": position.validated_data,
            "answer": answer,
            "landform": landforms.label(answer.landform),
            "tendency_meaning": landforms.MEANINGS.get(answer.tendency or 0),
            "method_name": layer.scenario.method.short_name(answer.nearest.point.basis if answer.nearest else None),
        }
    if "part" in request.GET:
        return render(request, "maps/_answer.html", context)
    context["legend"] = legend_of(layer.scenario, layer.uses_pl10, layer.validation, edition.range_m)
    context["backdrop"] = backdrop() if edition.is_demo else None
    return render(request, "maps/map.html", context)
