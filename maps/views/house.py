"""The house calculator. It changes and keeps nothing, so it needs no CSRF token and sets no cookie."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe

from ekijoka import limits
from ekijoka.problems import Refusal, Severity
from evaluation.engine.scenario import Scenario
from evaluation.house.damage import effect_on_health
from evaluation.house.sinking import NO_BASIS_FOR_DESIGN
from evaluation.language import page_language
from maps import throttling
from maps.drawing.ground_pictures import house_picture
from maps.forms import house
from maps.forms.house import HouseForm
from maps.models import Layer
from maps.residents import lookup
from maps.services import editions
from maps.views.public import place_context

_NEARBY_M, _NEARBY_LISTED = 1000, 5
_SOUNDING_EXAMPLE = "地点名,地下水位,貫入深さ,荷重 Wsw (kN),Nsw,土質名\r\n" + "".join(
    f"測点1,1.2,{step / 4},{1 if step > 4 else 0.75},{max(step - 4, 0) * 4},{'砂' if step > 4 else '粘土'}\r\n"
    for step in range(1, 25)
)


@login_not_required
@csrf_exempt
@never_cache
def calculator(request: HttpRequest) -> HttpResponse:
    if request.method == "POST" and (refusal := throttling.refusal(request)):
        return refusal
    context: dict[str, Any] = {"section": "house", "no_basis": NO_BASIS_FOR_DESIGN, "source": "layers"}
    context["form"] = HouseForm()
    if layer := editions.published_layer():
        context |= place_context(request, layer) | {"edition": layer.edition}
        if "position" in context:
            context |= _borings_near(layer, **context["position"])
    if house.is_too_large(request):
        context["refusals"] = [limits.too_large(house.FILE_BYTES, "ファイル", "a file").message.of(page_language())]
    elif request.method == "POST":
        form = context["form"] = HouseForm(request.POST, request.FILES)
        if form.is_valid():
            context |= _outcome(form)
        context["source"] = form.cleaned_data.get("source", context["source"])
        context["chosen"] = form.cleaned_data.get("borehole") or context.get("chosen")
        used = next((point for point, _ in context.get("nearby", []) if point.pk == context["chosen"]), None)
        if context["source"] == "borehole" and used and (context["level"] or "") > used.level:
            context["milder_than"] = context["level"]
    return render(request, "maps/house.html", context)


def _borings_near(layer: Layer, lat: float, lon: float) -> dict[str, Any]:
    """The one that is chosen at first is the worst within range, lest a lucky boring speak for bad ground."""
    if not (near := lookup.points_near(layer, lat, lon, _NEARBY_M)):
        return {}
    cell = lookup.answer_at(layer, lat, lon).cell
    in_range = [each for each in near if each.distance_m <= layer.edition.range_m] or near[:1]
    worst = max(in_range, key=lambda each: (each.rank.level, not each.water_assumed))
    listed = near[:_NEARBY_LISTED] + [worst] * (worst not in near[:_NEARBY_LISTED])
    points = layer.points.select_related("version").in_bulk([each.pk for each in listed])
    return {
        "nearby": [(points[each.pk], each.distance_m) for each in listed],
        "source": "borehole",
        "chosen": worst.pk,
        "level": cell and cell.level,
    }


def _outcome(form: HouseForm) -> dict[str, Any]:
    language = page_language()
    try:
        found, problems, book = house.calculate(
            house.house_of(form.cleaned_data), form.cleaned_data["water_m"], **form.ground
        )
    except Refusal as refusal:
        return {"refusals": [refusal.message.of(language)]}
    errors = [problem.line.of(language) for problem in problems if problem.severity is Severity.ERROR]
    if errors or not found:  # the point that could not be read may be the worst
        return {"refusals": errors[:10] or [problem.line.of(language) for problem in problems]}
    result = found[0]
    return {
        "result": result,
        "low_cm": result.settlement_m * 100,
        "high_cm": result.settlement_upper_m * 100,
        "tilt_cm": result.tilt_per_mille / 10,
        "health": effect_on_health(result.tilt_per_mille),
        "picture": house_picture(result, book, language),
        "earthquake": Scenario().earthquake(),
        "others": [(each.log.name, each.leading_m * 100) for each in found] if found[1:] else [],
        "remarks": [problem.line.of(language) for problem in problems][:10],
    }


@login_not_required
@require_safe
def sounding_example(request: HttpRequest) -> HttpResponse:
    headers = {"Content-Disposition": 'attachment; filename="sounding-example.csv"'}
    return HttpResponse(_SOUNDING_EXAMPLE.encode("utf-8-sig"), content_type="text/csv; charset=utf-8", headers=headers)
