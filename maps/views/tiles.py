"""What a map page, or a GIS, fetches. An address with a layer's key never changes its content."""

import re
from collections.abc import Callable
from contextlib import suppress
from uuid import UUID

from django.conf import settings
from django.contrib.auth.decorators import login_not_required, permission_required
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls.converters import UUIDConverter
from django.utils.cache import get_conditional_response, patch_cache_control
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from jobs.models import Job
from maps.city.layer_kinds import Kind
from maps.drawing.folium_map import JAPAN, frame_script
from maps.drawing.tile import Tile
from maps.models import Layer, Site
from maps.services import downloads, editions, point_tiles, tiles
from maps.services.mesh_maps import Theme, themes_of

_YEAR_S = 365 * 24 * 3600
_MAX_ZOOM = 22
_PLAIN_TILE = re.compile(rf"/tiles/({UUIDConverter.regex})/({'|'.join(tiles.KINDS)})" + r"/([0-9]{1,8})" * 3 + r"\.png")


def _visible_layer(request: HttpRequest, key: UUID) -> Layer:
    """An edition stays readable after the next is published, for the pages that still show it."""
    with suppress(Layer.DoesNotExist):
        return editions.public_layer(key)
    if not request.user.has_perm("maps.view_edition"):
        raise Http404
    return get_object_or_404(Layer.objects.select_related("edition"), key=key, edition__job__state=Job.State.DONE)


def _is_on_show(request: HttpRequest, layer: Layer) -> bool:
    """Only staff get the boreholes of an earlier edition, since one may have been hidden since."""
    is_published = layer.edition_id == Site.load().edition_id
    if not is_published and not request.user.has_perm("maps.view_edition"):
        raise Http404
    return is_published


def _visible_theme(request: HttpRequest, layer: Layer, name: str) -> Theme:
    if (theme := themes_of(layer, request.user.has_perm("maps.view_edition")).get(name)) is None:
        raise Http404
    return theme


def tile_at(zoom: int, x: int, y: int, kind: str = "risk") -> Tile:
    if zoom > _MAX_ZOOM or max(x, y) >= 2**zoom or kind not in tiles.KINDS:
        raise Http404
    return Tile(zoom, x, y)


def _cached(response: HttpResponse, layer: Layer, public: bool = True) -> HttpResponse:
    if public and layer.edition.first_published_at:
        patch_cache_control(response, public=True, max_age=_YEAR_S, immutable=True)
        response["Access-Control-Allow-Origin"] = "*"
    else:
        patch_cache_control(response, private=True, no_store=True)
    return response


def script_response(script: str) -> HttpResponse:
    return HttpResponse(script, content_type="text/javascript; charset=utf-8")


@login_not_required
@require_safe
@never_cache
def frame(request: HttpRequest, key: UUID) -> HttpResponse:
    layer = _visible_layer(request, key)
    # The invented town lies on open sea, where a real base map has nothing to show.
    base = settings.BASE_MAP._replace(url="") if layer.edition.is_demo else settings.BASE_MAP
    return script_response(frame_script(layer.bounds or JAPAN, base))


@login_not_required
@require_safe
def points(request: HttpRequest, key: UUID, zoom: int, x: int, y: int) -> HttpResponse:
    layer = _visible_layer(request, key)
    is_published = _is_on_show(request, layer)
    response = JsonResponse({"points": point_tiles.points_in_tile(layer, tile_at(zoom, x, y))})
    return _cached(response, layer, public=is_published)


@login_not_required
@require_safe
def towns(request: HttpRequest, key: UUID) -> HttpResponse:
    layer = _visible_layer(request, key)
    named = [[*town.shape.coords[0][::-1], town.name] for town in layer.edition.features(Kind.TOWNS)]
    return _cached(JsonResponse({"towns": named}), layer)


@login_not_required
@require_safe
def png(request: HttpRequest, key: UUID, kind: str, zoom: int, x: int, y: int) -> HttpResponse:
    layer = _visible_layer(request, key)
    if kind in tiles.KINDS:
        return _cached(HttpResponse(tiles.KINDS[kind](key, tile_at(zoom, x, y)), content_type="image/png"), layer)
    theme = _visible_theme(request, layer, kind)
    return _cached(
        HttpResponse(tiles.themed(key, kind, tile_at(zoom, x, y)), content_type="image/png"), layer, theme.public
    )


def published_tiles_first(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware. A published tile needs no session, language or compression, which cost more than it does."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.method == "GET" and (found := _PLAIN_TILE.fullmatch(request.path_info)):
            with suppress(Layer.DoesNotExist, Http404, OperationalError, InterfaceError):  # then the view deals with it
                layer = editions.public_layer(UUID(found[1]))
                content = tiles.KINDS[found[2]](layer.key, tile_at(int(found[3]), int(found[4]), int(found[5])))
                return _cached(HttpResponse(content, "image/png", headers={"Content-Length": len(content)}), layer)
        return get_response(request)

    return middleware


@login_not_required
@require_safe
def published_png(request: HttpRequest, kind: str, zoom: int, x: int, y: int) -> HttpResponse:
    """Follows whatever is published, so a cache has to ask each time whether its copy still holds."""
    tile, layer = tile_at(zoom, x, y, kind), editions.published_layer()
    if layer is None:
        raise Http404
    headers = {"ETag": f'"{layer.key}"', "Cache-Control": "public, no-cache", "Access-Control-Allow-Origin": "*"}
    response = get_conditional_response(request, etag=headers["ETag"]) or HttpResponse(
        tiles.KINDS[kind](layer.key, tile), content_type="image/png"
    )
    for name, value in headers.items():
        response[name] = value
    return response


@require_safe
@permission_required("maps.view_edition", raise_exception=True)
def difference_png(request: HttpRequest, before: UUID, after: UUID, zoom: int, x: int, y: int) -> HttpResponse:
    keys = (_visible_layer(request, key).key for key in (before, after))
    response = HttpResponse(tiles.difference(*keys, tile_at(zoom, x, y)), content_type="image/png")
    patch_cache_control(response, private=True, max_age=_YEAR_S)
    return response


@login_not_required
@require_safe
def download(request: HttpRequest, key: UUID, name: str) -> HttpResponse:
    layer = _visible_layer(request, key)
    if name not in downloads.FILES:
        # Its figures are single boreholes', hidden ones among them.
        for_staff = name.endswith(".geojson") and request.user.has_perm("maps.view_edition")
        theme = _visible_theme(request, layer, name.removesuffix(".geojson") if for_staff else "")
        content = downloads.theme_file(layer, name.removesuffix(".geojson"), theme)
        return _cached(attachment(content, "application/geo+json", layer, name), layer, public=False)
    public = name != "mesh.csv" or _is_on_show(request, layer)  # its distances lead to each borehole
    return _cached(attachment(downloads.content_of(layer, name), downloads.FILES[name][0], layer, name), layer, public)


def attachment(content: bytes, content_type: str, layer: Layer, name: str) -> HttpResponse:
    scenario = layer.scenario.key.replace(":", "-")[:20]
    disposition = content_disposition_header(True, f"ekijoka-{layer.edition_id}-{scenario}-{name}")
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})
