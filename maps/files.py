"""The map files of `ekijoka judge`: results.gpkg and map.html. Neither needs a database."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio.raw
import shapely
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils import translation

from boreholes.logs.positions import JGD2011
from boreholes.logs.reading import Reading
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import Verdict
from evaluation.tables import notes_of

from .frame import BaseMap, first_view, frame_script
from .legend import legend_of

Judged = Sequence[tuple[Reading, Verdict]]


def write_geopackage(path: Path, judged: Judged, scenario: Scenario, language: str) -> None:
    verdicts = [verdict for _, verdict in judged]
    columns: dict[str, tuple[type, list[Any]]] = {
        "source": (object, [reading.source for reading, _ in judged]),
        "name": (object, [reading.log.name for reading, _ in judged]),
        "water_m": (float, [verdict.water_m for verdict in verdicts]),
        "water_assumed": (np.int32, [verdict.water_assumed for verdict in verdicts]),
        "basis": (np.int32, [verdict.basis for verdict in verdicts]),
        **{name: (float, [getattr(v, name) for v in verdicts]) for name in ("h1_m", "pl20", "pl10", "dcy_cm")},
        "rank": (object, [v.rank.value if v.rank else None for v in verdicts]),
        "level": (object, [v.rank.level.value if v.rank else None for v in verdicts]),
        "method": (object, [scenario.method.short_name(v.basis).of(language) for v in verdicts]),
        "notes": (object, [notes_of(verdict, language) for verdict in verdicts]),
    }
    points = shapely.points([(reading.log.lon, reading.log.lat) for reading, _ in judged])
    description = f"{scenario.method.full_name().of(language)}; {scenario.earthquake().of(language)}"
    path.unlink(missing_ok=True)
    pyogrio.raw.write(
        path,
        shapely.to_wkb(points),
        [np.array([0 if value is None else value for value in values], dtype) for dtype, values in columns.values()],
        list(columns),
        field_mask=[np.array([value is None for value in values]) for _, values in columns.values()],
        layer="boreholes",
        driver="GPKG",
        geometry_type="Point",
        crs=f"EPSG:{JGD2011}",
        layer_options={"DESCRIPTION": description},
        dataset_options={"VERSION": "1.2"},  # older QGIS warns of a later one
    )


def write_page(path: Path, judged: Judged, scenario: Scenario, base: BaseMap, language: str) -> None:
    """One file that opens without a server; only the base map comes from the network."""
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
        "legend": legend_of(scenario, any(verdict.basis == 10 for _, verdict in judged)),
        "points": points,
        "frame": frame_script(first_view([(r.log.lat, r.log.lon) for r, _ in judged]), base),
        "styles": [_static(name) for name in ("leaflet/leaflet.css", "site.css", "map/map.css")],
        "leaflet": _static("leaflet/leaflet.js"),
        "scripts": [_static(name) for name in ("map/points.js", "map/standalone.js")],
    }
    with translation.override(language):
        path.write_text(render_to_string("maps/standalone.html", context), encoding="utf-8")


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
