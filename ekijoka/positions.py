"""Converting positions to latitude and longitude on JGD2011, and measuring the distances between them."""

import math
import statistics
from collections.abc import Sequence
from enum import StrEnum
from functools import cache
from typing import NamedTuple

import numpy as np
from pyproj import Transformer

from ekijoka.arrays import Floats
from ekijoka.problems import InputError

# EPSG codes. Zone n of a plane rectangular system has the base code plus n.
JGD2011 = 6668
_TOKYO_DATUM = 4301
_JGD2011_PLANE_BASE = 6668
_TOKYO_PLANE_BASE = 30160

JAPAN_LAT = (20.0, 46.0)  # from Okinotorishima to Etorofu
JAPAN_LON = (122.0, 154.0)  # from Yonaguni to Minamitorishima

_EARTH_RADIUS_M = 6_371_000.0
_DEGREE_DECIMALS = 8  # about a millimetre


class Datum(StrEnum):
    """The geodetic datum that a source file used. A log's own position is always on JGD2011."""

    WORLD = "world"
    TOKYO = "tokyo"
    UNSTATED = "unstated"


class Position(NamedTuple):
    """A position in degrees on JGD2011."""

    lat: float
    lon: float
    swapped: bool = False  # the source had latitude and longitude the other way round


def in_japan(lat: float, lon: float) -> bool:
    """Return whether the position lies in the bounding box of Japan."""
    south, north = JAPAN_LAT
    west, east = JAPAN_LON
    return south <= lat <= north and west <= lon <= east


def from_sexagesimal(degrees: float, minutes: float, seconds: float) -> float:
    """Return the angle in decimal degrees. Minutes or seconds outside 0 to 60 are refused."""
    # Exactly 60 is allowed, because that is what rounding 59.99 gives.
    if not (0 <= minutes <= 60 and 0 <= seconds <= 60):
        raise InputError(
            f"分・秒（{minutes:g}分 {seconds:g}秒）が 0～60 の範囲にありません。",
            f"Minutes and seconds ({minutes:g}′ {seconds:g}″) must lie between 0 and 60.",
        )
    return degrees + minutes / 60 + seconds / 3600


def from_degrees(lat: float, lon: float, datum: Datum) -> Position:
    """Return the position on JGD2011 of a latitude and longitude on `datum`. One outside Japan is refused.

    In Japan no latitude is also a longitude, so a swapped pair can be recognised and put right.

    >>> from_degrees(136.2, 36.1, Datum.WORLD)
    Position(lat=36.1, lon=136.2, swapped=True)
    """
    swapped = in_japan(lat=lon, lon=lat)
    if swapped:
        lat, lon = lon, lat
    if not in_japan(lat, lon):
        raise InputError(
            f"緯度 {lat:g}、経度 {lon:g} は日本国内の位置ではありません。",
            f"Latitude {lat:g}, longitude {lon:g} is not in Japan.",
        )
    if datum is Datum.TOKYO:
        lat, lon = tokyo_to_world().transform(lat, lon)
    return Position(round(lat, _DEGREE_DECIMALS), round(lon, _DEGREE_DECIMALS), swapped)


def from_plane(north_m: float, east_m: float, zone: int, datum: Datum) -> Position:
    """Return the position on JGD2011 of a point in Japan's plane rectangular system, whose `zone` is 1 to 19."""
    transformer = _plane_transformer(zone, on_tokyo_datum=datum is Datum.TOKYO)
    lat, lon = transformer.transform(north_m, east_m)
    return from_degrees(lat, lon, datum)


def distance_m(lat1: float, lon1: float, lat2: float, lon2: float) -> float:
    """Return the distance between two positions in metres.

    The earth is taken as locally flat, which is good to 0.5 % over the width of a prefecture.
    """
    north_radians = math.radians(lat2 - lat1)
    east_radians = math.radians(lon2 - lon1) * math.cos(math.radians((lat1 + lat2) / 2))
    return _EARTH_RADIUS_M * math.hypot(north_radians, east_radians)


def distances_m(lat: float, lon: float, lats: Floats, lons: Floats) -> Floats:
    """Return the distance in metres from one position to each of many, by the formula of `distance_m`."""
    north_radians = np.radians(lats - lat)
    east_radians = np.radians(lons - lon) * np.cos(np.radians((lat + lats) / 2))
    return np.asarray(_EARTH_RADIUS_M * np.hypot(north_radians, east_radians))


def find_outliers(places: Sequence[tuple[float, float]], at_least_m: float = 30_000) -> list[bool]:
    """Return, for each (lat, lon), whether it is an outlier among them.

    Distances are measured from the median position. An outlier lies further away than three times the upper quartile
    of those distances, and further than `at_least_m`. Fewer than three positions have no outlier.

    >>> find_outliers([(36.0, 136.2), (36.1, 136.2), (36.0, 136.3), (35.7, 139.8)])
    [False, False, False, True]
    """
    if len(places) < 3:
        return [False] * len(places)
    median_lat = statistics.median(lat for lat, _ in places)
    median_lon = statistics.median(lon for _, lon in places)
    distances = [distance_m(median_lat, median_lon, lat, lon) for lat, lon in places]
    upper_quartile_m = sorted(distances)[(len(places) - 1) * 3 // 4]
    limit_m = max(3 * upper_quartile_m, at_least_m)
    return [distance > limit_m for distance in distances]


def box_around(lat: float, lon: float, radius_m: float) -> tuple[float, float, float, float]:
    """Return the west, south, east and north edges, in degrees, of a box that holds the circle with 1 % to spare."""
    half_height = math.degrees(1.01 * radius_m / _EARTH_RADIUS_M)
    # The lower limit keeps the width finite at the poles.
    half_width = half_height / max(math.cos(math.radians(lat)), 0.01)
    return lon - half_width, lat - half_height, lon + half_width, lat + half_height


@cache
def tokyo_to_world() -> Transformer:
    """Return the transformer of (lat, lon) from the Tokyo datum to the world datum, which is good to about 9 m.

    The operation is fixed as "Tokyo to JGD2000 (1)", because PROJ would otherwise choose among several by place.
    """
    return Transformer.from_pipeline("urn:ogc:def:coordinateOperation:EPSG::15483")


@cache
def _plane_transformer(zone: int, on_tokyo_datum: bool) -> Transformer:
    """Return the transformer from (north, east) in a plane zone to (lat, lon) on the same datum."""
    if on_tokyo_datum:
        return Transformer.from_crs(_TOKYO_PLANE_BASE + zone, _TOKYO_DATUM)
    return Transformer.from_crs(_JGD2011_PLANE_BASE + zone, JGD2011)
