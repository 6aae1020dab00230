"""The files of an edition's layer. They hold no borehole."""

import math
from collections.abc import Callable
from typing import Any

from django.utils import timezone

from boreholes.models import LAT_LON
from ekijoka.text import Text
from evaluation.engine.ranks import Level
from maps.drawing.styles import GRADES
from maps.exports import csv_tables, formats
from maps.exports.feature_tables import NOT_ASSESSED, About, Sheet, legend_text, tendency_sheet, zone_sheet
from maps.models import Export, Layer
from maps.models.shapes import from_stored
from maps.services.edition_cache import cells_of
from maps.services.mesh_maps import Theme
from maps.zoning.polygons import Zone, polygons_in


def about(layer: Layer) -> About:
    edition = layer.edition
    date = timezone.localdate(edition.job.created_at)
    return About(layer.scenario, date, edition.range_m, edition.pk, edition.is_demo)


def zones_of(layer: Layer) -> list[Zone]:
    return [Zone(Level(each.level), each.basis, polygons_in(from_stored(each.area))) for each in layer.zones.all()]


def _zones(layer: Layer) -> Sheet:
    return zone_sheet(zones_of(layer), about(layer))


def _tendency(layer: Layer) -> Sheet:
    areas = layer.edition.tendency_areas()
    return tendency_sheet(areas, about(layer))


def _sheets(layer: Layer) -> list[Sheet]:
    return [_zones(layer), *([_tendency(layer)] if layer.edition.tendencies.exists() else [])]


def _legend(layer: Layer) -> str:
    return legend_text(about(layer), layer.edition.tendencies.exists())


def _cells(layer: Layer) -> bytes:
    behind = layer.points.shown().filter(water_assumed=False).values_list(*LAT_LON, "basis")
    return csv_tables.cell_table(cells_of(layer.key), list(behind), about(layer))


def theme_file(layer: Layer, name: str, theme: Theme) -> bytes:
    """GeoJSON. A null value goes with grade 0: it cannot happen there."""
    squares, grades = theme.squares, theme.grade.tolist()
    symbols = [GRADES[grade].letter for grade in grades]
    columns: dict[str, tuple[type, list[Any]]] = {
        "mesh": (str, [str(code) for code in squares.codes().tolist()]),
        theme.column: (float, [round(value, 1) if math.isfinite(value) else None for value in squares.value.tolist()]),
        "grade": (str, symbols),
        "basis": (int, squares.basis.tolist()),
        "legend": (str, [theme.labels[grade].ja for grade in grades]),
        "legend_en": (str, [theme.labels[grade].en for grade in grades]),
        "edition": (int, [layer.edition_id] * len(grades)),
    }
    styles = {look.letter: (label.ja, look) for look, label in theme.legend}
    sheet = Sheet(name, list(squares.boxes()), columns, theme.title.ja, "grade", styles, "Polygon")
    lines = (
        theme.title,
        theme.explanation,
        Text(f"メッシュのない場所: {NOT_ASSESSED.ja}", f"No mesh: {NOT_ASSESSED.en}"),
    )
    return formats.geojson(sheet, "\r\n".join(line.of(language) for language in ("ja", "en") for line in lines))


FILES: dict[str, tuple[str, Callable[[Layer], bytes]]] = {
    "map.gpkg": ("application/geopackage+sqlite3", lambda layer: formats.geopackage(_sheets(layer))),
    "zones.geojson": ("application/geo+json", lambda layer: formats.geojson(_zones(layer), _legend(layer))),
    "tendency.geojson": ("application/geo+json", lambda layer: formats.geojson(_tendency(layer), _legend(layer))),
    "shapefile.zip": ("application/zip", lambda layer: formats.shapefiles(_sheets(layer), _legend(layer))),
    "mesh.csv": ("text/csv; charset=utf-8", _cells),
}


def content_of(layer: Layer, name: str) -> bytes:
    export = layer.exports.filter(name=name).first()
    if export is None:
        export = Export(layer=layer, name=name, content=FILES[name][1](layer))
        Export.objects.bulk_create([export], ignore_conflicts=True)
    return bytes(export.content)
