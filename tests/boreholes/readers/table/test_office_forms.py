"""Tables as offices and survey firms write them are read rightly, or are refused with their cause.

A table is written here on one line, with | between its rows. Each is read both as CSV and as XLSX.
"""

import pytest

from boreholes.logs.model import Probe, Remark, Test, UnusedWaterReason, WaterReading
from ekijoka.positions import Datum
from tests.boreholes.readers.table.tables import typed
from tests.support.samples import read, workbook

PLACE = "緯度,35.2,経度,137.1"
SITE = f"孔名,K-7|{PLACE}|地下水位,1.2"
DATA = "深度(m),土質名,N値|1.3,細砂,4|2.3,細砂,6"
TESTS = (Test(1.3, 4), Test(2.3, 6))


@pytest.fixture(params=["csv", "xlsx"])
def table(request):
    def read_table(text):
        if request.param == "csv":
            return read("t.csv", text.replace("|", "\n") + "\n")
        return read("t.xlsx", workbook({"t": typed([row.split(",") for row in text.split("|")])}))

    return read_table


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def with_columns(headings, cells):
    return f"{SITE}|深度,土質名,N値,{headings}|1.3,細砂,4,{cells}|2.3,細砂,6,{cells}"


def steps(headings, cells, step_m=0.2):
    return "|".join([headings, *(f"{step * step_m:.2f},{cells}" for step in range(1, 6))])


# Columns that may mean something else


@pytest.mark.parametrize(
    "heading",
    [
        "Na",
        "Ｎａ",
        "NA(回)",
        "補正N値 Na",
        "N値Na",
        "N値(補正)",
        "n(%)",
        "n",
        "荷重",
        "Load (kN)",
        "貫入抵抗(MPa)",
        "Cc",
        "Pc(kN/m2)",
    ],
)
def test_a_guessed_column_never_overrides_a_certain_one(table, heading):
    result = table(with_columns(heading, "0.7"))
    assert (result.log.tests, result.log.samples, result.log.probe) == (TESTS, (), Probe.SPT)
    assert warned(result, f'"{heading}"')


@pytest.mark.parametrize(
    ("headings", "clay"), [("FC,Cc(%)", 8), ("FC,Pc (%)", 8), ("FC,Cc", None), ("FC,圧縮指数Cc", None)]
)
def test_cc_is_a_clay_content_only_in_percent(table, headings, clay):
    assert table(with_columns(headings, "30,8")).log.samples[0].values.clay == clay


def test_the_elevation_of_each_row_is_not_that_of_the_collar(table):
    rows = "標高,深度,土質名,N値|3.7,1.3,細砂,4|2.7,2.3,細砂,6"
    assert table(f"{SITE}|孔口標高,5.0|{rows}").log.elevation_m == 5
    result = table(f"{SITE}|{rows}")
    assert result.log.elevation_m is None
    assert warned(result, "elevation differs")


# One fact stated twice


@pytest.mark.parametrize(
    ("headings", "cells"), [("FC,細粒分", "12,12"), ("FC,細粒分", ",12"), ("FC,シルト分,粘土分", "12,9,3")]
)
def test_columns_that_agree_are_read_without_a_word(table, headings, cells):
    result = table(with_columns(headings, cells))
    assert (result.log.samples[0].values.fc, result.problems) == (12, [])


@pytest.mark.parametrize(
    "text",
    [
        with_columns("FC,細粒分", "12,40"),
        with_columns("実測N値", "15"),
        f"{SITE}|深度,土質名,深度,N値|3,細砂,,|,,1.3,4",
        f"{SITE}|緯度,35.3|{DATA}",
        f"{SITE}|測地系,世界測地系,座標系,日本測地系|{DATA}",
    ],
)
def test_statements_that_differ_are_refused(table, text):
    assert "mean the same, but give" in table(text).error


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_columns("打撃回数,貫入量", "20,30"), "as both 4 and 20"),
        (with_columns("緯度,経度", "35.3,137.1"), "The first is used"),
        (with_columns("孔名", "K-8"), "two names"),
        (with_columns("X,Y,系", "0,0,7"), "from X and Y"),
        (with_columns("FC,シルト分,粘土分", "40,9,3"), "the lower is used"),
        (with_columns("備考", "井戸水位 GL-0.3m"), "is not read"),
        (f"{SITE}|,0.4|{DATA}", '"0.4" seems to speak'),
        (f"{SITE}|湧水,0.4|{DATA}", '"湧水" seems to speak'),
        (f"{SITE}|" + steps("深度,土質,N値", "砂,4"), "too close together"),
        (with_columns("シルト分,粘土分", "20,20"), "added up too"),
        (f"{SITE}|河川水位,0.4|{DATA}", '"河川水位" seems to speak'),
        (f"{SITE}|日本測地系から変換済み|{DATA}", "seems to speak"),
        (f"{SITE}|地下水位(T.P.m),3.8|{DATA}", "has a unit or a note"),
        (f"孔名,K-6|地下水位,0.1|{SITE}|{DATA}", '"K-6" has no row of data'),
    ],
)
def test_what_is_not_used_is_reported(table, text, message):
    result = table(text)
    assert (result.log.tests[0].n, result.log.water_m) == (4, 1.2)
    assert warned(result, message), result.warnings


# Dynamic cones


@pytest.mark.parametrize(
    "rows",
    [
        steps("深度,打撃回数,換算N値,土質", "14,7,砂"),
        steps("貫入深さ(m),Nd値,換算N値", "14,7"),
        steps("深度,打撃回数Ndm,トルク,Nd,N値換算", "16,20,14,7"),
        steps("Depth (m),Blows,Penetration (mm),Equivalent N,Soil", "14,200,7,砂", 1),
        "試験方法,オートマチックラムサウンディング|" + steps("深度,打撃回数,換算N値,土質", "14,7,砂", 1),
    ],
)
def test_a_dynamic_cone_is_a_sounding_with_its_converted_n(table, rows):
    log = table(f"{SITE}|{rows}").log
    assert (log.probe, {test.n for test in log.tests}) == (Probe.SCREW, {7})


@pytest.mark.parametrize(
    "rows",
    [
        steps("深度,打撃回数,貫入量,土質", "14,20,砂"),
        steps("深度,打撃回数(回/20cm),土質", "14,砂", 1),
        steps("Depth (m),N20", "14"),
        steps("深度,Nd,土質", "14,砂"),
        steps("深度,打撃回数,貫入量(cm),N値,土質", "14,10,7,砂", 0.1),
        "簡易動的コーン貫入試験結果|" + steps("深度,打撃回数,土質", "14,砂", 1),
    ],
)
def test_a_dynamic_cone_without_converted_n_is_refused_by_name(table, rows):
    assert "dynamic cone test" in table(f"{SITE}|{rows}").error


def test_an_spt_with_a_converted_n_stays_an_spt(table):
    result = table(f"{SITE}|" + steps("深度,打撃回数,貫入量,換算N値,土質", "6,36,5,砂", 1))
    assert (result.log.probe, result.log.tests[0].n, result.problems) == (Probe.SPT, 5, [])


# Water levels


@pytest.mark.parametrize(
    "text",
    [
        f"{PLACE}|孔内水位,4.4|地下水位,0.7|{DATA}",
        f"{PLACE}|地下水位,0.7|地下水位,4.4|{DATA}",
        f"{PLACE}|初期水位,GL-0.7m,安定水位,GL-4.4m|{DATA}",
        f"{PLACE}|地下水位①,4.4,地下水位②,0.7|{DATA}",
        f"{PLACE}|孔内水位,4.4,0.7|{DATA}",
        f"{PLACE}|孔内水位 1回目,4.4,2回目,0.7|{DATA}",
        f"{PLACE}|孔内水位,泥水,4.4,無水掘り,0.7|{DATA}",
        f"{PLACE}|Water level (initial): 0.7,Water level after drilling: 4.4|{DATA}",
        f"{PLACE}|地下水位,0.7|深度,土質名,N値,孔内水位|1.3,細砂,4,4.4",
        f"{PLACE}|深度,土質名,N値,孔内水位(m),自然水位(m)|1.3,細砂,4,4.4,0.7",
        f"{PLACE}|深度,土質名,N値,孔内水位,|,,,初期,平衡|1.3,細砂,4,4.4,0.7",
        f"緯度,経度,地下水位,孔内水位|35.2,137.1,0.7,4.4|{DATA}",
        f"{PLACE}|地下水位,4.4|{DATA}|翌朝水位,0.7",
    ],
)
def test_of_several_water_levels_the_shallowest_is_used(table, text):
    result = table(text)
    assert (result.log.water_m, len(result.log.water_readings)) == (0.7, 2)
    assert warned(result, "the shallowest is used")


@pytest.mark.parametrize(
    ("titles", "kind", "date"),
    [
        ("地下水位,GL-1.5m(推定)", "推定", ""),
        ("地下水位,ＧＬ－１．５ｍ（推定値）", "推定値", ""),
        ("地下水位,推定 GL-1.5m", "推定", ""),
        ("推定水位,GL-,1.5,m", "推定", ""),
        ("Groundwater level,1.5 m (estimated)", "estimated", ""),
        ("孔内水位,1.5(4/12)", "", "4/12"),
        ("孔内水位(無水掘り),1.5,測定日,2021/6/3", "無水掘り", "2021-06-03"),
        ("孔内水位,1.5,2021年6月3日,作業開始時", "作業開始時", "2021-06-03"),
        ("地下水位GL-1.5m(T.P.+2.3m)", "", ""),
    ],
)
def test_a_water_level_keeps_its_kind_and_date(table, titles, kind, date):
    result = table(f"{PLACE}|{titles}|{DATA}")
    assert (result.log.water_readings, result.problems) == ((WaterReading(1.5, date, kind),), [])


def test_each_row_may_have_a_reading_with_its_date(table):
    rows = "深度,土質名,N値,孔内水位,水位測定日,水位種別|1.3,細砂,4,1.1,2021/6/3,無水|2.3,細砂,6,1.6,2021/6/4,泥水"
    expected = (WaterReading(1.1, "2021-06-03", "無水"), WaterReading(1.6, "2021-06-04", "泥水"))
    assert table(f"{PLACE}|{rows}").log.water_readings == expected


@pytest.mark.parametrize("level", ["4.4(翌日0.7)", "2.3(TP)", "2.3(標高)", "GL-5m以深", "4.4/0.7"])
def test_a_note_that_may_change_the_level_is_refused(table, level):
    assert "is not a number" in table(f"{PLACE}|地下水位,{level}|{DATA}").error


@pytest.mark.parametrize(
    "title",
    ["孔内水位,不明", "孔内水位,", "地下水位,－", "水位,測定せず", "地下水位,崩壊のため欠測", "Water level,n/a"],
)
def test_a_title_without_a_level_is_no_part_of_the_header(table, title):
    log = table(f"{PLACE}|{title}|{DATA}").log
    assert (log.tests, log.water_m) == (TESTS, None)


def test_a_title_in_words_does_not_turn_the_depth_under_it_into_a_level(table):
    result = table(f"{PLACE}|孔内水位,孔壁崩壊|深度,土質名,試験深度,N値|3,細砂,1.3,4")
    assert "mean the same, but give" in result.error


def test_a_dry_hole_is_recorded_as_dry(table):
    (record,) = table(f"{PLACE}|孔内水位,水位なし|{DATA}").log.unused_water_readings
    assert record.reason is UnusedWaterReason.DRY


# Datums


@pytest.mark.parametrize(
    "text",
    [
        f"{PLACE},日本測地系|{DATA}",
        f"{PLACE},(Tokyo Datum)|{DATA}",
        f"{PLACE},座標系,旧日本測地系|{DATA}",
        f"緯度,35.2(日本測地系),経度,137.1(日本測地系)|{DATA}",
        f"位置(旧測地系),{PLACE}|{DATA}",
        f"{PLACE}|備考,座標は日本測地系|{DATA}",
        f"{PLACE}|{DATA}|※位置は日本測地系による",
        f"緯度,経度,孔名,備考|35.2,137.1,K-7,日本測地系|{DATA}",
        "lat,lon,CRS,depth,soil,n|35.2,137.1,EPSG:4301,1.3,砂,4",
        "lat,lon,Coordinate system,depth,soil,n|35.2,137.1,Tokyo,1.3,砂,4",
        "緯度,経度,備考,深度,土質,N値|35.2,137.1,日本測地系,1.3,砂,4|,,,2.3,砂,6",
        "緯度,経度,,深度,土質,N値|35.2,137.1,日本測地系,1.3,砂,4",
        "日本測地系,,,,|緯度,経度,深度,土質,N値|35.2,137.1,1.3,砂,4",
        "X,Y,座標系,深度,土質,N値|-88000,-6000,日本測地系 第7系,1.3,砂,4",
    ],
)
def test_the_tokyo_datum_counts_wherever_it_is_named(table, text):
    assert table(text).log.datum is Datum.TOKYO


@pytest.mark.parametrize(
    "text",
    [
        f"{PLACE},日本測地系2011|{DATA}",
        f"{PLACE},座標系,JGD2011|{DATA}",
        f"Project,Tokyo Bay survey|{PLACE}|{DATA}",
        "緯度(日本測地系),経度(日本測地系),緯度(世界測地系),経度(世界測地系),深度,土質,N値|35.197,137.103,35.2,137.1,1.3,砂,4",
        "日本測地系,,世界測地系,,,,|緯度,経度,緯度,経度,深度,土質,N値|35.197,137.103,35.2,137.1,1.3,砂,4",
    ],
)
def test_a_position_on_the_world_datum_is_not_moved(table, text):
    log = table(text).log
    assert (log.lat, log.lon) == (35.2, 137.1)


def test_each_borehole_has_the_datum_beside_its_position(table):
    text = f"孔名,A|{PLACE},日本測地系|{DATA}|孔名,B|{PLACE},世界測地系|{DATA}"
    assert [log.datum for log in table(text).logs] == [Datum.TOKYO, Datum.WORLD]


# Gradings


@pytest.mark.parametrize(
    ("headings", "cells", "fc", "clay"),
    [
        ("シルト分,粘土分", "11,4", 15, 4),
        ("礫(%),砂(%),シルト(%),粘土(%)", "5,80,11,4", 15, 4),
        ("Gravel (%),Sand (%),Silt (%),Clay (%)", "5,80,11,4", 15, 4),
        ("シルト分(0.005～0.075mm)(%),粘土分(0.005mm未満)(%)", "11,4", 15, 4),
        ("礫分,砂分,シルト分,粘土分", "5,80,15,15", 15, None),
        ("砂分,シルト分,粘土分", "85,15,15", 15, None),
        ("礫分,砂分,シルト分,粘土分", "5,80,15,", 15, None),
        ("礫分,砂分,シルト分,粘土分", "0,70,15,15", 30, 15),
        ("礫分,砂分,シルト・粘土分", "5,80,15", 15, None),
    ],
)
def test_fractions_give_the_fines_content(table, headings, cells, fc, clay):
    result = table(with_columns(headings, cells))
    values = result.log.samples[0].values
    assert (values.fc, values.clay, result.problems) == (fc, clay, [])


def test_fractions_that_give_no_fines_content_are_reported(table):
    assert warned(table(with_columns("シルト分,粘土分", "11,")), "fractions are incomplete")
    assert "add up to 125 %" in table(with_columns("礫分,砂分,シルト分,粘土分", "5,80,30,10")).error


# Titles


@pytest.mark.parametrize(
    "titles",
    [
        f"業務名,下水道設計,ボーリングNo.,K7|発注者,市,{PLACE}|総掘進長,12.5,孔内水位,GL-1.2m",
        "調査名,孔名,調査日|下水道設計,K7,2021/6/3|緯度,経度|35.2,137.1|地下水位,1.2",
        "孔名 K7,緯度 35.2,経度 137.1,地下水位 1.2",
        "調査名：下水道設計　孔名：K7|緯度 35.2 経度 137.1|掘進長：12m,地下水位：1.2m",
        "Project,Sewer,Borehole No.,K7|Client,City,Latitude,35.2,Longitude,137.1|Depth,12.5,Water level,1.2",
        ",調査名,,下水道設計,,孔名,,K7|調査位置,北緯,35,12,0,東経,137,6,0|孔口標高,,孔内水位,1.2",
        "調査地点,市役所前,孔名,K7|北緯35度12分0秒,東経137度6分0秒|調査日,2021/6/3,地下水位,1.2",
    ],
)
def test_a_title_may_stand_anywhere_in_its_row(table, titles):
    log = table(f"{titles}|{DATA}").log
    assert (log.name, log.lat, log.lon, log.water_m, log.tests) == ("K7", 35.2, 137.1, 1.2, TESTS)


def test_a_blank_level_at_the_end_of_a_row_is_no_level(table):
    log = table(f"孔名,TP-1,{PLACE},地下水位|{DATA}").log
    assert (log.name, log.water_m) == ("TP-1", None)


def test_a_row_of_data_under_blank_labels_is_kept(table):
    log = table(f"{SITE}|深度,土質名,N値|1.3,細砂,4|,,,,孔名,緯度,経度|2.3,細砂,6").log
    assert log.tests == TESTS


def test_a_ditto_mark_does_not_reach_back_past_titles(table):
    result = table(f"孔名,A,{PLACE}|深度,土質名,N値,地下水位|1.3,細砂,4,6|孔名,B,{PLACE}|1.3,細砂,4,〃")
    assert [log.name for log in result.logs] == ["A"]
    assert "has no value above it" in result.error


def test_titles_after_a_header_of_two_rows_are_no_part_of_the_next(table):
    block = "深度,土質名,N値|m,,回|1.3,細砂,4|2.3,細砂,6"
    logs = table(f"孔名,A,{PLACE}|{block}|孔名,B,{PLACE}|地下水位,GL-1.2m|{block}").logs
    assert [(log.water_m, log.tests) for log in logs] == [(None, TESTS), (1.2, TESTS)]


def test_a_name_or_a_remark_in_the_data_is_no_title(table):
    rows = "孔名,緯度,経度,深度,土質名,N値,記事|地点 1,35.2,137.1,1.3,細砂,4,|,,,2.3,細砂,6,水位 2.0m"
    log = table(rows).log
    assert (log.name, log.tests) == ("地点 1", TESTS)


def test_a_value_that_repeats_its_heading_is_no_title(table):
    logs = table("孔名,緯度,経度,深度,土質名,N値|A,北緯35度12分,東経137度6分,1.3,細砂,4|,,,2.3,細砂,6").logs
    assert [(log.name, log.lat, log.tests) for log in logs] == [("A", 35.2, TESTS)]


# Tops and bottoms


@pytest.mark.parametrize(
    "header",
    [
        "上端深度(m),下端深度(m),土質名,N値",
        "深度(上端),深度(下端),土質名,N値",
        "深度 自,深度 至,土質名,N値",
        "From (m),To (m),Soil,N",
        "Top depth,Base depth,Soil,SPT N",
        "深度(m),,土質名,N値|上端,下端,,",
        "開始深度,終了深度,土質名,N値",
    ],
)
def test_tops_and_bottoms_give_strata(table, header):
    result = table(f"{SITE}|{header}|0,0.4,表土,2|0.4,3,細砂,5|3,3.5,粘土,1|3.5,8,中砂,9")
    assert [stratum.bottom_m for stratum in result.log.strata] == [0.4, 3, 3.5, 8]
    assert (result.log.tests, result.problems) == ((Test(0.2, 2), Test(1.7, 5), Test(3.25, 1), Test(5.75, 9)), [])


@pytest.mark.parametrize(
    ("rows", "bottoms_m"),
    [
        ("上端深度,下端深度,土質名,N値|1.15,1.45,粘土,4|2.15,2.45,細砂,6", [1.8, 2.8]),
        ("上端深度,下端深度,土質名,試験深度,N値|0,2,粘土,1.3,4|2,5,細砂,2.3,6", [2, 5]),
        ("上端深度,層厚,土質名,試験深度,N値|0,2,粘土,1.3,4|2,3,細砂,2.3,6", [2, 5]),
        ("上端深度,下端深度,土質名,試験深度,N値|0,0.5,表土,,|0.5,5,細砂,1.3,4|,,,2.3,6", [0.5, 5]),
    ],
)
def test_tops_and_bottoms_beside_tests(table, rows, bottoms_m):
    result = table(f"{SITE}|{rows}")
    assert ([stratum.bottom_m for stratum in result.log.strata], result.log.tests) == (bottoms_m, TESTS)
    assert not warned(result, "boundary")


def test_strata_that_do_not_join_are_reported(table):
    header = f"{SITE}|上端深度,下端深度,土質名,N値"
    assert warned(table(f"{header}|0,2,細砂,4|4,6,粘土,2"), "top, 4 m, is not the boundary above it")
    assert "not below the top" in table(f"{header}|5,3,細砂,4").error


# Soundings


@pytest.mark.parametrize(
    "rows",
    [
        steps(
            "貫入深さD(m),荷重Wsw(kN),半回転数Na,貫入量L(cm),1mあたり半回転数Nsw,荷重Wsw(kN),Nsw",
            "1,6,25,24,1,24",
            0.25,
        ),
        steps("貫入深さ,荷重,Na,貫入量1m当り半回転数,音・感触,換算N値,許容支持力qa", "1,6,24,シャリ,3.6,44", 0.25),
        steps("貫入深さ,Wsw,Nsw,荷重 Wsw,1m当たりの半回転数", "1,24,■■■■,■", 0.25),
        steps("貫入深さ,荷重,半回転数,貫入量,1m当りの半回転数|D(m),Wsw(kN),Na,L(cm),Nsw", "1,6,25,24", 0.25),
        steps("貫入深さ,Wsw,Nsw,荷重 Wsw(kN),,Nsw,|,,,0.5,1,50,100", "1,24", 0.25),
        steps("Penetration depth (m),Load Wsw (kN),Half turns Na", "1,6", 0.25),
    ],
)
def test_the_report_form_of_a_screw_weight_sounding(table, rows):
    log = table(f"{SITE}|{rows}").log
    assert (log.probe, log.tests[0], len(log.tests)) == (Probe.SCREW, Test(0.125, wsw=1, nsw=24), 5)


@pytest.mark.parametrize(
    ("header", "drift", "reading"),
    [
        ("Depth (m),qc (MPa),fs (kPa)", "-0.004", "1.8"),
        ("Depth [m],Cone resistance qc [MPa],Rf [%]", "-0.02", "1.8"),
        ("深度(m),先端抵抗qt(kPa),間隙水圧", "-4", "1800"),
        ("Depth,qc,fs|m,MPa,MPa", "-0.004", "1.8"),
        ("深度,コーン貫入抵抗 qc(kN/m2),N値", "-4", "1800"),
    ],
)
def test_a_cone_table_under_titles(table, header, drift, reading):
    result = table(f"{SITE}|{header}|0.02,{drift},1|0.04,{reading},1")
    assert (result.log.probe, result.log.tests) == (Probe.CONE, (Test(0.02, qt=0), Test(0.04, qt=1.8)))
    assert warned(result, "drift")


def test_a_cone_may_begin_just_above_the_ground(table):
    assert table(f"{SITE}|Depth,qt|-0.002,0.1|0.02,1").log.tests[0] == Test(0, qt=0.1)


def test_the_n_of_a_named_sounding_is_no_spt(table):
    assert table(f"{SITE}|試験方法,スクリューウエイト貫入試験|{DATA}").log.probe is Probe.SCREW


def test_a_clearly_negative_cone_resistance_is_no_drift(table):
    assert "impossible" in table(f"{SITE}|Depth,qt|0.02,-2|0.04,1").error


# Descriptions


def test_descriptions_are_kept_with_their_depths(table):
    rows = "下端深度,土質名,深度,N値,観察記事|2,盛土,1.3,4,瓦片を含む。|,,,,含水多い。|5,細砂,2.3,6,均一|,,3.3,7,"
    assert table(f"{SITE}|{rows}").log.remarks == (Remark(0, 2, "瓦片を含む。 含水多い。"), Remark(2, 5, "均一"))
    rows = "貫入深さ,Wsw,Nsw,記事|0.25,1,8,|0.5,1,8,ガリガリ|0.75,1,8,〃|1,1,8,"
    assert table(f"{SITE}|{rows}").log.remarks == (Remark(0.25, 0.75, "ガリガリ"),)
