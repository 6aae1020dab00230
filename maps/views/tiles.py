"""What a map page, or a GIS, fetches: tiles, town names, shelters, past liquefaction and the map's script.

What an address with a layer's key shows never changes. How it is drawn may, so our pages add `look` to its query.
"""

from uuid import UUID

from django.contrib.auth.decorators import login_not_required, permission_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.cache import get_conditional_response, patch_cache_control
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from maps.drawing.look import look_version
from maps.residents import place_lists
from maps.services import editions, map_frames, overlay_files, point_tiles, tiles
from maps.views.access import check_borehole_access, get_layer_or_404, get_mesh_map_or_404, get_tile_or_404
from maps.views.responses import YEAR_S, png_response, script_response, with_cache_headers


@login_not_required
@require_safe
@never_cache
def frame(request: HttpRequest, key: UUID) -> HttpResponse:
    """Serve the script that sets up a layer's map. It is not cached, since the base map is a setting."""
    return script_response(map_frames.script_for_layer(get_layer_or_404(request, key)))


@login_not_required
@require_safe
def points(request: HttpRequest, key: UUID, zoom: int, x: int, y: int) -> HttpResponse:
    """Serve a layer's public boreholes in one tile, as JSON."""
    layer = get_layer_or_404(request, key)
    is_public = check_borehole_access(request, layer)
    marks = point_tiles.points_in_tile(layer, get_tile_or_404(zoom, x, y))
    return with_cache_headers(JsonResponse({"points": marks}), layer, public=is_public)


@login_not_required
@require_safe
def towns(request: HttpRequest, key: UUID) -> HttpResponse:
    """Serve the positions and names of the towns, as JSON."""
    layer = get_layer_or_404(request, key)
    labels = place_lists.list_town_labels(layer.edition)
    return with_cache_headers(JsonResponse({"towns": labels}), layer)


@login_not_required
@require_safe
def overlay(request: HttpRequest, key: UUID, name: str) -> HttpResponse:
    """Serve the shelters or the past liquefaction of a layer's edition, as JSON."""
    layer = get_layer_or_404(request, key)
    if name not in overlay_files.NAMES:
        raise Http404
    content = overlay_files.encode_overlay(layer.key, name)
    return with_cache_headers(HttpResponse(content, content_type="application/json"), layer)


@login_not_required
@require_safe
def png(request: HttpRequest, key: UUID, kind: str, zoom: int, x: int, y: int) -> HttpResponse:
    """Serve a tile of one of a layer's maps. Most published tiles are served before this, by maps/middleware.py."""
    layer = get_layer_or_404(request, key)
    tile = get_tile_or_404(zoom, x, y)
    if kind in tiles.KINDS:
        return with_cache_headers(png_response(tiles.KINDS[kind](key, tile)), layer)
    mesh_map = get_mesh_map_or_404(request, layer, kind)
    return with_cache_headers(png_response(tiles.draw_mesh_map(key, kind, tile)), layer, public=mesh_map.public)


@login_not_required
@require_safe
def published_png(request: HttpRequest, kind: str, zoom: int, x: int, y: int) -> HttpResponse:
    """Serve a tile of whichever edition is published. A cache has to ask each time whether its copy still holds."""
    if kind not in tiles.KINDS:
        raise Http404
    tile = get_tile_or_404(zoom, x, y)
    layer = editions.published_layer()
    if layer is None:
        raise Http404

    etag = f'"{layer.key}-{look_version()}"'
    response = get_conditional_response(request, etag=etag)
    if response is None:
        response = png_response(tiles.KINDS[kind](layer.key, tile))
    response["ETag"] = etag
    response["Cache-Control"] = "public, no-cache"
    response["Access-Control-Allow-Origin"] = "*"
    return response


@require_safe
@permission_required("maps.view_edition", raise_exception=True)
def difference_png(request: HttpRequest, before: UUID, after: UUID, zoom: int, x: int, y: int) -> HttpResponse:
    """Serve staff a tile of how two layers differ."""
    tile = get_tile_or_404(zoom, x, y)
    old_layer = get_layer_or_404(request, before)
    new_layer = get_layer_or_404(request, after)
    response = png_response(tiles.draw_difference(old_layer.key, new_layer.key, tile))
    patch_cache_control(response, private=True, max_age=YEAR_S)
    return response
