"""What the maps draw besides the hazard: past liquefaction, shelters, and a base map. All shapes are in degrees."""

from enum import StrEnum
from typing import NamedTuple

from shapely import Point
from shapely.geometry.base import BaseGeometry

from ekijoka.text import Text


class PastLiquefaction(NamedTuple):
    """A place where the ground has liquefied."""

    name: str  # of the earthquake; blank if it is not known
    shape: BaseGeometry  # a Point, a LineString or a Polygon, and never several


class Shelter(NamedTuple):
    """A place to which residents may go after an earthquake."""

    name: str
    shape: Point


class RoadKind(StrEnum):
    """What a shape of the base map shows. The values are stored as the names of its features."""

    ROAD = "道路"
    MAIN_ROAD = "主要道路"
    RAILWAY = "鉄道"
    RIVER = "河川"

    @property
    def label(self) -> Text:
        """The kind's name in both languages."""
        return Text(self.value, self.name.replace("_", " ").capitalize())


class Road(NamedTuple):
    """A road, a railway or a river of the base map."""

    kind: RoadKind
    shape: BaseGeometry  # a LineString; only a river may also be a Polygon
