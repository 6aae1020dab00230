"""The staff's start page, the removal of the demo, and the map on which a borehole is corrected."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache

from boreholes.models import Borehole
from maps.demo import loading
from maps.services import editions, map_frames, staff_overview
from maps.views.responses import script_response


@permission_required("boreholes.view_borehole", raise_exception=True)
def home(request: HttpRequest) -> HttpResponse:
    """Show the state of the boreholes and of the published map."""
    return render(request, "maps/home.html", vars(staff_overview.get_overview()))


@never_cache
@permission_required("boreholes.view_borehole", raise_exception=True)
def borehole_frame(request: HttpRequest, pk: int) -> HttpResponse:
    """Serve the script of the map in the form in which a borehole is corrected."""
    return script_response(map_frames.script_for_borehole(get_object_or_404(Borehole, pk=pk)))


@permission_required("maps.remove_demo", raise_exception=True)
def remove_demo(request: HttpRequest) -> HttpResponse:
    """Ask whether to remove the demo town, and on POST remove it."""
    if request.method != "POST":
        return render(request, "maps/remove_demo.html")
    try:
        loading.remove()
    except editions.EditionError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, gettext("The demo town has been removed. Next, upload your own survey data."))
    return redirect("staff")
