"""Writes tables of features as a GeoPackage, as GeoJSON, or as zipped Shapefiles."""

import io
import json
import sqlite3
import tempfile
import zipfile
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio.raw
import shapely

from ekijoka.positions import JGD2011
from maps.drawing.styles import AreaStyle, Pattern
from maps.exports.feature_tables import FeatureTable
from maps.exports.qgis_style import to_qml

_NUMPY_TYPES = {str: object, int: np.int32, float: np.float64}
_GEOPACKAGE_VERSION = "1.2"  # an older QGIS warns of any later version

_CREATE_STYLE_TABLE = (
    "CREATE TABLE layer_styles (id INTEGER PRIMARY KEY, f_table_catalog TEXT, f_table_schema TEXT,"
    " f_table_name TEXT, f_geometry_column TEXT, styleName TEXT, styleQML TEXT, styleSLD TEXT,"
    " useAsDefault BOOLEAN, description TEXT, owner TEXT, ui TEXT, update_time DATETIME)"
)
_INSERT_STYLE = (
    "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName,"
    " styleQML, useAsDefault) VALUES ('', '', ?, 'geom', 'ekijoka', ?, 1)"
)


def to_geopackage(tables: Sequence[FeatureTable], styled: bool = True) -> bytes:
    """Return a GeoPackage with a layer for each table. If it is `styled`, QGIS opens it in the map's own colours."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "map.gpkg")
        for table in tables:
            _write_with_gdal(
                path,
                table,
                driver="GPKG",
                layer=table.name,
                layer_options={"DESCRIPTION": table.description},
                dataset_options={"VERSION": _GEOPACKAGE_VERSION},
            )
        if styled:
            _add_qgis_styles(path, tables)
        return path.read_bytes()


def _add_qgis_styles(path: Path, tables: Sequence[FeatureTable]) -> None:
    """Store each layer's style in the GeoPackage, in the table where QGIS looks for it."""
    with closing(sqlite3.connect(path)) as database:
        database.execute(_CREATE_STYLE_TABLE)
        database.executemany(_INSERT_STYLE, [(table.name, to_qml(table)) for table in tables])
        database.commit()


def to_shapefile_zip(tables: Sequence[FeatureTable], legend: str) -> bytes:
    """Return a zip that holds a Shapefile and a QGIS style for each table, and the legend as a text file."""
    buffer = io.BytesIO()
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for table in tables:
            _write_with_gdal(Path(folder, f"{table.name}.shp"), table, driver="ESRI Shapefile", encoding="UTF-8")
            archive.writestr(f"{table.name}.qml", to_qml(table))
        archive.writestr("legend.txt", legend.encode("utf-8-sig"))
        for path in sorted(Path(folder).iterdir()):
            archive.write(path, path.name)
    return buffer.getvalue()


def _write_with_gdal(path: Path, table: FeatureTable, **driver_options: Any) -> None:
    arrays = []
    null_masks = []
    for column_type, values in table.columns.values():
        # A numeric array cannot hold None, so a null is written as a placeholder and marked in the mask.
        placeholder = column_type()
        filled = [placeholder if value is None else value for value in values]
        arrays.append(np.array(filled, _NUMPY_TYPES[column_type]))
        null_masks.append(np.array([value is None for value in values], bool))
    pyogrio.raw.write(
        path,
        geometry=shapely.to_wkb(np.array(table.shapes, dtype=object)),
        field_data=arrays,
        fields=list(table.columns),
        field_mask=null_masks,
        geometry_type=table.geometry_type,
        crs=f"EPSG:{JGD2011}",
        **driver_options,
    )


def to_geojson(table: FeatureTable, legend: str) -> bytes:
    """Return the table as a FeatureCollection that GSI's map viewer can draw, with the legend as its description."""
    features = []
    for row, shape in enumerate(table.shapes):
        properties = {name: values[row] for name, (_, values) in table.columns.items()}
        feature = {
            "type": "Feature",
            "properties": properties | _gsi_style(table.category_of(row).style),
            "geometry": shapely.orient_polygons(shape).__geo_interface__,
        }
        features.append(feature)
    collection = {"type": "FeatureCollection", "name": table.name, "description": legend, "features": features}
    return json.dumps(collection, ensure_ascii=False, separators=(",", ":")).encode()


def _gsi_style(style: AreaStyle) -> dict[str, Any]:
    """Return the properties from which GSI's viewer takes a feature's style.

    The viewer cannot hatch, so basis 10 gets a paler fill and a dashed outline.
    """
    if style.pattern is Pattern.HATCHED:
        return {"_fillColor": style.hex, "_fillOpacity": 0.35, "_color": "#333333", "_weight": 2, "_dashArray": "4 4"}
    return {"_fillColor": style.hex, "_fillOpacity": 0.7, "_color": "#333333", "_weight": 0, "_dashArray": ""}
