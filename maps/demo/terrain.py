"""Invents the height of the demo town's ground, in agreement with the collars of its borings."""

import numpy as np
import shapely

from maps.city.dem import heights
from maps.city.dem.grid import Grid, Product
from maps.city.dem.heights import HeightTable
from maps.demo import geography
from maps.demo.ground import typical_elevation_m
from maps.demo.profiles import PROFILES
from maps.zoning import mesh

_POINTS_ALONG_CELL = 2
_SHORE_M = 25  # the heights reach this far out to sea, so that every cell with any land in it has one


def invent_heights() -> HeightTable:
    """Return the height of each cell of the town. The sea has none."""
    west, south, east, north = geography.in_degrees(geography.land()).bounds
    lat_edges = _edges(south, north, mesh.ROWS_PER_DEGREE * _POINTS_ALONG_CELL)[::-1]
    lon_edges = _edges(west, east, mesh.COLUMNS_PER_DEGREE * _POINTS_ALONG_CELL)
    lon, lat = np.meshgrid((lon_edges[:-1] + lon_edges[1:]) / 2, (lat_edges[:-1] + lat_edges[1:]) / 2)
    east_m, north_m = geography.to_east_north(lon, lat)

    height_m = np.full(lat.shape, np.nan)
    on_land = shapely.intersects_xy(geography.land(), east_m, north_m)
    for landform, area in geography.landforms().items():
        is_on_its_shore = ~on_land & shapely.intersects_xy(area.buffer(_SHORE_M), east_m, north_m)
        is_on_it = shapely.intersects_xy(area, east_m, north_m) | is_on_its_shore
        places = zip(east_m[is_on_it], north_m[is_on_it], strict=True)
        height_m[is_on_it] = [typical_elevation_m(PROFILES[landform], place) for place in places]
    return heights.combine([heights.reduce_grid(Grid(height_m, lat_edges, lon_edges, Product.DEM))])


def _edges(least: float, most: float, per_degree: int) -> np.ndarray:
    """Return the multiples of 1 / `per_degree` that enclose a range of degrees."""
    return np.arange(np.floor(least * per_degree), np.ceil(most * per_degree) + 1) / per_degree
