"""The soil classes, and the values that stand in where nothing was measured.

The values are the JRA table's (unconfirmed). Medians of Fukui's lab samples fill its blanks: without
a clay row and Ip, every clay would be judged as a sand.
"""

from enum import IntEnum, StrEnum

from msgspec import Struct

from boreholes.logs.model import VALUE_RANGES
from ekijoka.text import Text


class Group(IntEnum):
    SAND = 0
    GRAVEL = 1
    FINE = 2
    ROCK = 3
    PAVEMENT = 4


class SoilClass(StrEnum):
    TOPSOIL = "topsoil"
    ORGANIC = "organic"
    CLAY = "clay"
    GRAVELLY_CLAY = "gravelly_clay"
    SANDY_CLAY = "sandy_clay"
    SILT = "silt"
    SANDY_SILT = "sandy_silt"
    SILTY_FINE_SAND = "silty_fine_sand"
    VERY_FINE_SAND = "very_fine_sand"
    SILTY_SAND = "silty_sand"
    FINE_SAND = "fine_sand"
    SAND_WITH_SILT = "sand_with_silt"
    MEDIUM_SAND = "medium_sand"
    COARSE_SAND = "coarse_sand"
    GRAVEL = "gravel"
    ROCK = "rock"
    PAVEMENT = "pavement"

    @property
    def label(self) -> Text:
        return _CLASSES[self][0]

    @property
    def group(self) -> Group:
        return _CLASSES[self][1]


class Defaults(Struct, frozen=True, forbid_unknown_fields=True):
    """Unit weights in kN/m³, sizes in mm, the rest in per cent. None: unknown."""

    unit_weight: float  # below the water table
    unit_weight_above: float
    d50: float | None = None
    fc: float = 0.0
    clay: float | None = None
    ip: float = 0.0
    d10: float | None = None

    def __post_init__(self) -> None:
        for name in self.__struct_fields__:
            lowest, highest, _ = VALUE_RANGES[name.removesuffix("_above")]
            if (value := getattr(self, name)) is not None and not lowest <= value <= highest:
                raise ValueError(f"{name} must lie between {lowest:g} and {highest:g}, not at {value:g}")


_S, _G = SoilClass, Group
_CLASSES: dict[SoilClass, tuple[Text, Group, Defaults]] = {
    _S.TOPSOIL: (Text("表土", "Topsoil"), _G.FINE, Defaults(17, 15, 0.02, 80)),
    _S.ORGANIC: (Text("有機質土", "Organic soil"), _G.FINE, Defaults(12, 12, None, 90, 45, 90)),
    _S.CLAY: (Text("粘土", "Clay"), _G.FINE, Defaults(17, 17, None, 98, 55, 31)),
    _S.GRAVELLY_CLAY: (Text("礫質粘土", "Gravelly clay"), _G.FINE, Defaults(18, 18, None, 70, 22, 16)),
    # Its median Ip is 16, so nearly half of it passes the screening. At 15 it is judged.
    _S.SANDY_CLAY: (Text("砂質粘土", "Sandy clay"), _G.FINE, Defaults(18, 18, None, 70, 22, 15)),
    _S.SILT: (Text("シルト", "Silt"), _G.FINE, Defaults(17.5, 15.5, 0.025, 75, 38, 21)),
    _S.SANDY_SILT: (Text("砂質シルト", "Sandy silt"), _G.FINE, Defaults(18, 16, 0.04, 65, 17, 12)),
    _S.SILTY_FINE_SAND: (Text("シルト質細砂", "Silty fine sand"), _G.SAND, Defaults(18, 16, 0.07, 50, 12, 8)),
    _S.VERY_FINE_SAND: (Text("微細砂", "Very fine sand"), _G.SAND, Defaults(18.5, 16.5, 0.1, 40)),
    _S.SILTY_SAND: (Text("シルト質砂", "Silty sand"), _G.SAND, Defaults(19, 19, None, 38, 10, 6)),
    _S.FINE_SAND: (Text("細砂", "Fine sand"), _G.SAND, Defaults(19.5, 17.5, 0.15, 30, 6)),
    # Neither source weighs this class; it takes fine sand's weight.
    _S.SAND_WITH_SILT: (Text("シルト混じり砂", "Sand with silt"), _G.SAND, Defaults(19.5, 17.5, None, 24, 8)),
    _S.MEDIUM_SAND: (Text("中砂", "Medium sand"), _G.SAND, Defaults(20, 18, 0.35, 10, 7)),
    _S.COARSE_SAND: (Text("粗砂", "Coarse sand"), _G.SAND, Defaults(20, 18, 0.6, 0)),
    _S.GRAVEL: (Text("砂礫", "Sandy gravel"), _G.GRAVEL, Defaults(21, 19, 2, 0, 3)),
    _S.ROCK: (Text("岩", "Rock"), _G.ROCK, Defaults(21, 21)),
    _S.PAVEMENT: (Text("舗装・コンクリート", "Pavement or concrete"), _G.PAVEMENT, Defaults(21, 21)),
}
STANDARD_DEFAULTS = {soil_class: row[2] for soil_class, row in _CLASSES.items()}
