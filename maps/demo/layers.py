"""Writes the demo town's layers, from its boundary to its roads, as the files that a city would bring."""

import json
from typing import Any, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from maps.city.layer_kinds import LayerKind
from maps.demo.geography import Landform, in_degrees, land, landforms
from maps.demo.overlays import HISTORY, RAILWAY, SHELTERS, build_rivers, build_roads

_PEOPLE_PER_HOUSEHOLD = 2.3

_NATURAL_LANDFORM_NAMES = {
    Landform.OLD_RIVER: "旧河道",
    Landform.LEVEE: "自然堤防",
    Landform.MARSH: "後背湿地",
    Landform.SAND_BAR: "砂州・砂礫州",
    Landform.TERRACE: "砂礫質台地",
    Landform.RECLAIMED: "沿岸海域",  # the sea that it was, over which the layer of artificial land is laid
}


class _Town(NamedTuple):
    name: str
    east_m: int
    north_m: int
    population: int

    @property
    def centre(self) -> shapely.Point:
        return shapely.Point(self.east_m, self.north_m)


_TOWNS = [
    _Town("西浜町", east_m=600, north_m=950, population=1840),
    _Town("港町", east_m=1700, north_m=420, population=2260),
    _Town("新港町", east_m=2900, north_m=350, population=3120),
    _Town("東浜町", east_m=3650, north_m=1100, population=1490),
    _Town("本町", east_m=1550, north_m=1300, population=4210),
    _Town("川口町", east_m=2500, north_m=1150, population=2780),
    _Town("高台一丁目", east_m=450, north_m=1850, population=1960),
    _Town("高台二丁目", east_m=950, north_m=2500, population=1530),
    _Town("中島町", east_m=2100, north_m=1950, population=2340),
    _Town("新田町", east_m=3300, north_m=1900, population=870),
    _Town("上川原町", east_m=2300, north_m=2650, population=640),
]

_Feature = dict[str, Any]  # of GeoJSON


def build_layer_files() -> dict[LayerKind, tuple[str, bytes]]:
    """Return the name and the content of a GeoJSON file for each kind of layer."""
    boundary = land()
    features_by_kind = {
        LayerKind.BOUNDARY: [_feature(boundary, {})],
        LayerKind.DISTRICTS: _districts(boundary),
        LayerKind.LANDFORMS: _natural_landforms(),
        LayerKind.ARTIFICIAL: [_feature(landforms()[Landform.RECLAIMED], {"種別": "埋立地"})],
        LayerKind.TOWNS: [_feature(town.centre, {"名称": town.name}) for town in _TOWNS],
        LayerKind.HISTORY: [_feature(shape, {"地震名": name}) for name, shape in HISTORY],
        LayerKind.SHELTERS: _shelters(),
        LayerKind.ROADS: [_feature(line, {"種別": kind.value}) for kind, line in build_roads()],
        LayerKind.RAILWAYS: [_feature(RAILWAY, {})],
        LayerKind.RIVERS: [_feature(build_rivers(), {})],
    }
    files = {}
    for kind, features in features_by_kind.items():
        collection = {"type": "FeatureCollection", "features": features}
        files[kind] = (f"demo-{kind}.geojson", json.dumps(collection, ensure_ascii=False).encode())
    return files


def _districts(boundary: BaseGeometry) -> list[_Feature]:
    """Return a district for each town, made of the land that is nearer to its centre than to any other."""
    centres = shapely.MultiPoint([town.centre for town in _TOWNS])
    regions = shapely.voronoi_polygons(centres, extend_to=boundary, ordered=True).geoms
    features = []
    for town, region in zip(_TOWNS, regions, strict=True):
        households = round(town.population / _PEOPLE_PER_HOUSEHOLD)
        properties = {"名称": town.name, "人口": town.population, "世帯数": households}
        features.append(_feature(region.intersection(boundary), properties))
    return features


def _shelters() -> list[_Feature]:
    """Return the shelters with the columns of GSI's list, in which 1 marks the disasters that a place is for."""
    features = []
    for shelter in SHELTERS:
        properties = {"施設・場所名": shelter.name, "洪水": "1", "地震": "1" if shelter.is_for_earthquakes else ""}
        features.append(_feature(shapely.Point(shelter.east_m, shelter.north_m), properties))
    return features


def _natural_landforms() -> list[_Feature]:
    return [_feature(area, {"微地形": _NATURAL_LANDFORM_NAMES[landform]}) for landform, area in landforms().items()]


def _feature(shape_m: BaseGeometry, properties: dict[str, Any]) -> _Feature:
    return {"type": "Feature", "geometry": in_degrees(shape_m).__geo_interface__, "properties": properties}
