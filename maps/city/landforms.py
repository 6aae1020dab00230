"""Landforms and their classes on the tendency map: 1 is the strongest tendency, 5 the weakest."""

from collections.abc import Mapping
from typing import NamedTuple

from ekijoka.numbers import plain
from ekijoka.text import Text, verbatim

WATER = 0  # has no class
STEEP = 1 / 100
FILL = "低地の盛土"
_ARTIFICIAL = ("埋立地", "干拓地", "埋戻し地")
_STEEP_MARK = "(急勾配)"


class Landform(NamedTuple):
    jcode: int | None  # J-SHIS's number
    name: Text
    tendency: int
    spellings: str = ""


STANDARD = [
    Landform(20, Text("埋立地", "Reclaimed land"), 1, "埋立 埋め立て地 埋土地"),
    Landform(14, Text("旧河道", "Old river channel"), 1, "旧河道・旧池沼 旧池沼 旧水部"),
    Landform(18, Text("砂丘・砂州間低地", "Lowland between dunes or bars"), 1, "砂州・砂丘間低地 砂丘間低地 堤間低地"),
    Landform(None, Text("砂丘縁辺部", "Foot of a dune"), 1, "砂丘末端緩斜面"),
    Landform(None, Text(FILL, "Fill on lowland"), 1, "盛土 盛土地 盛土造成地"),
    Landform(None, Text("埋戻し地", "Backfilled pit"), 1, "埋め戻し地 採掘跡地"),
    Landform(19, Text("干拓地", "Drained land"), 2),
    Landform(12, Text("自然堤防", "Natural levee"), 2),
    Landform(15, Text("三角州・海岸低地", "Delta or coastal lowland"), 2, "三角州 海岸低地 海岸平野 海岸平野・三角州"),
    Landform(10, Text("谷底低地", "Valley floor"), 3, "谷底平野"),
    Landform(11, Text("扇状地", "Alluvial fan"), 3),
    Landform(13, Text("後背湿地", "Back marsh"), 3, "後背低地"),
    Landform(16, Text("砂州・砂礫州", "Sand or gravel bar"), 3, "砂州 砂礫州"),
    Landform(22, Text("河原", "Dry riverbed"), 3),
    Landform(None, Text("谷底低地(急勾配)", "Steep valley floor"), 4),
    Landform(None, Text("扇状地(急勾配)", "Steep alluvial fan"), 4),
    Landform(17, Text("砂丘", "Dune"), 4),
    Landform(1, Text("山地", "Mountain"), 5),
    Landform(2, Text("山麓地", "Mountain foot"), 5),
    Landform(3, Text("丘陵", "Hill"), 5, "丘陵地"),
    Landform(4, Text("火山地", "Volcano"), 5),
    Landform(5, Text("火山山麓地", "Volcanic foot"), 5),
    Landform(6, Text("火山性丘陵", "Volcanic hill"), 5),
    Landform(7, Text("岩石台地", "Rock terrace"), 5),
    Landform(8, Text("砂礫質台地", "Gravel terrace"), 5, "台地 段丘 台地・段丘"),
    Landform(9, Text("火山灰台地", "Volcanic ash terrace"), 5, "ローム台地"),
    Landform(21, Text("磯・岩礁", "Rocky shore"), 5, "磯"),
    Landform(23, Text("河道", "River"), WATER, "河川"),
    Landform(24, Text("湖沼", "Lake"), WATER),
    Landform(0, Text("沿岸海域", "Sea"), WATER, "海 水部 水域"),
]
BY_JCODE = {landform.jcode: landform for landform in STANDARD if landform.jcode is not None}
_BY_NAME = {landform.name.ja: landform for landform in STANDARD}
_BY_SPELLING = {spelling: each for each in STANDARD for spelling in (each.name.ja, *each.spellings.split())}

MEANINGS = {
    1: Text("液状化の発生傾向が強い", "Strong tendency to liquefy"),
    2: Text("液状化の発生傾向がやや強い", "Fairly strong tendency"),
    3: Text("液状化の発生傾向は中程度", "Moderate tendency"),
    4: Text("液状化の発生傾向がやや弱い", "Fairly weak tendency"),
    5: Text("液状化の発生傾向が弱い", "Weak tendency"),
}


def standard_name(written: str) -> str:
    """A name that is not known stays as written.

    >>> standard_name("後背低地"), standard_name("浜")
    ('後背湿地', '浜')
    """
    known = _BY_SPELLING.get(plain(written).replace("洲", "州"))
    return known.name.ja if known else plain(written)


def goes_by_slope(name: str) -> bool:
    return name + _STEEP_MARK in _BY_NAME


def with_slope(name: str, slope: float | None) -> str:
    return name + _STEEP_MARK if slope is not None and slope >= STEEP else name


def artificial_name(written: str) -> str:
    """A natural landform here is what lay there before, and must not give the fill its class.

    >>> artificial_name("埋立"), artificial_name("湖沼"), artificial_name("切土")
    ('埋立地', '低地の盛土', '切土')
    """
    name = standard_name(written)
    return name if name in _ARTIFICIAL or (name and name not in _BY_NAME) else FILL


def label(name: str) -> Text:
    return _BY_NAME[name].name if name in _BY_NAME else verbatim(name)


def class_table(own: Mapping[str, int]) -> dict[str, int]:
    return {landform.name.ja: landform.tendency for landform in STANDARD} | dict(own)
