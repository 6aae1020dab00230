"""What the staff pages show of boreholes: their results, their strata and their neighbours."""

from dataclasses import dataclass
from typing import NamedTuple

from django.contrib.gis.db.models.functions import GeometryDistance
from django.db.models import Prefetch, QuerySet

from boreholes.logs.ground_level import seen_from_ground
from boreholes.logs.model import Log, Origin, Stratum
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_names import Soil
from boreholes.models import Borehole
from boreholes.services.soils import current_book
from ekijoka.documents.blocks import Block
from ekijoka.figures.scene import Scene
from evaluation.engine.scenario import Method, Scenario
from evaluation.figures.soil_column import borehole_figure
from evaluation.models import Result
from evaluation.reports.calc_sheet_tables import sensitivity_grid
from evaluation.reports.case import Case

_MAX_NEIGHBOURS = 300


class ClassifiedStratum(NamedTuple):
    """A stratum with the soil and the origin that it is judged as."""

    top_m: float
    stratum: Stratum
    soil: Soil
    origin: Origin


class Neighbour(NamedTuple):
    """Another borehole on the map of the correction page. The page's script reads the fields in this order."""

    lat: float
    lon: float
    name: str


@dataclass
class Assessment:
    """A borehole worked out in full for its page. The optional fields are None where the log cannot be judged."""

    case: Case
    strata: list[ClassifiedStratum]
    figure: Scene | None = None
    settlement_cm: float | None = None
    sensitivity_table: Block | None = None  # also None where the borehole has no rank


def with_results(boreholes: QuerySet[Borehole], method: Method) -> QuerySet[Borehole]:
    """Give each borehole a list `shown`, which holds its result by this method under the standard earthquake."""
    results = Result.objects.filter(scenario_key=method)
    return boreholes.prefetch_related(Prefetch("results", results, to_attr="shown"))


def classify_strata(log: Log, book: SoilBook) -> list[ClassifiedStratum]:
    """Return the strata of the log from the top down, each classified by the soil book."""
    strata = []
    for top_m, stratum in zip(log.tops_m(), log.strata, strict=True):
        soil = book.soil(stratum.name)
        strata.append(ClassifiedStratum(top_m=top_m, stratum=stratum, soil=soil, origin=soil.origin(stratum.origin)))
    return strata


def assess(borehole: Borehole, method: Method, language: str) -> Assessment:
    """Judge the borehole's present log under the standard earthquake, without storing anything."""
    log = borehole.log
    book = current_book()
    case = Case(log, Scenario(method), book, language)
    assessment = Assessment(case=case, strata=classify_strata(log, book))
    if case.is_judged:
        assessment.figure = borehole_figure(seen_from_ground(log), book, method, case.by_method, language)
        assessment.settlement_cm = case.settlement_cm
        if case.verdict.rank:
            assessment.sensitivity_table = sensitivity_grid(case)
    return assessment


def find_neighbours(borehole: Borehole) -> list[Neighbour]:
    """Return the other boreholes that lie nearest to this one, the nearest first."""
    others = Borehole.objects.exclude(pk=borehole.pk).order_by(GeometryDistance("position", borehole.position))
    nearest = others.values_list("position", "name")[:_MAX_NEIGHBOURS]
    return [Neighbour(lat=position.y, lon=position.x, name=name) for position, name in nearest]
