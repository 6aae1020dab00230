"""The house calculator's page. It changes and keeps nothing, so it needs no CSRF token and sets no cookie."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe

from boreholes.http import file_response
from ekijoka.problems import InputError, Problem
from evaluation.engine.scenario import Scenario
from evaluation.house.damage import effect_on_health
from evaluation.house.sinking import NO_BASIS_FOR_DESIGN
from evaluation.language import page_language
from maps import throttling
from maps.drawing.ground_pictures import draw_sunken_house
from maps.forms.house import HouseForm, is_too_large
from maps.residents import house_calculator
from maps.residents.house_calculator import Calculation, NearbyBorings
from maps.services import editions
from maps.views.context import place_context

_PROBLEMS_LISTED = 10
_CM_PER_M = 100
_MM_PER_CM = 10


@login_not_required
@csrf_exempt
@never_cache
def calculator(request: HttpRequest) -> HttpResponse:
    """Show the form, with the published borings near the place in the query, and on POST the result."""
    if request.method == "POST":
        refusal = throttling.refuse_if_throttled(request)
        if refusal:
            return refusal

    context: dict[str, Any] = {
        "section": "house",
        "no_basis": NO_BASIS_FOR_DESIGN,
        "source": "layers",
        "form": HouseForm(),
    }
    nearby = None
    layer = editions.published_layer()
    if layer:
        context["edition"] = layer.edition
        context |= place_context(request, layer)
        if "position" in context:
            nearby = house_calculator.find_nearby_borings(layer, **context["position"])
    if nearby:
        context |= {"nearby": nearby.listed, "source": "borehole", "chosen": nearby.default_id}
        context["level"] = nearby.map_level
        context["all_far"] = nearby.distance_if_far(nearby.default_id) is not None

    if is_too_large(request):
        context["refusals"] = [house_calculator.refuse_large_file().message.in_language(page_language())]
    elif request.method == "POST":
        context |= _posted_context(HouseForm(request.POST, request.FILES), context["source"], nearby)
    return render(request, "maps/house.html", context)


def _posted_context(form: HouseForm, default_source: str, nearby: NearbyBorings | None) -> dict[str, Any]:
    """Return the posted form with its choices kept, and its result if it is valid."""
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        context |= _calculate(form)

    source = form.cleaned_data.get("source", default_source)
    point_id = form.cleaned_data.get("borehole")
    if not point_id:
        point_id = nearby.default_id if nearby else None
    context |= {"source": source, "chosen": point_id}
    if source == "borehole" and nearby:
        context["far_m"] = nearby.distance_if_far(point_id)
        if nearby.is_milder_than_map(point_id):
            context["milder_than"] = nearby.map_level
    return context


def _calculate(form: HouseForm) -> dict[str, Any]:
    """Return the context of the result, or the `refusals` that say why there is none."""
    house = house_calculator.build_house(form.cleaned_data)
    try:
        calculation = house_calculator.calculate(house, form.ground(), form.cleaned_data["water_m"])
    except InputError as refusal:
        return {"refusals": [refusal.message.in_language(page_language())]}
    if not calculation.is_complete:
        return {"refusals": _as_lines(calculation.errors[:_PROBLEMS_LISTED] or calculation.problems)}
    return _result_context(calculation)


def _result_context(calculation: Calculation) -> dict[str, Any]:
    """Return the worst survey point's result in full and, if there are several, each one's settlement."""
    worst = calculation.results[0]
    settlements_cm = []
    if len(calculation.results) > 1:
        settlements_cm = [
            (result.log.name, result.governing_settlement_m * _CM_PER_M) for result in calculation.results
        ]
    return {
        "result": worst,
        "low_cm": worst.settlement_m * _CM_PER_M,
        "high_cm": worst.settlement_upper_m * _CM_PER_M,
        "tilt_cm": worst.tilt_per_mille / _MM_PER_CM,  # over one metre
        "health": effect_on_health(worst.tilt_per_mille),
        "picture": draw_sunken_house(worst, calculation.book, page_language()),
        "earthquake": Scenario().earthquake(),
        "others": settlements_cm,
        "remarks": _as_lines(calculation.problems[:_PROBLEMS_LISTED]),
    }


def _as_lines(problems: list[Problem]) -> list[str]:
    return [problem.one_line.in_language(page_language()) for problem in problems]


@login_not_required
@require_safe
def sounding_example(request: HttpRequest) -> HttpResponse:
    """Serve an example of the table of a sounding that the calculator reads."""
    return file_response(house_calculator.write_sounding_example(), "sounding-example.csv")
