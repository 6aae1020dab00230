"""The pages of earthquake sources."""

from typing import Any, cast

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from boreholes.models import Borehole
from boreholes.views import PAGE_SIZE
from ekijoka.problems import Problem
from evaluation.forms.corrections import PlainNumber
from evaluation.hazard import outlines, reading
from evaluation.hazard.jshis import MAGNITUDE_LIMITS, Limits
from evaluation.hazard.sources import Kind
from evaluation.language import page_language
from evaluation.models import SourceSet
from evaluation.services import earthquake_sources
from evaluation.views.calc_sheets import file_response

may_view = permission_required("evaluation.view_sourceset", raise_exception=True)


class LimitsForm(forms.Form):
    crustal = PlainNumber(required=False, label=_("Upper magnitude of J-SHIS's background grids"))
    subduction = PlainNumber(required=False, label=_("Another for interface and intraslab grids"))

    def clean(self) -> None:
        for name, value in list(self.cleaned_data.items()):
            if value is not None and not MAGNITUDE_LIMITS[0] <= value <= MAGNITUDE_LIMITS[1]:
                self.add_error(name, gettext("Give a magnitude from 5.5 to 9."))


@may_view
def overview(request: HttpRequest) -> HttpResponse:
    form, refused = LimitsForm(request.POST if request.method == "POST" else None), list[Problem]()
    if form.is_bound and not request.user.has_perm("evaluation.add_sourceset"):
        raise PermissionDenied
    if form.is_valid():
        chosen = request.FILES.getlist("files")
        if not chosen or sum(each.size or 0 for each in chosen) > reading.MOST_BYTES:
            form.add_error(None, gettext("Choose the files: at most 100 MB in all."))
        else:
            files = [(each.name or "", each.read()) for each in chosen]
            stored, refused = earthquake_sources.receive(files, Limits(**form.cleaned_data), cast(User, request.user))
            if stored:
                messages.success(
                    request,
                    gettext(
                        "These sources are now in use. Residents see nothing of them until an edition publishes them."
                    ),
                )
                return redirect("source_set", stored.pk)
            form.add_error(None, gettext("No source could be used, so nothing has changed."))
    context = {"form": form, "refused": refused[:200], "sets": SourceSet.objects.select_related("by")[:50]}
    return render(
        request,
        "evaluation/sources.html",
        context | {"used": earthquake_sources.in_use(Borehole.objects.demo_in_use())},
    )


@may_view
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    stored = get_object_or_404(SourceSet, pk=pk)
    sources = earthquake_sources.sources_of(stored.digest)
    centre = earthquake_sources.city_centre()
    distances: list[Any] = reading.distances_km(sources, *centre) if centre else [None] * len(sources)
    order = sorted(range(len(sources)), key=lambda at: (outlines.is_background(sources[at]), distances[at] or 0, at))
    page = Paginator(order, PAGE_SIZE).get_page(request.GET.get("page"))
    rows = [
        (
            sources[at],
            outlines.magnitude_range(sources[at]),
            100 * sources[at].occurrence.probability(30),
            distances[at],
        )
        for at in page
    ]
    context = {
        "stored": stored,
        "kinds": list(Kind),
        "page": page,
        "rows": rows,
        "centre": centre,
        "too_far": reading.TOO_FAR if earthquake_sources.misses_the_city(stored) else None,
        "epochs": sorted({source.epoch for source in sources} - {""}),
    }
    return render(request, "evaluation/source_set.html", context)


@may_view
def shapes(request: HttpRequest, pk: int) -> HttpResponse:
    features = []
    for source in earthquake_sources.sources_of(get_object_or_404(SourceSet, pk=pk).digest):
        about = f"{source.kind.label.of(page_language())}, Mw {outlines.magnitude_range(source)}"
        likely = f"{gettext('In 30 years')}: {100 * source.occurrence.probability(30):.3g} %"
        features.append(outlines.feature(source, [source.name, about, likely]))
    return JsonResponse({"type": "FeatureCollection", "features": features})


@may_view
def originals(request: HttpRequest, pk: int) -> HttpResponse:
    return file_response(bytes(get_object_or_404(SourceSet, pk=pk).originals), f"sources-{pk}", "zip")


@require_POST
@permission_required("evaluation.add_sourceset", raise_exception=True)
def use(request: HttpRequest, pk: int) -> HttpResponse:
    earthquake_sources.use(get_object_or_404(SourceSet, pk=pk), cast(User, request.user))
    return redirect("source_set", pk)
