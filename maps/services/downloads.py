"""The GIS files and tables of an edition's layer. None of them lists a borehole."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from django.utils import timezone

from boreholes.models import LAT_LON
from ekijoka.text import Text
from evaluation.engine.ranks import Level
from maps.drawing.styles import GRADES
from maps.exports import csv_tables, formats
from maps.exports.feature_tables import (
    NOT_ASSESSED_LABEL,
    Category,
    FeatureTable,
    MapMetadata,
    legend_text,
    tendency_table,
    zone_table,
)
from maps.models import Export, Layer
from maps.models.shapes import to_shapely
from maps.services.edition_cache import get_cells
from maps.services.mesh_maps import MeshMap
from maps.zoning.polygons import Zone, to_multipolygon
from maps.zoning.support import Support

CSV_TYPE = "text/csv; charset=utf-8"
GEOJSON_TYPE = "application/geo+json"


class FileFormat(NamedTuple):
    """How one of a layer's files is served and written."""

    content_type: str
    write: Callable[[Layer], bytes]


def get_metadata(layer: Layer) -> MapMetadata:
    """Return what every file and print says of its origin: the scenario, the date and the edition."""
    edition = layer.edition
    return MapMetadata(
        scenario=layer.scenario,
        book=edition.book,
        date=timezone.localdate(edition.job.created_at),
        range_m=edition.range_m,
        edition=edition.pk,
        is_demo=edition.is_demo,
    )


def load_zones(layer: Layer) -> list[Zone]:
    """Return the layer's stored zones, with shapely's geometries."""
    zones = []
    for row in layer.zones.all():
        area = to_multipolygon(to_shapely(row.area))
        support = Support(row.support) if row.support else None
        zones.append(Zone(Level(row.level), row.basis, area, support))
    return zones


def _zone_table(layer: Layer) -> FeatureTable:
    return zone_table(load_zones(layer), get_metadata(layer))


def _tendency_table(layer: Layer) -> FeatureTable:
    return tendency_table(layer.edition.tendency_areas(), get_metadata(layer))


def _all_tables(layer: Layer) -> list[FeatureTable]:
    tables = [_zone_table(layer)]
    if layer.edition.tendencies.exists():
        tables.append(_tendency_table(layer))
    return tables


def _legend(layer: Layer) -> str:
    return legend_text(get_metadata(layer), layer.edition.tendencies.exists())


def _write_geopackage(layer: Layer) -> bytes:
    return formats.to_geopackage(_all_tables(layer))


def _write_zones_geojson(layer: Layer) -> bytes:
    return formats.to_geojson(_zone_table(layer), _legend(layer))


def _write_tendency_geojson(layer: Layer) -> bytes:
    return formats.to_geojson(_tendency_table(layer), _legend(layer))


def _write_shapefiles(layer: Layer) -> bytes:
    return formats.to_shapefile_zip(_all_tables(layer), _legend(layer))


def _write_mesh_csv(layer: Layer) -> bytes:
    # The counts and distances are of public boreholes only, so that they give no hidden one away.
    public_boreholes = layer.points.shown().filter(water_assumed=False, doubts=[]).values_list(*LAT_LON, "basis")
    return csv_tables.cells_csv(get_cells(layer.key), list(public_boreholes), get_metadata(layer))


# By the name in the address /data/KEY/NAME.
FILES = {
    "map.gpkg": FileFormat("application/geopackage+sqlite3", _write_geopackage),
    "zones.geojson": FileFormat(GEOJSON_TYPE, _write_zones_geojson),
    "tendency.geojson": FileFormat(GEOJSON_TYPE, _write_tendency_geojson),
    "shapefile.zip": FileFormat("application/zip", _write_shapefiles),
    "mesh.csv": FileFormat(CSV_TYPE, _write_mesh_csv),
}


def get_content(layer: Layer, name: str) -> bytes:
    """Return the layer's file of one of the names in FILES. It is written on the first request, and then stored."""
    export = layer.exports.filter(name=name).first()
    if export is None:
        export = Export(layer=layer, name=name, content=FILES[name].write(layer))
        # Another request may have stored the same file in the meantime.
        Export.objects.bulk_create([export], ignore_conflicts=True)
    return bytes(export.content)


def write_mesh_map_geojson(layer: Layer, name: str, mesh_map: MeshMap) -> bytes:
    """Return a mesh map as GeoJSON, with a feature for each square.

    A null value goes with the grade "0": it cannot happen there.
    """
    table = FeatureTable(
        name=name,
        shapes=list(mesh_map.squares.boxes()),
        columns=_mesh_map_columns(layer, mesh_map),
        description=mesh_map.title.ja,
        styled_by=("grade",),
        categories={style.letter: Category(label.ja, style) for style, label in mesh_map.legend},
        geometry_type="Polygon",
    )
    no_square = Text(f"メッシュのない場所: {NOT_ASSESSED_LABEL.ja}", f"No mesh: {NOT_ASSESSED_LABEL.en}")
    legend = [mesh_map.title, mesh_map.explanation, no_square]
    lines = [text.ja for text in legend] + [text.en for text in legend]
    return formats.to_geojson(table, "\r\n".join(lines))


def _mesh_map_columns(layer: Layer, mesh_map: MeshMap) -> dict[str, tuple[type, list[Any]]]:
    squares = mesh_map.squares
    grades = mesh_map.grade.tolist()
    values = [round(value, 1) if math.isfinite(value) else None for value in squares.value.tolist()]
    return {
        "mesh": (str, [str(code) for code in squares.codes().tolist()]),
        mesh_map.column: (float, values),
        "grade": (str, [GRADES[grade].letter for grade in grades]),
        "basis": (int, squares.basis.tolist()),
        "legend": (str, [mesh_map.labels[grade].ja for grade in grades]),
        "legend_en": (str, [mesh_map.labels[grade].en for grade in grades]),
        "edition": (int, [layer.edition_id] * len(grades)),
    }
