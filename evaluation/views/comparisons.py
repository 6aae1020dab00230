"""The engineers' index, and their pages on comparing scenarios, on the sensitivity of RL and on volcanic soils."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from boreholes.http import file_response, signed_in_user
from boreholes.services.soils import current_book
from evaluation.engine.scenario import Method, Scenario
from evaluation.figures import strength_curves
from evaluation.forms.comparisons import SensitivityForm
from evaluation.forms.scenarios import ScenarioChoice
from evaluation.language import page_language
from evaluation.services import comparisons, milder, rank_matrix, volcanic
from evaluation.views.helpers import paginate
from evaluation.views.permissions import may_view_boreholes


@may_view_boreholes
def engineering_index(request: HttpRequest) -> HttpResponse:
    """Show the links to the engineers' pages."""
    return render(request, "evaluation/engineering.html")


def start_study(request: HttpRequest, scenarios: Sequence[Scenario], with_sensitivity: bool = False) -> HttpResponse:
    """Have the workers judge the boreholes that a page is waiting for, and go back to that page."""
    if comparisons.pending_boreholes(scenarios, with_sensitivity).exists():
        comparisons.start(scenarios, with_sensitivity, signed_in_user(request))
    return redirect(request.get_full_path())


def study_context(scenarios: Sequence[Scenario], with_sensitivity: bool = False) -> dict[str, Any]:
    """Return the context of a page that needs a study of every borehole.

    `waiting` is the number of boreholes still to be judged, and `job` the study's job if it is under way or has failed.
    """
    waiting = comparisons.pending_boreholes(scenarios, with_sensitivity).count()
    if not waiting:
        return {"waiting": 0, "job": None}
    return {"waiting": waiting, "job": comparisons.find_incomplete_job(scenarios, with_sensitivity)}


@may_view_boreholes
def compare_scenarios(request: HttpRequest) -> HttpResponse:
    """Show the boreholes' ranks under one scenario against their ranks under another, or send them as a CSV file."""
    first = ScenarioChoice(request.GET)
    second = ScenarioChoice(request.GET, name="against", default=Method.AIJ2019_PL)
    scenarios = [first.scenario, second.scenario]
    if request.method == "POST":
        return start_study(request, scenarios)
    context = {"first": first, "second": second} | study_context(scenarios)
    is_judged = not context["waiting"]
    context["first_mildness"] = milder.in_comparison(first.scenario, second.scenario, is_judged)
    context["second_mildness"] = milder.in_comparison(second.scenario, first.scenario, is_judged)
    if context["waiting"]:
        return render(request, "evaluation/comparison.html", context)
    if "csv" in request.GET:
        content = rank_matrix.export_csv(first.scenario, second.scenario, page_language())
        return file_response(content, "comparison.csv")

    matrix = rank_matrix.RankMatrix(first.scenario, second.scenario)
    summary = matrix.summarise()
    cell = rank_matrix.find_cell(request.GET.get("cell"))
    context |= {
        "ranks": rank_matrix.AXIS,
        "matrix": matrix.rows(),
        "total": summary.total,
        "differing": summary.rank_differs,
        "percent": summary.rank_differs_percent,
        "levels": summary.level_differs,
        "cell": cell,
        "page": paginate(request, matrix.list_results(cell)),
    }
    return render(request, "evaluation/comparison.html", context)


@may_view_boreholes
def strength_sensitivity(request: HttpRequest) -> HttpResponse:
    """Draw how the liquefaction strength RL differs between the methods, at the effective stress that is asked for."""
    form = SensitivityForm(request.GET)
    figures = []
    if form.is_valid():
        stress = form.cleaned_data["sigma"]
        cs = form.cleaned_data["cs"]
        language = page_language()
        figures = [
            strength_curves.strength_figure(stress, cs, language),
            strength_curves.ratio_figure(stress, cs, language),
            strength_curves.ratio_map(stress, cs, language),
        ]
    return render(request, "evaluation/sensitivity.html", {"form": form, "figures": figures})


@may_view_boreholes
def volcanic_soils(request: HttpRequest) -> HttpResponse:
    """List the boreholes with volcanic or adjusted strata, under a figure of the strengths that have been measured."""
    book = current_book()
    results = volcanic.standard_results()
    figure = volcanic.draw_measured_strengths(results, book, page_language())
    page = paginate(request, volcanic.filter_volcanic_or_adjusted(results))
    rows = [(result, volcanic.list_strata(result.version.log, book)) for result in page]
    return render(request, "evaluation/volcanic.html", {"page": page, "rows": rows, "figure": figure})
