"""The pages that residents see. Staff preview drafts through the same map page."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from evaluation.language import page_language
from maps import lessons
from maps.demo.geography import land_geojson
from maps.drawing.legend import CAUTIONS, legend_context
from maps.models import Edition, Layer
from maps.residents import about, lookup, map_page, place_lists
from maps.services import editions, overlay_files, print_files
from maps.views.context import layer_context, place_context
from maps.zoning.support import NEAR_M

View = Callable[[HttpRequest], HttpResponse]
EditionView = Callable[[HttpRequest, Edition], HttpResponse]


def with_published_edition(view: EditionView) -> View:
    """Make a public view of one that takes an edition. While none is published, a page says so instead."""

    @login_not_required
    @require_safe
    @never_cache
    @wraps(view)
    def public_view(request: HttpRequest) -> HttpResponse:
        layer = editions.published_layer()
        if layer is None:
            return render(request, "maps/unpublished.html")
        return view(request, layer.edition)

    return public_view


def _answer_context(request: HttpRequest, edition: Edition, on_map: bool, preview: bool) -> dict[str, Any]:
    """Return the context of the search form and, if the query names a position, of the answer for it."""
    context = layer_context(request, edition)
    layer: Layer = context["layer"]
    shown = map_page.MapChoice()
    if on_map:
        shown = map_page.choose_map(layer, request.GET.get("map"), context["has_tendency"], for_staff=preview)
    context |= place_context(request, layer)
    context |= {
        "mesh_maps": shown.mesh_maps,
        "mesh_map": shown.mesh_map,
        "shown": shown.name,
        "preview": preview,
        "cautions": CAUTIONS,
        "section": "map",
        "on_map": on_map,
    }
    if "position" not in context:
        return context

    lat = context["position"]["lat"]
    lon = context["position"]["lon"]
    answer = lookup.answer_at(layer, lat, lon)
    context["answer"] = answer
    context["answer_html"] = map_page.render_answer(
        layer, answer, lat=lat, lon=lon, place=context.get("place"), shown=shown, for_staff=preview
    )
    if preview and answer.nearest:
        context["nearest_id"] = map_page.get_borehole_id(layer, answer.nearest.pk)
    return context


def render_map(request: HttpRequest, edition: Edition, preview: bool = False) -> HttpResponse:
    """Render an edition's map page. With `part` in the query it is the answer alone, as a tap on the map asks."""
    context = _answer_context(request, edition, on_map=True, preview=preview)
    layer: Layer = context["layer"]
    if "part" in request.GET:
        response = render(request, "maps/_answer.html", context)
        # By this the open page can tell that another edition has been published since it was loaded.
        response["Map-Tiles"] = f"/tiles/{layer.key}"
        return response

    context |= {
        "legend": legend_context(layer.scenario, layer.uses_pl10, layer.validation),
        "backdrop": land_geojson() if edition.is_demo else None,
        "base_maps": [] if edition.is_demo else settings.BASE_MAP_CHOICES,
        "overlays": overlay_files.get_overlay_legend(layer.key),
    }
    return render(request, "maps/map.html", context)


@with_published_edition
def published_map(request: HttpRequest, edition: Edition) -> HttpResponse:
    """Show the published map, with the answer for a place if the query names one."""
    return render_map(request, edition)


@with_published_edition
def answer_page(request: HttpRequest, edition: Edition) -> HttpResponse:
    """Show the answer for a place on a page without the map."""
    return render(request, "maps/answer.html", _answer_context(request, edition, on_map=False, preview=False))


@with_published_edition
def town_list(request: HttpRequest, edition: Edition) -> HttpResponse:
    """List the towns, each linking to its answer."""
    return render(request, "maps/towns.html", {"edition": edition, "towns": place_lists.list_towns(edition)})


@with_published_edition
def about_page(request: HttpRequest, edition: Edition) -> HttpResponse:
    """Say how the published map was made, and how often it is right."""
    context = layer_context(request, edition)
    context |= {"making": about.describe_making(context["layer"]), "near_m": NEAR_M, "cautions": CAUTIONS}
    return render(request, "maps/about.html", context)


@with_published_edition
def open_data(request: HttpRequest, edition: Edition) -> HttpResponse:
    """List the prints, files and tile addresses of the published edition."""
    context = layer_context(request, edition)
    context |= {"section": "data", "districts": place_lists.list_districts(edition)}
    context["atlas"] = print_files.find_public_atlas(context["layer"], page_language())
    return render(request, "maps/open_data.html", context)


@login_not_required
@require_safe
def learn(request: HttpRequest) -> HttpResponse:
    """Show the lessons on liquefaction, which need no published edition."""
    context = {"lessons": lessons.current_lessons(page_language()).values(), "section": "learn"}
    return render(request, "maps/learn.html", context)
