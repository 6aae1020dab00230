"""One borehole's lines to its log."""

from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from msgspec.structs import replace

from boreholes.logs import water
from boreholes.logs.checks import Spot
from boreholes.logs.model import NO_VALUES, Log, Origin, Probe, Sample, SoilValues, Stratum, Test, WaterReading
from boreholes.logs.soil_names import normalise
from boreholes.readers.table import cells
from boreholes.readers.table.columns import POSITION_COLUMNS, TOKYO_DATUM, Column
from boreholes.readers.table.layout import Line
from boreholes.readers.table.penetration import Result, tests_of
from ekijoka import positions
from ekijoka.positions import Datum
from ekijoka.problems import Problem, Refusal, Report
from ekijoka.text import Text, excerpt

_GUESSED_BOUNDARY_M = 3.0  # rows farther apart are more likely strata than tests


class Site(NamedTuple):
    position: positions.Position
    datum: Datum


class Entry(NamedTuple):
    """A log, and the lines that each of its parts came from."""

    log: Log
    problems: list[Problem]
    lines: dict[str, list[Line]]  # by `Spot.part`

    @property
    def place(self) -> Text:
        return self.lines["log"][0].place()

    def place_of(self, spot: Spot) -> Text:
        line = self.lines[spot.part][spot.position]
        return line.place(Column(spot.name))


class _Row(NamedTuple):
    line: Line
    bottom_m: float | None
    soil: str
    origin: Origin | None
    depth_m: float | None
    test: Test | None
    values: SoilValues


def site_of(line: Line) -> Site | None:
    layout = line.layout
    headings = [layout.headings[column] for column in POSITION_COLUMNS if column in layout.headings]
    in_header = Datum.TOKYO if any(TOKYO_DATUM.search(each.note) for each in headings) else Datum.WORLD
    datum = line.read(Column.DATUM, cells.datum) or in_header
    packed = any(each.packed_degrees for each in headings)
    degrees = {column: line.read(column, lambda text: cells.angle(text, packed)) for column in (Column.LAT, Column.LON)}
    if any(value is not None for value in degrees.values()):
        lat, lon = _all_of(line, degrees)
        try:
            return Site(positions.from_degrees(lat, lon, datum), datum)
        except Refusal as refusal:
            raise refusal.at(line.place(Column.LAT)) from refusal
    plane = {column: _coordinate(line, column) for column in (Column.X, Column.Y)}
    if all(value is None for value in plane.values()):
        return None
    try:
        in_a_note = cells.zone("".join(dict.fromkeys(each.zone for each in headings)))
        north, east, zone = _all_of(line, plane | {Column.ZONE: line.read(Column.ZONE, cells.zone) or in_a_note})
        return Site(positions.from_plane(north, east, int(zone), datum), datum)
    except Refusal as refusal:
        raise refusal.at(line.place(Column.X)) from refusal


def _coordinate(line: Line, column: Column) -> float | None:
    decimal_comma = line.layout.sheet.delimiter == ";"
    return line.read(column, lambda text: cells.large_number(text, line.layout.scales[column], decimal_comma))


def _all_of(line: Line, values: dict[Column, float | None]) -> list[float]:
    for column, value in values.items():
        if value is None:
            raise Refusal("位置の一部が空欄です。", "Part of the position is blank.", line.place(column))
    return [value for value in values.values() if value is not None]


def assemble(name: str, site: Site, lines: list[Line], report: Report) -> Entry:
    probe, results = tests_of(lines, report)
    parsed = (_row(line, result, report) for line, result in zip(lines, results, strict=True))
    rows = _without_copies([row for row in parsed if row], report)
    if not rows:
        raise Refusal("地層も試験も書かれていません。", "No stratum or test is given.", lines[0].place())
    if all(row.bottom_m is None for row in rows):
        rows = _bottoms_from_thickness(rows)
    has_bottoms = any(row.bottom_m is not None for row in rows)
    layers = _stated_strata(rows, report) if has_bottoms else _midway_strata(rows, probe, report)
    by_depth = sorted((row for layer in layers for row in layer), key=lambda row: row.depth_m or 0.0)
    tested = [(row, row.test) for row in by_depth if row.test]
    sampled = [(row, row.depth_m) for row in by_depth if row.depth_m is not None and row.values != NO_VALUES]
    levels = dict.fromkeys(line.length(Column.WATER, cells.water_level) for line in lines)
    readings = tuple(WaterReading(level) for level in levels if level is not None)
    if len(readings) > 1:
        report.warn(
            "行によって地下水位が違います。最も浅い値で判定します。",
            "The water level differs between the rows; the shallowest is used.",
            lines[0].place(Column.WATER),
        )
    elevations = (line.read_if_possible(Column.ELEVATION, cells.elevation, report) for line in lines)
    log = Log(
        name=name,
        lat=site.position.lat,
        lon=site.position.lon,
        strata=tuple(_stratum(layer) for layer in layers),
        tests=tuple(test for _, test in tested),
        samples=tuple(Sample(depth, row.values) for row, depth in sampled),
        water_m=water.shallowest(readings),
        water_readings=readings,
        elevation_m=next((elevation for elevation in elevations if elevation is not None), None),
        datum=site.datum,
        swapped=site.position.swapped,
        probe=probe,
    )
    origins = {
        "log": lines,
        "stratum": [_describing(layer).line for layer in layers],
        "test": [row.line for row, _ in tested],
        "sample": [row.line for row, _ in sampled],
    }
    return Entry(log, report.problems, origins)


def _row(line: Line, result: Result, report: Report) -> _Row | None:
    """None for a line that only names or places the borehole."""
    depth, test, range_end = result

    def lab(column: Column, unit: str) -> float | None:
        return line.read(column, lambda text: cells.lab_value(text, line.layout.scales[column], unit))

    values = SoilValues(
        unit_weight=line.measure(Column.UNIT_WEIGHT, "kn/m3"),
        fc=lab(Column.FC, "%"),
        clay=lab(Column.CLAY, "%"),
        ip=line.read(Column.IP, cells.plasticity),
        d50=lab(Column.D50, "mm"),
        d10=lab(Column.D10, "mm"),
    )
    bottom = line.length(Column.BOTTOM, cells.depth) if Column.BOTTOM in line.layout.positions else range_end
    soil = line.read(Column.SOIL, cells.label) or ""
    if bottom is None and depth is None and not soil and values == NO_VALUES:
        return None
    return _Row(line, bottom, soil, line.read_if_possible(Column.ORIGIN, cells.origin, report), depth, test, values)


def _without_copies(rows: list[_Row], report: Report) -> list[_Row]:
    kept, by_depth = [], dict[float, _Row]()
    for row in rows:
        first = by_depth.setdefault(row.test.depth_m, row) if row.test else row
        if first is row:
            kept.append(row)
        elif first[1:] == row[1:]:
            report.warn(
                f"{first.line.number}行目と同じ内容のため、1回だけ読みます。",
                f"This repeats row {first.line.number}, and is read once.",
                row.line.place(),
            )
        else:
            raise Refusal(
                f"深度 {row.depth_m:g} m の試験が {first.line.number}行目にもあり、内容が違います。",
                f"Row {first.line.number} has a different test at the same depth, {row.depth_m:g} m.",
                row.line.place(Column.DEPTH),
            )
    return kept


def _bottoms_from_thickness(rows: list[_Row]) -> list[_Row]:
    """Where 深度 is the sum of 層厚 throughout, it is the bottom, as on a drawn log, and N is the stratum's."""
    stated = [row.line.length(Column.THICKNESS, cells.depth) for row in rows]
    thicknesses = [thickness or 0.0 for thickness in stated]
    bottoms = [round(total, 6) for total in accumulate(thicknesses)]
    if not bottoms[0]:
        return rows
    if all(abs((row.depth_m or 0) - bottom) <= 0.011 for row, bottom in zip(rows, bottoms, strict=True)):
        middles = [round((top + bottom) / 2, 6) for top, bottom in pairwise([0.0, *bottoms])]
        return [
            row._replace(bottom_m=bottom, depth_m=middle, test=row.test and replace(row.test, depth_m=middle))
            for row, bottom, middle in zip(rows, bottoms, middles, strict=True)
        ]
    placed, bottom = [], 0.0
    for row, thickness in zip(rows, thicknesses, strict=True):
        # A thickness may be repeated in each row of its stratum; the row's depth tells.
        if thickness and (row.depth_m is None or row.depth_m > bottom):
            bottom = round(bottom + thickness, 6)
        placed.append(row._replace(bottom_m=bottom if thickness else None))
    return placed


def _stated_strata(rows: list[_Row], report: Report) -> list[list[_Row]]:
    """The rows of each stratum, where the table gives bottoms."""
    filled: list[_Row] = []
    for row in rows:
        if row.bottom_m is None:
            above = filled[-1] if filled else None
            if above is None or (row.soil and normalise(row.soil) != normalise(above.soil)):
                raise Refusal(
                    "地層の下端深度が空欄です。各地層の最初の行に書いてください。",
                    "The stratum's bottom is blank. Give it in the first row of each stratum.",
                    row.line.place(Column.BOTTOM),
                )
            row = row._replace(bottom_m=above.bottom_m, soil=above.soil)
        filled.append(row)

    layers = _layers(filled)
    # Rows in another order are put right only where every test then lies in its own stratum.
    in_order = _layers(sorted(filled, key=lambda row: row.bottom_m or 0.0))
    if layers != in_order and not _strays(in_order) and _shuffled(filled):
        layers = in_order
    for row in _strays(layers) if layers == in_order else []:
        report.warn(
            f"深度 {row.depth_m:g} m は、この行の地層（下端 {row.bottom_m:g} m）の外です。深度どおりの層で判定します。",
            f"{row.depth_m:g} m lies outside this row's stratum, which ends at {row.bottom_m:g} m. "
            "The test counts for the stratum that holds its depth.",
            row.line.place(Column.DEPTH),
        )
    return layers


def _shuffled(rows: list[_Row]) -> bool:
    """Whether the tests are out of order too. Where only a bottom is, it is mistyped."""
    return any(upper > lower for upper, lower in pairwise(r.depth_m for r in rows if r.depth_m is not None))


def _layers(rows: list[_Row]) -> list[list[_Row]]:
    return [list(layer) for _, layer in groupby(rows, key=lambda row: row.bottom_m)]


def _strays(layers: list[list[_Row]]) -> list[_Row]:
    """Rows whose depth lies outside their stratum. Below the last one is usual."""
    tops = [0.0, *(layer[0].bottom_m or 0.0 for layer in layers[:-1])]
    return [
        row
        for top, bottom, layer in zip(tops, [*tops[1:], float("inf")], layers, strict=True)
        for row in layer
        if row.depth_m is not None and row.depth_m >= 0 and not top <= row.depth_m <= bottom
    ]


def _midway_strata(rows: list[_Row], probe: Probe, report: Report) -> list[list[_Row]]:
    """A stratum for each row, ending midway to the next. A blank soil continues the row above."""
    placed: list[tuple[float, _Row]] = []
    for row in rows:
        if row.depth_m is None:
            raise Refusal(
                "深度も下端深度も空欄です。",
                "Both the depth and the bottom are blank.",
                row.line.place(Column.DEPTH),
            )
        if placed and not row.soil:
            row = row._replace(soil=placed[-1][1].soil, origin=row.origin or placed[-1][1].origin)
        placed.append((row.depth_m or 0.0, row))
    placed.sort(key=lambda pair: pair[0])
    depths = [depth for depth, _ in placed]
    last_spacing = min(depths[-1] - depths[-2], 1.0) if len(depths) > 1 else 1.0
    bottoms = [(upper + lower) / 2 for upper, lower in pairwise([*depths, depths[-1] + last_spacing])]
    ended = [row._replace(bottom_m=round(bottom, 6)) for (_, row), bottom in zip(placed, bottoms, strict=True)]
    if probe is Probe.SPT:
        _check_guessed_strata(rows, ended, report)
        return [[row] for row in ended]
    # A sounding has a row every few centimetres, so its runs of one soil are its strata.
    runs = [list(run) for _, run in groupby(ended, key=lambda row: (row.soil, row.origin))]
    return [[row._replace(bottom_m=run[-1].bottom_m) for row in run] for run in runs]


def _check_guessed_strata(typed: list[_Row], placed: list[_Row], report: Report) -> None:
    blank = next((row for row in typed[1:] if not row.soil), None)
    if blank and Column.SOIL in blank.line.layout.positions:
        report.warn(
            "土質名が空欄の行は、上の行と同じ土質とします。地層の境が違うなら、下端深度の列を加えてください。",
            "A blank soil is taken for that of the row above. If the strata end elsewhere, add their bottoms.",
            blank.line.place(Column.SOIL),
        )
    for upper, lower in pairwise(placed):
        top, bottom = upper.depth_m or 0.0, lower.depth_m or 0.0
        if bottom - top > _GUESSED_BOUNDARY_M and upper.soil != lower.soil:
            raise Refusal(
                f"深度 {top:g} m と {bottom:g} m の間のどこで地層が変わるか分かりません。"
                "下端深度の列を加えてください。",
                f"The soil changes somewhere between {top:g} and {bottom:g} m. Add a column with the strata's bottoms.",
                lower.line.place(Column.DEPTH),
            )


def _describing(layer: list[_Row]) -> _Row:
    """The row that speaks for the stratum as a whole: one without a depth, else the first."""
    return next((row for row in layer if row.depth_m is None), layer[0])


def _stratum(layer: list[_Row]) -> Stratum:
    named = [row for row in layer if row.soil]
    for row in named:
        if normalise(row.soil) != normalise(named[0].soil):
            raise _two_descriptions(named[0], row, Column.SOIL)
    dated = [row for row in layer if row.origin]
    for row in dated:
        if row.origin is not dated[0].origin:
            raise _two_descriptions(dated[0], row, Column.ORIGIN)
    whole = [row for row in layer if row.depth_m is None]
    for row in whole:
        if row.values != whole[0].values:
            raise _two_descriptions(whole[0], row, Column.BOTTOM)
    return Stratum(
        bottom_m=layer[0].bottom_m or 0.0,
        name=named[0].soil if named else "",
        origin=dated[0].origin if dated else None,
        values=whole[0].values if whole else NO_VALUES,
    )


def _two_descriptions(first: _Row, second: _Row, column: Column) -> Refusal:
    typed = excerpt(second.line.text(column))
    return Refusal(
        f"下端深度 {first.bottom_m:g} m の地層が、{first.line.number}行目と違う内容（{typed}）で書かれています。",
        f"The stratum down to {first.bottom_m:g} m is described differently ({typed}) in row {first.line.number}.",
        second.line.place(column),
    )
