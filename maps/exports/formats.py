"""Sheets as a GeoPackage, GeoJSON or zipped Shapefiles."""

import io
import json
import sqlite3
import tempfile
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio.raw
import shapely

from ekijoka.positions import JGD2011
from maps.drawing.styles import Pattern
from maps.exports.feature_tables import Sheet
from maps.exports.qgis_style import qml

_DTYPES = {str: object, int: np.int32, float: np.float64}
_GPKG = {"driver": "GPKG", "dataset_options": {"VERSION": "1.2"}}  # older QGIS warns of a later one


def _write(path: Path, shapes: Any, columns: Mapping[str, tuple[type, Sequence[Any]]], **options: Any) -> None:
    pyogrio.raw.write(
        path,
        shapes,
        [np.array([kind() if v is None else v for v in values], _DTYPES[kind]) for kind, values in columns.values()],
        list(columns),
        field_mask=[np.array([value is None for value in values], bool) for _, values in columns.values()],
        **options,
    )


def _write_sheet(path: Path, sheet: Sheet, **options: Any) -> None:
    shapes = shapely.to_wkb(np.array(sheet.shapes, dtype=object))
    _write(path, shapes, sheet.columns, geometry_type=sheet.geometry_type, crs=f"EPSG:{JGD2011}", **options)


def geopackage(sheets: Sequence[Sheet], styled: bool = True) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "map.gpkg")
        for sheet in sheets:
            _write_sheet(path, sheet, layer=sheet.name, layer_options={"DESCRIPTION": sheet.description}, **_GPKG)
        if styled:
            _add_styles(path, sheets)
        return path.read_bytes()


def _add_styles(path: Path, sheets: Sequence[Sheet]) -> None:
    """In the table where QGIS looks for them."""
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(
            "CREATE TABLE layer_styles (id INTEGER PRIMARY KEY, f_table_catalog TEXT, f_table_schema TEXT,"
            " f_table_name TEXT, f_geometry_column TEXT, styleName TEXT, styleQML TEXT, styleSLD TEXT,"
            " useAsDefault BOOLEAN, description TEXT, owner TEXT, ui TEXT, update_time DATETIME)"
        )
        database.executemany(
            "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName,"
            " styleQML, useAsDefault) VALUES ('', '', ?, 'geom', 'ekijoka', ?, 1)",
            [(sheet.name, qml(sheet)) for sheet in sheets],
        )


def geojson(sheet: Sheet, legend: str) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {name: values[row] for name, (_, values) in sheet.columns.items()} | _gsi_style(sheet, row),
            "geometry": shapely.orient_polygons(shape).__geo_interface__,
        }
        for row, shape in enumerate(sheet.shapes)
    ]
    whole = {"type": "FeatureCollection", "name": sheet.name, "description": legend, "features": features}
    return json.dumps(whole, ensure_ascii=False, separators=(",", ":")).encode()


def _gsi_style(sheet: Sheet, row: int) -> dict[str, Any]:
    """GSI's viewer takes a feature's look from these. It has no hatching, so basis 10 gets a broken outline."""
    _, look = sheet.styles[str(sheet.columns[sheet.styled_by][1][row])]
    broken = look.pattern is Pattern.HATCHED
    outline = {"_color": "#333333", "_weight": 2 if broken else 0, "_dashArray": "4 4" if broken else ""}
    return {"_fillColor": look.hex, "_fillOpacity": 0.35 if broken else 0.7, **outline}


def shapefiles(sheets: Sequence[Sheet], legend: str) -> bytes:
    packed = io.BytesIO()
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for sheet in sheets:
            _write_sheet(Path(folder, f"{sheet.name}.shp"), sheet, driver="ESRI Shapefile", encoding="UTF-8")
            archive.writestr(f"{sheet.name}.qml", qml(sheet))
        archive.writestr("legend.txt", legend.encode("utf-8-sig"))
        for path in sorted(Path(folder).iterdir()):
            archive.write(path, path.name)
    return packed.getvalue()
