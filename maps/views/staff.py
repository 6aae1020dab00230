"""The staff's start page."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache

from boreholes.models import Borehole, Upload
from boreholes.services import review
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Method
from evaluation.models import Result
from maps.demo import loading
from maps.drawing.folium_map import frame_script
from maps.services import edition_diff, editions
from maps.views.tiles import script_response


@permission_required("boreholes.view_borehole", raise_exception=True)
def home(request: HttpRequest) -> HttpResponse:
    layer = editions.published_layer()
    method = layer.scenario.method if layer else Method.JRA2017_PL
    real = not Borehole.objects.demo_in_use()
    results = Result.objects.filter(scenario_key=method, borehole__is_demo=not real).order_by()
    counts = dict(results.values_list("rank").annotate(Count("pk")))
    context = {
        "layer": layer,
        "behind": edition_diff.behind_the_data(layer.edition) if layer else [],
        "method": method,
        "has_demo": Upload.objects.filter(is_demo=True).exists(),
        "real": real,
        "to_review": review.queue().values("borehole").distinct().count(),
        "boreholes": sum(counts.values()),
        "ranks": [(rank, counts.get(rank, 0)) for rank in reversed(Rank)],
        "unranked": counts.get(None, 0),
    }
    return render(request, "maps/home.html", context)


@never_cache
@permission_required("boreholes.view_borehole", raise_exception=True)
def borehole_frame(request: HttpRequest, pk: int) -> HttpResponse:
    """The map of the form in which a borehole is corrected."""
    lon, lat = get_object_or_404(Borehole, pk=pk).position.coords
    return script_response(frame_script((lat, lon, lat, lon), settings.BASE_MAP))


@permission_required("maps.remove_demo", raise_exception=True)
def remove_demo(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return render(request, "maps/remove_demo.html")
    try:
        loading.remove()
    except editions.EditionError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, gettext("The demo town has been removed. Next, upload your own survey data."))
    return redirect("staff")
