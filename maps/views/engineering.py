"""The engineers' pages that need a map or an edition: cross-sections, further surveys, and an edition's sheets."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache

from boreholes.http import file_response
from boreholes.models import Borehole
from evaluation.engine.scenario import Scenario
from evaluation.forms.scenarios import ScenarioChoice
from evaluation.language import page_language
from evaluation.services import comparisons
from evaluation.views.comparisons import start_study, study_context
from evaluation.views.helpers import report_response
from evaluation.views.permissions import may_view_boreholes
from maps.demo.earthquake_sources import build_source_table
from maps.forms.cross_sections import SectionForm
from maps.models import Layer
from maps.services import cross_sections, edition_sheets, map_frames, point_tiles, survey_planning
from maps.views.access import get_finished_edition_or_404, get_tile_or_404
from maps.views.context import layer_context
from maps.views.responses import script_response

_CANDIDATES_LISTED = 20


@never_cache
@may_view_boreholes
def frame(request: HttpRequest) -> HttpResponse:
    """Serve the script of the map of all the boreholes as they are now."""
    return script_response(map_frames.script_for_boreholes_in_use())


@never_cache
@may_view_boreholes
def points(request: HttpRequest, zoom: int, x: int, y: int) -> HttpResponse:
    """Serve today's ranks in one tile under a scenario; with `against`, how they differ under another."""
    scenario = ScenarioChoice(request.GET).scenario
    tile = get_tile_or_404(zoom, x, y)
    if "against" in request.GET:
        other_scenario = ScenarioChoice(request.GET, "against").scenario
        marks = point_tiles.differences_in_tile(comparisons.pair_results(scenario, other_scenario), tile)
    else:
        marks = point_tiles.results_in_tile(comparisons.list_results(scenario), tile)
    return JsonResponse({"points": marks})


@may_view_boreholes
def section(request: HttpRequest) -> HttpResponse:
    """Show the map on which a line is drawn and, once there is a line, the cross-section along it."""
    form = SectionForm(request.GET if "line" in request.GET else None)
    chosen = ScenarioChoice(request.GET)
    context: dict[str, Any] = {
        "form": form,
        "chosen": chosen,
        "marked_by": cross_sections.method_for_marks(chosen.scenario),
    }
    if not form.is_valid():
        return render(request, "maps/section.html", context)
    cross_section = cross_sections.build_section(chosen.scenario, page_language(), **form.cleaned_data)
    context["boreholes"] = cross_section.boreholes
    return report_response(request, cross_section.report, "section", "maps/section.html", context)


@may_view_boreholes
def edition_sheet(request: HttpRequest, pk: int, borehole: int) -> HttpResponse:
    """Show a borehole's calculation sheet as it is in one edition."""
    context = layer_context(request, get_finished_edition_or_404(pk))
    layer: Layer = context["layer"]
    point = get_object_or_404(layer.points.select_related("version"), borehole=borehole)
    report = edition_sheets.build_edition_sheet(layer, point, page_language())
    return report_response(request, report, f"sheet-{borehole}-edition-{pk}", "evaluation/sheet.html", context)


@may_view_boreholes
def published_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    """Redirect to a borehole's sheet in the published edition, or back to the borehole if it has none there."""
    edition = edition_sheets.find_published_edition_with(pk)
    if edition:
        return redirect("edition_sheet", edition.pk, pk)
    messages.info(request, gettext("This borehole is not in the published edition."))
    borehole = get_object_or_404(Borehole, pk=pk)
    return redirect("borehole", borehole.pk)


@may_view_boreholes
def source_example(request: HttpRequest) -> HttpResponse:
    """Serve the demo's table of earthquake sources, as an example of the format."""
    name, content = build_source_table()
    return file_response(content, name)


@may_view_boreholes
def surveys(request: HttpRequest) -> HttpResponse:
    """Show where to survey next. A POST starts the calculation of the boreholes that are still waiting for it."""
    chosen = ScenarioChoice(request.GET)
    if request.method == "POST":
        return start_study(request, [chosen.scenario], with_sensitivity=True)
    context = {"chosen": chosen} | study_context([chosen.scenario], with_sensitivity=True)

    is_demo = Borehole.objects.demo_in_use()
    population = survey_planning.get_population(is_demo)
    if not context["waiting"]:
        context |= _candidates_context(request, chosen.scenario, population)
    borings = survey_planning.find_boring_sites(chosen.scenario, population, is_demo, _CANDIDATES_LISTED)
    if borings:
        context |= {"layer": borings.layer, "sites": borings.sites}
    return render(request, "maps/surveys.html", context)


def _candidates_context(
    request: HttpRequest, scenario: Scenario, population: survey_planning.Population
) -> dict[str, Any]:
    """Return the two lists of boreholes to test further, each at its own page."""
    boreholes = survey_planning.load_ranked_boreholes(scenario, population)
    return {
        "ranked": len(boreholes),
        "tallies": survey_planning.count_sensitive_ranks(boreholes),
        "has_people": population.is_known,
        "by_lab": _paginate(survey_planning.rank_for_lab_tests(boreholes), request.GET.get("lab")),
        "by_water": _paginate(survey_planning.rank_for_water_readings(boreholes), request.GET.get("water")),
    }


def _paginate(candidates: list[survey_planning.Candidate], page_number: str | None) -> dict[str, Any]:
    page = Paginator(candidates, _CANDIDATES_LISTED).get_page(page_number)
    return {"page": page, "entries": survey_planning.tabulate_candidates(page)}
