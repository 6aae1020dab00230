"""The cross-section along a line that staff have drawn: a report of the boreholes near it, side by side."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from django.utils.translation import gettext

from boreholes.logs.ground_level import seen_from_ground
from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole
from boreholes.services.soils import current_book
from ekijoka.documents.blocks import Cell, DataTable, Figure, Remarks, Report, Row, number_cell
from ekijoka.positions import box_around, distance_m
from evaluation.engine.scenario import GUIDANCE_METHODS, Method, Scenario
from evaluation.engine.verdicts import judge_logs
from evaluation.figures.section import Station, section_figure
from evaluation.services.scenarios import load_pga_mesh
from maps.models.shapes import bounding_box

_MAX_COLUMNS = 40
_MAX_LOADED = 5 * _MAX_COLUMNS  # more than are drawn, since some will lack strata or an elevation

Line = list[tuple[float, float]]  # the latitude and longitude of each corner


class CrossSection(NamedTuple):
    """The report, and its boreholes in the order of the columns."""

    report: Report
    boreholes: list[Borehole]


class _Offset(NamedTuple):
    """Where a borehole lies in relation to the line. Offsets sort with the nearest to the line first."""

    off_line_m: float
    along_m: float
    borehole_id: int


class _Column(NamedTuple):
    borehole: Borehole
    offset: _Offset


def method_for_marks(scenario: Scenario) -> Method:
    """Return the method whose ranks mark the boreholes on the map on which the line is drawn."""
    if scenario.method in GUIDANCE_METHODS:
        return scenario.method
    return GUIDANCE_METHODS[0]


def build_section(scenario: Scenario, language: str, line: Line, reach_m: float, by_depth: bool) -> CrossSection:
    """Return the cross-section of the boreholes within `reach_m` of the line, judged under the scenario.

    With `by_depth` the columns start level with each other, instead of at their elevations.
    """
    offsets, length_m = _find_offsets(line, reach_m)
    columns, undrawable = _choose_columns(offsets, by_depth)
    book = current_book()
    stations = _judge_columns(columns, scenario, book)

    heading = Remarks("", _describe(scenario, line, length_m, language))
    warnings = Remarks("", _list_warnings(len(offsets), len(columns), undrawable), warning=True)
    report = Report(gettext("Cross-section"), "", [heading, warnings])
    if columns:
        by_elevation = not by_depth
        figure = section_figure(stations, length_m, book, by_elevation, language)
        note = gettext("Nothing is drawn between the boreholes: the ground there is not known. Logs are shown to 30 m.")
        report.blocks += [Figure(figure, note=note), _build_table(stations, columns)]
    return CrossSection(report, [column.borehole for column in columns])


def _find_offsets(line: Line, reach_m: float) -> tuple[list[_Offset], float]:
    """Return the offsets of the boreholes within reach, the nearest first, and the line's length in metres."""
    # Over a city, degrees scaled at the line's middle serve as plane coordinates.
    lat, lon = np.mean(line, axis=0)
    metres_per_degree = np.array([distance_m(lat, lon, lat + 1, lon), distance_m(lat, lon, lat, lon + 1)])
    course = shapely.LineString(np.array(line) * metres_per_degree)

    west, south, east, north = np.array([box_around(*corner, reach_m) for corner in line]).T
    box = bounding_box((west.min(), south.min(), east.max(), north.max()))
    positions = dict(Borehole.objects.in_use().filter(position__bboverlaps=box).values_list("pk", "position"))
    lat_lon = np.reshape([(position.y, position.x) for position in positions.values()], (-1, 2))
    points = shapely.points(lat_lon * metres_per_degree)

    distances_off = shapely.distance(course, points).tolist()
    distances_along = shapely.line_locate_point(course, points).tolist()
    offsets = []
    for borehole_id, off_line_m, along_m in zip(positions, distances_off, distances_along, strict=True):
        if off_line_m <= reach_m:
            offsets.append(_Offset(off_line_m, along_m, borehole_id))
    return sorted(offsets), course.length


def _choose_columns(offsets: list[_Offset], by_depth: bool) -> tuple[list[_Column], list[Borehole]]:
    """Return the nearest boreholes that can be drawn, in order along the line, and those that cannot be drawn."""
    nearest_ids = [offset.borehole_id for offset in offsets[:_MAX_LOADED]]
    boreholes = Borehole.objects.select_related("version").in_bulk(nearest_ids)

    drawable = []
    undrawable = []
    for offset in offsets:
        borehole = boreholes.get(offset.borehole_id)
        if borehole is None:
            continue
        has_top = by_depth or borehole.log.elevation_m is not None
        if seen_from_ground(borehole.log).strata and has_top:
            drawable.append(_Column(borehole, offset))
        else:
            undrawable.append(borehole)

    columns = drawable[:_MAX_COLUMNS]
    columns.sort(key=lambda column: (column.offset.along_m, column.borehole.pk))
    return columns, undrawable


def _judge_columns(columns: list[_Column], scenario: Scenario, book: SoilBook) -> list[Station]:
    logs = [column.borehole.log for column in columns]
    judged = judge_logs(logs, scenario, book, with_slices=True, mesh=load_pga_mesh(scenario))
    stations = []
    for column, log, verdict in zip(columns, logs, judged, strict=True):
        stations.append(Station(column.offset.along_m, seen_from_ground(log), verdict))
    return stations


def _describe(scenario: Scenario, line: Line, length_m: float, language: str) -> list[str]:
    """Return the lines that head the report: the method, the earthquake, and the course of the line."""
    corners = " → ".join(f"{lat:.5f}, {lon:.5f}" for lat, lon in line)
    return [
        scenario.method.full_name().in_language(language),
        scenario.earthquake().in_language(language),
        f"{corners} ({math.ceil(length_m):,} m)",
    ]


def _list_warnings(within_reach: int, drawn: int, undrawable: list[Borehole]) -> list[str]:
    """Return a sentence for each reason why a borehole is missing from the figure."""
    warnings = []
    if undrawable:
        names = ", ".join(str(borehole) for borehole in undrawable)
        warnings.append(gettext("Left out for want of an elevation or of strata: %(names)s") % {"names": names})
    surplus = within_reach - len(undrawable) - drawn
    if surplus:
        message = gettext("Only the %(most)s nearest to the line are drawn. Left out: %(number)s")
        warnings.append(message % {"most": _MAX_COLUMNS, "number": surplus})
    if not within_reach:
        warnings.append(gettext("No borehole lies so near the line."))
    return warnings


def _build_table(stations: list[Station], columns: list[_Column]) -> DataTable:
    headings = [
        "No.",
        gettext("Borehole"),
        gettext("Along (m)"),
        gettext("Off the line (m)"),
        gettext("Elevation (m)"),
        gettext("Rank"),
        "H1 (m)",
        "PL20",
        "PL10",
    ]
    rows = []
    for column_number, (station, column) in enumerate(zip(stations, columns, strict=True), start=1):
        cells: list[Cell] = [
            number_cell(column_number, 0),
            station.log.name,
            number_cell(station.along_m, 0),
            number_cell(column.offset.off_line_m, 0),
            number_cell(station.log.elevation_m),
            station.verdict.rank or gettext("No rank"),
            number_cell(station.verdict.h1_m),
            number_cell(station.verdict.pl20),
            number_cell(station.verdict.pl10),
        ]
        rows.append(Row(cells))
    return DataTable("", headings, rows)
