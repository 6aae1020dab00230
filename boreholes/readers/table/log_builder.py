"""Build the Log of one borehole from its lines."""

from itertools import chain
from typing import NamedTuple

from boreholes.logs import water
from boreholes.logs.findings import LogField
from boreholes.logs.model import NO_VALUES, Log, Sample
from boreholes.readers.table import cells
from boreholes.readers.table.columns import Column
from boreholes.readers.table.lines import Line
from boreholes.readers.table.parsed_lines import parse_lines
from boreholes.readers.table.remarks import read_remarks
from boreholes.readers.table.site import Site
from boreholes.readers.table.strata import build_stratum, describing_line, group_into_strata
from boreholes.readers.table.water_readings import read_water
from ekijoka.problems import InputError, Problem, ProblemReport
from ekijoka.text import Text


class TableLog(NamedTuple):
    """A log from a table, with its warnings and the line that each of its parts came from."""

    log: Log
    problems: list[Problem]
    lines_by_part: dict[str, list[Line]]  # by `Spot.part`, in the order of the log's strata, tests or samples

    @property
    def place(self) -> Text:
        """The place of the borehole's first line."""
        return self.lines_by_part["log"][0].place()

    def cell_place(self, spot: LogField) -> Text:
        """Return the place of the cell that a value of the log was read from."""
        line = self.lines_by_part[spot.part][spot.position]
        return line.place(Column(spot.name))


def build_log(name: str, site: Site, lines: list[Line], report: ProblemReport) -> TableLog:
    """Return the log of a borehole. `report` must be the borehole's own, since its problems go with the log."""
    parsed_lines, probe = parse_lines(lines, report)
    if not parsed_lines:
        raise InputError("地層も試験も書かれていません。", "No stratum or test is given.", lines[0].place())
    strata = group_into_strata(parsed_lines, probe, report)
    water_records = read_water(lines, report)

    tests = []
    test_lines = []
    samples = []
    sample_lines = []
    for parsed in sorted(chain.from_iterable(strata), key=lambda parsed: parsed.depth_m or 0.0):
        if parsed.test is not None:
            tests.append(parsed.test)
            test_lines.append(parsed.line)
        if parsed.depth_m is not None and parsed.values != NO_VALUES:
            samples.append(Sample(parsed.depth_m, parsed.values))
            sample_lines.append(parsed.line)

    log = Log(
        name=name,
        lat=site.position.lat,
        lon=site.position.lon,
        strata=tuple(build_stratum(stratum_lines) for stratum_lines in strata),
        tests=tuple(tests),
        samples=tuple(samples),
        water_m=water.shallowest(water_records.readings),
        water_readings=water_records.readings,
        elevation_m=_read_elevation_m(lines, report),
        datum=site.datum,
        swapped=site.position.swapped,
        probe=probe,
        unused_water_readings=water_records.unused,
        remarks=read_remarks(strata, probe),
    )
    lines_by_part = {
        "log": lines,
        "stratum": [describing_line(stratum_lines).line for stratum_lines in strata],
        "test": test_lines,
        "sample": sample_lines,
    }
    return TableLog(log, report.problems, lines_by_part)


def _read_elevation_m(lines: list[Line], report: ProblemReport) -> float | None:
    """Return the elevation of the collar. Where the rows differ, they give their own elevations, and none is used."""
    elevations_m = {line.read_or_warn(Column.ELEVATION, cells.parse_elevation, report) for line in lines} - {None}
    if len(elevations_m) > 1:
        report.warn(
            "標高が行によって違うため、孔口標高としては使いません。",
            "The elevation differs between the rows, so it is not taken for that of the collar.",
            lines[0].place(Column.ELEVATION),
        )
        return None
    return next(iter(elevations_m), None)
