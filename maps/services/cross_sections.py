"""The boreholes along a line that staff have drawn, as a report."""

import math
import re
from typing import Any

import numpy as np
import shapely
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from boreholes.models import Borehole
from boreholes.services.soils import current_book
from ekijoka.documents.blocks import Figure, Grid, Remarks, Report, Row, number
from ekijoka.numbers import number_or_none, plain
from ekijoka.positions import box_around, distance_m, in_japan
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import verdicts
from evaluation.figures.section import Station, section_figure
from evaluation.services.scenarios import mesh_of
from maps.models.shapes import within

MOST_COLUMNS = 40
_MOST_CORNERS = 50


class SectionForm(forms.Form):
    line = forms.CharField(max_length=2000, label=_("Line: latitude and longitude of each point"))
    reach_m = forms.FloatField(min_value=1, max_value=2000, initial=100, label=_("Boreholes within (m)"))
    by_depth = forms.BooleanField(required=False, label=_("Level the ground surface, instead of going by elevation"))

    def clean_line(self) -> list[tuple[float, float]]:
        values = [
            number_or_none(each) or 0.0 for each in re.split(r"[\s,;]+", plain(self.cleaned_data["line"]).strip(",; "))
        ]
        corners = list(zip(values[::2], values[1::2], strict=False))
        if (
            len(values) % 2
            or not 2 <= len(set(corners)) <= _MOST_CORNERS
            or not all(in_japan(*each) for each in corners)
        ):
            raise forms.ValidationError(gettext("Give 2 to 50 points in Japan, such as 36.06,136.21; 36.07,136.23"))
        return corners


def _near(line: list[tuple[float, float]], reach_m: float) -> tuple[list[tuple[float, float, Any]], float]:
    """Each borehole's id with its distances from the line and along it, the nearest first; and the line's length."""
    lat, lon = np.mean(line, axis=0)
    metres = np.array([distance_m(lat, lon, lat + 1, lon), distance_m(lat, lon, lat, lon + 1)])
    course = shapely.LineString(np.array(line) * metres)
    boxes = np.array([box_around(*corner, reach_m) for corner in line])
    bounds = boxes[:, 0].min(), boxes[:, 1].min(), boxes[:, 2].max(), boxes[:, 3].max()
    rows = list(Borehole.objects.in_use().filter(position__bboverlaps=within(bounds)).values_list("pk", "position"))
    places = shapely.points(np.reshape([at.coords[::-1] for _, at in rows], (-1, 2)) * metres)
    found = zip(
        shapely.distance(course, places).tolist(), shapely.line_locate_point(course, places).tolist(), rows, strict=True
    )
    return sorted((off, along, pk) for off, along, (pk, _) in found if off <= reach_m), course.length


def section_of(
    scenario: Scenario, language: str, line: list[tuple[float, float]], reach_m: float, by_depth: bool
) -> tuple[Report, list[Borehole]]:
    """With its boreholes in the order of the columns."""
    near, length_m = _near(line, reach_m)
    stored = Borehole.objects.select_related("version").in_bulk([pk for _, _, pk in near[: 5 * MOST_COLUMNS]])
    known = [each for each in near if each[2] in stored]
    left_out = [
        stored[pk]
        for _, _, pk in known
        if not stored[pk].log.strata or (stored[pk].log.elevation_m is None and not by_depth)
    ]
    usable = [each for each in known if stored[each[2]] not in left_out]
    shown = sorted(usable[:MOST_COLUMNS], key=lambda each: each[1:])
    boreholes, book = [stored[pk] for _, _, pk in shown], current_book()
    judged = verdicts([each.log for each in boreholes], scenario, book, with_slices=True, mesh=mesh_of(scenario))

    warnings = []
    if left_out:
        warnings.append(
            gettext("Left out for want of an elevation or of strata: %(names)s")
            % {"names": ", ".join(map(str, left_out))}
        )
    if beyond := len(near) - len(left_out) - len(shown):
        told = gettext("Only the %(most)s nearest to the line are drawn. Left out: %(number)s")
        warnings.append(told % {"most": MOST_COLUMNS, "number": beyond})
    if not near:
        warnings.append(gettext("No borehole lies so near the line."))
    about = [scenario.method.full_name().of(language), scenario.earthquake().of(language)]
    about.append(f"{' → '.join(f'{lat:.5f}, {lon:.5f}' for lat, lon in line)} ({math.ceil(length_m):,} m)")
    report = Report(gettext("Cross-section"), "", [Remarks("", about), Remarks("", warnings, warning=True)])
    if shown:
        stations = [
            Station(along, each.log, verdict)
            for (_, along, _), each, verdict in zip(shown, boreholes, judged, strict=True)
        ]
        note = gettext("Nothing is drawn between the boreholes: the ground there is not known. Logs are shown to 30 m.")
        report.blocks += [
            Figure(section_figure(stations, length_m, book, not by_depth, language), note=note),
            _table(stations, shown),
        ]
    return report, boreholes


def _table(stations: list[Station], shown: list[tuple[float, float, Any]]) -> Grid:
    heads = ["No.", gettext("Borehole"), gettext("Along (m)"), gettext("Off the line (m)"), gettext("Elevation (m)")]
    rows = [
        Row(
            [
                *(number(position, 0), log.name, number(along_m, 0), number(off_m, 0), number(log.elevation_m)),
                verdict.rank or gettext("No rank"),
                *map(number, (verdict.h1_m, verdict.pl20, verdict.pl10)),
            ]
        )
        for position, ((along_m, log, verdict), (off_m, _, _)) in enumerate(zip(stations, shown, strict=True), 1)
    ]
    return Grid("", [*heads, gettext("Rank"), "H1 (m)", "PL20", "PL10"], rows)
