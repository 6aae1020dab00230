"""The answer for one position."""

from typing import NamedTuple

import numpy as np
import shapely
from django.contrib.gis.geos import Polygon

from boreholes.logs.positions import JGD2011, box_around, distance_m
from evaluation.engine.notes import Note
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
    boreholes: int = 0  # usable ones in range that residents may see
    volcanic: bool = False  # one in range that they may see has such soil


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
    near = points_near(layer, lat, lon, layer.edition.range_m)
    usable = sum(not each.point.water_assumed for each in near)
    volcanic = any(Note.VOLCANIC in each.point.notes for each in near)
    return Answer(True, _cell_at(layer, lat, lon), _nearest(near), tendency, landform, usable, volcanic)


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


def points_near(layer: Layer, lat: float, lon: float, range_m: float) -> list[Nearest]:
    """Of those that residents may see, the nearest first."""
    around = layer.points.shown().filter(position__bboverlaps=within(box_around(lat, lon, range_m)))
    measured = (Nearest(point, distance_m(lat, lon, point.position.y, point.position.x)) for point in around)
    return sorted((each for each in measured if each.distance_m <= range_m), key=lambda each: each.distance_m)


def severity(point: RankedPoint) -> tuple[int, int, int]:
    return RANKS.index(Rank(point.rank or "")), point.basis or 0, -point.pk


def _nearest(near: list[Nearest]) -> Nearest | None:
    """Of several equally near, the most severe."""
    equal = [each for each in near if each.distance_m <= near[0].distance_m + _EQUALLY_NEAR_M]
    return max(equal, key=lambda each: severity(each.point), default=None)
