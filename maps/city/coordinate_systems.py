"""Coordinate systems, all brought to JGD2011 degrees."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Transformer

from ekijoka.positions import JGD2011, tokyo_to_world
from ekijoka.text import Text

Shapes = NDArray[Any]
_BESSEL_AXIS_M = 6_377_397.155  # the Tokyo datum's ellipsoid


def _systems() -> dict[int, Text]:
    systems = {}
    for ja, en, degrees, plane, utm in (
        ("世界測地系", "JGD2011 or JGD2000", JGD2011, 6668, 6637),
        ("旧日本測地系", "Tokyo datum", 4301, 30160, 3041),
    ):
        systems[degrees] = Text(f"{ja} 緯度経度", f"{en}, degrees")
        for zone in range(1, 20):
            systems[plane + zone] = Text(f"{ja} 平面直角座標 第{zone}系", f"{en}, plane zone {zone}")
        for zone in range(51, 56):
            systems[utm + zone] = Text(f"{ja} UTM {zone}帯", f"{en}, UTM zone {zone}")
    return systems | {3857: Text("Web メルカトル", "Web Mercator")}


SYSTEMS = _systems()  # by EPSG code


def in_degrees(shapes: Shapes, crs: CRS) -> Shapes:
    """East comes first, before and after, as in every GIS file. The world's datums are taken as one."""
    unproject = Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True)
    is_tokyo = crs.ellipsoid is not None and abs(crs.ellipsoid.semi_major_metre - _BESSEL_AXIS_M) < 1

    def moved(xy: NDArray[np.float64]) -> NDArray[np.float64]:
        lon, lat = unproject.transform(*xy.T)
        if crs.is_geographic:  # in Japan no latitude is also a longitude
            lon, lat = np.maximum(lon, lat), np.minimum(lon, lat)
        if is_tokyo:
            lat, lon = tokyo_to_world().transform(lat, lon)
        return np.asarray(np.nan_to_num(np.column_stack([lon, lat]), posinf=0, neginf=0))

    return np.asarray(shapely.transform(shapes, moved))
