"""The map files of `ekijoka judge`: results.gpkg and map.html. Neither needs a database."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils import translation

from boreholes.readers.reading import Reading
from evaluation.engine.ranks import Level
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import Verdict
from evaluation.reports.csv_tables import notes_of
from maps.drawing import styles
from maps.drawing.folium_map import BaseMap, first_view, frame_script
from maps.drawing.legend import CAUTIONS, legend_of
from maps.exports import formats
from maps.exports.feature_tables import About, Sheet, zone_label, zone_sheet
from maps.exports.qgis_style import qml
from maps.zoning.polygons import Zone
from maps.zoning.risk_map import RiskMap

Judged = Sequence[tuple[Reading, Verdict]]


def write_geopackage(path: Path, judged: Judged, found: RiskMap, about: About, language: str) -> None:
    scenario = about.scenario
    verdicts = [verdict for _, verdict in judged]
    columns: dict[str, tuple[type, list[Any]]] = {
        "source": (str, [reading.source for reading, _ in judged]),
        "name": (str, [reading.log.name for reading, _ in judged]),
        "water_m": (float, [verdict.water_m for verdict in verdicts]),
        "water_assumed": (int, [verdict.water_assumed for verdict in verdicts]),
        "basis": (int, [verdict.basis for verdict in verdicts]),
        **{
            name: (float, [getattr(v, name) for v in verdicts])
            for name in ("h1_m", "pl20", "pl10", "dcy_cm", "critical_gal")
        },
        "critical_is": (str, [v.critical_is.value for v in verdicts]),
        "rank": (str, [v.rank.value if v.rank else None for v in verdicts]),
        "level": (str, [v.rank.level.value if v.rank else None for v in verdicts]),
        "method": (str, [scenario.method.short_name(v.basis).of(language) for v in verdicts]),
        "notes": (str, [notes_of(verdict, language) for verdict in verdicts]),
    }
    points = shapely.points([(reading.log.lon, reading.log.lat) for reading, _ in judged])
    description = f"{scenario.method.full_name().of(language)}; {scenario.earthquake().of(language)}"
    boreholes = Sheet("boreholes", list(points), columns, description, geometry_type="Point")
    zones = zone_sheet(found.zones, about)
    path.write_bytes(formats.geopackage([boreholes, zones], styled=False))  # a style table would be a third layer
    path.with_name("zones.qml").write_text(qml(zones), encoding="utf-8")


def write_page(path: Path, judged: Judged, found: RiskMap, about: About, base: BaseMap, language: str) -> None:
    """One file that opens without a server; only the base map comes from the network."""
    scenario = about.scenario
    points = [
        [
            round(reading.log.lat, 6),
            round(reading.log.lon, 6),
            verdict.rank,
            verdict.basis,
            int(verdict.water_assumed),
            _description(reading, verdict, scenario, language),
        ]
        for reading, verdict in judged
    ]
    context = {
        "language": language,
        "legend": legend_of(scenario, any(verdict.basis == 10 for _, verdict in judged), found.validation),
        "cautions": CAUTIONS,
        "points": points,
        "zones": [_zone(zone, language) for zone in found.zones],
        "hatchings": {level: styles.ZONES[level, 10] for level in Level},
        "frame": frame_script(first_view([(r.log.lat, r.log.lon) for r, _ in judged]), base),
        "styles": [_static(name) for name in ("leaflet/leaflet.css", "site.css", "residents.css", "map/map.css")],
        "leaflet": _static("leaflet/leaflet.js"),
        "scripts": [_static(name) for name in ("map/points.js", "map/standalone.js")],
    }
    with translation.override(language):
        path.write_text(render_to_string("maps/standalone.html", context), encoding="utf-8")


def _zone(zone: Zone, language: str) -> dict[str, Any]:
    area = shapely.transform(zone.area, lambda xy: np.round(xy, 6))
    properties = {"level": zone.level, "basis": zone.basis, "label": zone_label(zone.level, zone.basis).of(language)}
    return {"type": "Feature", "properties": properties, "geometry": area.__geo_interface__}


def _description(reading: Reading, verdict: Verdict, scenario: Scenario, language: str) -> list[str]:
    indices = (("H1", verdict.h1_m, " m"), ("PL20", verdict.pl20, ""), ("PL10", verdict.pl10, ""))
    figures = [
        f"{name} {value:.2f}{unit}"
        for name, value, unit in (*indices, ("Dcy", verdict.dcy_cm, " cm"))
        if value is not None
    ]
    ranked = [f"{verdict.rank}: {verdict.rank.level.meaning.of(language)}"] if verdict.rank else []
    method = [scenario.method.short_name(verdict.basis).of(language)] if verdict.rank else []
    lines = [*ranked, *method, ", ".join(figures), notes_of(verdict, language), reading.source.rpartition("/")[2]]
    return [reading.log.name, *filter(None, lines)]


def _static(name: str) -> str:
    return Path(str(finders.find(name))).read_text(encoding="utf-8")
