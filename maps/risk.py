"""The answer for one position."""

from typing import NamedTuple

from django.conf import settings
from django.contrib.gis.geos import Polygon

from boreholes.logs.positions import JGD2011, box_around, distance_m
from evaluation.engine.ranks import RANKS, Rank

from .models import Layer, RankedPoint

_EQUALLY_NEAR_M = 1.0


class Answer(NamedTuple):
    point: RankedPoint
    distance_m: float


def within(bounds: tuple[float, float, float, float]) -> Polygon:
    """For a `position__bboverlaps` lookup: west, south, east, north."""
    box = Polygon.from_bbox(bounds)
    box.srid = JGD2011
    return box


def answer_at(layer: Layer, lat: float, lon: float) -> Answer | None:
    """From the nearest ranked borehole within range; of several equally near, the most severe."""
    around = layer.points.filter(is_public=True, position__bboverlaps=within(box_around(lat, lon, settings.RANGE_M)))
    near = [
        Answer(point, distance)
        for point in around.order_by("pk")
        if (distance := distance_m(lat, lon, point.position.y, point.position.x)) <= settings.RANGE_M
    ]
    if not near:
        return None
    least = min(answer.distance_m for answer in near)
    return max(
        (answer for answer in near if answer.distance_m <= least + _EQUALLY_NEAR_M),
        key=lambda answer: (RANKS.index(Rank(answer.point.rank or "")), answer.point.basis),
    )
