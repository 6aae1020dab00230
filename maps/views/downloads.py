"""The files under /data/KEY/."""

from uuid import UUID

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from maps.models import Layer
from maps.services import downloads
from maps.views.access import check_borehole_access, get_layer_or_404, get_mesh_map_or_404, is_staff
from maps.views.responses import layer_file_response, with_cache_headers


@login_not_required
@require_safe
def download(request: HttpRequest, key: UUID, name: str) -> HttpResponse:
    """Serve one of a layer's GIS files or tables."""
    layer = get_layer_or_404(request, key)
    if name not in downloads.FILES:
        return _download_mesh_map(request, layer, name)

    is_public = True
    if name == "mesh.csv":  # Its distances lead to each borehole.
        is_public = check_borehole_access(request, layer)
    content = downloads.get_content(layer, name)
    response = layer_file_response(content, downloads.FILES[name].content_type, layer, name)
    return with_cache_headers(response, layer, public=is_public)


def _download_mesh_map(request: HttpRequest, layer: Layer, file_name: str) -> HttpResponse:
    """Serve a mesh map as GeoJSON, to staff only: its figures are single boreholes', hidden ones among them."""
    if not file_name.endswith(".geojson") or not is_staff(request):
        raise Http404
    name = file_name.removesuffix(".geojson")
    content = downloads.write_mesh_map_geojson(layer, name, get_mesh_map_or_404(request, layer, name))
    response = layer_file_response(content, downloads.GEOJSON_TYPE, layer, file_name)
    return with_cache_headers(response, layer, public=False)
