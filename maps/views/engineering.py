"""The engineers' pages that need a map or an edition: sections, further surveys, and a published rank's sheet."""

from functools import lru_cache
from typing import Any

import msgspec
import numpy as np
from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache

from boreholes.models import Borehole
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.ranks import RANKS
from evaluation.engine.scenario import GUIDANCE_METHODS
from evaluation.engine.sensitivity import Firmness, spread
from evaluation.forms.scenarios import Chosen
from evaluation.language import page_language
from evaluation.models import Result
from evaluation.reports.calc_sheet import sheet_of
from evaluation.reports.case import Case
from evaluation.reports.settlement import hazard_blocks
from evaluation.services import comparisons, earthquake_sources
from evaluation.services.scenarios import mesh_of
from evaluation.views.calc_sheets import may_view, report_response
from evaluation.views.comparisons import awaited
from jobs.models import Job
from maps.city.layer_kinds import Kind
from maps.demo.earthquake_sources import source_table
from maps.drawing.folium_map import first_view, frame_script
from maps.models import CityFeature, Edition, Layer
from maps.services import city_layers, cross_sections, editions, point_tiles, settlement_stage
from maps.services.edition_cache import cells_of
from maps.views.public import layer_context
from maps.views.tiles import script_response, tile_at
from maps.zoning.survey_candidates import People, Site, best_sites

_LISTED = 20
_UPLAND = 5  # the weakest class of the tendency map


@never_cache
@may_view
def frame(request: HttpRequest) -> HttpResponse:
    """The map of all the boreholes as they are now."""
    boreholes = Borehole.objects.in_use()
    some = [(at.y, at.x) for at in boreholes.order_by("version").values_list("position", flat=True)[:2000]]
    base = settings.BASE_MAP._replace(url="") if boreholes.filter(is_demo=True).exists() else settings.BASE_MAP
    script = frame_script(first_view(some), base)
    if layer := editions.published_layer():  # its outlines and town names stand in for a missing base map
        script += f'\nmap_frame.getContainer().dataset.tiles = "/tiles/{layer.key}";'
    return script_response(script)


@never_cache
@may_view
def points(request: HttpRequest, zoom: int, x: int, y: int) -> HttpResponse:
    """Today's ranks under a scenario; with `against`, how they differ under another."""
    scenario, tile = Chosen(request.GET).scenario, tile_at(zoom, x, y)
    if "against" in request.GET:
        pairs = comparisons.paired(scenario, Chosen(request.GET, "against").scenario)
        return JsonResponse({"points": point_tiles.differences_in_tile(pairs, tile)})
    return JsonResponse({"points": point_tiles.results_in_tile(comparisons.results(scenario), tile)})


@may_view
def section(request: HttpRequest) -> HttpResponse:
    form, chosen = cross_sections.SectionForm(request.GET if "line" in request.GET else None), Chosen(request.GET)
    marked_by = chosen.scenario.method if chosen.scenario.method in GUIDANCE_METHODS else GUIDANCE_METHODS[0]
    context: dict[str, Any] = {"form": form, "chosen": chosen, "marked_by": marked_by}
    if not form.is_valid():
        return render(request, "maps/section.html", context)
    report, context["boreholes"] = cross_sections.section_of(chosen.scenario, page_language(), **form.cleaned_data)
    return report_response(request, report, "section", "maps/section.html", context)


@may_view
def edition_sheet(request: HttpRequest, pk: int, borehole: int) -> HttpResponse:
    """From the edition's own copy of the log, scenario and soil defaults."""
    context = layer_context(request, get_object_or_404(Edition, pk=pk, job__state=Job.State.DONE))
    layer: Layer = context["layer"]
    point = get_object_or_404(layer.points.select_related("version"), borehole=borehole)
    case = Case(point.version.log, layer.scenario, layer.edition.book, page_language(), mesh_of(layer.scenario))
    cautions = [gettext("Calculated from the data of edition %(number)s.") % {"number": pk}]
    if layer.edition.engine_version != ENGINE_VERSION:
        told = gettext("That edition was judged by engine %(version)s, which gave this rank: %(rank)s")
        cautions.append(told % {"version": layer.edition.engine_version, "rank": point.rank or gettext("No rank")})
    edition, further = layer.edition, []
    if edition.hazard and edition.sources:
        curve, gaps = (
            settlement_stage.curve_of(edition, case.log),
            earthquake_sources.cautions_of(edition.sources, case.log),
        )
        further = hazard_blocks(curve, edition.hazard.question, edition.sources.title, gaps, case.language)
    report = sheet_of(case, cautions, further)
    return report_response(request, report, f"sheet-{borehole}-edition-{pk}", "evaluation/sheet.html", context)


@may_view
def published_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    layer = editions.published_layer()
    if layer and layer.points.filter(borehole=pk).exists():
        return redirect("edition_sheet", layer.edition_id, pk)
    messages.info(request, gettext("This borehole is not in the published edition."))
    return redirect("borehole", get_object_or_404(Borehole, pk=pk).pk)


@may_view
def source_example(request: HttpRequest) -> HttpResponse:
    name, content = source_table()
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, content_type="text/csv; charset=utf-8", headers=headers)


@lru_cache(2)
def _people(layer_id: int, _stamp: object) -> tuple[People, list[str]]:
    """A city layer never changes. The stamp tells it from another database's layer of that id."""
    districts = list(CityFeature.objects.filter(layer=layer_id))
    return People.of([(each.population, each.shape) for each in districts]), [each.name for each in districts]


@may_view
def surveys(request: HttpRequest) -> HttpResponse:
    chosen = Chosen(request.GET)
    context = {"chosen": chosen} | awaited(request, [chosen.scenario], with_firmness=True)
    if request.method == "POST":
        return redirect(request.get_full_path())
    is_demo = Borehole.objects.demo_in_use()
    districts = city_layers.in_use(is_demo).get(Kind.DISTRICTS)
    people, names = _people(districts.pk, districts.at) if districts else (People.of([]), [])
    if not context["waiting"]:
        context |= _unsettled(request, comparisons.results(chosen.scenario), people)
    edition = Edition.objects.filter(is_demo=is_demo, job__state=Job.State.DONE).first()
    if edition and people.key.size:
        layer = next(
            (each for each in edition.layers.all() if each.scenario.key == chosen.scenario.key), edition.main_layer
        )
        sites: list[Site] = best_sites(people, cells_of(layer.key), edition.tendency_areas().get(_UPLAND), _LISTED)
        context |= {"layer": layer, "sites": [(site, names[site.district]) for site in sites]}
    return render(request, "maps/surveys.html", context)


def _unsettled(request: HttpRequest, results: Any, people: People) -> dict[str, Any]:
    rows = list(results.exclude(rank=None).values_list("pk", "borehole__position", "water_assumed", "firmness"))
    found = msgspec.convert([row[3] for row in rows], list[Firmness])
    lon, lat = np.reshape([row[1].coords for row in rows], (-1, 2)).T
    near = people.in_mesh_of(lat, lon).tolist()

    def listed(name: str, stakes: list[int], ranks_of: Any) -> dict[str, Any]:
        order = sorted((at for at, stake in enumerate(stakes) if stake), key=lambda at: (-stakes[at], -near[at], at))
        page = Paginator(order, _LISTED).get_page(request.GET.get(name))
        stored = Result.objects.select_related("borehole", "version").in_bulk([rows[at][0] for at in page])
        entries = []
        for at in page:
            result, position, ranks = stored[rows[at][0]], found[at].stratum, ranks_of(found[at])
            log = result.version.log
            stratum = None if position is None else (log.tops_m()[position], log.strata[position])
            entries.append((result, [rank for rank in (*RANKS, None) if rank in ranks], stratum, near[at]))
        return {"page": page, "entries": entries}

    # A reading also lets a borehole with an assumed level into the zones.
    by_water = [spread(each.by_water) + 2 * row[2] for each, row in zip(found, rows, strict=True)]
    by_lab = [spread({each.rank, *each.by_stratum}) for each in found]
    return {
        "ranked": len(found),
        "tallies": [
            (gettext("Firm in every case"), sum(each.is_firm for each in found)),
            (gettext("Changes with the water table"), sum(len(each.by_water) > 1 for each in found)),
            (gettext("Changes with the soft clay rule"), sum(each.soft_clay != each.rank for each in found)),
            (gettext("Changes with the assumed soil values"), sum(len(each.by_soil) > 1 for each in found)),
        ],
        "has_people": bool(people.key.size),
        "by_lab": listed("lab", by_lab, lambda each: {each.rank, *each.by_stratum}),
        "by_water": listed("water", by_water, lambda each: each.by_water),
    }
