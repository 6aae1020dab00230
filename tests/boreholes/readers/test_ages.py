import pytest

from boreholes.logs.model import Origin
from tests.support.samples import boring_xml, read, record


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
