"""What residents see. Staff see drafts through the same views."""

from uuid import UUID

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.cache import patch_cache_control
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from evaluation.engine.ranks import Level

from .. import editions, point_tiles, risk
from ..api import PositionSerializer
from ..demo.geography import backdrop
from ..frame import MAX_ZOOM, frame_script
from ..legend import legend_of
from ..models import Layer

_YEAR_S = 365 * 24 * 3600


@login_not_required
@require_safe
@never_cache
def published_map(request: HttpRequest) -> HttpResponse:
    layer = editions.published_layer()
    return map_page(request, layer) if layer else render(request, "maps/unpublished.html")


def map_page(request: HttpRequest, layer: Layer, preview: bool = False) -> HttpResponse:
    """With `lat` and `lon` the page holds the answer there; with `part` it is the answer alone."""
    context = {"layer": layer, "edition": layer.edition, "preview": preview, "range_m": settings.RANGE_M}
    position = PositionSerializer(data=request.GET)
    if position.is_valid():
        context["position"] = position.validated_data
        if answer := risk.answer_at(layer, **position.validated_data):
            context |= {
                "answer": answer,
                "level": Level(answer.point.level or ""),
                "method_name": layer.scenario.method.short_name(answer.point.basis),
            }
    if "part" in request.GET:
        return render(request, "maps/_answer.html", context)
    context["legend"] = legend_of(layer.scenario, with_basis_10="10" in layer.counts)
    context["backdrop"] = backdrop(request.LANGUAGE_CODE) if layer.edition.is_demo else None
    return render(request, "maps/map.html", context)


def _visible_layer(request: HttpRequest, key: UUID) -> Layer:
    """An edition stays readable after the next is published, for the pages that still show it."""
    layer = get_object_or_404(Layer.objects.select_related("edition").exclude(bounds=None), key=key)
    if not layer.edition.first_published_at and not request.user.has_perm("maps.view_edition"):
        raise Http404
    return layer


@login_not_required
@require_safe
@never_cache
def frame(request: HttpRequest, key: UUID) -> HttpResponse:
    layer = _visible_layer(request, key)
    # The invented town lies on open sea, where a real base map has nothing to show.
    base = settings.BASE_MAP._replace(url="") if layer.edition.is_demo else settings.BASE_MAP
    return script_response(frame_script(layer.bounds, base))


def script_response(script: str) -> HttpResponse:
    return HttpResponse(script, content_type="text/javascript; charset=utf-8")


@login_not_required
@require_safe
def points(request: HttpRequest, key: UUID, zoom: int, x: int, y: int) -> HttpResponse:
    if zoom > MAX_ZOOM or max(x, y) >= 2**zoom:
        raise Http404
    layer = _visible_layer(request, key)
    response = JsonResponse({"points": point_tiles.points_in_tile(layer, zoom, x, y)})
    if layer.edition.first_published_at:
        patch_cache_control(response, public=True, max_age=_YEAR_S, immutable=True)
    else:
        patch_cache_control(response, private=True, no_store=True)
    return response
