"""The staff's pages for generating, examining and publishing editions."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from boreholes.http import signed_in_user
from evaluation.engine.ranks import Rank
from maps.exports.csv_tables import priorities_csv
from maps.forms.editions import GenerateForm, Pl10ReviewForm
from maps.models import Edition, Layer, Site
from maps.services import (
    downloads,
    edition_comparison,
    edition_diff,
    edition_summary,
    editions,
    milder_layers,
    pl10_evidence,
)
from maps.views.access import get_finished_edition_or_404
from maps.views.context import layer_context
from maps.views.public import render_map
from maps.views.responses import layer_file_response
from maps.zoning import priorities

may_view = permission_required("maps.view_edition", raise_exception=True)
may_generate = permission_required("maps.add_edition", raise_exception=True)
may_publish = permission_required("maps.publish_edition", raise_exception=True)

_EDITIONS_PER_PAGE = 20
_CHANGES_PER_PAGE = 50
_DISTRICTS_PER_PAGE = 100
_MAX_ID_DIGITS = 9


@may_view
def edition_list(request: HttpRequest, form: GenerateForm | None = None) -> HttpResponse:
    """List the editions, with the form for the next one. `generate` passes in a form that has errors."""
    all_editions = Edition.objects.select_related("job__created_by").prefetch_related("layers")
    published = Site.load().edition
    context = {
        "page": Paginator(all_editions, _EDITIONS_PER_PAGE).get_page(request.GET.get("page")),
        "published": published,
        "behind": edition_diff.list_changes_since(published) if published else [],
        "has_sources": editions.has_earthquake_sources(),
        "form": form or GenerateForm(like=editions.get_edition_to_repeat()),
    }
    return render(request, "maps/editions.html", context)


@require_POST
@may_generate
def generate(request: HttpRequest) -> HttpResponse:
    """Start a new edition with the options of the posted form."""
    form = GenerateForm(request.POST, like=editions.get_edition_to_repeat())
    if not form.is_valid():
        return edition_list(request, form)
    main, *others = form.scenarios()
    try:
        edition = editions.generate(
            main,
            signed_in_user(request),
            note=form.cleaned_data["note"],
            others=others,
            with_pl10=not form.cleaned_data["without_pl10"],
            hazard=form.hazard,
        )
    except editions.EditionError as error:
        messages.error(request, str(error))
        return redirect("editions")
    return redirect("edition", edition.pk)


@require_POST
@may_generate
def regenerate(request: HttpRequest, pk: int) -> HttpResponse:
    """Start a new edition with the options of an earlier one; with `without_pl10`, leaving PL10 out."""
    earlier = get_object_or_404(Edition, pk=pk)
    with_pl10 = earlier.with_pl10 and "without_pl10" not in request.POST
    try:
        edition = editions.generate_like(earlier, signed_in_user(request), with_pl10)
    except editions.EditionError as error:
        messages.error(request, str(error))
        return redirect("editions")
    return redirect("edition", edition.pk)


@may_view
def edition_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show an edition's progress or, once it is finished, the figures of one of its layers."""
    edition = get_object_or_404(Edition.objects.select_related("job__created_by"), pk=pk)
    published = Site.load().edition
    context = layer_context(request, edition)
    context |= {"published": published, "publications": edition.publications.select_related("by")}
    if edition.is_ready:
        context |= vars(edition_summary.summarise(context["layer"]))
        context["milder_layers"] = milder_layers.list_warnings(edition)
        context["withdrawn"] = edition_diff.count_no_longer_public(edition)
        # An edition that has been replaced is expected to be behind.
        if edition == published or not edition.first_published_at:
            context["behind"] = edition_diff.list_changes_since(edition)
    return render(request, "maps/edition.html", context)


@never_cache
@may_view
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    """Show an edition as residents would see it, with what only staff may see besides."""
    return render_map(request, get_finished_edition_or_404(pk), preview=True)


@require_POST
@may_publish
def publish(request: HttpRequest, pk: int) -> HttpResponse:
    """Publish an edition, or say why it cannot be published."""
    edition = get_object_or_404(Edition, pk=pk)
    try:
        editions.publish(edition, signed_in_user(request))
    except editions.EditionError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, gettext("Edition %(number)s is now published.") % {"number": pk})
    return redirect("edition", pk)


@may_view
def pl10_review(request: HttpRequest, pk: int) -> HttpResponse:
    """Show how PL10 compares with PL20 in an edition, and on POST record an admin's review of that."""
    edition = get_finished_edition_or_404(pk)
    form = Pl10ReviewForm(request.POST if request.method == "POST" else None)
    if form.is_bound and not request.user.has_perm("maps.publish_edition"):
        raise PermissionDenied
    if form.is_valid():
        try:
            editions.record_pl10_review(edition, signed_in_user(request), **form.cleaned_data)
        except editions.EditionError as error:
            messages.error(request, str(error))
        else:
            messages.success(request, gettext("The review of PL10 has been recorded."))
        return redirect("edition", pk)

    context = {
        "edition": edition,
        "form": form,
        "earlier": pl10_evidence.find_earlier_reviewed(edition),
        "ranks": list(Rank),
        "comparisons": [pl10_evidence.compare_with_pl20(layer) for layer in edition.layers.all()],
    }
    return render(request, "maps/pl10.html", context)


@may_view
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    """Compare a layer with the published edition, or with the one that `with` names, which may be its own."""
    context = layer_context(request, get_finished_edition_or_404(pk))
    other_edition = _edition_to_compare_with(request)
    if other_edition is None:
        messages.info(request, gettext("No map is published yet."))
        return redirect("edition", pk)

    after: Layer = context["layer"]
    before = edition_comparison.choose_baseline(after, other_edition)
    comparison = edition_comparison.compare(before, after)
    page = Paginator(comparison.changes, _CHANGES_PER_PAGE).get_page(request.GET.get("page"))
    context |= {
        "before": before,
        "areas": comparison.area_rows(),
        "totals": comparison.area_totals(),
        "tallies": comparison.count_changes(),
        "page": page,
        "present": edition_comparison.find_existing_boreholes(page),
        "marks": [change.as_mark() for change in comparison.changes],
    }
    return render(request, "maps/compare.html", context)


def _edition_to_compare_with(request: HttpRequest) -> Edition | None:
    edition_id = request.GET.get("with", "")
    if edition_id.isascii() and edition_id.isdecimal():
        return get_finished_edition_or_404(int(edition_id[:_MAX_ID_DIGITS]))
    return Site.load().edition


@may_view
def priority_list(request: HttpRequest, pk: int) -> HttpResponse:
    """List the districts by their people in one `level`, or with `by=area` by their area; with `csv`, as a file."""
    context = layer_context(request, get_finished_edition_or_404(pk))
    layer: Layer = context["layer"]
    level = request.GET.get("level", "")
    if level not in priorities.LEVEL_COLUMNS:
        level = "C"
    by_people = request.GET.get("by") != "area"
    districts = edition_summary.rank_districts(layer, level, by_people)

    if "csv" in request.GET:
        content = priorities_csv(districts, downloads.get_metadata(layer))
        return layer_file_response(content, downloads.CSV_TYPE, layer, "priorities.csv")
    page = Paginator(districts, _DISTRICTS_PER_PAGE).get_page(request.GET.get("page"))
    context |= {
        "page": page,
        "rows": edition_summary.tabulate_districts(page, page.start_index()),
        "shares": priorities.LEVEL_COLUMNS,
        "level": level,
        "by_people": by_people,
    }
    return render(request, "maps/priorities.html", context)
