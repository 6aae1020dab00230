"""The soil classes, and the default values that stand in where nothing was measured.

The defaults are those of the JRA table, which we know only second hand. That table has no clay and no Ip, without
which every clay would be judged as a sand, so medians of Fukui's lab samples fill its blanks. "Soil values" in
docs/methods.md marks which figure comes from where.
"""

from enum import IntEnum, StrEnum
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import asdict

from boreholes.logs.model import VALUE_RANGES
from ekijoka.text import Text

SCREENING_MAX_IP = 15  # a fine soil with a higher plasticity index is screened out, and not judged


class SoilGroup(IntEnum):
    """The broad kind of ground that a soil class belongs to."""

    SAND = 0
    GRAVEL = 1
    FINE = 2  # silt, clay, organic soil and topsoil
    ROCK = 3
    PAVEMENT = 4


class SoilClass(StrEnum):
    """The classes that soil names are sorted into. Each has its own default values."""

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
        """Return the name that users see."""
        return _DEFINITIONS[self].label

    @property
    def group(self) -> SoilGroup:
        """Return the group that the class belongs to."""
        return _DEFINITIONS[self].group


class SoilDefaults(Struct, frozen=True, forbid_unknown_fields=True):
    """The values of a soil class for where nothing was measured. None means unknown.

    Raises ValueError for a value that is out of its range.
    """

    unit_weight: float  # kN/m³, below the water table
    unit_weight_above: float  # kN/m³, above the water table
    d50: float | None = None  # mm
    fc: float = 0.0  # fines content, %
    clay: float | None = None  # clay content, %
    ip: float = 0.0  # plasticity index
    d10: float | None = None  # mm

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            allowed = VALUE_RANGES[name.removesuffix("_above")]  # both unit weights have one range
            if value is not None and not allowed.includes(value):
                raise ValueError(
                    f"{name} must lie between {allowed.lowest:g} and {allowed.highest:g}, not at {value:g}"
                )


class _Definition(NamedTuple):
    label: Text
    group: SoilGroup
    defaults: SoilDefaults


_DEFINITIONS = {
    SoilClass.TOPSOIL: _Definition(
        Text("表土", "Topsoil"),
        SoilGroup.FINE,
        SoilDefaults(unit_weight=17, unit_weight_above=15, d50=0.02, fc=80),
    ),
    SoilClass.ORGANIC: _Definition(
        Text("有機質土", "Organic soil"),
        SoilGroup.FINE,
        SoilDefaults(unit_weight=12, unit_weight_above=12, fc=90, clay=45, ip=90),
    ),
    SoilClass.CLAY: _Definition(
        Text("粘土", "Clay"),
        SoilGroup.FINE,
        SoilDefaults(unit_weight=17, unit_weight_above=17, fc=98, clay=55, ip=31),
    ),
    SoilClass.GRAVELLY_CLAY: _Definition(
        Text("礫質粘土", "Gravelly clay"),
        SoilGroup.FINE,
        SoilDefaults(unit_weight=18, unit_weight_above=18, fc=70, clay=22, ip=16),
    ),
    # Its median Ip is 16, so nearly half of its samples pass the screening. With an Ip of 15 the class is judged.
    SoilClass.SANDY_CLAY: _Definition(
        Text("砂質粘土", "Sandy clay"),
        SoilGroup.FINE,
        SoilDefaults(unit_weight=18, unit_weight_above=18, fc=70, clay=22, ip=15),
    ),
    SoilClass.SILT: _Definition(
        Text("シルト", "Silt"),
        SoilGroup.FINE,
        SoilDefaults(unit_weight=17.5, unit_weight_above=15.5, d50=0.025, fc=75, clay=38, ip=21),
    ),
    SoilClass.SANDY_SILT: _Definition(
        Text("砂質シルト", "Sandy silt"),
        SoilGroup.FINE,
        SoilDefaults(unit_weight=18, unit_weight_above=16, d50=0.04, fc=65, clay=17, ip=12),
    ),
    SoilClass.SILTY_FINE_SAND: _Definition(
        Text("シルト質細砂", "Silty fine sand"),
        SoilGroup.SAND,
        SoilDefaults(unit_weight=18, unit_weight_above=16, d50=0.07, fc=50, clay=12, ip=8),
    ),
    SoilClass.VERY_FINE_SAND: _Definition(
        Text("微細砂", "Very fine sand"),
        SoilGroup.SAND,
        SoilDefaults(unit_weight=18.5, unit_weight_above=16.5, d50=0.1, fc=40),
    ),
    SoilClass.SILTY_SAND: _Definition(
        Text("シルト質砂", "Silty sand"),
        SoilGroup.SAND,
        SoilDefaults(unit_weight=19, unit_weight_above=19, fc=38, clay=10, ip=6),
    ),
    SoilClass.FINE_SAND: _Definition(
        Text("細砂", "Fine sand"),
        SoilGroup.SAND,
        SoilDefaults(unit_weight=19.5, unit_weight_above=17.5, d50=0.15, fc=30, clay=6),
    ),
    # Neither source has a unit weight for this class, so it takes that of fine sand.
    SoilClass.SAND_WITH_SILT: _Definition(
        Text("シルト混じり砂", "Sand with silt"),
        SoilGroup.SAND,
        SoilDefaults(unit_weight=19.5, unit_weight_above=17.5, fc=24, clay=8),
    ),
    SoilClass.MEDIUM_SAND: _Definition(
        Text("中砂", "Medium sand"),
        SoilGroup.SAND,
        SoilDefaults(unit_weight=20, unit_weight_above=18, d50=0.35, fc=10, clay=7),
    ),
    SoilClass.COARSE_SAND: _Definition(
        Text("粗砂", "Coarse sand"),
        SoilGroup.SAND,
        SoilDefaults(unit_weight=20, unit_weight_above=18, d50=0.6, fc=0),
    ),
    SoilClass.GRAVEL: _Definition(
        Text("砂礫", "Sandy gravel"),
        SoilGroup.GRAVEL,
        SoilDefaults(unit_weight=21, unit_weight_above=19, d50=2, fc=0, clay=3),
    ),
    SoilClass.ROCK: _Definition(
        Text("岩", "Rock"),
        SoilGroup.ROCK,
        SoilDefaults(unit_weight=21, unit_weight_above=21),
    ),
    SoilClass.PAVEMENT: _Definition(
        Text("舗装・コンクリート", "Pavement or concrete"),
        SoilGroup.PAVEMENT,
        SoilDefaults(unit_weight=21, unit_weight_above=21),
    ),
}
STANDARD_DEFAULTS = {soil_class: definition.defaults for soil_class, definition in _DEFINITIONS.items()}
