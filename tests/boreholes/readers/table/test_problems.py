"""What is ambiguous or wrong gets a message with file, row, column and cause."""

import datetime

import pytest

from tests.boreholes.readers.table.tables import CLEAN, LOGS, changed, headed, text, typed
from tests.support.samples import read, workbook


def with_cell(row, column, value, rows=CLEAN):
    copy = [list(cells) for cells in rows]
    copy[row - 1][CLEAN[0].index(column)] = value
    return copy


@pytest.mark.parametrize(
    ("row", "column", "value", "message"),
    [
        (3, "n", "abc", 'row 3, column J (n): "abc" is not a number'),
        (3, "n", "3/0", "too short for so few blows"),
        (3, "n", "nan?", "not a number"),
        (3, "n", "12月5日", "has become the date"),
        (3, "n", "-2", "row 3, column J (n): A value of -2 is impossible"),
        (3, "fc", "135", "row 3, column K (fc): A value of 135 is impossible"),
        (3, "unit_weight", "1.9", "row 3, column H (unit_weight): A value of 1.9 is impossible"),
        (2, "unit_weight", "inf", "not a number"),
        (3, "depth_m", "", "row 3, column I (depth_m): N is given without its depth"),
        (3, "depth_m", "-1.3", "row 3, column I (depth_m): A value of -1.3 is impossible"),
        (4, "depth_m", "1.3", "row 4, column I (depth_m): Row 3 has a different test at the same depth"),
        (3, "water_m", "-1.5", 'row 3, column D (water_m): The water level "-1.5" could be below or above'),
        (3, "n", "45687", "An N of 45687 is too large"),
        (3, "n", "444", "too large"),
        (4, "soil", "粘土", "row 4, column F (soil): The stratum down to 3 m is described differently"),
        (5, "bottom_m", "", "row 5, column E (bottom_m): The stratum's bottom is blank"),
        (5, "bottom_m", "2.5", "row 5, column E (bottom_m): The strata are out of order"),
        (2, "lat", "3.606", "row 2, column B (lat): Latitude 3.606, longitude 136.22 is not in Japan"),
        (4, "lat", "36°75′", "row 4, column B (lat): Minutes and seconds"),
    ],
)
def test_one_bad_cell_stops_its_borehole_alone(row, column, value, message):
    result = read("t.csv", text(with_cell(row, column, value)))
    assert result.error.startswith("t.csv: row ")
    assert message in result.error
    assert [reading.log for reading in result.readings if not reading.has_errors] == [LOGS[1]]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (headed(n="count"), "row 1: A needed column is missing: n."),
        (headed(lon="place"), "missing: lat and lon"),
        (headed(depth_m="depth (ft)"), "row 1, column I (depth (ft)): The unit"),
        (headed(water_m="地下水位(T.P.m)"), "column D (地下水位(T.P.m)): The unit"),
        ([["", "", "", "標高", "深度"], *CLEAN], "row 2, column D (water_m(標高)): The unit"),
        (headed(n="N値(補正)"), "column J (N値(補正)): The unit"),
        (headed(n="qc"), "column J (qc): The unit"),
        (headed(lat="緯度(ラジアン)"), "column B (緯度(ラジアン)): The unit"),
        (CLEAN[:1], "no row of data"),
        (CLEAN[1:], "No header row"),
    ],
)
def test_a_bad_header_stops_the_table(rows, message):
    result = read("t.csv", text(rows))
    assert message in result.error
    assert not result.logs


def test_a_new_borehole_takes_neither_water_nor_position_from_the_one_above():
    result = read("t.csv", text(with_cell(6, "water_m", "")))
    assert result.logs[1].water_m is None
    assert "row 6, column D (water_m): There is no usable water level" in result.warnings[0]
    result = read("t.csv", text(with_cell(6, "lat", "", with_cell(6, "lon", ""))))
    assert result.logs == LOGS[:1]
    assert "row 6, column B (lat): The position is blank" in result.error


def test_one_name_at_two_positions_is_two_boreholes():
    result = read("t.csv", text(changed("name", {"B-2": "B-1"})))
    assert [(log.lat, len(log.tests)) for log in result.logs] == [(36.06, 3), (36.07, 1)]
    assert "another position" in result.warnings[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (headed(fc="fcc"), 'row 1, column K (fcc): The column "fcc" is not known'),
        ([*CLEAN[:4], CLEAN[3], *CLEAN[4:]], "row 5: This repeats row 4"),
        ([*CLEAN, ["※ N値は実測値"]], "row 7: The row with only"),
        ([*CLEAN, ["合計", "180.31", "681.1"]], "row 7: A row of totals"),
        (with_cell(2, "origin", "謎"), 'row 2, column G (origin): The origin "謎" is not known'),
        (headed(fc=""), "row 2, column K: A column without a header is not read"),
        ([[*row, "地質" if row is CLEAN[0] else "x"] for row in CLEAN], 'The column "地質" means the same as another'),
        (with_cell(3, "ip", "99.9", with_cell(3, "fc", "40")), "row 3, column K (fc): The sand at 1.3 m has a clay's"),
        (with_cell(4, "n", ""), "row 4, column J (n): N at 2.3 m is blank"),
        (with_cell(4, "water_m", "1.0"), "the shallowest is used"),
        (with_cell(4, "depth_m", "3.1"), "row 4, column I (depth_m): 3.1 m lies outside this row's stratum"),
        (changed("soil", {"細砂": "XYZ"}), 'row 3, column F (soil): The soil name "XYZ" is not known'),
    ],
)
def test_a_doubt_is_reported_and_the_boreholes_go_in(rows, message):
    result = read("t.csv", text(rows))
    assert not result.errors
    assert len(result.logs) == 2
    assert any(message in warning for warning in result.warnings), result.warnings


def test_shifted_and_cut_off_rows_are_refused():
    shifted = read("t.csv", text().replace(",12.5,", ",12,5,", 1))
    assert "row 3, column P: The row has more cells" in shifted.error
    cut = read("t.csv", text()[: text().index(",90,40") + 2])
    assert "row 6: The file is cut off" in cut.error
    assert cut.logs == LOGS[:1]
    assert "row 3: A quotation mark" in read("t.csv", text().replace("細砂", '"細砂', 1)).error


@pytest.mark.parametrize(
    ("value", "message"), [(datetime.datetime(1950, 12, 1), "has become the date"), ("=2+2", "result is not stored")]
)
def test_cells_that_excel_has_changed(value, message):
    result = read("t.xlsx", workbook({"入力": with_cell(4, "n", value, typed())}))
    assert result.error.startswith('t.xlsx: sheet "入力", row 4, column J (n): ')
    assert message in result.error


def test_a_damaged_workbook_is_named():
    assert "damaged or cut off" in read("t.xlsx", workbook({"a": CLEAN})[:2000]).error


def test_a_fraction_has_lost_its_blows():
    def as_fraction(book):
        book["a"]["J4"].number_format = "?/12"

    content = workbook({"a": with_cell(4, "n", 50 / 12, typed())}, as_fraction)
    assert "row 4, column J (n): The cell is formatted as a fraction" in read("t.xlsx", content).error


def test_strata_are_not_guessed_between_distant_rows():
    table = "name,lat,lon,soil,depth_m,n\nA,36,136,粘土,1.5,4\n,,,砂,12,5\n"
    assert "row 3, column E (depth_m): The soil changes somewhere between 1.5 and 12 m" in read("t.csv", table).error
