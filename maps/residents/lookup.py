"""Looking up what a layer says of one position: its cell, its landform, and the boreholes near it."""

from typing import NamedTuple

import numpy as np
import shapely

from ekijoka.arrays import Floats, Ints
from ekijoka.positions import box_around, distances_m
from evaluation.engine.ranks import RANKS, Level, Rank
from maps.models import Layer, RankedPoint
from maps.models.shapes import to_geodjango
from maps.services.edition_cache import PublicPoints, get_cells, get_public_points, locked_shapes
from maps.services.landform_classes import LANDFORM_KINDS, get_tendency
from maps.zoning import mesh

_EQUALLY_NEAR_M = 1.0  # boreholes whose distances differ by no more than this count as equally near


class Cell(NamedTuple):
    """One assessed cell of the risk map."""

    level: Level
    basis: int
    p_a: float  # the estimated chance that a boring here would be A
    p_c: float  # and that it would be C
    # These two count hidden boreholes too, and so are for staff alone.
    boreholes: int
    nearest_m: int


class NearbyPoint(NamedTuple):
    """A borehole that residents may see, with its distance from a position. These sort with the nearest first."""

    distance_m: float
    pk: int  # of its RankedPoint
    rank: Rank
    water_assumed: bool
    doubts: tuple[str, ...] = ()  # the names of the doubts about its rank of A


class Answer(NamedTuple):
    """All that a layer says of one position. But for `cell`, it tells only of boreholes that residents may see."""

    in_city: bool
    cell: Cell | None = None  # None where the ground is not assessed
    nearest: NearbyPoint | None = None  # within the edition's range
    tendency: int | None = None
    landform: str = ""
    boreholes: int = 0  # how many within range have a measured water level
    has_evidence: bool = False  # whether one of those is free of doubts, so that the cell's chances rest on it
    volcanic: bool = False  # whether one within range has volcanic soil


def answer_at(layer: Layer, lat: float, lon: float) -> Answer:
    """Return what the layer says of a position. Only the landform's name takes a query, or two."""
    position = shapely.Point(lon, lat)
    with locked_shapes(layer.key) as shapes:
        if shapes.boundary and not shapes.boundary.intersects(position):
            return Answer(in_city=False)
        tendencies = [tendency for tendency, area in shapes.tendencies.items() if area.intersects(position)]
    tendency = min(tendencies, default=None)  # On the line between two classes, the stronger one holds.

    points = get_public_points(layer.key)
    indices, distances = _find_in_range(points, lat, lon, layer.edition.range_m)
    is_measured = ~points.water_assumed[indices]
    return Answer(
        in_city=True,
        cell=_cell_at(layer, lat, lon),
        nearest=_choose_nearest(points, indices, distances),
        tendency=tendency,
        landform=_landform_at(layer, position, tendency) if tendency else "",
        boreholes=int(np.count_nonzero(is_measured)),
        has_evidence=bool((is_measured & ~points.doubted[indices]).any()),
        volcanic=bool(points.volcanic[indices].any()),
    )


def points_near(layer: Layer, lat: float, lon: float, range_m: float) -> list[NearbyPoint]:
    """Return the boreholes within `range_m` that residents may see, the nearest first."""
    points = get_public_points(layer.key)
    indices, distances = _find_in_range(points, lat, lon, range_m)
    return sorted(_nearby_point(points, index, distance) for index, distance in zip(indices, distances, strict=True))


def severity_key(point: RankedPoint) -> tuple[int, int, int]:
    """Return a sort key that is highest for the most severe rank, then for the deeper basis, then for the lower id."""
    return RANKS.index(Rank(point.rank or "")), point.basis or 0, -point.pk


def _cell_at(layer: Layer, lat: float, lon: float) -> Cell | None:
    cells = get_cells(layer.key)
    keys = mesh.key_at(np.array([lat]), np.array([lon]))
    index = cells.find(keys)[0]
    if index < 0:
        return None
    return Cell(
        level=list(Level)[cells.level[index]],
        basis=cells.basis[index].item(),
        p_a=cells.p_a[index].item(),
        p_c=cells.p_c[index].item(),
        boreholes=cells.boreholes[index].item(),
        nearest_m=cells.nearest_m[index].item(),
    )


def _landform_at(layer: Layer, position: shapely.Point, tendency: int) -> str:
    """Return the name of the landform that gives the position its tendency, or a blank."""
    edition = layer.edition
    for kind in LANDFORM_KINDS:
        features = edition.features(kind).filter(geometry__intersects=to_geodjango(position))
        for name in features.values_list("name", flat=True):
            if get_tendency(name, kind, edition.landform_classes) == tendency:
                return name
    return ""


def _find_in_range(points: PublicPoints, lat: float, lon: float, range_m: float) -> tuple[Ints, Floats]:
    """Return the indices of the points within `range_m` of a position, and their distances in metres."""
    in_box = points.within(box_around(lat, lon, range_m))
    distances = distances_m(lat, lon, points.lat[in_box], points.lon[in_box])
    in_range = distances <= range_m
    return in_box[in_range], distances[in_range]


def _nearby_point(points: PublicPoints, index: int, distance_m: float) -> NearbyPoint:
    pk = int(points.pk[index])
    return NearbyPoint(
        distance_m=float(distance_m),
        pk=pk,
        rank=RANKS[points.rank[index]],
        water_assumed=bool(points.water_assumed[index]),
        doubts=tuple(points.doubt_names.get(pk, ())),
    )


def _choose_nearest(points: PublicPoints, indices: Ints, distances: Floats) -> NearbyPoint | None:
    """Return the nearest of these points. Of several that are equally near, it is the one that sorts as most severe."""
    if not indices.size:
        return None
    is_nearest = distances <= distances.min() + _EQUALLY_NEAR_M
    # lexsort's last key counts first. The other three are those of `severity_key`.
    order = np.lexsort((-points.pk[indices], points.basis[indices], points.rank[indices], is_nearest))
    chosen = order[-1]
    return _nearby_point(points, indices[chosen], distances[chosen])
