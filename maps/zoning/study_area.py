"""What is known of a city besides its boreholes. Any part of it may be missing."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from maps.zoning.elevation import Elevation


class LandformGroup(IntEnum):
    """Landforms whose ground is alike, so that a borehole on one tells of the others."""

    UPLAND = 0  # mountains, hills and rock
    TERRACE = 1
    VALLEY = 2  # valley floors, fans and riverbeds
    LOWLAND = 3  # the rest of the lowland, with all artificial land on it


class LandformArea(NamedTuple):
    """One shape of a landform layer."""

    shape: BaseGeometry
    group: LandformGroup | None  # None for water, and for a landform that we do not know
    tendency: int | None  # its class on the tendency map, from 1 to 5; None where it has none


class PopulatedArea(NamedTuple):
    """A district and the number of its residents."""

    shape: BaseGeometry
    population: int


@dataclass(frozen=True)
class StudyArea:
    """The city's own layers, as zoning reads them. All shapes are in degrees, longitude first."""

    boundary: BaseGeometry | None = None
    elevation: Elevation | None = None
    landforms: Sequence[LandformArea] = ()  # where two overlap, the earlier one counts
    liquefied: Sequence[BaseGeometry] = ()  # the points, lines and areas where the ground has liquefied before
    districts: Sequence[PopulatedArea] = ()
