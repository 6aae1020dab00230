"""What is read from the file of a city layer: its features, and what was left out of them."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from ekijoka.text import Text


class Feature(NamedTuple):
    """One shape of a city layer, with those attributes that its kind of layer has."""

    shape: BaseGeometry  # in JGD2011 degrees
    name: str = ""  # of the district, town, landform, earthquake or shelter; in a base map, a RoadKind
    population: int | None = None
    households: int | None = None
    avs30: float | None = None  # the average shear-wave velocity of the top 30 m, in m/s


class Omission(StrEnum):
    """Why a row that could be read is not part of its layer. The values are stored."""

    NOT_FOR_EARTHQUAKES = "not_for_earthquakes"
    POINT = "point"
    OUTSIDE_CITY = "outside_city"

    @property
    def label(self) -> Text:
        """What staff are told of such rows."""
        return _OMISSION_LABELS[self]


_OMISSION_LABELS = {
    Omission.NOT_FOR_EARTHQUAKES: Text(
        "地震の避難場所に指定されていないため除いた場所", "Places left out as not designated for earthquakes"
    ),
    Omission.POINT: Text("線でも面でもないため除いた点", "Points left out of the base map"),
    Omission.OUTSIDE_CITY: Text("市域の外にあるため除いた行", "Rows left out as lying outside the city"),
}


class OmittedShape(NamedTuple):
    """The shape of a row that is not part of its layer."""

    shape: BaseGeometry
    reason: Omission


class LayerContent(NamedTuple):
    """What was read from a layer's file."""

    features: list[Feature]
    left_out: Sequence[Text] = ()  # where in the file the rows are that have no position at all
    omitted: Sequence[OmittedShape] = ()
