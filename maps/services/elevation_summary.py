"""The figures and the picture by which staff check the city's elevation."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from boreholes.logs.findings import Concern
from boreholes.services import review
from maps.drawing.elevation_preview import BANDS, draw_elevation
from maps.models import Edition, ElevationLayer
from maps.services import city_layers, elevation_layers
from maps.zoning import mesh
from maps.zoning.elevation import Elevation
from maps.zoning.polygons import hectares

# Lakes and wide rivers have no height, so a complete set of files may still fall a little short of the whole city.
_ENOUGH_PERCENT = 90
_HECTARES_PER_KM2 = 100


class Coverage(NamedTuple):
    """How much of the city has a height."""

    percent: int  # of its area

    @property
    def is_little(self) -> bool:
        """Whether so much is blank that files are probably missing."""
        return self.percent < _ENOUGH_PERCENT


class Overview(NamedTuple):
    """The elevation in use, for the page of the city's layers."""

    layer: ElevationLayer | None
    coverage: Coverage | None  # None without a layer or a boundary
    unfinished: ElevationLayer | None  # the latest load, if it is under way or nothing came of it


class LegendEntry(NamedTuple):
    """One colour of the picture."""

    label: str
    colour: str  # as CSS writes it


@dataclass(frozen=True)
class ElevationSummary:
    """What a loaded layer holds. The fields are the context of maps/elevation.html."""

    coverage: Coverage | None  # None without a boundary
    km2: float
    lowest_m: float
    highest_m: float
    off_terrain: int  # boreholes in the review queue for their collar; 0 unless the layer is the city's one in use
    picture: str  # a data URL
    legend: list[LegendEntry]


def get_overview(is_demo: bool) -> Overview:
    """Return the elevation in use and the state of the latest load. The city's own comes before the demo's."""
    layer = elevation_layers.in_use()
    if layer is None and is_demo:
        layer = elevation_layers.in_use(is_demo=True)
    coverage = None
    if layer:
        coverage = measure_coverage(layer.elevation, city_layers.get_current_boundary(layer.is_demo))

    latest = ElevationLayer.objects.defer("cells").first()
    is_unfinished = latest and latest.state in (ElevationLayer.State.LOADING, ElevationLayer.State.REFUSED)
    return Overview(layer=layer, coverage=coverage, unfinished=latest if is_unfinished else None)


def summarise(layer: ElevationLayer) -> ElevationSummary:
    """Return the summary of a layer that has cells, beside today's boundary."""
    elevation = layer.elevation
    boundary = city_layers.get_current_boundary(layer.is_demo)
    off_terrain = 0
    if layer == elevation_layers.in_use():
        off_terrain = review.queue().filter(concern=Concern.OFF_TERRAIN).count()
    return ElevationSummary(
        coverage=measure_coverage(elevation, boundary),
        km2=mesh.areas_ha(elevation.key).sum() / _HECTARES_PER_KM2,
        lowest_m=elevation.height_m.min(),
        highest_m=elevation.height_m.max(),
        off_terrain=off_terrain,
        picture=draw_elevation(elevation, boundary),
        legend=_build_legend(),
    )


def measure_edition_coverage(edition: Edition) -> Coverage | None:
    """Return how much of the city the edition's elevation covers, or None if it has no elevation or no boundary."""
    if edition.elevation_layer is None:
        return None
    return measure_coverage(edition.elevation_layer.elevation, city_layers.get_edition_boundary(edition))


def measure_coverage(elevation: Elevation, boundary: BaseGeometry | None) -> Coverage | None:
    """Return the share of the city that lies in cells with a height, or None without a boundary."""
    if boundary is None:
        return None
    lat, lon = mesh.centres(elevation.key)
    keys_in_city = elevation.key[shapely.intersects_xy(boundary, lon, lat)]
    share = mesh.areas_ha(keys_in_city).sum() / hectares(np.array([boundary])).sum()
    return Coverage(percent=min(round(100 * share), 100))


def _build_legend() -> list[LegendEntry]:
    entries = []
    tops_m = [band.from_m for band in BANDS[1:]] + [math.inf]
    for band, top_m in zip(BANDS, tops_m, strict=True):
        if math.isinf(band.from_m):
            label = f"< {top_m:g} m"
        elif math.isinf(top_m):
            label = f"≥ {band.from_m:g} m"
        else:
            label = f"{band.from_m:g}–{top_m:g} m"
        entries.append(LegendEntry(label, f"rgb{band.colour}"))
    return entries
