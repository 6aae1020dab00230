"""The town's own layers, as the files that a city would bring."""

import json
from collections.abc import Iterable
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from maps.city.layer_kinds import Kind
from maps.demo.geography import Landform, in_degrees, land, landforms

_NATURAL = {
    Landform.OLD_RIVER: "旧河道",
    Landform.LEVEE: "自然堤防",
    Landform.MARSH: "後背湿地",
    Landform.SAND_BAR: "砂州・砂礫州",
    Landform.TERRACE: "砂礫質台地",
    Landform.RECLAIMED: "沿岸海域",  # as it was, under the artificial land
}
# Name, metres east and north, and population.
_TOWNS = [
    ("西浜町", 600, 950, 1840), ("港町", 1700, 420, 2260), ("新港町", 2900, 350, 3120), ("東浜町", 3650, 1100, 1490),
    ("本町", 1550, 1300, 4210), ("川口町", 2500, 1150, 2780), ("高台一丁目", 450, 1850, 1960),
    ("高台二丁目", 950, 2500, 1530), ("中島町", 2100, 1950, 2340), ("新田町", 3300, 1900, 870),
    ("上川原町", 2300, 2650, 640),
]  # fmt: skip


def files() -> dict[Kind, tuple[str, bytes]]:
    shore = land()
    centres = shapely.points([town[1:3] for town in _TOWNS])
    plots = shapely.voronoi_polygons(shapely.MultiPoint(centres), extend_to=shore, ordered=True).geoms
    districts = [
        (plot.intersection(shore), {"名称": name, "人口": people, "世帯数": round(people / 2.3)})
        for plot, (name, _, _, people) in zip(plots, _TOWNS, strict=True)
    ]
    natural = [(area, {"微地形": _NATURAL[landform]}) for landform, area in landforms().items()]
    features: dict[Kind, Iterable[tuple[Any, dict[str, Any]]]] = {
        Kind.BOUNDARY: [(shore, {})],
        Kind.DISTRICTS: districts,
        Kind.LANDFORMS: natural,
        Kind.ARTIFICIAL: [(landforms()[Landform.RECLAIMED], {"種別": "埋立地"})],
        Kind.TOWNS: [(centre, {"名称": town[0]}) for centre, town in zip(centres, _TOWNS, strict=True)],
    }
    return {kind: (f"demo-{kind}.geojson", _geojson(each)) for kind, each in features.items()}


def _geojson(features: Iterable[tuple[BaseGeometry, dict[str, Any]]]) -> bytes:
    listed = [
        {"type": "Feature", "geometry": in_degrees(shape).__geo_interface__, "properties": properties}
        for shape, properties in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed}, ensure_ascii=False).encode()
