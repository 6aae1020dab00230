"""Read a borehole's position from one line, in degrees or in plane coordinates."""

from typing import NamedTuple

from boreholes.readers.table import cells, keywords
from boreholes.readers.table.columns import POSITION_COLUMNS, Column, Heading
from boreholes.readers.table.lines import Line
from boreholes.readers.table.statements import Statement
from boreholes.readers.table.units import unit_scale
from ekijoka import positions
from ekijoka.positions import Datum, Position
from ekijoka.problems import InputError
from ekijoka.text import Text

_SAME_PLACE_M = 50.0  # a position in whole seconds of arc may be 30 m out


class Site(NamedTuple):
    """A position in JGD2011, and the datum in which the table gave it."""

    position: Position
    datum: Datum


def read_site(line: Line) -> Site | None:
    """Return the site that a line gives, or None if its position is blank. Degrees come before X and Y."""
    all_headings = line.layout.headings
    headings = [all_headings[column] for column in POSITION_COLUMNS if column in all_headings]
    datum = _read_datum(line, (Column.LAT, Column.LON))
    position = _read_degrees(line, headings, datum)
    if position is not None:
        _check_plane_coordinates(line, headings, position)
        return Site(position, datum)
    datum = _read_datum(line, (Column.X, Column.Y))
    position = _read_plane_coordinates(line, headings, datum)
    if position is None:
        return None
    return Site(position, datum)


def position_place(line: Line) -> Text:
    """Return the place of the first cell of a line's position, for a message."""
    if Column.LAT in line.layout.headings:
        return line.place(Column.LAT)
    return line.place(Column.X)


def _read_datum(line: Line, axes: tuple[Column, Column]) -> Datum:
    """Return the datum of a position, which is the world datum unless another is stated.

    It may be stated in its own column or title, under 座標系, or in the position's cells or headings. These must
    agree, and they come before a mention in free text.
    """
    stated = [
        (statement, line.read(Column.DATUM, keywords.parse_datum)) for statement in line.statements(Column.DATUM)[:1]
    ]
    for statement in line.statements(Column.ZONE):
        stated.append((statement, _read_datum_in_zone(line, statement)))
    for axis in axes:
        for statement in line.statements(axis)[:1]:
            stated.append((statement, keywords.find_datum(f"{statement.heading.note} {statement.text}")))

    known = [(statement, datum) for statement, datum in stated if datum is not None]
    if not known:
        return Datum.WORLD
    known.sort(key=lambda pair: (pair[0].heading.guessed, pair[0].is_title))
    first, first_datum = known[0]
    for other, datum in known[1:]:
        if datum is not first_datum:
            line.report_disagreement(_as_datum(first, first_datum), _as_datum(other, datum))
    return first_datum


def _as_datum(statement: Statement, datum: Datum) -> Statement:
    return statement._replace(text="日本測地系" if datum is Datum.TOKYO else "世界測地系")


def _read_datum_in_zone(line: Line, statement: Statement) -> Datum | None:
    """Return the datum that a cell under 座標系 names, and warn if it holds neither a datum nor a zone."""
    try:
        keywords.parse_zone(statement.text)
    except InputError:
        try:
            return keywords.parse_datum(statement.text)
        except InputError as refusal:
            line.layout.warn_once(refusal.message.ja, refusal.message.en, line.layout.statement_place(statement))
    return keywords.find_datum(statement.text)


def _check_plane_coordinates(line: Line, position_headings: list[Heading], position: Position) -> None:
    """Warn if a line's X and Y lie elsewhere than its degrees."""
    try:
        plane = _read_plane_coordinates(line, position_headings, _read_datum(line, (Column.X, Column.Y)))
    except InputError:
        return  # they may be a site's own grid
    if plane is None:
        return
    apart_m = positions.distance_m(position.lat, position.lon, plane.lat, plane.lon)
    if apart_m > _SAME_PLACE_M:
        line.layout.warn_once(
            f"緯度・経度と X・Y の位置が {apart_m:.0f} m 離れています。緯度・経度を使います。",
            f"Latitude and longitude lie {apart_m:.0f} m from X and Y. Latitude and longitude are used.",
            line.place(Column.X),
        )


def _read_degrees(line: Line, position_headings: list[Heading], datum: Datum) -> Position | None:
    packed = any(heading.packed_degrees for heading in position_headings)

    def parse(text: str) -> float | None:
        return cells.parse_angle(keywords.without_datum(text), packed)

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
    # Spreadsheets separate cells by semicolons where the comma is the decimal mark.
    decimal_comma = line.layout.sheet.delimiter == ";"
    return line.read_with_heading(
        column,
        lambda text, heading: cells.parse_coordinate(keywords.without_datum(text), unit_scale(heading), decimal_comma),
    )


def _read_zone(line: Line, position_headings: list[Heading]) -> int | None:
    """Return the plane zone that the line gives, or else the one in the headings of its position."""
    distinct_zones = dict.fromkeys(heading.zone for heading in position_headings)
    zone_in_headings = keywords.parse_zone("".join(distinct_zones))
    return line.read(Column.ZONE, keywords.parse_zone) or zone_in_headings


def _partly_blank(line: Line, column: Column) -> InputError:
    return InputError("位置の一部が空欄です。", "Part of the position is blank.", line.place(column))
