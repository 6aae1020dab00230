"""Headings and remarks that could be taken for something else are read rightly, or are reported.

A table is written here on one line, with | between its rows.
"""

import pytest

from boreholes.logs.model import Probe, WaterReading
from tests.support.samples import read

PLACE = "孔名,M-3|緯度,35.2|経度,137.1"
SITE = f"{PLACE}|地下水位,4.5"
DATA = "深度,土質名,N値|1.3,細砂,4|2.3,細砂,6"


def table(text):
    return read("t.csv", text.replace("|", "\n") + "\n")


def with_columns(headings, first, second=None):
    return f"深度,土質名,N値,{headings}|1.3,細砂,4,{first}|2.3,細砂,6,{first if second is None else second}"


def warned(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize(
    "rows",
    [
        with_columns("wL", "8"),
        with_columns("WL(%)", "33"),
        with_columns("WL", "33"),
        with_columns("WL", "NP"),
        with_columns("WL", "7", "9"),
        with_columns("FC,WL", "20,8"),
        with_columns("WL,WP", "33,20"),
        with_columns("Water", "24.5", "31"),
    ],
)
def test_a_lab_value_is_not_the_water_level(rows):
    result = table(f"{PLACE}|{rows}")
    assert result.log.water_m is None
    assert warned(result, "lab value") or warned(result, "plasticity index")


@pytest.mark.parametrize(
    ("rows", "level_m"),
    [
        (with_columns("WL", "1.5"), 1.5),
        (with_columns("WL", "GL-12"), 12),
        (with_columns("FC,WL(m)", "20,12"), 12),
        (f"WL,1.5|{DATA}", 1.5),
        ("地下水位,4.5|" + with_columns("WL", "1.5"), 1.5),
    ],
)
def test_wl_is_the_water_level_where_nothing_speaks_against_it(rows, level_m):
    assert table(f"{PLACE}|{rows}").log.water_m == level_m


@pytest.mark.parametrize("method", ["調査方法,ミニラム", "試験名,簡易動的コーン貫入試験", "ラムサウンディング結果"])
def test_a_dynamic_cone_needs_a_heading_that_says_converted(method):
    assert "dynamic cone test" in table(f"{SITE}|{method}|{DATA}").error
    assert table(f"{SITE}|{method}|{DATA.replace('N値', 'N値(換算)')}").log.probe is Probe.SCREW


def test_a_boring_of_a_survey_that_also_made_soundings_is_read():
    assert table(f"{SITE}|調査方法,標準貫入試験・ラムサウンディング|{DATA}").log.probe is Probe.SPT


@pytest.mark.parametrize(("rows", "is_close"), [("2.7,細砂,5", True), ("2.8,細砂,5", False), ("2.65,細砂,50", False)])
def test_spts_that_would_overlap_are_a_warning(rows, is_close):
    assert warned(table(f"{SITE}|{DATA}|{rows}"), "too close together") is is_close


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        (with_columns("備考", "ＧＬ－０．８ｍで湧水", ""), "湧水"),
        (with_columns("備考", "初期水位 GL-0.8m", ""), "初期水位"),
        (with_columns("記事", "貝殻を含む。深度0.8m付近より湧水あり。", ""), "湧水"),
        (f"宙水,0.8|{DATA}", "宙水"),
        (f"湧水,GL-0.8m|{DATA}", "湧水"),
    ],
)
def test_water_at_a_certain_depth_is_a_reading(rows, kind):
    result = table(f"{SITE}|{rows}")
    assert result.log.water_m == 0.8
    assert WaterReading(0.8, kind=kind) in result.log.water_readings
    assert warned(result, "the shallowest is used")


@pytest.mark.parametrize(
    "rows",
    [
        with_columns("備考", "湧水あり", ""),
        with_columns("備考", "隣の井戸の水位 GL-0.8m", ""),
        with_columns("備考", "水位 TP+0.8m", ""),
        with_columns("備考", "", "") + "|,,,GL-0.8mで湧水",
        f"湧水,0.8|{DATA}",
        f"宙水,0.8,TP|{DATA}",
    ],
)
def test_water_at_an_uncertain_depth_is_a_warning(rows):
    result = table(f"{SITE}|{rows}")
    assert result.log.water_m == 4.5
    assert warned(result, "is not read")


def test_a_remark_that_there_was_no_seepage_is_no_warning():
    assert table(f"{SITE}|" + with_columns("備考", "湧水なし")).problems == []


def test_seepage_alone_does_not_make_the_ground_above_it_dry():
    result = table(f"{PLACE}|" + with_columns("備考", "", "GL-2.5mで湧水"))
    assert result.log.water_m is None
    assert warned(result, "alone does not give the water level")


@pytest.mark.parametrize("heading", ["F.C.", "F.C.(%)", "75µm通過率(%)", "0.075mmふるい通過質量百分率"])
def test_a_labs_headings_for_the_fines_content(heading):
    assert table(f"{SITE}|" + with_columns(heading, "7")).log.samples[0].values.fc == 7


@pytest.mark.parametrize(
    ("headings", "values", "ip", "warnings"),
    [
        ("液性限界,塑性限界", "41.5,23.2", 18.3, 0),
        ("液性限界 wL(%),塑性限界 wP(%)", "NP,NP", 0, 0),
        ("液性限界,塑性限界|,,,wL,wP", "40,22", 18, 0),
        ("wL,wP", "30,NP", 0, 0),
        ("wL,wP,Ip", "30,22,18", 8, 2),
        ("FC,wL,wP", "50,22,30", None, 1),
    ],
)
def test_the_limits_give_the_plasticity_index(headings, values, ip, warnings):
    result = table(f"{SITE}|" + with_columns(headings, values))
    assert (result.log.samples[0].values.ip, len(result.warnings), result.log.water_m) == (ip, warnings, 4.5)


@pytest.mark.parametrize(
    ("title", "is_unclear"),
    [
        ("測地,日本", True),
        ("測地:旧", True),
        ("座標,旧", True),
        ("測地,世界測地系", False),
        ("東西測地株式会社", False),
    ],
)
def test_a_title_that_may_be_a_datum_is_a_warning(title, is_unclear):
    assert warned(table(f"{SITE}|{title}|{DATA}"), "is not read") is is_unclear


@pytest.mark.parametrize(("rows", "are_tops"), [("0,2,砂,4|2,5,砂,6", True), ("1.15,2,砂,4|2.15,5,砂,6", False)])
def test_starts_that_are_the_tops_of_strata_are_a_warning(rows, are_tops):
    assert warned(table(f"{SITE}|開始深度,下端深度,土質名,N値|{rows}"), "tops of the strata") is are_tops
