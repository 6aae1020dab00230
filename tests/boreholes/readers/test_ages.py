import pytest

from boreholes.logs.model import Origin
from tests.support.samples import boring_xml, read, record, spt


@pytest.mark.parametrize(
    ("age", "expected"),
    [
        ({"地質時代名": "更新世"}, Origin.OLD),
        ({"地質時代名": "後期漸新世～前期中新世"}, Origin.OLD),
        ({"地質時代名": "完新世"}, Origin.ALLUVIAL),
        ({"地質時代名": "更新世～完新世"}, Origin.ALLUVIAL),
        *(
            ({"地質時代名": name}, None)
            for name in ("第四紀", "新生代", "不明", "新第三紀～第四紀", "更新世以降", "更新世？", "")
        ),
        *(({"コード": code}, Origin.ALLUVIAL) for code in ("001", "11100")),
        *(({"コード": code}, Origin.OLD) for code in ("002", "11200", "13000", "20000")),
        *(({"コード": code}, None) for code in ("000", "10000", "11000", "99999")),
        ({"形成年代上限": "111010000"}, Origin.ALLUVIAL),
        *(({"形成年代上限": code}, Origin.OLD) for code in ("111020000", "112122000", "120000000")),
        *(({"形成年代上限": code}, None) for code in ("000000000", "100000000", "110000000", "111000000")),
        ({"形成年代上限": "111020000", "形成年代下限": "111010000"}, Origin.ALLUVIAL),
    ],
)
def test_ages(age, expected):
    core = record("地質時代", 上端深度=0, 下端深度=20.45, **age)
    assert read("b.xml", boring_xml(core=core)).log.strata[0].origin is expected


def test_a_stratum_is_old_only_where_all_of_it_is_and_nothing_disagrees():
    partly = record("地質時代", 上端深度=3, 下端深度=20.45, 地質時代名="更新世")
    assert read("b.xml", boring_xml(core=partly)).log.strata[0].origin is None
    wholly = record("地質時代", 上端深度=0, 下端深度=20.45, 地質時代名="更新世")
    result = read(
        "b.xml", boring_xml(core=wholly + record("地層岩体区分", 上端深度=0, 下端深度=20.45, 地層岩体名="沖積層"))
    )
    assert result.log.strata[0].origin is Origin.ALLUVIAL
    assert "disagree" in result.warnings[0]


def age(top_m, bottom_m, name="", **codes):
    return record("地質時代", 上端深度=top_m, 下端深度=bottom_m, 地質時代名=name, **codes)


def read_cover(soil, n, ages, below="花崗岩"):
    """Read 5 m of a soil, with tests of this N unless it is None, over 3 m of something firm."""
    tests = "" if n is None else spt(1.15, n, 30) + spt(3.15, n, 30)
    return read("b.xml", boring_xml(strata=[("5", soil), ("8", below)], core=tests + spt(6.15, 50, 10) + ages))


@pytest.mark.parametrize(
    ("soil", "n", "ages", "below"),
    [
        ("細砂", 4, age(0, 8, "白亜紀"), "花崗岩"),
        ("砂礫", 45, age("", 8, コード="22000"), "花崗岩"),
        ("細砂", 4, age(0, 8, "更新世"), "安山岩"),
        ("細砂", 4, age(0, 5, "中新世") + age(5, 8, "中新世"), "泥岩"),
        ("細砂", None, age(0, 5, 形成年代上限="122000000") + age(5, 8, "ジュラ紀"), "頁岩"),
        ("細砂", 12, age(0, 8, "鮮新世"), "固結シルト"),
        ("崩積土", 40, age(0, 8, "新第三紀"), "砂礫"),
        ("沖積砂", 4, age(0, 8, "更新世"), "砂礫"),
        ("細砂", 4, record("地層岩体区分", 上端深度=0, 下端深度=8, 地層岩体名="古生界"), "粘板岩"),
    ],
)
def test_the_age_of_the_bedrock_does_not_make_its_cover_old(soil, n, ages, below):
    result = read_cover(soil, n, ages, below)
    assert [stratum.origin for stratum in result.log.strata] == [None, Origin.OLD]
    assert "0–5 m is given an old age that seems to be the bedrock's" in result.warnings[0]


@pytest.mark.parametrize(
    ("soil", "n", "ages"),
    [
        ("砂礫", 15, age(0, 5, "更新世") + age(5, 8, "白亜紀")),
        ("砂礫", 15, age(0, 5, 形成年代上限="111020000")),
        ("段丘堆積物", 15, age(0, 8, "更新世")),
        ("細砂", 50, age(0, 5, "鮮新世") + age(5, 8, "白亜紀")),
        ("強風化花崗岩", 15, age(0, 8, "白亜紀")),
    ],
)
def test_ground_on_rock_keeps_an_age_that_is_its_own(soil, n, ages):
    result = read_cover(soil, n, ages)
    assert result.log.strata[0].origin is Origin.OLD
    assert not any("bedrock" in warning for warning in result.warnings)
