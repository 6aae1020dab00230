"""The answer for one position."""

from typing import NamedTuple

import numpy as np
import shapely
from django.contrib.gis.geos import Polygon

from boreholes.logs.positions import JGD2011, box_around, distance_m
from evaluation.engine.ranks import RANKS, Level, Rank

from .city.kinds import Kind
from .city_layers import class_of
from .content import cells_of, ground_of
from .models import Layer, RankedPoint
from .models.shapes import to_stored
from .zoning import mesh

_EQUALLY_NEAR_M = 1.0


class Cell(NamedTuple):
    level: Level
    basis: int
    p_a: float
    p_c: float
    boreholes: int  # these two count hidden boreholes too, and so are for staff alone
    nearest_m: int


class Nearest(NamedTuple):
    point: RankedPoint
    distance_m: float


class Answer(NamedTuple):
    in_city: bool
    cell: Cell | None = None  # None: not assessed
    nearest: Nearest | None = None  # of the boreholes that residents may see
    tendency: int | None = None
    landform: str = ""


def within(bounds: tuple[float, float, float, float]) -> Polygon:
    """For a `position__bboverlaps` lookup: west, south, east, north."""
    box = Polygon.from_bbox(bounds)
    box.srid = JGD2011
    return box


def answer_at(layer: Layer, lat: float, lon: float) -> Answer:
    place = shapely.Point(lon, lat)
    with ground_of(layer.key) as ground:
        if ground.boundary and not ground.boundary.intersects(place):
            return Answer(in_city=False)
        tendency = min((each for each, area in ground.tendencies.items() if area.intersects(place)), default=None)
    landform = _landform_at(layer, place, tendency) if tendency else ""
    return Answer(True, _cell_at(layer, lat, lon), _nearest(layer, lat, lon), tendency, landform)


def _cell_at(layer: Layer, lat: float, lon: float) -> Cell | None:
    cells = cells_of(layer.key)
    if (at := cells.find(mesh.key_at(np.array([lat]), np.array([lon])))[0]) < 0:
        return None
    figures = (each[at].item() for each in (cells.basis, cells.p_a, cells.p_c, cells.boreholes, cells.nearest_m))
    return Cell(list(Level)[cells.level[at]], *figures)


def _landform_at(layer: Layer, place: shapely.Point, tendency: int) -> str:
    edition = layer.edition
    for kind in (Kind.ARTIFICIAL, Kind.LANDFORMS):
        for name in edition.features(kind).filter(geometry__intersects=to_stored(place)).values_list("name", flat=True):
            if class_of(name, kind, edition.landform_classes) == tendency:
                return name
    return ""


def _nearest(layer: Layer, lat: float, lon: float) -> Nearest | None:
    """Within range; of several equally near, the most severe."""
    range_m = layer.edition.range_m
    around = layer.points.shown().filter(position__bboverlaps=within(box_around(lat, lon, range_m)))
    near = [
        Nearest(point, distance)
        for point in around.order_by("pk")
        if (distance := distance_m(lat, lon, point.position.y, point.position.x)) <= range_m
    ]
    if not near:
        return None
    least = min(answer.distance_m for answer in near)
    return max(
        (answer for answer in near if answer.distance_m <= least + _EQUALLY_NEAR_M),
        key=lambda answer: (RANKS.index(Rank(answer.point.rank or "")), answer.point.basis),
    )
