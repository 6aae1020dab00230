import pytest

from boreholes.logs.model import Stratum
from tests.boreholes.readers.soundings import STEPS
from tests.support.samples import read, sounding_xml


@pytest.mark.parametrize(
    ("load", "depth", "message"),
    [(1, 1, None), (100, 1, "read as kg"), (1000, 1, "read as N"), (1, 100, "centimetres")],
)
def test_the_xml_sheet(load, depth, message):
    rows = [(0.75, 0, 0.25, 25, 0), (1, 4, 0.5, 25, 16), (1, 20, 0.6, 10, -1)]
    scaled = [(kn * load, half_turns, round(metres * depth, 2), *rest) for kn, half_turns, metres, *rest in rows]
    result = read("s.xml", sounding_xml(scaled))
    assert (result.log.name, result.log.lat, result.log.tests) == ("S-1", 34.5, STEPS)
    assert result.log.strata == (Stratum(0.6, ""),)
    assert len(result.warnings) == 2 + bool(message)  # no water level, and no soil
    assert not message or message in result.warnings[0]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ((1, 4, 0.5, 25, 4), "line 3, 貫入量1m当たりの半回転数: 4 half turns over 0.25 m are not 4 a metre"),
        ((1, 4, 0.5, 40, 16), "does not fit the step"),
        ((1, 4, 0.1, 25, 16), "less than in the row above"),
        ((7, 4, 0.5, 25, 16), "unit of a load of 7"),
    ],
)
def test_an_xml_sheet_that_contradicts_itself(second, message):
    assert message in read("s.xml", sounding_xml([(1, 0, 0.25, 25, 0), second])).error


ROWS = [(0.75, 0, 0.25, 25, 0), (1, "", 0.5, 25, 16), (1, "", 0.6, 10, 200)]


def respelled(old, new):
    return sounding_xml(ROWS).decode("cp932").replace(f"{old}>", f"{new}>")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(
            ("貫入量1m当たりの半回転数", tag)
            for tag in ("貫入量1mあたりの半回転数", "貫入量１ｍ当りの半回転数", "測定_貫入量1m当たり半回転数Nsw", "Nsw")
        ),
        ("荷重", "荷重Wsw"),
        ("貫入深さ", "貫入深度"),
        ("スウェーデン式サウンディング試験データシート情報", "スクリューウェイト貫入試験データシート情報"),
    ],
)
def test_other_spellings_of_a_tag(old, new):
    assert read("s.xml", respelled(old, new)).log.tests == STEPS


def test_numbers_under_an_unknown_tag_are_reported():
    assert '"回転" is not known' in read("s.xml", respelled("貫入量1m当たりの半回転数", "回転")).warnings[0]


def test_a_sheet_without_any_half_turns_is_reported():
    assert "No row gives half turns" in read("s.xml", sounding_xml([(1, "", 0.25, 25, "")])).warnings[0]


@pytest.mark.parametrize("blank", ["", "-", -1, "〃"])
@pytest.mark.parametrize("unit", [1, 100])
def test_a_load_continues_until_another_is_given(blank, unit):
    loads = [0.5 * unit, blank, unit, blank]
    rows = [(load, 0, 0.25 * step, 25, 0) for step, load in enumerate(loads, 1)]
    assert [test.wsw for test in read("s.xml", sounding_xml(rows)).log.tests] == [0.5, 0.5, 1, 1]


def test_a_first_row_without_a_load_has_the_full_one_only_if_it_was_turned():
    turned = read("s.xml", sounding_xml([("", 4, 0.25, 25, 16)]))
    assert turned.log.tests[0].wsw == 1
    assert "read as 1 kN" in turned.warnings[0]
    assert "line 2, 荷重: The first row gives no load" in read("s.xml", sounding_xml([("", 0, 0.25, 25, 0)])).error


def test_half_turns_without_a_depth_are_not_dropped():
    rows = [(1, 4, 0.25, "", ""), ("", 9, "", "", ""), (1, 4, 0.75, "", "")]
    assert "貫入深さ: The value is blank" in read("s.xml", sounding_xml(rows)).error
