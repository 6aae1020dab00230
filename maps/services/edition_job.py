"""The stages in which the workers generate an edition.

They judge the boreholes, copy the results into the edition, work out the probability of settlement if it is asked
for, and draw up the zones and the tendency map.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import msgspec
from django.db.models import Count, Expression, Field, FloatField, Func, Q, Value
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Cast
from django.utils.translation import gettext_lazy
from shapely.geometry.base import BaseGeometry

from boreholes.models import LAT_LON, Borehole
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.scenario import Scenario
from evaluation.models import INDEX_FIELDS, Result
from evaluation.services import results
from evaluation.services.scenarios import load_pga_mesh
from jobs import bulk
from jobs.models import Job
from jobs.plans import PartPlan, Stage
from maps.city.layer_kinds import LayerKind
from maps.drawing.folium_map import Bounds, first_view
from maps.models import Edition, Layer, RankedPoint, TendencyArea, Zone
from maps.models.shapes import to_geodjango
from maps.services import city_layers, edition_doubts, landform_classes, milder_layers, settlement_stage
from maps.services.study_areas import load_study_area
from maps.zoning import priorities
from maps.zoning.risk_map import RiskMap, build_risk_map
from maps.zoning.sites import LocatedVerdict
from maps.zoning.tendency import tendency_areas

# The fields of a point that zoning reads.
_ZONING_FIELDS = "water_assumed basis h1_m pl20 pl10 dcy_cm least_fl critical_gal rank notes".split()
# A boundary that spans this much belongs to a city with far-off islands.
_WIDE_CITY_DEGREES = 1


def _scenarios(edition: Edition) -> list[Scenario]:
    return [layer.scenario for layer in edition.layers.all()]


def _plan_judging(job: Job) -> Iterator[PartPlan]:
    return results.plan_stale_batches(Borehole.objects.in_use(job.edition.is_demo), _scenarios(job.edition))


def _judge(job: Job, borehole_ids: list[int]) -> None:
    results.judge(Borehole.objects.filter(pk__in=borehole_ids), _scenarios(job.edition))


def _take_snapshot(job: Job, payload: Any) -> None:
    """Copy today's results and settings into the edition. Every later stage works from that copy."""
    edition = job.edition
    # Judging again catches up with whatever changed since the first stage, and its lock holds the boreholes still.
    book = results.judge(Borehole.objects.in_use(edition.is_demo), _scenarios(edition))
    edition_doubts.bring_up_to_date(edition, book)
    for layer in edition.layers.all():
        _copy_results(layer)
        edition_doubts.drop_accepted(layer)
        _count_ranks(layer)
    edition.soil_book = book.to_json()
    edition.engine_version = ENGINE_VERSION
    edition.landform_classes = landform_classes.get_class_table()
    edition.city_layers.set(city_layers.in_use(edition.is_demo).values())
    edition.save()


def _copy_results(layer: Layer) -> None:
    """Copy the result of every borehole in use into the layer's points, without leaving the database."""
    boreholes = Borehole.objects.in_use(layer.edition.is_demo)
    current = Result.objects.filter(scenario_key=layer.scenario.key, borehole__in=boreholes)
    # As a plain field the geometry is selected as it is, without the cast that GeoDjango would add.
    position = Func("borehole__position", template="%(expressions)s", output_field=Field())
    shared_fields = ["borehole", "version", "doubts", *INDEX_FIELDS]
    rows = current.values_list(Value(layer.pk), position, "borehole__is_public", *shared_fields)
    bulk.insert_from(RankedPoint, ["layer", "position", "is_public", *shared_fields], rows)


def _count_ranks(layer: Layer) -> None:
    """Store the number of boreholes of each basis and rank. Those of basis 10 are unranked if PL10 is left out."""
    groups = layer.points.values_list("basis", "rank").annotate(Count("pk")).order_by("-basis", "rank")
    for basis, rank, count in groups:
        if rank and (basis == 20 or layer.edition.with_pl10):
            counts_by_rank = layer.counts.setdefault(str(basis), {})
            counts_by_rank[rank] = count
        else:
            layer.unranked += count
    layer.save()


def _plan_zoning(job: Job) -> list[PartPlan]:
    """Return one part for each layer's risk map, and one with an empty payload for the tendency map."""
    risk_parts = [PartPlan({"layer": layer.pk}) for layer in job.edition.layers.all()]
    return [*risk_parts, PartPlan({})]


def _run_zoning(job: Job, payload: dict[str, int]) -> None:
    if payload:
        _make_risk_map(job.edition.layers.get(pk=payload["layer"]))
    else:
        _make_tendency_map(job.edition)


def _make_risk_map(layer: Layer) -> None:
    """Work out and store the layer's cells, zones, validation, districts and first view."""
    edition = layer.edition
    scenario = layer.scenario
    area = load_study_area(edition)
    points = _load_points(layer, with_collars=area.elevation is not None)
    boreholes = [LocatedVerdict(point.lat, point.lon, point, point.collar_m, point.doubted) for point in points]
    risk = build_risk_map(boreholes, scenario.method, edition.range_m, area, edition.with_pl10, load_pga_mesh(scenario))

    zone_rows = []
    for zone in risk.zones:
        zone_rows.append(
            Zone(layer=layer, level=zone.level, basis=zone.basis, support=zone.support, area=to_geodjango(zone.area))
        )
        areas_by_level = layer.areas_ha.setdefault(str(zone.basis), {})
        areas_by_level[zone.level] = round(areas_by_level.get(zone.level, 0) + zone.hectares, 2)
    Zone.objects.bulk_create(zone_rows)

    layer.cells = risk.cells.to_bytes()
    layer.validation_json = msgspec.to_builtins(risk.validation, str_keys=True)
    layer.coverage_json = msgspec.to_builtins(risk.coverage)
    layer.districts_json = msgspec.to_builtins(_measure_districts(edition, area.boundary, risk))
    layer.milder_json = msgspec.to_builtins(milder_layers.measure(layer))
    layer.bounds = _choose_first_view(risk, points, area.boundary)
    layer.save()


def _load_points(layer: Layer, with_collars: bool) -> list[Any]:
    """Return what zoning reads of the layer's points. Collars are read only on request, since that opens every log."""
    lat, lon = LAT_LON
    collar_m: Expression = Value(None, FloatField())
    if with_collars:
        collar_m = Cast(KeyTextTransform("elevation_m", "version__content"), FloatField())
    located = layer.points.annotate(lat=lat, lon=lon, collar_m=collar_m, doubted=~Q(doubts=[]))
    return list(located.values_list("lat", "lon", "collar_m", "is_public", "doubted", *_ZONING_FIELDS, named=True))


def _measure_districts(edition: Edition, boundary: BaseGeometry | None, risk: RiskMap) -> list[priorities.District]:
    """Return the area in each level of every district that lies more than half within the city."""
    districts = []
    for district in edition.features(LayerKind.DISTRICTS):
        shape = district.shape
        if not boundary or boundary.intersection(shape).area > shape.area / 2:
            districts.append((district.name, district.population, district.households, shape))
    return priorities.tabulate_districts(districts, risk.zones)


def _choose_first_view(risk: RiskMap, points: Sequence[Any], boundary: BaseGeometry | None) -> Bounds:
    """Return the bounds on which the map opens: the city's, or else the zones', or else the public boreholes'."""
    if boundary:
        west, south, east, north = boundary.bounds
        is_compact = max(east - west, north - south) < _WIDE_CITY_DEGREES
        if is_compact or not risk.zones:
            return south, west, north, east
    positions = risk.sample_positions()
    if not positions:
        positions = [(point.lat, point.lon) for point in points if point.is_public]
    return first_view(positions)


def _make_tendency_map(edition: Edition) -> None:
    """Work out and store the area of each tendency, from the edition's landforms and artificial land."""
    landforms = landform_classes.load_landform_areas(edition)
    areas = tendency_areas(landforms, city_layers.get_edition_boundary(edition))
    rows = []
    for tendency, area in areas.items():
        rows.append(TendencyArea(edition=edition, tendency=tendency, area=to_geodjango(area)))
    TendencyArea.objects.bulk_create(rows)


STAGES = [
    Stage("judge", gettext_lazy("Judging the boreholes"), weight=2, run=_judge, plan=_plan_judging),
    Stage("assemble", gettext_lazy("Gathering the results"), weight=1, run=_take_snapshot),
    settlement_stage.STAGE,
    Stage("zone", gettext_lazy("Drawing up the map"), weight=3, run=_run_zoning, plan=_plan_zoning),
]
