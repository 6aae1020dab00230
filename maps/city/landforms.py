"""The landforms, and their classes on the tendency map, from 1 for the strongest tendency to 5 for the weakest.

docs/zones.md says which of the classes come from the guidance's legend, and which are unconfirmed.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ekijoka.numbers import normalise_text
from ekijoka.text import Text, untranslated

WATER = 0  # stands in for the class of water, which has none
FILL = "低地の盛土"  # what artificial land counts as when nothing more is known of it
_ARTIFICIAL_LANDFORMS = ("埋立地", "干拓地", "埋戻し地")
_MIN_STEEP_SLOPE = 1 / 100
_STEEP_SUFFIX = "(急勾配)"


class Landform(NamedTuple):
    """A landform of the standard table. Layers and editions store it by its Japanese name."""

    name: Text
    tendency: int  # its class
    jcode: int | None = None  # J-SHIS's number for it
    spellings: tuple[str, ...] = ()  # the other names that maps give it


STANDARD_LANDFORMS = [
    Landform(Text("埋立地", "Reclaimed land"), tendency=1, jcode=20, spellings=("埋立", "埋め立て地", "埋土地")),
    Landform(
        Text("旧河道", "Old river channel"), tendency=1, jcode=14, spellings=("旧河道・旧池沼", "旧池沼", "旧水部")
    ),
    Landform(
        Text("砂丘・砂州間低地", "Lowland between dunes or bars"),
        tendency=1,
        jcode=18,
        spellings=("砂州・砂丘間低地", "砂丘間低地", "堤間低地"),
    ),
    Landform(Text("砂丘縁辺部", "Foot of a dune"), tendency=1, spellings=("砂丘末端緩斜面",)),
    Landform(Text(FILL, "Fill on lowland"), tendency=1, spellings=("盛土", "盛土地", "盛土造成地")),
    Landform(Text("埋戻し地", "Backfilled pit"), tendency=1, spellings=("埋め戻し地", "採掘跡地")),
    Landform(Text("干拓地", "Drained land"), tendency=2, jcode=19),
    Landform(Text("自然堤防", "Natural levee"), tendency=2, jcode=12),
    Landform(
        Text("三角州・海岸低地", "Delta or coastal lowland"),
        tendency=2,
        jcode=15,
        spellings=("三角州", "海岸低地", "海岸平野", "海岸平野・三角州"),
    ),
    Landform(Text("谷底低地", "Valley floor"), tendency=3, jcode=10, spellings=("谷底平野",)),
    Landform(Text("扇状地", "Alluvial fan"), tendency=3, jcode=11),
    Landform(Text("後背湿地", "Back marsh"), tendency=3, jcode=13, spellings=("後背低地",)),
    Landform(Text("砂州・砂礫州", "Sand or gravel bar"), tendency=3, jcode=16, spellings=("砂州", "砂礫州")),
    Landform(Text("河原", "Dry riverbed"), tendency=3, jcode=22),
    Landform(Text("谷底低地(急勾配)", "Steep valley floor"), tendency=4),
    Landform(Text("扇状地(急勾配)", "Steep alluvial fan"), tendency=4),
    Landform(Text("砂丘", "Dune"), tendency=4, jcode=17),
    Landform(Text("山地", "Mountain"), tendency=5, jcode=1),
    Landform(Text("山麓地", "Mountain foot"), tendency=5, jcode=2),
    Landform(Text("丘陵", "Hill"), tendency=5, jcode=3, spellings=("丘陵地",)),
    Landform(Text("火山地", "Volcano"), tendency=5, jcode=4),
    Landform(Text("火山山麓地", "Volcanic foot"), tendency=5, jcode=5),
    Landform(Text("火山性丘陵", "Volcanic hill"), tendency=5, jcode=6),
    Landform(Text("岩石台地", "Rock terrace"), tendency=5, jcode=7),
    Landform(Text("砂礫質台地", "Gravel terrace"), tendency=5, jcode=8, spellings=("台地", "段丘", "台地・段丘")),
    Landform(Text("火山灰台地", "Volcanic ash terrace"), tendency=5, jcode=9, spellings=("ローム台地",)),
    Landform(Text("磯・岩礁", "Rocky shore"), tendency=5, jcode=21, spellings=("磯",)),
    Landform(Text("河道", "River"), tendency=WATER, jcode=23, spellings=("河川",)),
    Landform(Text("湖沼", "Lake"), tendency=WATER, jcode=24),
    Landform(Text("沿岸海域", "Sea"), tendency=WATER, jcode=0, spellings=("海", "水部", "水域")),
]


def _index_by_spelling() -> dict[str, Landform]:
    index = {}
    for landform in STANDARD_LANDFORMS:
        for spelling in (landform.name.ja, *landform.spellings):
            index[spelling] = landform
    return index


BY_JCODE = {landform.jcode: landform for landform in STANDARD_LANDFORMS if landform.jcode is not None}
_BY_NAME = {landform.name.ja: landform for landform in STANDARD_LANDFORMS}
_BY_SPELLING = _index_by_spelling()

# What the legend says of each class.
TENDENCY_LABELS = {
    1: Text("液状化の発生傾向が強い", "Strong tendency to liquefy"),
    2: Text("液状化の発生傾向がやや強い", "Fairly strong tendency"),
    3: Text("液状化の発生傾向は中程度", "Moderate tendency"),
    4: Text("液状化の発生傾向がやや弱い", "Fairly weak tendency"),
    5: Text("液状化の発生傾向が弱い", "Weak tendency"),
}


def standard_name(written: str) -> str:
    """Return the standard name of a landform, however a map spells it. An unknown name stays as it was written.

    >>> standard_name("後背低地"), standard_name("浜")
    ('後背湿地', '浜')
    """
    name = normalise_text(written)
    landform = _BY_SPELLING.get(name.replace("洲", "州"))
    if landform is None:
        return name
    return landform.name.ja


def depends_on_slope(name: str) -> bool:
    """Return whether the landform has a weaker class where it is steep, as fans and valley floors do."""
    return name + _STEEP_SUFFIX in _BY_NAME


def name_with_slope(name: str, slope: float | None) -> str:
    """Return the name of the landform's steep variant if the slope is 1/100 or more, and otherwise its own name."""
    if slope is not None and slope >= _MIN_STEEP_SLOPE:
        return name + _STEEP_SUFFIX
    return name


def artificial_name(written: str) -> str:
    """Return the name under which a shape of artificial land is classed.

    A natural landform in this layer tells what lay there before the works. It must not give the fill its class, so
    it counts as fill, and so does a blank. An unknown name is kept, for an admin to class.

    >>> artificial_name("埋立"), artificial_name("湖沼"), artificial_name("切土")
    ('埋立地', '低地の盛土', '切土')
    """
    name = standard_name(written)
    if name in _ARTIFICIAL_LANDFORMS:
        return name
    if not name or name in _BY_NAME:
        return FILL
    return name


def label(name: str) -> Text:
    """Return a landform's name in both languages. One that is not in the standard table is not translated."""
    if name in _BY_NAME:
        return _BY_NAME[name].name
    return untranslated(name)


def class_table(own: Mapping[str, int]) -> dict[str, int]:
    """Return the class of each landform by name: the standard table, with the city's own entries laid over it."""
    standard = {landform.name.ja: landform.tendency for landform in STANDARD_LANDFORMS}
    return standard | dict(own)
