import pytest

from boreholes.logs import checks
from boreholes.logs.edits import Edits
from boreholes.logs.model import UnusedWaterReading, UnusedWaterReason, WaterReading
from boreholes.logs.soil_book import STANDARD_BOOK
from tests.support.samples import boring_xml, read, record, spt, water


def read_water(records):
    return read("b.xml", boring_xml(strata=[("4", "粘土")], core=spt(1.15, 4, 30) + records))


@pytest.mark.parametrize(
    ("fields", "date", "kind"),
    [
        (
            {"測定年月日": "2020-03-04", "掘削状況コード": 1, "水位種別コード": 12},
            "2020-03-04",
            "作業開始時、清水位、不圧",
        ),
        ({"掘削状況": "翌朝", "水位種別コード": 23, "水位種別備考": "泥水位、被圧"}, "", "翌朝、泥水位、被圧"),
        ({"削孔状況コード": "03", "水位種別・備考": "無水掘り"}, "", "作業終了時、無水掘り"),
        ({"測定年": 1999, "測定月": 7, "測定日": 1, "掘削状況コード": 9, "水位種別コード": 99}, "1999-07-01", ""),
    ],
)
def test_a_reading_keeps_its_date_and_kind(fields, date, kind):
    assert read_water(water("1.4", **fields)).log.water_readings == (WaterReading(1.4, date, kind),)


@pytest.mark.parametrize("zero", ["0", "0.00", "-0.0", "０．００"])
@pytest.mark.parametrize("other", ["", water("3.1")])
@pytest.mark.parametrize(("code", "water_met"), [("", False), ("19", False), ("12", True), ("25", True)])
def test_a_zero_is_not_used_and_is_reported(zero, other, code, water_met):
    result = read_water(water(zero, 水位種別コード=code) + other)
    assert result.log.water_m == (3.1 if other else None)
    assert [unused.reason for unused in result.log.unused_water_readings] == [UnusedWaterReason.ZERO]
    (warning,) = result.warnings
    assert "0.00 m is not used" in warning
    assert ("water was met" in warning) == water_met


def test_a_zero_is_no_doubt_once_it_cannot_matter_or_staff_have_chosen():
    assert read_water(water("0.00") + water("-0.2")).warnings == []
    chosen = Edits(water_m=2.0).apply_to(read_water(water("0.00")).log)
    assert checks.check_log(chosen, STANDARD_BOOK) == []


@pytest.mark.parametrize(
    "dry",
    [
        water("", 水位種別コード="91"),
        water("0.00", 水位種別コード="11"),
        water("9999", 水位種別備考="水位無し"),
        water("水位なし"),
        water("なし"),
        water("-", 掘削状況="地下水は認められず"),
        record("孔内水位", **{"孔内水位": "-99.99", "水位種別・備考": "孔内水なし"}),
    ],
)
def test_a_dry_hole_is_named_as_such(dry):
    result = read_water(dry)
    assert result.log.water_m is None
    (warning,) = result.warnings
    assert "recorded as dry" in warning


def test_a_depth_that_is_marked_dry_is_reported_if_it_is_the_shallowest():
    result = read_water(water("1.2", 水位種別コード="91") + water("2.5"))
    assert result.log.unused_water_readings == (UnusedWaterReading(UnusedWaterReason.DRY, "", "水位無し", depth_m=1.2),)
    assert "1.2 m is not used, since it is marked as dry" in result.warnings[0]
    assert read_water(water("3.2", 水位種別コード="91") + water("2.5")).warnings == []


@pytest.mark.parametrize(
    "words", ["初期水位 無水掘り", "水位無水掘りで確認", "これ以深は地下水なし", "翌日は水位確認できず"]
)
def test_loose_words_do_not_discard_a_depth(words):
    assert read_water(water("1.2", 水位種別備考=words)).log.water_m == 1.2


def test_a_record_without_a_depth_is_kept_unless_it_is_an_empty_form():
    result = read_water(water("") + water("", 水位種別コード="15"))
    (unused,) = result.log.unused_water_readings
    assert unused == UnusedWaterReading(UnusedWaterReason.NO_DEPTH, "", "清水位、自噴", water_met=True)
