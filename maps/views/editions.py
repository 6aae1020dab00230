"""Generating, examining and publishing editions."""

from typing import Any, cast

import numpy as np
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from boreholes.models import Borehole
from ekijoka.arrays import Flags, Floats
from ekijoka.figures.scene import Scene
from evaluation.engine.ranks import Level, Rank, rank_of
from evaluation.figures.rank_chart import ONE_OF_MANY, STANDING_OUT, rank_chart
from evaluation.services import earthquake_sources
from jobs.models import Job
from maps.city.layer_kinds import Kind
from maps.exports.csv_tables import priority_table
from maps.forms.editions import GenerateForm, Pl10ReviewForm
from maps.models import Edition, Layer, Site
from maps.services import downloads, edition_diff, editions
from maps.services.city_layers import class_of
from maps.services.edition_cache import cells_of
from maps.services.mesh_maps import themes_of
from maps.views.public import layer_context, map_page
from maps.views.tiles import attachment
from maps.zoning import comparison, pl10, priorities

may_view = permission_required("maps.view_edition", raise_exception=True)
_MOVED_LISTED = 50


def _finished(pk: int) -> Edition:
    return get_object_or_404(Edition, pk=pk, job__state=Job.State.DONE)


def _generate_form(data: Any = None) -> GenerateForm:
    published = Site.load().edition
    return GenerateForm(data, published if published and not published.is_demo else None)


@may_view
def edition_list(request: HttpRequest, form: GenerateForm | None = None) -> HttpResponse:
    listed = Edition.objects.select_related("job__created_by").prefetch_related("layers")
    published = Site.load().edition
    context = {
        "page": Paginator(listed, 20).get_page(request.GET.get("page")),
        "published": published,
        "behind": edition_diff.behind_the_data(published) if published else [],
        "has_sources": earthquake_sources.in_use(Borehole.objects.demo_in_use()) is not None,
        "form": form or _generate_form(),
    }
    return render(request, "maps/editions.html", context)


@require_POST
@permission_required("maps.add_edition", raise_exception=True)
def generate(request: HttpRequest) -> HttpResponse:
    form = _generate_form(request.POST)
    if not form.is_valid():
        return edition_list(request, form)
    main, *others = form.scenarios()
    note, with_pl10 = form.cleaned_data["note"], not form.cleaned_data["without_pl10"]
    try:
        edition = editions.generate(main, cast(User, request.user), note, others, with_pl10, form.hazard)
    except editions.EditionError as error:
        messages.error(request, str(error))
        return redirect("editions")
    return redirect("edition", edition.pk)


@require_POST
@permission_required("maps.add_edition", raise_exception=True)
def regenerate(request: HttpRequest, pk: int) -> HttpResponse:
    earlier = get_object_or_404(Edition, pk=pk)
    with_pl10 = earlier.with_pl10 and "without_pl10" not in request.POST
    try:
        return redirect("edition", editions.generate_like(earlier, cast(User, request.user), with_pl10).pk)
    except editions.EditionError as error:
        messages.error(request, str(error))
        return redirect("editions")


@may_view
def edition_detail(request: HttpRequest, pk: int) -> HttpResponse:
    edition = get_object_or_404(Edition.objects.select_related("job__created_by"), pk=pk)
    context = layer_context(request, edition)
    context |= {"published": Site.load().edition, "publications": edition.publications.select_related("by")}
    if edition.ready:
        context |= _figures(context["layer"])
        context["withdrawn"] = edition_diff.shown_but_withdrawn(edition)
        if edition == context["published"] or not edition.first_published_at:
            context["behind"] = edition_diff.behind_the_data(edition)
    return render(request, "maps/edition.html", context)


def _figures(layer: Layer) -> dict[str, Any]:
    edition, method = layer.edition, layer.scenario.method
    landforms = edition.features(Kind.LANDFORMS).order_by("name").values_list("name", flat=True).distinct()
    return {
        "themes": themes_of(layer, for_staff=True),
        "ranks": list(reversed(Rank)),
        "levels": list(reversed(Level)),
        "rows": [
            {
                "name": method.short_name(basis),
                "basis": basis,
                "counts": [layer.counts[str(basis)].get(rank, 0) for rank in reversed(Rank)],
                "areas": [layer.areas_ha.get(str(basis), {}).get(level, 0) for level in reversed(Level)],
            }
            for basis in (20, 10)
            if str(basis) in layer.counts
        ],
        "validations": [(method.short_name(basis), scores) for basis, scores in layer.validation.items()],
        "assumed": layer.points.filter(water_assumed=True, rank__isnull=False).count(),
        "has_boundary": edition.features(Kind.BOUNDARY).exists(),
        "unclassed": [name for name in landforms if class_of(name, Kind.LANDFORMS, edition.landform_classes) is None],
        "city_layers": [(Kind(each.kind).label, each.file_name) for each in edition.city_layers.defer("content")],
    }


@never_cache
@may_view
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    return map_page(request, _finished(pk), preview=True)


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


@may_view
def pl10_review(request: HttpRequest, pk: int) -> HttpResponse:
    edition = _finished(pk)
    form = Pl10ReviewForm(request.POST if request.method == "POST" else None)
    if form.is_bound and not request.user.has_perm("maps.publish_edition"):
        raise PermissionDenied
    if form.is_valid():
        try:
            editions.record_pl10_review(edition, cast(User, request.user), **form.cleaned_data)
        except editions.EditionError as error:
            messages.error(request, str(error))
        else:
            messages.success(request, gettext("The review of PL10 has been recorded."))
        return redirect("edition", pk)
    earlier = Edition.objects.filter(pk__lt=pk, is_demo=edition.is_demo, pl10_review__isnull=False).first()
    context = {
        "edition": edition,
        "form": form,
        "earlier": earlier,
        "ranks": list(Rank),
        "comparisons": [_pl10_comparison(layer) for layer in edition.layers.all()],
    }
    return render(request, "maps/pl10.html", context)


def _pl10_comparison(layer: Layer) -> dict[str, Any]:
    stored = layer.points.filter(basis=20, water_assumed=False).values_list(*pl10.Deep._fields)
    deep = [pl10.Deep(*row) for row in stored]
    h1, pl20, by_pl10, *_ = np.array(deep, dtype=float).reshape(-1, 5).T
    changed = rank_of(h1, pl20) != rank_of(h1, by_pl10)
    largest = float(np.append(pl20, by_pl10).max(initial=0))
    agreement = pl10.agreement(deep)
    return {
        "layer": layer,
        "agreement": agreement,
        "matrix": list(zip(Rank, agreement.ranks, strict=True)),
        "charts": [
            _pl_chart(h1, values, changed, index, largest) for index, values in (("PL20", pl20), ("PL10", by_pl10))
        ],
    }


def _pl_chart(h1: Floats, pl: Floats, changed: Flags, index: str, largest: float) -> Scene:
    scene = Scene(360, 304, f"H1–{index}")
    pens = [STANDING_OUT if each else ONE_OF_MANY for each in changed]
    rank_chart(scene, (44, 44, 344, 294), index, largest, list(zip(h1, pl, pens, strict=True)))
    return scene


@may_view
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    """With the published edition, with the one that `with` names, or with its own first layer."""
    context = layer_context(request, _finished(pk))
    asked = request.GET.get("with", "")
    other = _finished(int(asked[:9])) if asked.isascii() and asked.isdecimal() else Site.load().edition
    if other is None:
        messages.info(request, gettext("No map is published yet."))
        return redirect("edition", pk)
    after = context["layer"]
    before = other.main_layer if other == after.edition else edition_diff.counterpart(after, other)
    moved = edition_diff.moved_boreholes(before, after)
    areas = comparison.moved_ha(cells_of(before.key), cells_of(after.key))
    order = [2, 1, 0, 3]  # C first
    page = Paginator(moved, _MOVED_LISTED).get_page(request.GET.get("page"))
    listed = [pair.point.borehole_id for pair in page]
    context |= {
        "before": before,
        "areas": list(zip([*reversed(Level), None], areas[order][:, order].tolist(), strict=True)),
        "totals": {
            "worse": np.triu(areas[:3, :3], 1).sum(),
            "milder": np.tril(areas[:3, :3], -1).sum(),
            "assessed": areas[3].sum(),
            "dropped": areas[:, 3].sum(),
        },
        "tallies": [sum(pair.weight == weight for pair in moved) for weight in range(3)],
        "page": page,
        "present": set(Borehole.objects.filter(pk__in=listed).values_list("pk", flat=True)),
        "marks": [pair.mark() for pair in moved],
    }
    return render(request, "maps/compare.html", context)


@may_view
def priority_list(request: HttpRequest, pk: int) -> HttpResponse:
    context = layer_context(request, _finished(pk))
    layer: Layer = context["layer"]
    level = next((each for each in priorities.SHARES if each == request.GET.get("level")), "C")
    by_people = request.GET.get("by") != "area"
    ranked = priorities.ranked(layer.districts, level, by_people)
    if "csv" in request.GET:
        content = priority_table(ranked, downloads.about(layer))
        return attachment(content, "text/csv; charset=utf-8", layer, "priorities.csv")
    page = Paginator(ranked, 100).get_page(request.GET.get("page"))
    shares = priorities.SHARES
    rows = [
        (order, each, [each.people(share) for share in shares], [each.by_level[share] for share in shares])
        for order, each in enumerate(page, page.start_index())
    ]
    context |= {"page": page, "rows": rows, "shares": shares, "level": level, "by_people": by_people}
    return render(request, "maps/priorities.html", context)
