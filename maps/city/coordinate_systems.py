"""The coordinate systems that staff can choose for a layer, and the conversion of any system to JGD2011 degrees."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Transformer

from ekijoka.arrays import Floats
from ekijoka.positions import JGD2011, tokyo_to_world
from ekijoka.text import Text

Shapes = NDArray[Any]  # an array of shapely geometries

_BESSEL_AXIS_M = 6_377_397.155  # the semi-major axis of the Tokyo datum's ellipsoid
_PLANE_ZONES = range(1, 20)
_UTM_ZONES = range(51, 56)


def _datum_systems(datum: Text, degrees_epsg: int, plane_base: int, utm_base: int) -> dict[int, Text]:
    """Return the names of a datum's systems by EPSG code. A zone's code is its base plus the zone's number."""
    systems = {degrees_epsg: Text(f"{datum.ja} 緯度経度", f"{datum.en}, degrees")}
    for zone in _PLANE_ZONES:
        systems[plane_base + zone] = Text(f"{datum.ja} 平面直角座標 第{zone}系", f"{datum.en}, plane zone {zone}")
    for zone in _UTM_ZONES:
        systems[utm_base + zone] = Text(f"{datum.ja} UTM {zone}帯", f"{datum.en}, UTM zone {zone}")
    return systems


# The name of each system, by EPSG code.
COORDINATE_SYSTEMS = {
    **_datum_systems(Text("世界測地系", "JGD2011 or JGD2000"), degrees_epsg=JGD2011, plane_base=6668, utm_base=6637),
    **_datum_systems(Text("旧日本測地系", "Tokyo datum"), degrees_epsg=4301, plane_base=30160, utm_base=3041),
    3857: Text("Web メルカトル", "Web Mercator"),
}


def to_jgd2011(shapes: Shapes, crs: CRS) -> Shapes:
    """Return the shapes in JGD2011 degrees. East comes first, before and after, as it does in every GIS file.

    Only the Tokyo datum is shifted. The world datums are all treated as JGD2011.
    """
    unproject = Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True)
    is_tokyo_datum = crs.ellipsoid is not None and abs(crs.ellipsoid.semi_major_metre - _BESSEL_AXIS_M) < 1

    def convert(xy: Floats) -> Floats:
        lon, lat = unproject.transform(*xy.T)
        if crs.is_geographic:
            # In Japan every longitude is greater than every latitude, so swapped axes can be put right.
            lon, lat = np.maximum(lon, lat), np.minimum(lon, lat)
        if is_tokyo_datum:
            lat, lon = tokyo_to_world().transform(lat, lon)
        # A point that cannot be converted becomes (0, 0), and is later refused for lying outside Japan.
        return np.asarray(np.nan_to_num(np.column_stack([lon, lat]), posinf=0, neginf=0))

    return np.asarray(shapely.transform(shapes, convert))
