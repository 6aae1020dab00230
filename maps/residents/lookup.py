"""Looking up what a layer says of one position: its cell, its landform, and the boreholes near it."""

from typing import NamedTuple

import numpy as np
import shapely

from ekijoka.arrays import Floats, Ints
from ekijoka.positions import box_around, distances_m
from evaluation.engine.ranks import RANKS, Level, Rank
from maps.exports.hidden_boreholes import may_show_chances
from maps.models import Layer, RankedPoint
from maps.residents.surroundings import NearbyShelter, get_surroundings
from maps.services.edition_cache import PublicPoints, get_cells, get_public_points, locked_shapes
from maps.zoning import mesh
from maps.zoning.support import NEAR_M, Support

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

    @property
    def support(self) -> Support:
        """Whether a usable borehole is near."""
        return Support.at(self.nearest_m)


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
    earthquakes: tuple[str, ...] = ()  # those in which ground here or close by liquefied; a blank has no name
    nearby_c: NearbyPoint | None = None  # the nearest of rank C, if it is within NEAR_M or the nearest of all
    shelter: NearbyShelter | None = None
    shows_chances: bool = False  # whether the cell's P(A) and P(C) may be published
    # These two are of the boreholes within `support_radius_m`.
    boreholes: int = 0  # how many have a measured water level
    volcanic: bool = False  # whether one has volcanic soil

    @property
    def level(self) -> Level | None:
        """The level of the cell, or None where the ground is not assessed."""
        return self.cell.level if self.cell else None


def answer_at(layer: Layer, lat: float, lon: float) -> Answer:
    """Return what the layer says of a position. Once the layer is in memory, this takes no query."""
    position = shapely.Point(lon, lat)
    surroundings = get_surroundings(layer.key)
    with locked_shapes(layer.key) as shapes:
        if shapes.boundary and not shapes.boundary.intersects(position):
            return Answer(in_city=False)
        tendencies = [tendency for tendency, area in shapes.tendencies.items() if area.intersects(position)]
    tendency = min(tendencies, default=None)  # On the line between two classes, the stronger one holds.

    cell_key = int(mesh.key_at(np.array([lat]), np.array([lon]))[0])
    cell = _find_cell(layer, cell_key)
    support = cell.support if cell else None

    range_m = layer.edition.range_m
    points = get_public_points(layer.key)
    indices, distances = _find_in_range(points, lat, lon, range_m)
    is_measured = ~points.water_assumed[indices]
    nearest = _choose_nearest(points, indices, distances)
    nearby_m = max(NEAR_M, nearest.distance_m if nearest else 0)
    is_nearby_c = (points.rank[indices] == RANKS.index(Rank.C)) & (distances <= nearby_m)
    in_radius = distances <= support_radius_m(support, range_m)
    nearest_usable_m = distances[is_measured & ~points.doubted[indices]].min(initial=np.inf)
    return Answer(
        in_city=True,
        cell=cell,
        nearest=nearest,
        tendency=tendency,
        landform=surroundings.landform_at(position, tendency) if tendency else "",
        earthquakes=surroundings.earthquakes_by_cell.get(cell_key, ()),
        nearby_c=_choose_nearest(points, indices[is_nearby_c], distances[is_nearby_c]),
        shelter=surroundings.nearest_shelter(lat, lon),
        shows_chances=support is not None and may_show_chances(support, nearest_usable_m, range_m),
        boreholes=int(np.count_nonzero(is_measured & in_radius)),
        volcanic=bool(points.volcanic[indices[in_radius]].any()),
    )


def support_radius_m(support: Support | None, range_m: int) -> int:
    """Return the distance within which the boreholes lie that speak for a place: the near ones, if it has any.

    >>> support_radius_m(Support.NEAR, 1000), support_radius_m(Support.FAR, 1000)
    (250, 1000)
    """
    if support is Support.NEAR:
        return min(NEAR_M, range_m)
    return range_m


def points_near(layer: Layer, lat: float, lon: float, range_m: float) -> list[NearbyPoint]:
    """Return the boreholes within `range_m` that residents may see, the nearest first."""
    points = get_public_points(layer.key)
    indices, distances = _find_in_range(points, lat, lon, range_m)
    return sorted(_nearby_point(points, index, distance) for index, distance in zip(indices, distances, strict=True))


def severity_key(point: RankedPoint) -> tuple[int, int, int]:
    """Return a sort key that is highest for the most severe rank, then for the deeper basis, then for the lower id."""
    return RANKS.index(Rank(point.rank or "")), point.basis or 0, -point.pk


def _find_cell(layer: Layer, key: int) -> Cell | None:
    cells = get_cells(layer.key)
    index = cells.find(np.array([key]))[0]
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
