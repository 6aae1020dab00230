from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render

from boreholes.models import Borehole
from boreholes.services.soils import current_book
from boreholes.views import PAGE_SIZE
from evaluation.engine.scenario import Scenario
from evaluation.figures.soil_column import borehole_figure
from evaluation.filters import BoreholeFilter
from evaluation.forms.corrections import StatusForm
from evaluation.forms.scenarios import Chosen
from evaluation.language import page_language
from evaluation.models import Result
from evaluation.reports.calc_sheet_tables import firmness_grid
from evaluation.reports.case import Case


@permission_required("boreholes.view_borehole", raise_exception=True)
def borehole_list(request: HttpRequest) -> HttpResponse:
    found = BoreholeFilter(request.GET, Borehole.objects.all())
    results = Prefetch("results", Result.objects.filter(scenario_key=found.chosen_method), to_attr="shown")
    page = Paginator(found.qs.prefetch_related(results), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(
        request,
        "evaluation/boreholes.html",
        {"filter": found, "page": page, "chosen": Chosen(QueryDict(), default=found.chosen_method)},
    )


@permission_required("boreholes.view_borehole", raise_exception=True)
def borehole_detail(request: HttpRequest, pk: int) -> HttpResponse:
    borehole = get_object_or_404(Borehole.objects.select_related("version"), pk=pk)
    log, book = borehole.log, current_book()
    chosen = Scenario(BoreholeFilter(request.GET, Borehole.objects.none()).chosen_method)
    case = Case(log, chosen, book, page_language())
    soils = [book.soil(stratum.name) for stratum in log.strata]
    context = {
        "borehole": borehole,
        "log": log,
        "changes": borehole.changes.select_related("by"),
        "status": StatusForm(
            initial={
                "is_public": borehole.is_public,
                "excluded": bool(borehole.excluded_reason),
                "reason": borehole.excluded_reason,
            }
        ),
        "records": borehole.records.select_related("file"),
        "verdicts": case.by_method.items(),
        "scenario": chosen,
        "verdict": case.verdict,
        "figure": borehole_figure(log, book, chosen.method, case.by_method, case.language) if case.is_judged else None,
        "settlement_cm": case.settlement_cm if case.is_judged else None,
        "firmness": firmness_grid(case) if case.is_judged and case.verdict.rank else None,
        "strata": [
            (top, stratum, soil, soil.origin(stratum.origin))
            for top, stratum, soil in zip(log.tops_m(), log.strata, soils, strict=True)
        ],
    }
    return render(request, "evaluation/borehole.html", context)
