"""A short cut for the most frequent request of all, a tile of a published map."""

import re
from collections.abc import Callable
from uuid import UUID

from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse
from django.urls.converters import UUIDConverter

from maps.models import Layer
from maps.services import editions, tiles
from maps.views.access import get_tile_or_404
from maps.views.responses import with_cache_headers

Handler = Callable[[HttpRequest], HttpResponse]

# The route named "png" in urls.py, for the kinds of tile that are public in every published edition.
_TILE_PATH = re.compile(
    rf"/tiles/(?P<key>{UUIDConverter.regex})/(?P<kind>{'|'.join(tiles.KINDS)})"
    r"/(?P<zoom>[0-9]{1,8})/(?P<x>[0-9]{1,8})/(?P<y>[0-9]{1,8})\.png"
)


def published_tiles_first(get_response: Handler) -> Handler:
    """Return middleware that serves published tiles before the rest of the middleware runs.

    Such a tile needs no session, language or compression, and those cost more than the tile does.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        response = _serve_published_tile(request)
        if response is None:
            return get_response(request)
        return response

    return middleware


def _serve_published_tile(request: HttpRequest) -> HttpResponse | None:
    """Return the tile that the request asks for, or None to leave the request to the views."""
    if request.method != "GET":
        return None
    match = _TILE_PATH.fullmatch(request.path_info)
    if match is None:
        return None
    try:
        layer = editions.public_layer(UUID(match["key"]))
        tile = get_tile_or_404(int(match["zoom"]), int(match["x"]), int(match["y"]))
        content = tiles.KINDS[match["kind"]](layer.key, tile)
    except (Layer.DoesNotExist, Http404, OperationalError, InterfaceError):
        # The view deals with drafts, with addresses that name nothing, and with a database that is down.
        return None
    response = HttpResponse(content, content_type="image/png", headers={"Content-Length": len(content)})
    return with_cache_headers(response, layer)
