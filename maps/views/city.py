"""The city's own layers, and its table of landform classes."""

import io
from typing import cast

import numpy as np
import shapely
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import Sum
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_POST

from boreholes.models import Borehole
from ekijoka.problems import Refusal
from maps.city import gis_files, landforms
from maps.city.features import features_of
from maps.city.layer_kinds import Kind
from maps.drawing.layer_preview import sketch
from maps.forms.editions import ColumnsForm
from maps.models import CityLayer
from maps.services import city_layers
from maps.zoning.polygons import hectares

may_view = permission_required("maps.view_citylayer", raise_exception=True)
may_change = permission_required("maps.add_citylayer", raise_exception=True)
_ROWS_SHOWN = 5


@may_view
def overview(request: HttpRequest) -> HttpResponse:
    is_demo = city_layers.shows_demo()
    in_use = city_layers.in_use(is_demo)
    rows = [(kind, in_use.get(kind), city_layers.features(kind, is_demo).count()) for kind in Kind]
    return render(request, "maps/city.html", {"rows": rows, "unclassed": _unclassed(is_demo)})


def _unclassed(is_demo: bool) -> list[str]:
    return sorted(city_layers.landforms_in_use(is_demo).keys() - city_layers.class_table().keys())


def _kind(request: HttpRequest) -> Kind | None:
    return next((kind for kind in Kind if kind == request.POST.get("kind")), None)


@require_POST
@may_change
def receive(request: HttpRequest) -> HttpResponse:
    kind, sent = _kind(request), request.FILES.get("file")
    if kind is None or sent is None or sent.file is None:
        messages.error(request, gettext("No file arrived. Choose one of at most 1 GB."))
        return redirect("city")
    name = sent.name or ""
    try:
        layer = city_layers.receive(kind, name, sent.file, cast(User, request.user))
    except Refusal as refusal:
        messages.error(request, refusal.of(name).line.of(get_language()))
        return redirect("city")
    return redirect("city_layer", layer.pk)


@require_POST
@may_change
def retire(request: HttpRequest) -> HttpResponse:
    if kind := _kind(request):
        city_layers.retire(kind, cast(User, request.user))
        messages.success(request, gettext("The layer is no longer in use. Existing editions keep it."))
    return redirect("city")


@may_change
def layer_detail(request: HttpRequest, pk: int) -> HttpResponse:
    layer = get_object_or_404(CityLayer, pk=pk)
    return _columns(request, layer) if layer.state == CityLayer.State.WAITING else _what_was_read(request, layer)


def _columns(request: HttpRequest, layer: CityLayer) -> HttpResponse:
    kind, tables = Kind(layer.kind), gis_files.tables(layer.file_name, bytes(layer.content or b""))
    table = next((each for n, each in enumerate(tables) if request.GET.get("table") == str(n)), tables[0])
    form = ColumnsForm(table, kind, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            city_layers.adopt(layer, features_of(table, kind, form.choice()), cast(User, request.user))
        except Refusal as refusal:
            form.add_error(None, refusal.of(layer.file_name).line.of(get_language()))
        else:
            return redirect("city_layer", layer.pk)
    context = {"layer": layer, "kind": kind, "tables": tables, "table": table, "form": form}
    return render(request, "maps/city_columns.html", context | {"rows": table.rows[:_ROWS_SHOWN]})


def _what_was_read(request: HttpRequest, layer: CityLayer) -> HttpResponse:
    kind, features = Kind(layer.kind), list(layer.features.all())
    shapes = np.array([feature.shape for feature in features], dtype=object)
    boundary = shapes[0] if kind is Kind.BOUNDARY else None
    boundary = boundary or city_layers.one_shape(city_layers.features(Kind.BOUNDARY, layer.is_demo))
    positions = Borehole.objects.in_use(layer.is_demo).values_list("position", flat=True)
    boreholes = np.array([shapely.Point(at.coords) for at in positions], dtype=object)
    checked = boreholes if kind is Kind.BOUNDARY else shapes
    context = {
        "layer": layer,
        "kind": kind,
        "count": len(features),
        "km2": hectares(shapes).sum() / 100,
        "population": layer.features.aggregate(total=Sum("population"))["total"],
        "without_population": sum(feature.population is None for feature in features),
        "names": [name for name in dict.fromkeys(feature.name for feature in features) if name][:10],
        "checked": len(checked),
        "outside": int((~shapely.intersects(boundary, checked)).sum()) if boundary else 0,
        "unclassed": sorted(
            {each.name for each in features}.intersection(_unclassed(layer.is_demo))
            if kind in (Kind.LANDFORMS, Kind.ARTIFICIAL)
            else ()
        ),
        "sketch": sketch(shapes, boundary, boreholes),
    }
    return render(request, "maps/city_layer.html", context)


@may_view
def original(request: HttpRequest, pk: int) -> HttpResponseBase:
    layer = get_object_or_404(CityLayer, pk=pk, content__isnull=False)
    content = io.BytesIO(bytes(layer.content or b""))
    return FileResponse(content, as_attachment=True, filename=layer.file_name, content_type="application/octet-stream")


@may_view
def landform_classes(request: HttpRequest) -> HttpResponse:
    table, used = city_layers.class_table(), city_layers.landforms_in_use(city_layers.shows_demo())
    names = [*sorted(used.keys() - table.keys()), *table]
    if request.method == "POST":
        if not request.user.has_perm("maps.change_landformclass"):
            raise PermissionDenied
        chosen = {name: request.POST.get(f"class:{name}", "") for name in names}
        wanted = {name: int(value) for name, value in chosen.items() if value in tuple("012345")}
        city_layers.set_classes(wanted, cast(User, request.user))
        messages.success(request, gettext("Saved. The next edition will use these classes."))
        return redirect("city_classes")
    standard = {each.name.ja: each for each in landforms.STANDARD}
    rows = [(name, landforms.label(name), table.get(name), standard.get(name), used.get(name)) for name in names]
    return render(request, "maps/city_classes.html", {"rows": rows, "meanings": landforms.MEANINGS})
