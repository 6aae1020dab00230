"""The pages of earthquake sources."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from boreholes.http import file_response, signed_in_user
from ekijoka.problems import Problem
from evaluation.forms.earthquake_sources import SourceUploadForm
from evaluation.hazard.reading import NO_SOURCE_NEAR
from evaluation.hazard.sources import Kind
from evaluation.language import page_language
from evaluation.models import SourceSet
from evaluation.services import earthquake_sources, source_listing
from evaluation.views.helpers import paginate, posted_data

_MAX_PROBLEMS_SHOWN = 200

may_view_sources = permission_required("evaluation.view_sourceset", raise_exception=True)


@may_view_sources
def source_set_list(request: HttpRequest) -> HttpResponse:
    """List the sets of sources, and take the upload of a new one from an admin."""
    if request.method == "POST" and not request.user.has_perm("evaluation.add_sourceset"):
        raise PermissionDenied
    form = SourceUploadForm(posted_data(request), request.FILES or None)
    problems: list[Problem] = []
    if form.is_valid():
        user = signed_in_user(request)
        source_set, problems = earthquake_sources.import_files(form.uploads, form.magnitude_limits(), user)
        if source_set:
            messages.success(
                request,
                gettext("These sources are now in use. Residents see nothing of them until an edition publishes them."),
            )
            return redirect("source_set", source_set.pk)
        form.add_error(None, gettext("No source could be used, so nothing has changed."))
    context = {
        "form": form,
        "refused": problems[:_MAX_PROBLEMS_SHOWN],
        "sets": earthquake_sources.list_recent_sets(),
        "used": earthquake_sources.in_use_for_city(),
    }
    return render(request, "evaluation/sources.html", context)


@may_view_sources
def source_set_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the sources of a set on a map and in a table, the nearest to the city first."""
    source_set = get_object_or_404(SourceSet, pk=pk)
    sources = earthquake_sources.load_sources(source_set.digest)
    centre = earthquake_sources.find_city_centre()
    page = paginate(request, source_listing.sort_by_distance(sources, centre))
    context = {
        "stored": source_set,
        "kinds": list(Kind),
        "page": page,
        "rows": [source_listing.build_row(located) for located in page],
        "centre": centre,
        "too_far": NO_SOURCE_NEAR if earthquake_sources.is_far_from_city(source_set) else None,
        "epochs": source_listing.list_epochs(sources),
    }
    return render(request, "evaluation/source_set.html", context)


@may_view_sources
def source_shapes(request: HttpRequest, pk: int) -> HttpResponse:
    """Send the outlines of a set's sources as GeoJSON, for the map on its page."""
    source_set = get_object_or_404(SourceSet, pk=pk)
    sources = earthquake_sources.load_sources(source_set.digest)
    return JsonResponse(source_listing.build_geojson(sources, page_language()))


@may_view_sources
def download_originals(request: HttpRequest, pk: int) -> HttpResponse:
    """Send a zip of the files from which a set was read."""
    source_set = get_object_or_404(SourceSet, pk=pk)
    return file_response(bytes(source_set.originals), f"sources-{pk}.zip")


@require_POST
@permission_required("evaluation.add_sourceset", raise_exception=True)
def use_source_set(request: HttpRequest, pk: int) -> HttpResponse:
    """Put an earlier set back in use."""
    source_set = get_object_or_404(SourceSet, pk=pk)
    earthquake_sources.put_in_use(source_set, signed_in_user(request))
    return redirect("source_set", pk)
