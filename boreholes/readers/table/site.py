"""Read a borehole's position from one line, in degrees or in plane coordinates."""

from functools import partial
from typing import NamedTuple

from boreholes.readers.table import cells, keywords
from boreholes.readers.table.columns import POSITION_COLUMNS, Column, Heading
from boreholes.readers.table.lines import Line
from ekijoka import positions
from ekijoka.positions import Datum, Position
from ekijoka.problems import InputError
from ekijoka.text import Text


class Site(NamedTuple):
    """A position in JGD2011, and the datum in which the table gave it."""

    position: Position
    datum: Datum


def read_site(line: Line) -> Site | None:
    """Return the site that a line gives, or None if its position is blank. Degrees come before X and Y."""
    all_headings = line.layout.headings
    headings = [all_headings[column] for column in POSITION_COLUMNS if column in all_headings]
    datum = _read_datum(line, headings)
    position = _read_degrees(line, headings, datum)
    if position is None:
        position = _read_plane_coordinates(line, headings, datum)
    if position is None:
        return None
    return Site(position, datum)


def position_place(line: Line) -> Text:
    """Return the place of the first cell of a line's position, for a message."""
    if Column.LAT in line.layout.headings:
        return line.place(Column.LAT)
    return line.place(Column.X)


def _read_datum(line: Line, position_headings: list[Heading]) -> Datum:
    """Return the datum that the line gives, or else the one in a heading, or else the world datum."""
    datum = line.read(Column.DATUM, keywords.parse_datum)
    if datum is not None:
        return datum
    if any(heading.on_tokyo_datum for heading in position_headings):
        return Datum.TOKYO
    return Datum.WORLD


def _read_degrees(line: Line, position_headings: list[Heading], datum: Datum) -> Position | None:
    packed = any(heading.packed_degrees for heading in position_headings)
    parse = partial(cells.parse_angle, packed=packed)
    lat = line.read(Column.LAT, parse)
    lon = line.read(Column.LON, parse)
    if lat is None and lon is None:
        return None
    if lat is None:
        raise _partly_blank(line, Column.LAT)
    if lon is None:
        raise _partly_blank(line, Column.LON)
    try:
        return positions.from_degrees(lat, lon, datum)
    except InputError as refusal:
        raise refusal.with_place(line.place(Column.LAT)) from refusal


def _read_plane_coordinates(line: Line, position_headings: list[Heading], datum: Datum) -> Position | None:
    north_m = _read_coordinate(line, Column.X)
    east_m = _read_coordinate(line, Column.Y)
    if north_m is None and east_m is None:
        return None
    try:
        zone = _read_zone(line, position_headings)
        if north_m is None:
            raise _partly_blank(line, Column.X)
        if east_m is None:
            raise _partly_blank(line, Column.Y)
        if zone is None:
            raise _partly_blank(line, Column.ZONE)
        return positions.from_plane(north_m, east_m, zone, datum)
    except InputError as refusal:
        raise refusal.with_place(line.place(Column.X)) from refusal


def _read_coordinate(line: Line, column: Column) -> float | None:
    layout = line.layout
    # Spreadsheets separate cells by semicolons where the comma is the decimal mark.
    decimal_comma = layout.sheet.delimiter == ";"
    return line.read(column, lambda text: cells.parse_coordinate(text, layout.scales[column], decimal_comma))


def _read_zone(line: Line, position_headings: list[Heading]) -> int | None:
    """Return the plane zone that the line gives, or else the one in the headings of its position."""
    distinct_zones = dict.fromkeys(heading.zone for heading in position_headings)
    zone_in_headings = keywords.parse_zone("".join(distinct_zones))
    return line.read(Column.ZONE, keywords.parse_zone) or zone_in_headings


def _partly_blank(line: Line, column: Column) -> InputError:
    return InputError("位置の一部が空欄です。", "Part of the position is blank.", line.place(column))
