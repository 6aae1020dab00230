"""The staff's pages for the city's own layers, and for its table of landform classes."""

import io

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_POST

from boreholes.http import signed_in_user
from ekijoka.problems import InputError
from maps.city import gis_files, landforms
from maps.city.combined_tables import combine_tables
from maps.city.features import read_features
from maps.city.layer_kinds import LayerKind
from maps.forms.city import ColumnsForm, choose_table, parse_kind, parse_tendencies
from maps.models import CityLayer
from maps.services import city_layer_summary, city_layers, elevation_summary, landform_classes

may_view = permission_required("maps.view_citylayer", raise_exception=True)
may_change = permission_required("maps.add_citylayer", raise_exception=True)

_SAMPLE_ROWS = 5


@may_view
def overview(request: HttpRequest) -> HttpResponse:
    """List the layer of each kind that is in use, each with a form to upload another."""
    is_demo = city_layers.shows_demo()
    context = {
        "rows": city_layer_summary.list_kinds(is_demo),
        "unclassed": landform_classes.list_unclassified(is_demo),
        "elevation": elevation_summary.get_overview(is_demo),
        "can_fetch_tiles": bool(settings.ELEVATION_TILE_URL),
    }
    return render(request, "maps/city.html", context)


@require_POST
@may_change
def upload(request: HttpRequest) -> HttpResponse:
    """Take in a file as a new layer, and go on to its page."""
    kind = parse_kind(request.POST)
    uploaded = request.FILES.get("file")
    if kind is None or uploaded is None or uploaded.file is None:
        messages.error(request, gettext("No file arrived. Choose one of at most 1 GB."))
        return redirect("city")
    name = uploaded.name or ""
    try:
        layer = city_layers.receive(kind, name, uploaded.file, signed_in_user(request))
    except InputError as refusal:
        messages.error(request, refusal.to_problem(name).one_line.in_language(get_language()))
        return redirect("city")
    return redirect("city_layer", layer.pk)


@require_POST
@may_change
def retire(request: HttpRequest) -> HttpResponse:
    """Take the layer of the posted kind out of use."""
    kind = parse_kind(request.POST)
    if kind:
        city_layers.retire(kind, signed_in_user(request))
        messages.success(request, gettext("The layer is no longer in use. Existing editions keep it."))
    return redirect("city")


@may_change
def layer_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Ask for the columns of a layer that is waiting for them, or else show what was read from its file."""
    layer = get_object_or_404(CityLayer, pk=pk)
    if layer.state == CityLayer.State.WAITING:
        return _choose_columns(request, layer)
    summary = city_layer_summary.summarise(layer)
    return render(request, "maps/city_layer.html", {"layer": layer, **vars(summary)})


def _choose_columns(request: HttpRequest, layer: CityLayer) -> HttpResponse:
    """Show the form for the columns of the `table` in the query, and on POST put the layer in use."""
    kind = LayerKind(layer.kind)
    tables = gis_files.read_tables(layer.file_name, bytes(layer.content or b""))
    combined = combine_tables(tables)
    table = choose_table(tables, combined, kind, request.GET.get("table", ""))

    form = ColumnsForm(table, kind, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            contents = read_features(table, kind, form.choice())
            city_layers.put_in_use(layer, contents, signed_in_user(request))
        except InputError as refusal:
            form.add_error(None, refusal.to_problem(layer.file_name).one_line.in_language(get_language()))
        else:
            return redirect("city_layer", layer.pk)

    context = {
        "layer": layer,
        "kind": kind,
        "tables": tables,
        "combined": combined,
        "table": table,
        "form": form,
        "rows": table.rows[:_SAMPLE_ROWS],
    }
    return render(request, "maps/city_columns.html", context)


@may_view
def original(request: HttpRequest, pk: int) -> HttpResponseBase:
    """Serve a layer's file as it was uploaded."""
    layer = get_object_or_404(CityLayer, pk=pk, content__isnull=False)
    content = io.BytesIO(bytes(layer.content or b""))
    return FileResponse(content, as_attachment=True, filename=layer.file_name, content_type="application/octet-stream")


@may_view
def class_table(request: HttpRequest) -> HttpResponse:
    """Show the tendency of each landform, and on POST save an admin's changes."""
    rows = landform_classes.list_rows(city_layers.shows_demo())
    if request.method != "POST":
        return render(request, "maps/city_classes.html", {"rows": rows, "meanings": landforms.TENDENCY_LABELS})

    if not request.user.has_perm("maps.change_landformclass"):
        raise PermissionDenied
    tendencies = parse_tendencies(request.POST, [row.name for row in rows])
    landform_classes.set_classes(tendencies, signed_in_user(request))
    messages.success(request, gettext("Saved. The next edition will use these classes."))
    return redirect("city_classes")
