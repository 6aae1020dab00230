"""The workers' stages in making an edition."""

from collections.abc import Iterator
from typing import Any

import msgspec
from django.db.models import Count, Field, Func, Value
from django.utils.translation import gettext_lazy
from shapely.geometry.base import BaseGeometry

from boreholes.models import LAT_LON, Borehole
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.scenario import Scenario
from evaluation.models import INDEX_FIELDS, Result
from evaluation.services import results as judging
from evaluation.services.scenarios import mesh_of
from jobs import bulk
from jobs.models import Job
from jobs.plans import Stage, Work
from maps.city.layer_kinds import Kind
from maps.drawing.folium_map import first_view
from maps.models import Edition, Layer, RankedPoint, TendencyArea, Zone
from maps.models.shapes import to_stored
from maps.services import city_layers, settlement_stage
from maps.zoning import priorities
from maps.zoning.risk_map import risk_map
from maps.zoning.tendency import tendency_areas

_JUDGED = ("water_assumed", "basis", "h1_m", "pl20", "pl10", "dcy_cm", "least_fl", "critical_gal", "rank", "notes")


def boundary_of(edition: Edition) -> BaseGeometry | None:
    return city_layers.one_shape(edition.features(Kind.BOUNDARY))


def _scenarios(edition: Edition) -> list[Scenario]:
    return [layer.scenario for layer in edition.layers.all()]


def _plan_judging(job: Job) -> Iterator[Work]:
    return judging.plan(Borehole.objects.in_use(job.edition.is_demo), _scenarios(job.edition))


def _judge(job: Job, borehole_ids: list[int]) -> None:
    judging.judge(Borehole.objects.filter(pk__in=borehole_ids), _scenarios(job.edition))


def _take_stock(job: Job, payload: Any) -> None:
    """Everything after this works from the edition's own copy."""
    edition = job.edition
    # Catches up with whatever changed since the judging stage, and holds the boreholes still.
    book = judging.judge(Borehole.objects.in_use(edition.is_demo), _scenarios(edition))
    for layer in edition.layers.all():
        _copy_results(layer)
    edition.soil_book, edition.engine_version = book.to_json(), ENGINE_VERSION
    edition.landform_classes = city_layers.class_table()
    edition.city_layers.set(city_layers.in_use(edition.is_demo).values())
    edition.save()


def _copy_results(layer: Layer) -> None:
    results = Result.objects.filter(
        scenario_key=layer.scenario.key, borehole__in=Borehole.objects.in_use(layer.edition.is_demo)
    )
    copied = ["borehole", "version", *INDEX_FIELDS]
    rows = results.values_list(
        Value(layer.pk),
        Func("borehole__position", template="%(expressions)s", output_field=Field()),
        "borehole__is_public",
        *copied,
    )
    bulk.insert_from(RankedPoint, ["layer", "position", "is_public", *copied], rows)
    for basis, rank, count in (
        layer.points.values_list("basis", "rank").annotate(Count("pk")).order_by("-basis", "rank")
    ):
        if rank and (basis == 20 or layer.edition.with_pl10):
            layer.counts.setdefault(str(basis), {})[rank] = count
        else:
            layer.unranked += count
    layer.save()


def _plan_zoning(job: Job) -> list[Work]:
    return [*(Work({"layer": layer.pk}) for layer in job.edition.layers.all()), Work({})]


def _zone(job: Job, payload: dict[str, int]) -> None:
    if payload:
        _draw_up_risk(job.edition.layers.get(pk=payload["layer"]))
    else:
        _draw_up_tendency(job.edition)


def _draw_up_risk(layer: Layer) -> None:
    edition, boundary = layer.edition, boundary_of(layer.edition)
    rows = layer.points.annotate(lat=LAT_LON[0], lon=LAT_LON[1]).values_list(
        "lat", "lon", "is_public", *_JUDGED, named=True
    )
    boreholes = [(row.lat, row.lon, row) for row in rows]
    found = risk_map(
        boreholes, layer.scenario.method, edition.range_m, boundary, edition.with_pl10, mesh_of(layer.scenario)
    )
    Zone.objects.bulk_create(
        Zone(layer=layer, level=zone.level, basis=zone.basis, area=to_stored(zone.area)) for zone in found.zones
    )
    for zone in found.zones:
        layer.areas_ha.setdefault(str(zone.basis), {})[zone.level] = round(zone.hectares, 2)
    layer.cells = found.cells.to_bytes()
    layer.validation_json = msgspec.to_builtins(found.validation, str_keys=True)
    districts = [(each.name, each.population, each.households, each.shape) for each in edition.features(Kind.DISTRICTS)]
    if boundary:
        districts = [each for each in districts if boundary.intersection(each[3]).area > each[3].area / 2]
    layer.districts_json = msgspec.to_builtins(priorities.districts_of(districts, found.zones))
    layer.bounds = first_view(found.spread() or [(lat, lon) for lat, lon, point in boreholes if point.is_public])
    if boundary:
        west, south, east, north = boundary.bounds
        # A city with far-off islands opens on its zones.
        if not found.zones or max(east - west, north - south) < 1:
            layer.bounds = south, west, north, east
    layer.save()


def _draw_up_tendency(edition: Edition) -> None:
    natural, artificial = (
        [
            (city_layers.class_of(each.name, kind, edition.landform_classes), each.shape)
            for each in edition.features(kind)
        ]
        for kind in (Kind.LANDFORMS, Kind.ARTIFICIAL)
    )
    TendencyArea.objects.bulk_create(
        TendencyArea(edition=edition, tendency=tendency, area=to_stored(area))
        for tendency, area in tendency_areas(natural, artificial, boundary_of(edition)).items()
    )


STAGES = [
    Stage("judge", gettext_lazy("Judging the boreholes"), weight=2, run=_judge, plan=_plan_judging),
    Stage("assemble", gettext_lazy("Gathering the results"), weight=1, run=_take_stock),
    settlement_stage.STAGE,
    Stage("zone", gettext_lazy("Drawing up the map"), weight=3, run=_zone, plan=_plan_zoning),
]
