"""The map files of `ekijoka judge`: results.gpkg and map.html. Neither needs a database."""

import base64
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation
from shapely.geometry.base import BaseGeometry

from evaluation.engine.doubts import join_names
from evaluation.engine.milder import Mildness
from evaluation.engine.ranks import Level
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import Verdict
from evaluation.reports.csv_tables import JudgedBoring, join_notes
from maps.city.overlays import PastLiquefaction
from maps.drawing import overlay_data, raster, styles
from maps.drawing.folium_map import first_view, frame_script
from maps.drawing.legend import CAUTIONS, OverlayLegend, legend_context
from maps.exports import formats
from maps.exports.feature_tables import FeatureTable, MapMetadata, zone_label, zone_table
from maps.exports.qgis_style import to_qml
from maps.services import static_files
from maps.zoning.polygons import Zone
from maps.zoning.risk_map import RiskMap
from maps.zoning.support import Support

JudgedReadings = Sequence[JudgedBoring]

_STYLE_SHEETS = ("leaflet/leaflet.css", "site.css", "residents.css", "map/map.css")
_DEGREE_DECIMALS = 6  # about 0.1 m


def write_geopackage(
    path: Path, judged: JudgedReadings, hazard_map: RiskMap, metadata: MapMetadata, language: str
) -> None:
    """Write the boreholes and the zones as the two layers of a GeoPackage, and the zones' QGIS style beside it."""
    boreholes = _borehole_table(judged, metadata.scenario, language)
    zones = zone_table(hazard_map.zones, metadata)
    # The style has a file of its own, because a style table would show as a third layer.
    path.write_bytes(formats.to_geopackage([boreholes, zones], styled=False))
    path.with_name("zones.qml").write_text(to_qml(zones), encoding="utf-8")


def _borehole_table(judged: JudgedReadings, scenario: Scenario, language: str) -> FeatureTable:
    """Return the point layer, with a row for each borehole and its results."""
    readings = [boring.reading for boring in judged]
    verdicts = [boring.verdict for boring in judged]
    ranks = [verdict.rank for verdict in verdicts]
    columns: dict[str, tuple[type, list[Any]]] = {
        "source": (str, [reading.source for reading in readings]),
        "name": (str, [reading.log.name for reading in readings]),
        "water_m": (float, [verdict.water_m for verdict in verdicts]),
        "water_assumed": (int, [verdict.water_assumed for verdict in verdicts]),
        "basis": (int, [verdict.basis for verdict in verdicts]),
        "h1_m": (float, [verdict.h1_m for verdict in verdicts]),
        "pl20": (float, [verdict.pl20 for verdict in verdicts]),
        "pl10": (float, [verdict.pl10 for verdict in verdicts]),
        "dcy_cm": (float, [verdict.dcy_cm for verdict in verdicts]),
        "critical_gal": (float, [verdict.critical_gal for verdict in verdicts]),
        "critical_is": (str, [verdict.critical_is.value for verdict in verdicts]),
        "rank": (str, [rank.value if rank else None for rank in ranks]),
        "level": (str, [rank.level.value if rank else None for rank in ranks]),
        "method": (str, [scenario.method.short_name(verdict.basis).in_language(language) for verdict in verdicts]),
        "notes": (str, [join_notes(verdict, language) for verdict in verdicts]),
        "doubts": (str, [join_names(boring.doubts) for boring in judged]),
    }
    points = shapely.points([(reading.log.lon, reading.log.lat) for reading in readings])
    description = f"{scenario.method.full_name().in_language(language)}; {scenario.earthquake().in_language(language)}"
    return FeatureTable("boreholes", list(points), columns, description, geometry_type="Point")


def write_map_page(
    path: Path,
    judged: JudgedReadings,
    hazard_map: RiskMap,
    metadata: MapMetadata,
    language: str,
    mildness: Mildness | None,
    boundary: BaseGeometry | None,
    history: Sequence[PastLiquefaction],
) -> None:
    """Write the map as one HTML file that opens without a server. Only the base map comes from the network."""
    scenario = metadata.scenario
    uses_pl10 = any(boring.verdict.basis == 10 for boring in judged)
    positions = [(boring.reading.log.lat, boring.reading.log.lon) for boring in judged]
    city = None
    if boundary:
        # The files may hold the boreholes of a whole prefecture, so the map opens on the city's zones.
        positions = hazard_map.sample_positions() or positions
        city = _to_geojson(boundary)
    context = {
        "boundary": city,
        "language": language,
        "legend": legend_context(scenario, uses_pl10, hazard_map.validation),
        "cautions": CAUTIONS,
        "mildness": mildness,
        "points": [_point_row(boring, scenario, language) for boring in judged],
        "levels": _describe_levels(hazard_map.zones, language),
        "patterns": _pattern_images(),
        "pattern_side": raster.PATTERN_SIDE_PX,
        "history": overlay_data.describe_history(history, overlay_data.STREET),
        "overlays": OverlayLegend(earthquakes=list({place.name for place in history})),
        "shown": "risk",
        "base_maps": settings.BASE_MAP_CHOICES,
        "styles": [static_files.read_text(name) for name in _STYLE_SHEETS],
        "leaflet": static_files.read_text("leaflet/leaflet.js"),
        "frame": frame_script(first_view(positions), settings.BASE_MAP),
        "module_url": static_files.module_data_url("js/pages/standalone.js"),
    }
    with translation.override(language):
        path.write_text(render_to_string("maps/standalone.html", context), encoding="utf-8")


def _point_row(boring: JudgedBoring, scenario: Scenario, language: str) -> list[object]:
    """Return a borehole as the array that `parsePoint` in static/js/map/points.js reads."""
    reading, verdict, doubts = boring
    return [
        round(reading.log.lat, _DEGREE_DECIMALS),
        round(reading.log.lon, _DEGREE_DECIMALS),
        verdict.rank,
        verdict.basis,
        int(verdict.water_assumed),
        _popup_lines(boring, scenario, language),
        None,  # it has no id
        int(bool(doubts)),
    ]


def _popup_lines(boring: JudgedBoring, scenario: Scenario, language: str) -> list[str]:
    """Return the lines of a borehole's popup: its name, then any rank, indices, doubts and notes, and its file."""
    reading, verdict, doubts = boring
    details = []
    if verdict.rank:
        details.append(f"{verdict.rank}: {verdict.rank.level.meaning.in_language(language)}")
        details.append(scenario.method.short_name(verdict.basis).in_language(language))
    details.append(_format_indices(verdict))
    details.extend(doubt.message.in_language(language) for doubt in doubts)
    details.append(join_notes(verdict, language))
    _, _, file_name = reading.source.rpartition("/")
    details.append(file_name)
    return [reading.log.name] + [line for line in details if line]


def _format_indices(verdict: Verdict) -> str:
    """Return the indices that were calculated as one line, such as "H1 2.50 m, PL20 7.31"."""
    indices = []
    if verdict.h1_m is not None:
        indices.append(f"H1 {verdict.h1_m:.2f} m")
    if verdict.pl20 is not None:
        indices.append(f"PL20 {verdict.pl20:.2f}")
    if verdict.pl10 is not None:
        indices.append(f"PL10 {verdict.pl10:.2f}")
    if verdict.dcy_cm is not None:
        indices.append(f"Dcy {verdict.dcy_cm:.2f} cm")
    return ", ".join(indices)


def _describe_levels(zones: Sequence[Zone], language: str) -> list[dict[str, Any]]:
    """Return each level's outline and its zones, from the mildest, which is the order in which they are drawn."""
    levels = []
    for level in Level:
        style = styles.zone_style(level, 20)
        levels.append(
            {
                "outline": styles.to_hex(style.outline or style.colour),
                "outlineWidth": style.outline_width,
                "zones": [_zone_feature(zone, language) for zone in zones if zone.level == level],
            }
        )
    return levels


def _zone_feature(zone: Zone, language: str) -> dict[str, Any]:
    """Return a zone as a GeoJSON feature, with the name of its pattern and the lines of its popup."""
    support = zone.support or Support.FAR
    lines = [zone_label(zone.level, zone.basis).in_language(language), support.label.in_language(language)]
    return {
        "type": "Feature",
        "properties": {"pattern": _pattern_name(zone.level, zone.basis, support), "lines": lines},
        "geometry": _to_geojson(zone.area),
    }


def _to_geojson(area: BaseGeometry) -> dict[str, Any]:
    rounded = shapely.transform(area, lambda coordinates: np.round(coordinates, _DEGREE_DECIMALS))
    return dict(rounded.__geo_interface__)


def _pattern_name(level: str, basis: int, support: Support) -> str:
    return f"zone-{level}-{basis}-{support}"


def _pattern_images() -> dict[str, str]:
    """Return a data: URL of each pattern that fills an area, by its name. They are painted as the tiles are."""
    area_styles = {"not-assessed": styles.NOT_ASSESSED}
    for (level, basis), support in product(styles.ZONES, Support):
        area_styles[_pattern_name(level, basis, support)] = styles.zone_style(level, basis, support)
    images = {}
    for name, style in area_styles.items():
        encoded = base64.b64encode(raster.paint_pattern(style)).decode()
        images[name] = f"data:image/png;base64,{encoded}"
    return images
