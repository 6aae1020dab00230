"""Reads GeoJSON: a collection of features, a single feature, or a bare geometry."""

import json
import re
from itertools import chain
from typing import Any

import numpy as np
import shapely
from pyproj import CRS

from ekijoka.positions import JGD2011
from ekijoka.problems import InputError
from ekijoka.text import Text
from maps.city.coordinate_systems import Shapes
from maps.city.gis_table import Table, cell_text, damaged_file, mark_unreadable, parse_crs

_EPSG_NAME = r"EPSG:[\d.:]*?(\d{4,6})$"  # such as EPSG:6674, or urn:ogc:def:crs:EPSG::6674


def read_geojson(name: str, text: str) -> Table:
    """Return the features as a table, with a column for each property that any of them has.

    Raise InputError if the text is not GeoJSON.
    """
    try:
        document = json.loads(text)
        features = _list_features(document)
        properties_by_feature = [dict(feature.get("properties") or {}) for feature in features]
        shapes = _parse_shapes(features)
        crs_member = document.get("crs") or {}
        crs_name = str(crs_member.get("properties", {}).get("name", ""))
    except json.JSONDecodeError as error:
        location = Text(f"{error.lineno}行目 {error.colno}文字目", f"line {error.lineno}, character {error.colno}")
        raise damaged_file(name).with_place(location) from error
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError) as error:
        raise InputError("GeoJSON ではない JSON です。", "This JSON is not GeoJSON.") from error

    property_names = list(dict.fromkeys(chain.from_iterable(properties_by_feature)))
    rows = []
    for properties in properties_by_feature:
        rows.append([cell_text(properties.get(property_name)) for property_name in property_names])
    columns = [cell_text(property_name) for property_name in property_names]
    return Table(name, columns, rows, shapes=shapely.force_2d(shapes), crs=_find_crs(crs_name, shapes))


def _list_features(document: Any) -> Any:
    object_type = document["type"]  # read first, because JSON without a type is not GeoJSON
    if "features" in document:
        return document["features"]
    if object_type == "Feature":
        return [document]
    return [{"geometry": document}]


def _parse_shapes(features: Any) -> Shapes:
    raw_shapes = []
    for feature in features:
        geometry = feature["geometry"]
        raw_shapes.append(json.dumps(geometry) if geometry else geometry)
    shapes = shapely.from_geojson(np.array(raw_shapes, dtype=object), on_invalid="ignore")
    return mark_unreadable(raw_shapes, shapes)


def _find_crs(crs_name: str, shapes: Shapes) -> CRS | None:
    """Return the system that the file names. A file that names none is in degrees, if its numbers allow that."""
    if match := re.search(_EPSG_NAME, crs_name):
        return parse_crs(f"EPSG:{match[1]}")
    largest_coordinate = np.abs(shapely.get_coordinates(shapes)).max(initial=0)
    if largest_coordinate <= 180:
        return CRS(JGD2011)
    return None
