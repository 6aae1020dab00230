"""The staff's start page, and the admin's editions."""

from typing import cast

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from boreholes import review
from boreholes.models import Borehole, Upload
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Method, Scenario
from evaluation.filters import method_choices
from evaluation.models import Result
from jobs.models import Job

from .. import editions
from ..demo import loading
from ..frame import frame_script
from ..models import Edition, Site
from .public import map_page, script_response


class GenerateForm(forms.Form):
    method = forms.ChoiceField(choices=method_choices, label=gettext_lazy("Method"))
    note = forms.CharField(max_length=200, required=False, label=gettext_lazy("Note (not shown to residents)"))


@permission_required("boreholes.view_borehole", raise_exception=True)
def home(request: HttpRequest) -> HttpResponse:
    layer = editions.published_layer()
    method = layer.scenario.method if layer else Method.JRA2017_PL
    real = Borehole.objects.filter(is_demo=False).exists()
    results = Result.objects.filter(scenario_key=method, borehole__is_demo=not real).order_by()
    counts = dict(results.values_list("rank").annotate(Count("pk")))
    context = {
        "layer": layer,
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


@permission_required("maps.view_edition", raise_exception=True)
def edition_list(request: HttpRequest) -> HttpResponse:
    listed = Edition.objects.select_related("job__created_by").prefetch_related("layers")
    layer = editions.published_layer()
    context = {
        "page": Paginator(listed, 20).get_page(request.GET.get("page")),
        "published": layer.edition_id if layer else None,
        "form": GenerateForm(initial={"method": layer.scenario.method if layer else Method.JRA2017_PL}),
    }
    return render(request, "maps/editions.html", context)


@require_POST
@permission_required("maps.add_edition", raise_exception=True)
def generate(request: HttpRequest) -> HttpResponse:
    form = GenerateForm(request.POST)
    try:
        if not form.is_valid():
            raise editions.EditionError(" ".join(str(error) for errors in form.errors.values() for error in errors))
        scenario = Scenario(Method(form.cleaned_data["method"]))
        edition = editions.generate(scenario, cast(User, request.user), form.cleaned_data["note"])
    except editions.EditionError as error:
        messages.error(request, str(error))
        return redirect("editions")
    return redirect("edition", edition.pk)


@permission_required("maps.view_edition", raise_exception=True)
def edition_detail(request: HttpRequest, pk: int) -> HttpResponse:
    edition = get_object_or_404(Edition.objects.select_related("job__created_by"), pk=pk)
    layer = edition.main_layer
    context = {
        "edition": edition,
        "layer": layer,
        "is_published": Site.load().edition_id == pk,
        "ranks": list(reversed(Rank)),
        "counts": [
            (
                layer.scenario.method.short_name(basis),
                basis,
                [by_rank.get(rank, 0) for rank in reversed(Rank)],
            )
            for basis in (20, 10)
            if (by_rank := layer.counts.get(str(basis)))
        ],
        "publications": edition.publications.select_related("by"),
    }
    return render(request, "maps/edition.html", context)


@never_cache
@permission_required("maps.view_edition", raise_exception=True)
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    edition = get_object_or_404(Edition, pk=pk, job__state=Job.State.DONE)
    return map_page(request, edition.main_layer, preview=True)


@require_POST
@permission_required("maps.publish_edition", raise_exception=True)
def publish(request: HttpRequest, pk: int) -> HttpResponse:
    try:
        editions.publish(get_object_or_404(Edition, pk=pk), cast(User, request.user))
    except editions.EditionError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, gettext("Edition %(number)s is now published.") % {"number": pk})
    return redirect("edition", pk)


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
