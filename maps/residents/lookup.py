"""The answer for one position."""

from typing import NamedTuple

import numpy as np
import shapely

from ekijoka.arrays import Floats, Ints
from ekijoka.positions import box_around, distances_m
from evaluation.engine.ranks import RANKS, Level, Rank
from maps.city.layer_kinds import Kind
from maps.models import Layer, RankedPoint
from maps.models.shapes import to_stored
from maps.services.city_layers import class_of
from maps.services.edition_cache import Points, cells_of, ground_of, points_of
from maps.zoning import mesh

_EQUALLY_NEAR_M = 1.0


class Cell(NamedTuple):
    level: Level
    basis: int
    p_a: float
    p_c: float
    boreholes: int  # these two count hidden boreholes too, and so are for staff alone
    nearest_m: int


class Nearest(NamedTuple):
    distance_m: float
    pk: int  # of its RankedPoint
    rank: Rank
    water_assumed: bool


class Answer(NamedTuple):
    in_city: bool
    cell: Cell | None = None  # None: not assessed
    nearest: Nearest | None = None  # of the boreholes that residents may see
    tendency: int | None = None
    landform: str = ""
    boreholes: int = 0  # usable ones in range that residents may see
    volcanic: bool = False  # one in range that they may see has such soil


def answer_at(layer: Layer, lat: float, lon: float) -> Answer:
    place = shapely.Point(lon, lat)
    with ground_of(layer.key) as ground:
        if ground.boundary and not ground.boundary.intersects(place):
            return Answer(in_city=False)
        tendency = min((each for each, area in ground.tendencies.items() if area.intersects(place)), default=None)
    landform = _landform_at(layer, place, tendency) if tendency else ""
    points = points_of(layer.key)
    near, distances = _near(points, lat, lon, layer.edition.range_m)
    usable, volcanic = int((~points.water_assumed[near]).sum()), bool(points.volcanic[near].any())
    return Answer(
        True, _cell_at(layer, lat, lon), _nearest(points, near, distances), tendency, landform, usable, volcanic
    )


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


def _near(points: Points, lat: float, lon: float, range_m: float) -> tuple[Ints, Floats]:
    around = points.within(box_around(lat, lon, range_m))
    distances = distances_m(lat, lon, points.lat[around], points.lon[around])
    return around[distances <= range_m], distances[distances <= range_m]


def _described(points: Points, at: int, distance_m: float) -> Nearest:
    return Nearest(float(distance_m), int(points.pk[at]), RANKS[points.rank[at]], bool(points.water_assumed[at]))


def points_near(layer: Layer, lat: float, lon: float, range_m: float) -> list[Nearest]:
    """Of those that residents may see, the nearest first."""
    points = points_of(layer.key)
    return sorted(_described(points, *each) for each in zip(*_near(points, lat, lon, range_m), strict=True))


def severity(point: RankedPoint) -> tuple[int, int, int]:
    return RANKS.index(Rank(point.rank or "")), point.basis or 0, -point.pk


def _nearest(points: Points, near: Ints, distances: Floats) -> Nearest | None:
    """Of several equally near, the first by `severity`."""
    if not near.size:
        return None
    equal = distances <= distances.min() + _EQUALLY_NEAR_M
    chosen = np.lexsort((-points.pk[near], points.basis[near], points.rank[near], equal))[-1]
    return _described(points, near[chosen], distances[chosen])
