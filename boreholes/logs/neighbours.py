"""Comparing each borehole with its neighbours: its water level, its elevation, and its datum. These rules are ours."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from boreholes.logs.checks import OUTLIER_MESSAGE
from boreholes.logs.findings import Concern
from boreholes.logs.model import Log
from ekijoka.arrays import Floats, Ints
from ekijoka.positions import Datum, find_outliers
from ekijoka.text import Text

_METRES_PER_DEGREE = 111_195.0  # of latitude
_MIN_NEIGHBOURS = 2  # between two boreholes alone, either may be the odd one
_MAX_NEIGHBOURS = 8

WATER_RANGE_M = 250.0
FAR_BELOW_M = 2.0  # more than the seasons explain

_ELEVATION_RANGE_M = 150.0
_ODD_ELEVATION_M = 5.0  # on level ground; on a slope, three times the neighbours' own spread is added
_SPREAD_FACTOR = 3

_SAME_JOB_RANGE_M = 1000.0  # surveys of one name that lie farther apart may well be different jobs

_OUTSIDE_MESSAGE = Text(
    "市域の外にあります。緯度・経度と測地系を確かめてください。",
    "It lies outside the city. Check its latitude, longitude and datum.",
)
_MIXED_DATUMS_MESSAGE = Text(
    "同じ調査の中で、日本測地系と世界測地系の記載が混在しています。どちらかが誤りなら、位置が約450 mずれています。",
    "The borings of its survey state different datums, Tokyo and world. "
    "If one is wrong, that boring lies some 450 m from where it is shown.",
)
_ODD_DATUM_MESSAGE = Text(
    "周囲のボーリングと測地系（日本測地系・世界測地系）の記載が異なります。誤りなら、位置が約450 mずれています。",
    "It states another datum, Tokyo or world, than the borings around. "
    "If that is wrong, it lies some 450 m from where it is shown.",
)


class Collar(NamedTuple):
    """As much of a log as it takes to compare it with the others. The fields are named as in Log."""

    lat: float
    lon: float
    elevation_m: float | None = None
    water_m: float | None = None
    survey: str = ""
    datum: Datum = Datum.WORLD

    @classmethod
    def from_log(cls, log: Log) -> "Collar":
        """Return the collar of a log."""
        return cls(
            lat=log.lat,
            lon=log.lon,
            elevation_m=log.elevation_m,
            water_m=log.water_m,
            survey=log.survey,
            datum=log.datum,
        )


class Oddity(NamedTuple):
    """Something about a borehole that shows only beside the others."""

    position: int  # among the collars that were compared
    concern: Concern
    message: Text


def compare_collars(collars: Sequence[Collar], outside: Sequence[bool] | None = None) -> list[Oddity]:
    """Return what looks wrong about the boreholes' positions and elevations.

    `outside` says of each whether it lies outside the city. Without a boundary, outliers are reported instead.
    """
    return [
        *_find_misplaced(collars, outside),
        *_find_mixed_datums(collars),
        *_find_odd_datums(collars),
        *_find_odd_elevations(collars),
    ]


def _find_misplaced(collars: Sequence[Collar], outside: Sequence[bool] | None) -> Iterator[Oddity]:
    message = _OUTSIDE_MESSAGE
    if outside is None:
        outside = find_outliers([(collar.lat, collar.lon) for collar in collars])
        message = OUTLIER_MESSAGE
    for position, is_outside in enumerate(outside):
        if is_outside:
            yield Oddity(position, Concern.OUTSIDE, message)


def _find_mixed_datums(collars: Sequence[Collar]) -> Iterator[Oddity]:
    """Yield the borings that state one datum, while another of the same survey within 1 km states the other."""
    positions_by_job: dict[tuple[str, Datum], list[int]] = defaultdict(list)
    for position, collar in enumerate(collars):
        if collar.survey:
            positions_by_job[collar.survey, collar.datum].append(position)

    places_m = _places_m(collars)
    other_datum = {Datum.TOKYO: Datum.WORLD, Datum.WORLD: Datum.TOKYO}
    for (survey, datum), positions in positions_by_job.items():
        if datum not in other_datum or (survey, other_datum[datum]) not in positions_by_job:
            continue
        others = positions_by_job[survey, other_datum[datum]]
        distances_m, _ = KDTree(places_m[others]).query(places_m[positions])
        for position, distance_m in zip(positions, np.asarray(distances_m).tolist(), strict=True):
            if distance_m <= _SAME_JOB_RANGE_M:
                yield Oddity(position, Concern.MIXED_DATUMS, _MIXED_DATUMS_MESSAGE)


def _find_odd_datums(collars: Sequence[Collar]) -> Iterator[Oddity]:
    """Among borings without a survey name, as in a table, yield those whose neighbours all state the other datum.

    They may come from many surveys, so a mere mixture of datums is no sign of a mistake.
    """
    codes = {Datum.TOKYO: 1.0, Datum.WORLD: 0.0}
    datums = np.array([None if collar.survey else codes.get(collar.datum) for collar in collars], dtype=float)
    positions, neighbours = _find_neighbours(collars, datums, _SAME_JOB_RANGE_M)
    has_its_like = (_pick(datums, neighbours) == datums[positions, None]).any(axis=1)
    for position in positions[~has_its_like].tolist():
        yield Oddity(position, Concern.MIXED_DATUMS, _ODD_DATUM_MESSAGE)


def _find_odd_elevations(collars: Sequence[Collar]) -> Iterator[Oddity]:
    """Yield the collars that lie far above or below the median of their neighbours within 150 m."""
    elevation_m = np.array([collar.elevation_m for collar in collars], dtype=float)
    positions, neighbours = _find_neighbours(collars, elevation_m, _ELEVATION_RANGE_M)
    around_m = _pick(elevation_m, neighbours)
    median_m = _row_medians(around_m)
    spread_m = np.nanmax(around_m, axis=1) - np.nanmin(around_m, axis=1)
    is_odd = np.abs(elevation_m[positions] - median_m) > _ODD_ELEVATION_M + _SPREAD_FACTOR * spread_m

    for position, usual_m in zip(positions[is_odd].tolist(), median_m[is_odd].tolist(), strict=True):
        own_m = elevation_m[position]
        message = Text(
            f"孔口標高 {own_m:g} m が、周囲のボーリング（約 {round(usual_m)} m）と大きく異なります。"
            "標高と位置、仮ベンチマークからの高さでないかを確かめてください。",
            f"Its collar elevation, {own_m:g} m, is far from those of its neighbours (about {round(usual_m)} m). "
            "Check the elevation and the position, and whether it was levelled from a temporary benchmark.",
        )
        yield Oddity(position, Concern.ODD_ELEVATION, message)


def find_neighbours_water(collars: Sequence[Collar]) -> dict[int, float]:
    """Return the boreholes whose water lies more than 2 m below the level that their neighbours suggest.

    Each is given by its position in `collars`, with that level as a depth in m. It is the median over the nearest
    boreholes within 250 m that have a measured level. A neighbour suggests its own depth, and more by as much as the
    borehole stands higher: a hilltop does not share the water of the plain.
    """
    water_m = np.array([collar.water_m for collar in collars], dtype=float)
    elevation_m = np.array([collar.elevation_m for collar in collars], dtype=float)
    positions, neighbours = _find_neighbours(collars, water_m, WATER_RANGE_M)
    # Where either elevation is unknown the difference is NaN, which fmax passes over.
    higher_by_m = np.fmax(elevation_m[positions, None] - _pick(elevation_m, neighbours), 0.0)
    level_m = np.round(_row_medians(_pick(water_m, neighbours) + higher_by_m), 2)
    is_far_below = np.round(water_m[positions] - level_m, 6) > FAR_BELOW_M
    return dict(zip(positions[is_far_below].tolist(), level_m[is_far_below].tolist(), strict=True))


def _find_neighbours(collars: Sequence[Collar], values: Floats, range_m: float) -> tuple[Ints, Ints]:
    """Among the collars whose value is known, return those with two or more others in range, and those others.

    Both are given as positions in `collars`. Each collar has a row of its nearest others, filled up with -1.
    """
    known = np.flatnonzero(~np.isnan(values))
    places_m = _places_m(collars)[known]
    _, nearest = KDTree(places_m).query(places_m, k=_MAX_NEIGHBOURS + 1, distance_upper_bound=range_m)
    # Where the tree finds no more, it gives the index after the last, which picks the appended -1.
    neighbours = np.append(known, -1)[nearest]
    neighbours[neighbours == known[:, None]] = -1
    has_enough = (neighbours >= 0).sum(axis=1) >= _MIN_NEIGHBOURS
    return known[has_enough], neighbours[has_enough]


def _places_m(collars: Sequence[Collar]) -> Floats:
    """Return the north and east of each collar in m, on a plane that touches the earth in their midst."""
    degrees = np.array([(collar.lat, collar.lon) for collar in collars], dtype=float).reshape(-1, 2)
    if collars:
        degrees[:, 1] *= math.cos(math.radians(np.median(degrees[:, 0])))
    return np.asarray(degrees * _METRES_PER_DEGREE)


def _pick(values: Floats, neighbours: Ints) -> Floats:
    """Return the value of each neighbour, with NaN in the places that are not filled."""
    return np.append(values, np.nan)[neighbours]


def _row_medians(values: Floats) -> Floats:
    """Return the median of each row, leaving out NaN."""
    if not values.size:
        return np.zeros(0)
    return np.asarray(np.nanmedian(values, axis=1))
