import pytest

from maps.city.overlays import RoadKind
from maps.city.road_kinds import classify

WORDS = {
    RoadKind.MAIN_ROAD: "国道 都道府県道 高速自動車国道等 主要地方道 県道 motorway_link Trunk secondary",
    RoadKind.ROAD: "市区町村道等 市道 その他 河川管理用道路 residential tertiary footway 1 4",
    RoadKind.RAILWAY: "普通鉄道 都市高速鉄道 新幹線 軌道 rail railway light_rail",
    RoadKind.RIVER: "河川 一級河川 九頭竜川 用水路 river riverbank stream water",
}


@pytest.mark.parametrize("kind", RoadKind)
def test_words(kind):
    words = [*WORDS[kind].split(), kind.value]
    assert {word: classify(word, "種別") for word in words} == dict.fromkeys(words, kind)


def test_the_codes_of_the_national_road_data():
    is_main = [classify(code, "N13_003") is RoadKind.MAIN_ROAD for code in "123456"]
    assert is_main == [True, True, False, True, False, False]
