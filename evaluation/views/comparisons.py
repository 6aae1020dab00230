"""The engineers' pages: comparing methods, the sensitivity of RL, and volcanic soils."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, cast

from django import forms
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from boreholes.services.soils import current_book
from boreholes.views import PAGE_SIZE
from ekijoka.documents import csv_files
from evaluation.engine.notes import Note
from evaluation.engine.ranks import RANKS, Rank
from evaluation.engine.scenario import RANGES, Method, Scenario
from evaluation.figures import strength_curves
from evaluation.filters import NO_RANK
from evaluation.forms.scenarios import Chosen
from evaluation.language import page_language
from evaluation.reports.case import Case
from evaluation.services import comparisons
from evaluation.views.calc_sheets import may_view

_PAPERS_CS = 85


@may_view
def overview(request: HttpRequest) -> HttpResponse:
    return render(request, "evaluation/engineering.html")


def awaited(request: HttpRequest, scenarios: Sequence[Scenario], with_firmness: bool = False) -> dict[str, Any]:
    """For evaluation/_awaited.html. A POST starts the work."""
    waiting = comparisons.outstanding(scenarios, with_firmness).count()
    if waiting and request.method == "POST":
        comparisons.start(scenarios, with_firmness, cast(User, request.user))
    return {"waiting": waiting, "job": comparisons.unfinished_job(scenarios, with_firmness) if waiting else None}


@may_view
def comparison(request: HttpRequest) -> HttpResponse:
    first, second = Chosen(request.GET), Chosen(request.GET, "against", Method.AIJ2019_PL)
    context = {"first": first, "second": second} | awaited(request, [first.scenario, second.scenario])
    if request.method == "POST":
        return redirect(request.get_full_path())
    if context["waiting"]:
        return render(request, "evaluation/comparison.html", context)
    pairs = comparisons.paired(first.scenario, second.scenario)
    if "csv" in request.GET:
        return _comparison_file(pairs, first.scenario, second.scenario)
    counts = Counter(
        {(a, b): count for a, b, count in pairs.order_by().values_list("rank", "other").annotate(Count("pk"))}
    )
    ranked = {(Rank(a), Rank(b)): count for (a, b), count in counts.items() if a and b}
    shown = [*RANKS, None]
    cell = next(((a, b) for a in shown for b in shown if request.GET.get("cell") == _cell(a, b)), None)
    listed = Q(pk__in=[])
    for a, b in [cell] if cell else [pair for pair in counts if pair[0] != pair[1]]:
        listed |= Q(rank=a) & Q(other=b)
    total, differing = sum(ranked.values()), sum(count for (a, b), count in ranked.items() if a != b)
    context |= {
        "ranks": shown,
        "matrix": [(a, [(_cell(a, b), counts[a, b], a == b) for b in shown]) for a in shown],
        "total": total,
        "differing": differing,
        "percent": 100 * differing / max(total, 1),
        "levels": sum(count for (a, b), count in ranked.items() if a.level != b.level),
        "cell": cell,
        "page": Paginator(pairs.filter(listed).select_related("borehole").order_by("-rank", "pk"), PAGE_SIZE).get_page(
            request.GET.get("page")
        ),
    }
    return render(request, "evaluation/comparison.html", context)


def _cell(first: Rank | None, second: Rank | None) -> str:
    return f"{first or NO_RANK}-{second or NO_RANK}"


def _comparison_file(pairs: Any, first: Scenario, second: Scenario) -> HttpResponse:
    heads = [
        f"{each.method.short_name().of(page_language())}: {each.earthquake().of(page_language())}"
        for each in (first, second)
    ]
    rows = (
        [pk, csv_files.as_text(name), f"{at.y:.6f}", f"{at.x:.6f}", *ranks]
        for pk, name, at, *ranks in pairs.values_list(
            "borehole", "borehole__name", "borehole__position", "rank", "other"
        )
    )
    headers = {"Content-Disposition": content_disposition_header(True, "comparison.csv")}
    content = csv_files.csv_bytes(["id", "name", "lat", "lon", *heads], rows)
    return HttpResponse(content, content_type="text/csv; charset=utf-8", headers=headers)


class SensitivityForm(forms.Form):
    sigma = forms.FloatField(min_value=5, max_value=400, label=_("Effective stress σv′ (kN/m²)"))
    cs = forms.FloatField(min_value=RANGES["cs"][0], max_value=RANGES["cs"][1], label=_("Cs (for AIJ)"))


@may_view
def sensitivity(request: HttpRequest) -> HttpResponse:
    form = SensitivityForm({"sigma": 20, "cs": _PAPERS_CS} | request.GET.dict())
    figures = []
    if form.is_valid():
        drawings = strength_curves.strength_figure, strength_curves.ratio_figure, strength_curves.ratio_map
        figures = [draw(form.cleaned_data["sigma"], form.cleaned_data["cs"], page_language()) for draw in drawings]
    return render(request, "evaluation/sensitivity.html", {"form": form, "figures": figures})


@may_view
def volcanic(request: HttpRequest) -> HttpResponse:
    book, language = current_book(), page_language()
    results = comparisons.results(Scenario()).select_related("borehole", "version")
    adjusted = Q(version__content__strata__contains=[{"adjustment": {}}])
    points = [
        point
        for each in results.filter(adjusted)
        for point in Case(each.version.log, Scenario(), book, language).measured_strengths()
    ]
    page = Paginator(results.filter(adjusted | Q(notes__contains=[Note.VOLCANIC])), PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    rows = [
        (
            each,
            [
                (position, stratum)
                for position, stratum in enumerate(each.version.log.strata, 1)
                if stratum.adjustment or book.soil(stratum.name).volcanic
            ],
        )
        for each in page
    ]
    figure = strength_curves.measured_figure(points, language) if points else None
    return render(request, "evaluation/volcanic.html", {"page": page, "rows": rows, "figure": figure})
