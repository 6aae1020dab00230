"""The responses that are not pages: scripts, PNG tiles and files, and the headers that say how to cache them."""

from django.http import HttpResponse
from django.utils.cache import patch_cache_control

from boreholes.http import file_response
from maps.models import Layer

YEAR_S = 365 * 24 * 3600
_SCENARIO_KEY_LENGTH = 20  # in a file's name


def script_response(script: str) -> HttpResponse:
    """Return JavaScript."""
    return HttpResponse(script, content_type="text/javascript; charset=utf-8")


def png_response(content: bytes) -> HttpResponse:
    """Return a PNG image."""
    return HttpResponse(content, content_type="image/png")


def layer_file_response(content: bytes, content_type: str, layer: Layer, name: str) -> HttpResponse:
    """Return a file of a layer, under a name that also tells its edition and its scenario."""
    scenario = layer.scenario.key.replace(":", "-")[:_SCENARIO_KEY_LENGTH]
    return file_response(content, f"ekijoka-{layer.edition_id}-{scenario}-{name}", content_type)


def with_cache_headers(response: HttpResponse, layer: Layer, public: bool = True) -> HttpResponse:
    """Add the headers for content under a layer's key, which never changes, and return the response.

    Public content of a published edition may be cached for a year and used by any site. Nothing else may be stored.
    """
    if public and layer.edition.first_published_at:
        patch_cache_control(response, public=True, max_age=YEAR_S, immutable=True)
        response["Access-Control-Allow-Origin"] = "*"
    else:
        patch_cache_control(response, private=True, no_store=True)
    return response
