"""The staff's pages for the city's elevation. Its forms are on the page of the city's layers."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_POST

from boreholes.http import signed_in_user
from boreholes.services import uploads
from ekijoka.problems import InputError
from maps.models import ElevationLayer
from maps.services import elevation_layers, elevation_summary
from maps.views.city import may_change, may_view

_PROBLEMS_PER_PAGE = 50


@require_POST
@may_change
def load(request: HttpRequest) -> HttpResponse:
    """Start to fetch the tiles if `fetch` is posted, or else to read the files. With `add`, they join those in use."""
    user = signed_in_user(request)
    try:
        if "fetch" in request.POST:
            layer = elevation_layers.start_fetching(user)
        else:
            files = uploads.get_request_files(request)
            layer = elevation_layers.start_reading(files, user, is_addition="add" in request.POST)
    except InputError as refusal:
        messages.error(request, refusal.message.in_language(get_language()))
        return redirect("city")
    return redirect("elevation", layer.pk)


@require_POST
@may_change
def retire(request: HttpRequest) -> HttpResponse:
    """Take the elevation out of use."""
    elevation_layers.retire(signed_in_user(request))
    messages.success(request, gettext("The layer is no longer in use. Existing editions keep it."))
    return redirect("city")


@may_view
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the progress of an elevation layer, and then what it holds and which files were left out."""
    layer = get_object_or_404(ElevationLayer, pk=pk)
    context = {"layer": layer, "page": Paginator(layer.problems, _PROBLEMS_PER_PAGE).get_page(request.GET.get("page"))}
    if layer.cells:
        context |= vars(elevation_summary.summarise(layer))
    return render(request, "maps/elevation.html", context)
