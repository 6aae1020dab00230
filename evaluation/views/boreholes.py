"""The list of boreholes, and the page of one."""

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render

from boreholes.models import Borehole
from evaluation.engine.doubts import try_zero_water
from evaluation.filters import BoreholeFilter
from evaluation.forms.corrections import StatusForm
from evaluation.forms.scenarios import ScenarioChoice
from evaluation.language import page_language
from evaluation.services import boreholes
from evaluation.views.helpers import paginate
from evaluation.views.permissions import may_view_boreholes


@may_view_boreholes
def borehole_list(request: HttpRequest) -> HttpResponse:
    """List the boreholes that the query's filters find, each with its result by the chosen method."""
    borehole_filter = BoreholeFilter(request.GET, Borehole.objects.all())
    method = borehole_filter.chosen_method
    context = {
        "filter": borehole_filter,
        "page": paginate(request, boreholes.with_results(borehole_filter.qs, method)),
        "chosen": ScenarioChoice(QueryDict(), default=method),  # for the form that orders calculation sheets
    }
    return render(request, "evaluation/boreholes.html", context)


@may_view_boreholes
def borehole_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a borehole's log, its verdicts by every method, its doubts and its history."""
    borehole = get_object_or_404(Borehole.objects.select_related("version"), pk=pk)
    method = BoreholeFilter(request.GET, Borehole.objects.none()).chosen_method
    assessment = boreholes.assess(borehole, method, page_language())
    case = assessment.case
    context = {
        "borehole": borehole,
        "log": borehole.log,
        "changes": borehole.changes.select_related("by"),
        "records": borehole.records.select_related("file"),
        "status": StatusForm.for_borehole(borehole),
        "scenario": case.scenario,
        "verdict": case.verdict,
        "verdicts": case.by_method.items(),
        "zero_water_warnings": try_zero_water([case.log], [case.verdict], case.scenario, case.book).values(),
        "figure": assessment.figure,
        "settlement_cm": assessment.settlement_cm,
        "sensitivity": assessment.sensitivity_table,
        "strata": assessment.strata,
    }
    return render(request, "evaluation/borehole.html", context)
