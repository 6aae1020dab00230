"""What an edition's own layers say of a position: its landform, its past liquefaction, and its nearest shelter.

Each process keeps those layers in memory by a layer's key, so that an answer takes no query.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple
from uuid import UUID

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats
from ekijoka.positions import distances_m
from maps.city.landform_areas import get_tendency
from maps.models import Edition
from maps.services import overlays
from maps.services.landform_classes import LANDFORM_KINDS
from maps.zoning import history

SHELTER_RANGE_M = 2000  # about half an hour's walk
_CACHED_LAYERS = 8


class Landform(NamedTuple):
    """All the shapes of one name in the landform layer, or in that of artificial land."""

    name: str
    tendency: int
    shapes: shapely.STRtree


class Shelters(NamedTuple):
    """The city's shelters, as parallel sequences."""

    names: list[str]
    lat: Floats
    lon: Floats


class NearbyShelter(NamedTuple):
    """A shelter, with its distance in a straight line from a position."""

    name: str
    distance_m: float


@dataclass(frozen=True)
class Surroundings:
    """The layers of one edition that an answer names."""

    landforms: list[Landform]  # artificial land first, since it lies over the natural landform
    earthquakes_by_cell: dict[int, tuple[str, ...]]  # those that liquefied ground in or near a cell; "" has no name
    shelters: Shelters

    def landform_at(self, position: shapely.Point, tendency: int) -> str:
        """Return the name of the landform that gives the position its tendency, or a blank."""
        for landform in self.landforms:
            if landform.tendency == tendency and landform.shapes.query(position, "intersects").size:
                return landform.name
        return ""

    def nearest_shelter(self, lat: float, lon: float) -> NearbyShelter | None:
        """Return the nearest shelter, or None if there is none within SHELTER_RANGE_M."""
        distances = distances_m(lat, lon, self.shelters.lat, self.shelters.lon)
        if not (distances <= SHELTER_RANGE_M).any():
            return None
        nearest = int(distances.argmin())
        return NearbyShelter(self.shelters.names[nearest], float(distances[nearest]))


@lru_cache(_CACHED_LAYERS)
def get_surroundings(key: UUID) -> Surroundings:
    """Return the surroundings in the edition that has the layer with this key."""
    edition = Edition.objects.get(layers__key=key)
    return Surroundings(_load_landforms(edition), _load_earthquakes_by_cell(edition), _load_shelters(edition))


def _load_landforms(edition: Edition) -> list[Landform]:
    landforms = []
    for kind in LANDFORM_KINDS:
        shapes_by_name: dict[str, list[BaseGeometry]] = defaultdict(list)
        for feature in edition.features(kind):
            shapes_by_name[feature.name].append(feature.shape)
        for name, shapes in shapes_by_name.items():
            tendency = get_tendency(name, kind, edition.landform_classes)
            if tendency:
                landforms.append(Landform(name, tendency, shapely.STRtree(shapes)))
    return landforms


def _load_earthquakes_by_cell(edition: Edition) -> dict[int, tuple[str, ...]]:
    """Return the earthquakes' names, in order, for each cell that past liquefaction keeps from level A."""
    shapes_by_name: dict[str, list[BaseGeometry]] = defaultdict(list)
    for place in overlays.load_history(edition):
        shapes_by_name[place.name].append(place.shape)

    earthquakes_by_cell: dict[int, tuple[str, ...]] = {}
    for name in sorted(shapes_by_name):
        for key in history.keys_of(shapes_by_name[name]).tolist():
            earthquakes_by_cell[key] = (*earthquakes_by_cell.get(key, ()), name)
    return earthquakes_by_cell


def _load_shelters(edition: Edition) -> Shelters:
    shelters = overlays.load_shelters(edition)
    return Shelters(
        names=[shelter.name for shelter in shelters],
        lat=np.array([shelter.shape.y for shelter in shelters]),
        lon=np.array([shelter.shape.x for shelter in shelters]),
    )
