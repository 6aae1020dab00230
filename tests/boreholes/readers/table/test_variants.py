"""Each way of saving or typing a table gives the log of the clean file."""

import csv
from itertools import pairwise

import pytest
from msgspec.structs import replace

from boreholes.logs.model import Stratum, Test
from ekijoka.positions import distance_m
from tests.boreholes.readers.table.tables import CLEAN, LOGS, changed, column_indices, headed, text, typed
from tests.support.samples import read, workbook

JAPANESE = (
    "孔名 緯度 経度 地下水位(m) 下端深度(m) 土質名 成因 単位体積重量 深度(m) Ｎ値 細粒分含有率（％） 粘土分含有率"
    " 塑性指数 D50(mm) D10(mm)"
).split()
FULL_WIDTH = str.maketrans("0123456789.", "０１２３４５６７８９．")


def repeats_as(mark, columns="name lat lon water_m bottom_m soil origin"):
    """Return the clean rows with a mark wherever a cell repeats the one above it within a borehole."""
    rows = [CLEAN[0], CLEAN[1]]
    for above, row in pairwise(CLEAN[1:]):
        marked = list(row)
        same_borehole = row[0] == above[0]
        for index in column_indices(columns):
            if same_borehole and row[index] == above[index]:
                marked[index] = mark
        rows.append(marked)
    return rows


def in_three(*header_rows):
    """Return the clean table with a cell each for degrees, minutes and seconds."""
    angles = {"36.06": ["36", "3", "36"], "36.07": ["36", "4", "12"], "136.22": ["136", "13", "12"]}
    rows = [[name, *angles[lat], *angles[lon], *others] for name, lat, lon, *others in CLEAN[1:]]
    return text([*header_rows, *rows])


ANGLE_PART_HEADINGS = ["緯度(度)", "緯度(分)", "緯度(秒)", "経度(度)", "経度(分)", "経度(秒)"]
NUMBERS = "lat lon water_m bottom_m unit_weight depth_m n fc clay ip d50 d10"
TEXT_FORMS = {
    # Encodings, line ends and delimiters
    "clean": text(),
    **{name: text().encode(name) for name in ("cp932", "euc_jp", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "crlf": text(end="\r\n"),
    "cr": text(end="\r"),
    "no last line end": text().rstrip(),
    "tab": text(delimiter="\t"),
    "excel unicode text": text(delimiter="\t", end="\r\n").encode("utf-16"),
    "semicolon": text(delimiter=";"),
    "semicolon and decimal comma": text(changed(NUMBERS, lambda cell: cell.replace(".", ",")), delimiter=";"),
    "sep line": "sep=;\n" + text(delimiter=";"),
    "all quoted": text(quoting=csv.QUOTE_ALL),
    "padded": text().replace(",", " , "),
    "trailing delimiters": text().replace("\n", ",,\n"),
    "trailing blanks dropped": "\n".join(line.rstrip(",") for line in text().splitlines()),
    # Extra rows and columns
    "titles": text([["ボーリング一覧"], ["作成日", "2020/4/1"], [], *CLEAN]),
    "empty rows": text([*CLEAN[:2], [], [""] * 15, *CLEAN[2:], []]),
    "header again": text([*CLEAN[:3], CLEAN[0], *CLEAN[3:]]),
    "columns reversed": text([row[::-1] for row in CLEAN]),
    "empty first column": text([["", *row] for row in CLEAN]),
    "numbered, with remarks": text([[n or "No", *row, "メモ書き" if n else "備考"] for n, row in enumerate(CLEAN)]),
    # Headers and units
    "upper case": text([[name.upper() for name in CLEAN[0]], *CLEAN[1:]]),
    "spaced headers": text([[name.replace("_", " ").title() for name in CLEAN[0]], *CLEAN[1:]]),
    "japanese": text([JAPANESE, *CLEAN[1:]]).encode("cp932"),
    "japanese variants": text(
        headed(
            name="ボーリングNo.",
            lat="北緯",
            lon="東経(度)",
            water_m="孔内水位\n(GL-m)",
            bottom_m="層下端深度[m]",
            soil="土　質",
            unit_weight="湿潤単位体積重量 γt (kN/m³)",
            depth_m="試験深度 m",
            n="N値(回)",
            fc="細粒分含有率Fc(%)",
            clay="粘土分(%)",
            ip="塑性指数 Ip",
            d50="平均粒径D50（㎜）",
            d10="10%粒径",
        )
    ),
    "units in a row": text([CLEAN[0], ",度,度,m,(m),,,kN/m3,m,回,%,%,-,mm,mm".split(","), *CLEAN[1:]]),
    "two tiers": text([[*JAPANESE[:8], "標準貫入試験", "", "土質試験"], [""] * 8 + JAPANESE[8:], *CLEAN[1:]]),
    "centimetres": text(headed(changed("depth_m", lambda cell: f"{float(cell) * 100:g}"), depth_m="深度(cm)")),
    "density": text(
        headed(changed("unit_weight", lambda cell: repr(float(cell) / 9.8)), unit_weight="湿潤密度(g/cm3)")
    ),
    "units in cells": text(
        changed("fc clay", lambda cell: cell + "%", changed("water_m depth_m", lambda cell: cell + " m"))
    ),
    # Ways to type a value
    "blank repeats": text(repeats_as("")),
    "ditto": text(repeats_as("〃")),
    "同上": text(repeats_as("同上")),
    "full width": text(changed(NUMBERS, lambda cell: cell.translate(FULL_WIDTH))),
    "GL-": text(changed("water_m bottom_m depth_m", lambda cell: f"GL-{cell}m")),
    "ＧＬ－": text(changed("water_m", lambda cell: f"Ｇ．Ｌ．－{cell}ｍ")),
    "negative under GL": text(headed(changed("water_m", lambda cell: f"-{cell}"), water_m="地下水位(GL m)")),
    "depth range": text(changed("depth_m", {"1.3": "1.15～1.45", "2.3": "2.15-2.45"})),
    "start depth": text(headed(changed("depth_m", lambda cell: f"{float(cell) - 0.15:.2f}"), depth_m="開始深度")),
    "blows over penetration": text(changed("n", {"50": "50/12", "4": "６／４５", "2": "2/300"})),
    "words for n": text(changed("n", {"0": "自沈", "50": "貫入不能"})),
    "n over 50": text(changed("n", {"50": "125"})),
    "NP": text(changed("ip", {"0": "ＮＰ"})),
    "dashes": text([[cell or "－" for cell in row] for row in CLEAN]),
    "japanese origins": text(changed("origin", {"fill": "盛土", "alluvial": "沖積層", "old": "洪積層"})),
    "degrees, minutes, seconds": text(changed("lat lon", {"36.06": "36°03′36″", "136.22": "136度13分12秒"})),
    "typed minutes and seconds": text(changed("lat lon", {"36.07": "N36°4'12\"", "136.22": "1361312.0"})),
    "degrees.minutes": text(
        headed(
            changed("lat lon", {"36.06": "36.0336", "36.07": "36.0412", "136.22": "136.1312"}),
            lat="緯度(度.分秒)",
            lon="経度(度.分秒)",
        )
    ),
    "a cell each, merged header": in_three(["孔名", "緯度", "", "", "経度", "", "", *JAPANESE[3:]]),
    "a cell each, unit row": in_three(["孔名", "緯度", "", "", "経度", "", "", *JAPANESE[3:]], ["", *"度分秒度分秒"]),
    "a cell each, named": in_three(["孔名", *ANGLE_PART_HEADINGS, *JAPANESE[3:]]),
    "groups over 深度": text(
        [
            [*JAPANESE[:3], "孔内水位", "地層", "", "", "", "標準貫入試験", "", "土質試験"],
            ["", "", "", "深度(m)", "深度(m)", *JAPANESE[5:]],
            *CLEAN[1:],
        ]
    ),
    "titles for each borehole": text(
        [
            ["孔名", "B-1"],
            ["緯度：36.06", "経度：136.22"],
            ["地下水位 GL-1.5m"],
            *(row[4:] for row in CLEAN[:5]),
            [],
            JAPANESE[:4],
            CLEAN[5][:4],
            CLEAN[0][4:],
            CLEAN[5][4:],
        ]
    ),
    "thickness for bottoms": text(headed(changed("bottom_m", {"3": "2.2", "4.5": "1.5"}), bottom_m="層厚(m)")),
    "thousands of mm": text(headed(changed("depth_m", lambda cell: f"{float(cell) * 1000:,.0f}"), depth_m="深度(mm)")),
    "water with remarks": text(changed("water_m", {"1.5": "約GL-1.5m", "2": "2.0～2.4m付近"})),
    "symbols after names": text(headed(water_m="地下水位 GL(m)", depth_m="深度D(m)", n="N値(実測)")),
    "below detection": text(changed("ip", {"0": "<5"})),
    "wordy origins": text(changed("origin", {"alluvial": "第四紀完新世", "old": "洪積礫質土層"})),
    # The order of the rows
    "sorted by depth": text([CLEAN[0], CLEAN[1], CLEAN[2], CLEAN[5], CLEAN[3], CLEAN[4]]),
    "bottom up": text([CLEAN[0], *CLEAN[4:0:-1], CLEAN[5]]),
}


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_text_form(form):
    result = read("t.csv", TEXT_FORMS[form])
    assert result.problems == []
    assert result.logs == LOGS


def merge(book):
    for cells in ("A2:A5", "B2:B5", "C2:C6", "D2:D5", "E3:E4", "F3:F4", "K3:K4"):
        book["a"].merge_cells(cells)


def as_percentages(book):
    for (cell,) in book["a"]["K2:K6"]:
        if cell.value:
            cell.value, cell.number_format = cell.value / 100, "0.0%"


WORKBOOK_FORMS = {
    "numbers": ({"a": typed()}, None),
    "numbers as text": ({"a": CLEAN}, None),
    "titles and an offset": ({"a": [["一覧"], [], *([None, *row] for row in typed())]}, None),
    "merged cells": ({"a": typed()}, merge),
    "percent format": ({"a": typed()}, as_percentages),
    "a sheet each": ({"a": typed(CLEAN[:5]), "b": typed([JAPANESE, CLEAN[5]])}, None),
    "named by the sheet": ({"B-1": [row[1:] for row in CLEAN[:5]], "B-2": [CLEAN[0][1:], CLEAN[5][1:]]}, None),
}


@pytest.mark.parametrize("form", WORKBOOK_FORMS)
def test_workbook_form(form):
    result = read("t.xlsx", workbook(*WORKBOOK_FORMS[form]))
    assert result.problems == []
    assert result.logs == LOGS


def test_other_sheets_are_passed_over_aloud():
    sheets = {"表紙": [["調査報告"]], "old": changed("n", {"4": "40"}), "a": CLEAN}
    result = read("t.xlsx", workbook(sheets, lambda book: setattr(book["old"], "sheet_state", "hidden")))
    assert result.logs == LOGS
    assert [warning.split(": ")[1] for warning in result.warnings] == ['sheet "old"', 'sheet "表紙"']


@pytest.mark.parametrize("zone", ["6", "VI", "Ⅵ", "第6系"])
def test_plane_coordinates(zone):
    # Zone VI has its origin at 36° N 136° E. A degree of latitude there is 110,959 m, scaled by 0.9999.
    table = f'孔名,X座標,Y座標,系,土質,深度,N値\nA,0,0,{zone},砂,1,5\nB,"11,094.9",0,,砂,1,5\nC,0,9015.5,,砂,1,5\n'
    origin, north, east = read("t.csv", table).logs
    assert (origin.lat, origin.lon) == (36, 136)
    assert distance_m(north.lat, north.lon, 36.1, 136) < 1
    assert distance_m(east.lat, east.lon, 36, 136.1) < 6  # the parallel curves away by 4.6 m


@pytest.mark.parametrize(
    ("headings", "cell"),
    [
        ("name,lat,lon,datum", "日本測地系"),
        ("name,緯度(度・日本測地系),経度,備考", ""),
        ("name,緯度(旧座標),経度(旧座標),備考", ""),
        ("座標は日本測地系による\nname,lat,lon,備考", ""),
    ],
)
def test_the_tokyo_datum(headings, cell):
    log = read("t.csv", f"{headings},soil,depth_m,n\nA,35 39 17.5148,139 44 40.5020,{cell},砂,1,5\n").log
    assert distance_m(log.lat, log.lon, 35.658099, 139.741354) < 1  # the origin of Japan's surveys


def test_without_bottoms_strata_end_midway_between_rows():
    log = read("t.csv", "name,lat,lon,soil,depth_m,n\nA,36,136,粘土,1,2\n,,,砂,2,5\n,,,,4,6\n").log
    assert [(stratum.bottom_m, stratum.name) for stratum in log.strata] == [(1.5, "粘土"), (3, "砂"), (4.5, "砂")]


def test_blows_and_penetration_in_their_own_columns():
    table = "孔名,緯度,経度,土質,開始深度,打撃回数,貫入量(mm),備考\nA,36,136,砂,1.15,4,400,\n,,,,2,0,0,貫入不能\n"
    assert read("t.csv", table).log.tests == (Test(1.3, 3), Test(2, 50))


def test_swapped_coordinates_are_put_right_and_reported():
    result = read("t.csv", text(headed(lat="lon", lon="lat")))
    assert result.logs == [replace(log, swapped=True) for log in LOGS]
    assert result.warnings[0].startswith("t.csv: row 2, column C (lat): Latitude and longitude were swapped")


@pytest.mark.parametrize(("cell", "expected"), [("0", 0), ("GL+0.3", 0), ("水位なし", None), ("-99.99", None)])
def test_water_at_the_surface_or_not_at_all(cell, expected):
    assert read("t.csv", text(changed("water_m", {"1.5": cell}))).logs[0].water_m == expected


def test_axes_and_zone_in_the_header():
    log = read("t.csv", "孔名,X(東),Y(北・Ⅵ系),土質,深度,N値\nA,0,11094.9,砂,1,5\n").log
    assert distance_m(log.lat, log.lon, 36.1, 136) < 1


@pytest.mark.parametrize(
    "table",
    [
        "層厚,深度,土質名,N値\n1.5,1.5,粘土,4\n10.5,12,砂,5",
        "深度,土質名,N値\n0～1.5,粘土,4\n1.5～12,砂,5",
        "深度(m),,土質名,N値\n自,至,,\n0,1.5,粘土,4\n1.5,12,砂,5",
    ],
)
def test_a_row_for_each_stratum(table):
    log = read("t.csv", f"孔名,A,緯度,36,経度,136\n{table}\n").log
    assert (log.strata, log.tests) == ((Stratum(1.5, "粘土"), Stratum(12, "砂")), (Test(0.75, 4), Test(6.75, 5)))


def test_a_level_that_only_the_cells_format_shows():
    def as_above_ground(book):
        book["a"]["D6"].number_format = '"GL+"0.00'

    assert read("t.xlsx", workbook({"a": typed()}, as_above_ground)).logs[1].water_m == 0
