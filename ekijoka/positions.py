"""Positions, all brought to JGD2011 degrees."""

import math
import statistics
from collections.abc import Sequence
from enum import StrEnum
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from pyproj import Transformer

from ekijoka.problems import Refusal

JGD2011 = 6668
_EARTH_RADIUS_M = 6_371_000.0
# Okinotorishima to Etorofu, Yonaguni to Minamitorishima.
JAPAN_LAT = (20.0, 46.0)
JAPAN_LON = (122.0, 154.0)


class Datum(StrEnum):
    """The datum of the source. A log's own position is always JGD2011."""

    WORLD = "world"
    TOKYO = "tokyo"
    UNSTATED = "unstated"


class Position(NamedTuple):
    lat: float
    lon: float
    swapped: bool = False


def in_japan(lat: float, lon: float) -> bool:
    return JAPAN_LAT[0] <= lat <= JAPAN_LAT[1] and JAPAN_LON[0] <= lon <= JAPAN_LON[1]


def from_sexagesimal(degrees: float, minutes: float, seconds: float) -> float:
    # Exactly 60 is what rounding 59.99 gives.
    if not (0 <= minutes <= 60 and 0 <= seconds <= 60):
        raise Refusal(
            f"分・秒（{minutes:g}分 {seconds:g}秒）が 0～60 の範囲にありません。",
            f"Minutes and seconds ({minutes:g}′ {seconds:g}″) must lie between 0 and 60.",
        )
    return degrees + minutes / 60 + seconds / 3600


def from_degrees(lat: float, lon: float, datum: Datum) -> Position:
    """In Japan no latitude is also a longitude, so a swapped pair can be put right.

    >>> from_degrees(136.2, 36.1, Datum.WORLD)
    Position(lat=36.1, lon=136.2, swapped=True)
    """
    swapped = in_japan(lon, lat)
    if swapped:
        lat, lon = lon, lat
    if not in_japan(lat, lon):
        raise Refusal(
            f"緯度 {lat:g}、経度 {lon:g} は日本国内の位置ではありません。",
            f"Latitude {lat:g}, longitude {lon:g} is not in Japan.",
        )
    if datum is Datum.TOKYO:
        lat, lon = tokyo_to_world().transform(lat, lon)
    return Position(round(lat, 8), round(lon, 8), swapped)


def from_plane(north_m: float, east_m: float, zone: int, datum: Datum) -> Position:
    """From the plane rectangular system; `zone` is 1 to 19."""
    return from_degrees(*_plane_to_degrees(zone, datum is Datum.TOKYO).transform(north_m, east_m), datum)


def distance_m(lat1: float, lon1: float, lat2: float, lon2: float) -> float:
    """On a locally flat earth: good to 0.5 % over the width of a prefecture."""
    east = math.radians(lon2 - lon1) * math.cos(math.radians((lat1 + lat2) / 2))
    return _EARTH_RADIUS_M * math.hypot(math.radians(lat2 - lat1), east)


def distances_m(lat: float, lon: float, lats: NDArray[np.float64], lons: NDArray[np.float64]) -> NDArray[np.float64]:
    """As `distance_m`, to many places."""
    east = np.radians(lons - lon) * np.cos(np.radians((lat + lats) / 2))
    return np.asarray(_EARTH_RADIUS_M * np.hypot(np.radians(lats - lat), east))


def far_from_the_rest(places: Sequence[tuple[float, float]], at_least_m: float = 30_000) -> list[bool]:
    """For each (lat, lon): whether it is three times as far from their middle as three in four of them.

    >>> far_from_the_rest([(36.0, 136.2), (36.1, 136.2), (36.0, 136.3), (35.7, 139.8)])
    [False, False, False, True]
    """
    if len(places) < 3:
        return [False] * len(places)
    middle = statistics.median(lat for lat, _ in places), statistics.median(lon for _, lon in places)
    distances = [distance_m(*middle, *place) for place in places]
    limit = max(3 * sorted(distances)[(len(places) - 1) * 3 // 4], at_least_m)
    return [distance > limit for distance in distances]


def box_around(lat: float, lon: float, radius_m: float) -> tuple[float, float, float, float]:
    """West, south, east and north of a box that holds the circle."""
    half_height = math.degrees(1.01 * radius_m / _EARTH_RADIUS_M)
    half_width = half_height / max(math.cos(math.radians(lat)), 0.01)
    return lon - half_width, lat - half_height, lon + half_width, lat + half_height


@cache
def tokyo_to_world() -> Transformer:
    # PROJ would choose among operations by place. This one, "Tokyo to JGD2000 (1)", is good to 9 m.
    return Transformer.from_pipeline("urn:ogc:def:coordinateOperation:EPSG::15483")


@cache
def _plane_to_degrees(zone: int, tokyo: bool) -> Transformer:
    # Both series put north first.
    return Transformer.from_crs(30160 + zone, 4301) if tokyo else Transformer.from_crs(6668 + zone, JGD2011)
