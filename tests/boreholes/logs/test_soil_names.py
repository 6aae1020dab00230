import pytest

from boreholes.logs.soil_names import classify
from tests.support.shared_data import outside_rows

CLASSES = {
    "topsoil": "表土 耕作土",
    "organic": "有機質土 腐植土 高有機質土(腐植土) 泥炭",
    "clay": "粘土(CH) "
    "粘土 粘性土 シルト質粘土 砂混じり粘土 ローム 火山灰質粘性土 有機質粘土 表土（粘土） 粘土(表土) Clay",
    "sandy_clay": "砂質粘土 砂質粘性土",
    "gravelly_clay": "礫質粘土 礫混じり砂質粘性土",
    "silt": "シルト ｼﾙﾄ 粘土質シルト 砂利・礫混りシルト シルト～粘土 礫砂混りシルト",
    "sandy_silt": "シルト(砂質) 非塑性シルト "
    "砂質シルト 砂　質シルト 盛土（砂質シルト）・砂質シルト互層 粘土と砂質シルトの互層",
    "volcanic_silt": "火山灰質シルト 盛土（火山灰質シルト） シルト(火山灰質) しらす混じりシルト 火山性シルト"
    " 礫質粘土・火山灰質シルト互層",
    "silty_fine_sand": "シルト質細砂 シルト質微細砂",
    "very_fine_sand": "微細砂",
    "silty_sand": "シルト質砂 粘土質砂 火山灰 しらす 細粒分質砂 石炭灰",
    "fine_sand": "細砂 シルト混じり細砂 細粒砂 細砂シルト挟む 細砂一部シルト",
    "sand_with_silt": "シルト混り砂 シルト混じり砂 シルト混砂 シルトまじり砂 シルト混　り砂",
    "medium_sand": "砂 砂質土 中砂 細中砂 礫混じり砂 マサ土 砂・シルト互層 シルト・砂互層 砂シルト互層 火山灰質砂 SAND"
    " 砂層シルト薄層 砂腐植物含む 粘土・スナ互層",
    "coarse_sand": "粗砂 礫混じり粗砂",
    "gravel": "砂礫 礫 礫質土 玉石 玉石・シルト混り砂礫 粘土質砂礫 盛土（砂礫） 崩積土（砂岩） 転石・火山礫凝灰岩 岩塊"
    " 岩ずり 泥岩ずり 岩さい 岩滓",
    "rock": "岩 岩盤 "
    "砂岩 泥岩 シルト岩 礫岩 火山礫凝灰岩 砂岩・頁岩互層 チャート 風化岩 強風化岩（砂礫） 粘土混じり凝灰岩",
    "pavement": "アスファルト コンクリート Co 盛土(舗装) 盛土（アスファルト舗装） コンクリ－ト",
}


def names_with_their_class():
    pairs = []
    for soil_class, names in CLASSES.items():
        for name in names.split(" "):
            pairs.append((name, soil_class))
    return pairs


@pytest.mark.parametrize(("name", "expected"), names_with_their_class())
def test_class(name, expected):
    soil = classify(name)
    assert (soil.soil_class, soil.assumed) == (expected, False)


@pytest.mark.parametrize(
    "name",
    [
        "盛土",
        "埋土",
        "崩積土",
        "岩錐",
        "崖錐堆積物",
        "泥流堆積物",
        "改良土(フレコン)",
        "Con・盛土互層",
        "コンクリートガラ",
    ],
)
def test_a_name_without_a_soil_is_an_assumed_sand(name):
    soil = classify(name)
    assert (soil.soil_class, soil.assumed, soil.unknown) == ("medium_sand", True, False)


@pytest.mark.parametrize("name", ["", "不明", "MS", "粘土/SM", "岩見沢層", "{{ 6*7 }}"])
def test_an_unknown_name_is_judged_as_a_sand(name):
    soil = classify(name)
    assert (soil.soil_class, soil.assumed, soil.unknown) == ("medium_sand", True, True)


@pytest.mark.parametrize(
    ("name", "plain_name"),
    [
        ("ロ－ム", "ローム"),
        ("礫混じりロ―ム", "ローム"),
        ("ﾛｰﾑ", "ローム"),
        ("口一ム", "ローム"),
        ("ろーむ", "ローム"),
        ("黒ぼく土", "黒ボク"),
        ("くろぼく", "黒ボク"),
        ("砂質しると", "砂質シルト"),
        ("しると質すな", "シルト質砂"),
        ("しるとと砂の互層", "砂"),
        ("ねんど", "粘土"),
        ("ピ-ト", "泥炭"),
        ("されき", "砂礫"),
        ("あかほや", "火山灰"),
        ("ボラ", "軽石"),
        ("鹿沼土", "軽石"),
        ("赤色土", "粘土"),
        ("細粒土", "砂質シルト"),
        ("くちゃ", "粘土"),
        ("ジャ－ガル", "粘土"),
        ("島尻マージ", "粘土"),
        ("建設残土", "盛土"),
        ("ごみ", "盛土"),
        ("がれき", "盛土（礫）"),
    ],
)
def test_other_spellings_and_regional_names(name, plain_name):
    assert classify(name) == classify(plain_name)


@pytest.mark.parametrize(
    "name",
    [
        "埋土（アスファルト・コンクリート）",
        "盛土(レンガ)",
        "埋戻し（Co）",
        "盛土(舗装、煉瓦)",
        "コンクリートがら",
        "レンガくず",
    ],
)
def test_a_fill_of_paving_materials_is_loose_ground(name):
    assert classify(name) == classify("盛土")


def test_fill_and_volcanic_soil_are_marked():
    assert [classify(name).fill for name in ("盛土（砂礫）", "砂・埋土", "舗装", "砂礫", "崩積土")] == [1, 1, 1, 0, 0]
    assert [classify(name).volcanic for name in ("火山灰質砂", "軽石", "軽石質凝灰岩", "砂")] == [1, 1, 0, 0]


def test_at_least_99_per_cent_of_real_layers_are_known():
    layers = [(classify(row["name"]), int(row["layers"])) for row in outside_rows("data/soil-names.csv")]
    assert sum(count for soil, count in layers if not soil.unknown) >= 0.99 * sum(count for _, count in layers)
