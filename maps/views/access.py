"""Fetching the edition, layer, map or tile that an address names, or raising 404 if this reader may not see it."""

from contextlib import suppress
from uuid import UUID

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from jobs.models import Job
from maps.drawing.tile import Tile
from maps.models import Edition, Layer, Site
from maps.services import editions
from maps.services.mesh_maps import MeshMap, get_mesh_maps

_MAX_ZOOM = 22


def is_staff(request: HttpRequest) -> bool:
    """Return whether the reader may see all of every edition, drafts included."""
    return request.user.has_perm("maps.view_edition")


def get_finished_edition_or_404(pk: int) -> Edition:
    """Return an edition whose job is done. The caller checks the permission."""
    return get_object_or_404(Edition, pk=pk, job__state=Job.State.DONE)


def get_layer_or_404(request: HttpRequest, key: UUID) -> Layer:
    """Return a public layer to anyone, and any finished layer to staff.

    An edition stays public after the next one is published, for the pages that still show it.
    """
    with suppress(Layer.DoesNotExist):
        return editions.public_layer(key)
    if not is_staff(request):
        raise Http404
    return get_object_or_404(Layer.objects.select_related("edition"), key=key, edition__job__state=Job.State.DONE)


def check_borehole_access(request: HttpRequest, layer: Layer) -> bool:
    """Raise 404 unless the reader may see where the layer's boreholes are, and return whether everyone may.

    Only the published edition's are public, since a borehole of an earlier one may have been hidden since.
    """
    is_published = layer.edition_id == Site.load().edition_id
    if not is_published and not is_staff(request):
        raise Http404
    return is_published


def get_mesh_map_or_404(request: HttpRequest, layer: Layer, name: str) -> MeshMap:
    """Return the layer's mesh map of this name, if it has one for this reader."""
    mesh_maps = get_mesh_maps(layer, for_staff=is_staff(request))
    if name not in mesh_maps:
        raise Http404
    return mesh_maps[name]


def get_tile_or_404(zoom: int, x: int, y: int) -> Tile:
    """Return the tile, if the grid has it."""
    if zoom > _MAX_ZOOM or max(x, y) >= 2**zoom:
        raise Http404
    return Tile(zoom, x, y)
