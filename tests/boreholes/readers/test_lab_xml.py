import pytest

from boreholes.logs.model import Sample, SoilValues
from tests.boreholes.readers.lab_files import AT_2_M, SANDY, delivery, samples
from tests.support.samples import boring_xml, lab_list, lab_sheet, read, record


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"砂分": 70, "シルト分": 30, "粘土分": ""}, SoilValues(fc=30)),  # and not "no clay"
        ({"砂分": 70, "シルト分": 30, "粘土分": -1}, SoilValues(fc=30)),
        ({"礫分": 60.5, "砂分": 30, "シルト分": "", "粘土分": ""}, SoilValues(fc=9.5)),
        ({"シルト分": 20, "粘土分": 5}, SoilValues(fc=25, clay=5)),
        ({"塑性指数": "NP", "D50": 0.3, "D10": 0}, SoilValues(ip=0, d50=0.3)),
    ],
)
def test_a_list_alone(values, expected):
    assert samples(delivery(STB0001=lab_list("BRG0001", "B-1", AT_2_M | values)))[0] == (Sample(2.15, expected),)


def test_a_limits_test_that_found_no_limit_is_non_plastic():
    result = delivery(TS001001=lab_sheet("液性限界塑性限界", "BRG0001", "B-1", 2.0, 塑性指数=-1))
    assert samples(result)[0] == (Sample(2.15, SoilValues(ip=0)),)


def test_a_2_10_list_tells_of_every_boring():
    rows = [{"フォルダ名": f"BRG000{i}", "地点名": f"B-{i}", **AT_2_M, "塑性指数": i} for i in (1, 2)]
    assert [log_samples[0].values.ip for log_samples in samples(delivery(STLIST=lab_list("", "", *rows)))] == [1, 2]


@pytest.mark.parametrize(
    ("lab", "message"),
    [
        (lab_list("BRG0001", "B-1", SANDY | {"砂分": 8}), "line 2, 試験情報: The fractions add up to 28 %"),
        (lab_list("BRG0001", "B-1", AT_2_M | {"湿潤密度": 18.5}), "181.3 is impossible"),
        (lab_list("BRG0001", "B-1", AT_2_M | {"塑性指数": "高"}), '"高" is not a number'),
        (lab_list("BRG0001", "B-1", SANDY | {"上端深度": ""}), "上端深度: The value is blank"),
        (lab_list("BRG0001", "B-1", SANDY | {"上端深度": 30, "下端深度": 31}), "does not lie within the log"),
        (lab_list("BRG0003", "B-3", SANDY), "belong to no boring"),
        (lab_list("SIT0001", "S-1", SANDY), "belong to no boring"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_used_is_reported(lab, message):
    result = delivery(STB0001=lab)
    assert samples(result) == [(), ()]
    (warning,) = result.warnings
    assert message in warning


def test_samples_within_a_1_10_boring():
    values = {"粒度_礫": 0, "粒度_砂": 40, "粒度_シルト": 45, "粒度_粘土": 15, "塑性指数": 9, "湿潤密度": 1.8}
    too_little_sand = values | {"粒度_砂": 4}
    core = record("土質試験結果", **AT_2_M, **values)
    core += record("土質試験結果", 上端深度=4, 下端深度=5, **too_little_sand)
    result = read("b.xml", boring_xml(version="1.10", core=core))
    assert result.log.samples == (Sample(2.15, SoilValues(17.64, 60, 15, 9)), Sample(4.5, SoilValues(17.64, ip=9)))
    assert "add up to 64 %" in result.warnings[0]


def sample_values(gravel, sand, silt, clay, ip):
    fields = AT_2_M | {"礫分": gravel, "砂分": sand, "シルト分": silt, "粘土分": clay, "塑性指数": ip, "D50": 0.2}
    result = delivery(STB0001=lab_list("BRG0001", "B-1", fields))
    (sample,) = result.logs[0].samples
    return sample.values, result.warnings


@pytest.mark.parametrize(
    ("fractions", "fc", "clay"),
    [
        ((3, 73, 24, 24), 24, None),
        (("", 75.4, 24, 24), 24, None),
        ((0, 98.5, 1.5, 1.5), 1.5, None),
        ((0, 76, 24, 7), 24, None),
        ((0, 76, 0, 24), 24, None),
        ((0, 76, 12, 12), 24, 12),
        ((0, 98, 1, 1), 2, 1),
    ],
)
def test_fines_are_counted_once(fractions, fc, clay):
    assert sample_values(*fractions, ip=20) == (SoilValues(fc=fc, clay=clay, ip=20, d50=0.2), [])


def test_an_ip_that_would_screen_a_sample_out_goes_with_its_unusable_fractions():
    values, warnings = sample_values(0, 70, 24, 24, ip=20)
    assert values == SoilValues(d50=0.2)
    assert "plasticity index of 20 is not used either" in warnings[1]
    assert sample_values(0, 70, 24, 24, ip=6)[0] == SoilValues(ip=6, d50=0.2)
