from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from boreholes.models import Borehole
from boreholes.soils import current_book
from boreholes.views import PAGE_SIZE

from ..engine.scenario import Scenario
from ..engine.verdicts import verdicts
from ..filters import BoreholeFilter
from ..forms import StatusForm
from ..judging import STANDARD_SCENARIOS
from ..models import Result


@permission_required("boreholes.view_borehole", raise_exception=True)
def borehole_list(request: HttpRequest) -> HttpResponse:
    found = BoreholeFilter(request.GET, Borehole.objects.all())
    results = Prefetch("results", Result.objects.filter(scenario_key=found.chosen_method), to_attr="shown")
    page = Paginator(found.qs.prefetch_related(results), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "evaluation/boreholes.html", {"filter": found, "page": page})


@permission_required("boreholes.view_borehole", raise_exception=True)
def borehole_detail(request: HttpRequest, pk: int) -> HttpResponse:
    borehole = get_object_or_404(Borehole.objects.select_related("version"), pk=pk)
    log, book = borehole.log, current_book()
    chosen = Scenario(BoreholeFilter(request.GET, Borehole.objects.none()).chosen_method)
    by_scenario = {each: verdicts([log], each, book, with_slices=each == chosen)[0] for each in STANDARD_SCENARIOS}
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
        "verdicts": by_scenario.items(),
        "scenario": chosen,
        "verdict": by_scenario[chosen],
        "slices": [(row, log.strata[row.stratum]) for row in by_scenario[chosen].slices],
        "strata": [
            (top, stratum, soil, soil.origin(stratum.origin))
            for top, stratum, soil in zip(log.tops_m(), log.strata, soils, strict=True)
        ],
    }
    return render(request, "evaluation/borehole.html", context)
