import pytest

from boreholes.logs.model import Remark, Stratum, Test, VelocityLayer
from ekijoka.positions import Datum, distance_m
from tests.support.samples import VERSIONS, boring_xml, read, read_paths, record, spt, water
from tests.support.shared_data import outside, outside_rows


@pytest.mark.whole_city
def test_every_real_boring_agrees_with_a_separate_reader():
    facts = {row["file"]: row for row in outside_rows("checks/xml-facts.csv")}
    data = outside("data")
    result = read_paths(data / "fukui-deliveries.zip", data / "fukui-archive.zip", data / "quirks")
    logs = {reading.source.removeprefix(f"{data}/"): reading.log for reading in result.readings}
    assert not result.errors
    assert logs.keys() == facts.keys()
    assert len(logs) == 1636
    for name, log in logs.items():
        fact = facts[name]
        assert distance_m(log.lat, log.lon, float(fact["lat"]), float(fact["lon"])) <= 20, name
        assert (log.datum is Datum.TOKYO) == (fact["tokyo_datum"] == "1"), name
        assert log.water_m == (float(fact["water_m"]) if fact["water_m"] else None), name
        assert (len(log.strata), len(log.tests)) == (int(fact["strata"]), int(fact["tests"])), name
        # Printed to one decimal; a sum that ends in 5 may have gone either way.
        assert sum(test.n for test in log.tests) == pytest.approx(float(fact["sum_n"]), abs=0.05 + 1e-9), name


@pytest.mark.parametrize("version", VERSIONS)
def test_every_version_gives_the_same_log(version):
    run = 400 if version >= "4" else 40
    content = boring_xml(version=version, strata=[("1.5", "盛土"), ("4", "細砂")], core=spt(2.15, 8, run) + water(1.2))
    log = read("b.xml", content).log
    assert (log.name, log.lat, log.lon, log.water_m) == ("B-1", 34.5, 137.5, 1.2)
    assert log.strata == (Stratum(1.5, "盛土"), Stratum(4, "細砂"))
    assert log.tests == (Test(2.3, 6),)


def test_the_elements_decide_and_not_the_declared_version():
    content = boring_xml(version="1.10").replace(b'DTD_version="1.10"', b'DTD_version="2.10"')
    assert read("b.xml", content).log.strata == (Stratum(20.45, "砂"),)


@pytest.mark.parametrize(
    ("blows", "run", "remark", "expected"),
    [
        ("12", "30", "", Test(2.15, 12)),
        ("2", "40", "", Test(2.15, 1.5)),
        ("50", "12", "", Test(2.06, 50)),
        ("50", "0", "", Test(2.0, 50)),
        ("99", "", "", Test(2.15, 50)),
        ("7", "", "", Test(2.15, 7)),
        ("0", "0", "貫入不能", Test(2.0, 50)),
        ("", "", "反発", Test(2.15, 50)),
        ("", "", "ハンマー自沈", Test(2.15, 0)),
        ("00", "45", "", Test(2.15, 0)),
        ("５０以上", "10", "", Test(2.05, 50)),
    ],
)
def test_spt_rules(blows, run, remark, expected):
    assert read("b.xml", boring_xml(core=spt("2.00", blows, run, remark))).log.tests == (expected,)


@pytest.mark.parametrize(("blows", "run"), [("", ""), ("00", ""), ("0", "0"), ("", "30")])
def test_a_row_without_a_result_is_no_test_and_is_reported(blows, run):
    result = read("b.xml", boring_xml(core=spt("2.00", blows, run)))
    assert result.log.tests == ()
    assert "The SPT at 2.00 m records no result" in result.warnings[0]


@pytest.mark.parametrize(("version", "run"), [("4.00", 30), ("3.00", 300)])
def test_penetration_in_the_other_unit_is_refused(version, run):
    content = boring_xml(version=version, core=spt(1.15, 4, run) + spt(2.15, 5, run))
    assert "ten times off" in read("b.xml", content).error


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        (water("2.5") + water("1.8") + water("3.0"), 1.8),
        (water("-0.30"), 0.0),
        (water("1.0", 水位種別コード="91") + water("4.0", 水位種別コード="12"), 4.0),
        (water("1.0", 水位種別コード="1"), 1.0),
        (water("1.0", 水位種別備考="清水位、水位無し"), None),
        *((water(value), None) for value in ("", "-", "0.00", "-99.99", "99.99", "999.99", "9999.00", "-9999.00")),
    ],
)
def test_water_rules(readings, expected):
    assert read("b.xml", boring_xml(core=readings)).log.water_m == expected


def test_all_water_readings_are_kept_and_a_spread_is_reported():
    result = read("b.xml", boring_xml(core=spt(1.15, 4, 30) + water("4.1") + water("2.0")))
    assert [reading.depth_m for reading in result.log.water_readings] == [4.1, 2.0]
    assert "range from 2 to 4.1 m" in result.warnings[0]


def test_measured_vs_is_kept():
    core = record("S波試験", 上端深度=0, 下端深度=4, 速度=120) + record("S波試験", 上端深度="", 下端深度="", 速度="")
    assert read("b.xml", boring_xml(core=core)).log.velocities == (VelocityLayer(0, 4, 120),)


def test_a_stratum_of_no_thickness_is_left_out():
    result = read("b.xml", boring_xml(strata=[("2", "砂"), ("2", "粘土"), ("20.45", "砂礫")]))
    assert [stratum.name for stratum in result.log.strata] == ["砂", "砂礫"]
    assert "no thickness" in result.warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (boring_xml(lat=("", "", "")), "line 6, 緯度_度: The value is blank"),
        (boring_xml(lat=("34", "30", "")), "緯度_秒: The value is blank"),
        (boring_xml(lat=("34", "75", "0")), "between 0 and 60"),
        (boring_xml(lat=("0", "0", "0")), "not in Japan"),
        (boring_xml(datum="7"), 'datum code "7"'),
        (boring_xml(strata=[]), "no stratum"),
        (boring_xml(strata=[("深い", "砂")]), 'line 9, 岩石土区分_下端深度: "深い" is not a number'),
        (boring_xml(strata=[("5", "砂"), ("3", "粘土")]), "out of order"),
        (boring_xml(core=spt("", 5, 30)), "開始深度: The value is blank"),
        (boring_xml(core=spt(1, "x", 30)), '合計打撃回数: "x" is not a number'),
        (boring_xml(core=spt(1, -3, 30)), "negative"),
        (boring_xml(name="A & B"), "line 5: The XML is not well formed"),
        (boring_xml(encoding="utf-8")[:-100].rpartition(b"\n")[0], "cut off"),
        (boring_xml(core="<a>" * 40 + "</a>" * 40), "nested deeper"),
        (boring_xml(core="<a>" * 4000 + "</a>" * 4000), "nested deeper"),
        (b"<html><body/></html>", 'root element is "html"'),
        (b"", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_place_and_cause(content, message):
    error = read("b.xml", content).error
    assert error.startswith("b.xml: ")
    assert message in error


@pytest.mark.parametrize("version", VERSIONS)
def test_remarks_are_kept_by_depth(version):
    core = (
        record("観察記事", 上端深度="0.00", 下端深度="1.20", 記事=r"レンガ片を含む。\n含水多い。")
        + record("観察記事", 上端深度="", 下端深度="3.00", 記事="均質")
        + record("観察記事", 上端深度="", 下端深度="", 記事="")
        + record("観察記事枠線", 下端深度="3.00")
    )
    remarks = read("b.xml", boring_xml(version=version, core=core)).log.remarks
    assert remarks == (Remark(0, 1.2, "レンガ片を含む。\n含水多い。"), Remark(1.2, 3, "均質"))
