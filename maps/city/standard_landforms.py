"""The standard table of landforms: those of J-SHIS, and those of GSI's 地形分類 that J-SHIS lacks.

A class runs from 1, the strongest tendency to liquefy, to 5. docs/zones.md says which classes come from the guidance's
legend, and which are unconfirmed. A name of GSI's that spans two classes has the stronger.
"""

from enum import Enum, auto
from typing import NamedTuple

from ekijoka.text import Text
from maps.zoning.study_area import LandformGroup

WATER = 0  # stands in for the class of water, which has none

FILL = "低地の盛土"  # what artificial land counts as when nothing more is known of it
DUNE_FOOT = "砂丘縁辺部"
BETWEEN_DUNES = "砂丘・砂州間低地"
HOLLOW = "凹地・浅い谷"
DUNES = ("砂丘", "砂州・砂丘")
BAR = "砂州・砂礫州"


class Works(Enum):
    """How people have changed the ground."""

    ADDED = auto()  # filled or drained, so that the ground is new
    CUT = auto()  # taken away, so that the ground is still that of the natural landform


class Landform(NamedTuple):
    """A landform of the standard table. Layers and editions store it by its Japanese name."""

    name: Text
    tendency: int  # its class
    group: LandformGroup | None  # None for water, and for cut ground, which may have been any landform
    jcode: int | None = None  # J-SHIS's number for it
    gsi_codes: tuple[int, ...] = ()  # its values of `code` in GSI's vector tiles of 地形分類, at zoom 14 to 16
    spellings: tuple[str, ...] = ()  # the other names that maps give it
    works: Works | None = None  # None for a natural landform


_UPLAND = LandformGroup.UPLAND
_TERRACE = LandformGroup.TERRACE
_VALLEY = LandformGroup.VALLEY
_LOWLAND = LandformGroup.LOWLAND

STANDARD_LANDFORMS = [
    Landform(
        Text("埋立地", "Reclaimed land"),
        1,
        _LOWLAND,
        jcode=20,
        spellings=("埋立", "埋め立て地", "埋立て地", "埋土地"),
        works=Works.ADDED,
    ),
    Landform(
        Text("旧河道", "Old river channel"),
        1,
        _LOWLAND,
        jcode=14,
        gsi_codes=(10704, 3040201, 3040202),
        spellings=("旧河道・旧池沼", "旧河道(明瞭)", "旧河道(不明瞭)"),
    ),
    Landform(
        Text("旧水部", "Former sea, lake or pond"), 1, _LOWLAND, gsi_codes=(10904, 5010301), spellings=("旧池沼",)
    ),
    Landform(Text("落堀", "Scour hollow behind a levee"), 1, _LOWLAND, gsi_codes=(3040301,)),
    Landform(
        Text(BETWEEN_DUNES, "Lowland between dunes or bars"),
        1,
        _LOWLAND,
        jcode=18,
        spellings=("砂州・砂丘間低地", "砂丘間低地", "砂州間低地", "堤間低地", "堤間湿地"),
    ),
    Landform(
        Text(DUNE_FOOT, "Foot of a dune"),
        1,
        _LOWLAND,
        spellings=("砂丘末端緩斜面", "砂丘末端部", "砂丘縁辺", "砂丘周縁部", "砂丘裾部", "砂丘の裾", "砂丘のすそ"),
    ),
    Landform(
        Text(FILL, "Fill on lowland"),
        1,
        _LOWLAND,
        spellings=("盛土", "盛土地", "盛土造成地", "盛土斜面"),
        works=Works.ADDED,
    ),
    Landform(
        Text("盛土地・埋立地", "Filled or reclaimed land"),
        1,
        _LOWLAND,
        gsi_codes=(11004, 11006, 11007, 11014),
        works=Works.ADDED,
    ),
    Landform(Text("高い盛土地", "High fill"), 1, _LOWLAND, gsi_codes=(11005, 4010201), works=Works.ADDED),
    Landform(
        Text("改変工事中", "Earthworks in progress"),
        1,
        _LOWLAND,
        gsi_codes=(11010,),
        spellings=("改変工事中の区域",),
        works=Works.ADDED,
    ),
    Landform(Text("埋戻し地", "Backfilled pit"), 1, _LOWLAND, spellings=("埋め戻し地", "採掘跡地"), works=Works.ADDED),
    Landform(Text("干拓地", "Drained land"), 2, _LOWLAND, jcode=19, gsi_codes=(11008, 4010101), works=Works.ADDED),
    Landform(
        Text("自然堤防", "Natural levee"),
        2,
        _LOWLAND,
        jcode=12,
        gsi_codes=(10503, 3040101),
        spellings=("微高地(自然堤防)",),
    ),
    Landform(
        Text("天井川等", "Raised riverbed and its banks"),
        2,
        _LOWLAND,
        gsi_codes=(10506, 10507, 10801),
        spellings=("天井川", "天井川の部分", "天井川沿いの微高地", "旧天井川の微高地"),
    ),
    Landform(
        Text("三角州・海岸低地", "Delta or coastal lowland"),
        2,
        _LOWLAND,
        jcode=15,
        spellings=("三角州", "海岸低地", "海岸平野", "湖岸平野"),
    ),
    # Both of these hold deltas, of class 2, as well as valley floors, of class 3.
    Landform(
        Text("氾濫平野・海岸平野", "Flood plain or coastal plain"),
        2,
        _LOWLAND,
        gsi_codes=(10701, 10702, 10705, 3030101),
    ),
    Landform(Text("氾濫平野", "Flood plain"), 2, _LOWLAND, spellings=("氾濫低地", "氾濫原")),
    Landform(Text("谷底低地", "Valley floor"), 3, _VALLEY, jcode=10, spellings=("谷底平野",)),
    Landform(
        Text("扇状地", "Alluvial fan"), 3, _VALLEY, jcode=11, gsi_codes=(10501, 10502, 3020101), spellings=("緩扇状地",)
    ),
    Landform(Text("後背湿地", "Back marsh"), 3, _LOWLAND, jcode=13, spellings=("後背低地",)),
    Landform(
        Text("後背低地・湿地", "Back marsh or wetland"),
        3,
        _LOWLAND,
        gsi_codes=(10703, 10804, 3030201),
        spellings=("湿地",),
    ),
    Landform(Text(BAR, "Sand or gravel bar"), 3, _LOWLAND, jcode=16, spellings=("砂州", "砂礫州", "砂堆")),
    Landform(Text("砂州・砂丘", "Sand bar or dune"), 3, _LOWLAND, gsi_codes=(10504, 10505, 10512, 3050101)),
    # One that adjoins a dune or a bar is read as lowland between them.
    Landform(
        Text(HOLLOW, "Hollow or shallow valley"), 3, _VALLEY, gsi_codes=(10601, 2010301), spellings=("凹地", "浅い谷")
    ),
    Landform(Text("河原", "Dry riverbed"), 3, _VALLEY, jcode=22),
    Landform(
        Text("河川敷・浜", "Riverside or beach"),
        3,
        _LOWLAND,
        gsi_codes=(10802, 10803, 10807, 10808),
        spellings=("河川敷", "高水敷", "低水敷・浜", "高水敷・低水敷・浜"),
    ),
    Landform(Text("谷底低地(急勾配)", "Steep valley floor"), 4, _VALLEY),
    Landform(Text("扇状地(急勾配)", "Steep alluvial fan"), 4, _VALLEY),
    Landform(Text("砂丘", "Dune"), 4, _LOWLAND, jcode=17),
    # This class counts only where no natural landform is mapped. What was cut may be an upland, or a dune.
    Landform(
        Text("切土地", "Cut ground"),
        4,
        None,
        gsi_codes=(11001, 11003, 11009, 11011, 4010301),
        spellings=("切土", "切り土", "切土斜面", "切土造成地", "切土地・平坦化地"),
        works=Works.CUT,
    ),
    Landform(Text("農耕平坦化地", "Hillside levelled for farming"), 4, None, gsi_codes=(11002,), works=Works.CUT),
    Landform(
        Text("山地", "Mountain"),
        5,
        _UPLAND,
        jcode=1,
        gsi_codes=(10101, 11201, 11202, 11203, 11204, 1010101),
        spellings=("山地斜面等", "山地斜面"),
    ),
    Landform(
        Text("山麓地", "Mountain foot"),
        5,
        _UPLAND,
        jcode=2,
        gsi_codes=(10401, 10402, 10403, 10404, 10406, 10407, 3010101),
        spellings=("山麓堆積地形", "崖錐", "麓屑面"),
    ),
    Landform(Text("丘陵", "Hill"), 5, _UPLAND, jcode=3, spellings=("丘陵地",)),
    Landform(Text("火山地", "Volcano"), 5, _UPLAND, jcode=4),
    Landform(Text("火山山麓地", "Volcanic foot"), 5, _UPLAND, jcode=5),
    Landform(Text("火山性丘陵", "Volcanic hill"), 5, _UPLAND, jcode=6),
    Landform(Text("崖・段丘崖", "Cliff"), 5, _UPLAND, gsi_codes=(10202, 10204, 2010201), spellings=("崖", "段丘崖")),
    Landform(Text("地すべり地形", "Landslide"), 5, _UPLAND, gsi_codes=(10205, 10206), spellings=("地すべり",)),
    Landform(Text("岩石台地", "Rock terrace"), 5, _UPLAND, jcode=7),
    Landform(Text("砂礫質台地", "Gravel terrace"), 5, _TERRACE, jcode=8),
    Landform(Text("火山灰台地", "Volcanic ash terrace"), 5, _TERRACE, jcode=9, spellings=("ローム台地",)),
    Landform(
        Text("台地・段丘", "Terrace"),
        5,
        _TERRACE,
        gsi_codes=(10301, 10302, 10303, 10304, 10305, 10306, 10307, 10308, 10310, 10312, 10314, 10508, 2010101),
        spellings=("台地", "段丘", "段丘面", "更新世段丘"),
    ),
    Landform(Text("磯・岩礁", "Rocky shore"), 5, _UPLAND, jcode=21, spellings=("磯",)),
    Landform(Text("河道", "River"), WATER, None, jcode=23, spellings=("河川",)),
    Landform(Text("湖沼", "Lake"), WATER, None, jcode=24),
    Landform(Text("沿岸海域", "Sea"), WATER, None, jcode=0, spellings=("海",)),
    Landform(
        Text("水部", "Water"),
        WATER,
        None,
        gsi_codes=(10805, 10806, 10901, 10903, 5010201),
        spellings=("水域", "水面", "現河道・水面"),
    ),
]
