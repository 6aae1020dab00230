"""The soil classes, and the two tables of default values that stand in where nothing was measured.

"Soil values" in docs/methods.md marks which figure comes from where.
"""

from enum import IntEnum, StrEnum
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import asdict, replace

from boreholes.logs.model import VALUE_RANGES
from ekijoka.text import NO_TEXT, Text

SCREENING_MAX_IP = 15  # a fine soil with a higher plasticity index is screened out, and not judged
_FINES_SIZE_MM = 0.075  # the largest grain that counts as fines
_CLAY_SIZE_MM = 0.005  # and as clay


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
    VOLCANIC_SILT = "volcanic_silt"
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

    def contradictions(self) -> list[Text]:
        """Return a sentence for each pair of values that no soil can have together.

        They do not stop the values from being read, because stored ones must always open.

        >>> SoilDefaults(unit_weight=21, unit_weight_above=19, fc=0, clay=3).contradictions()[0].en
        'The clay content (3 %) cannot exceed the fines content (0 %).'
        """
        found = []
        if self.unit_weight_above > self.unit_weight:
            ja = "水位以浅の単位体積重量は、水位以深の値より大きくできません。"
            found.append(Text(ja, "The unit weight above water cannot exceed that below water."))
        if self.clay is not None and self.clay > self.fc:
            ja = f"粘土分（{self.clay:g} %）は細粒分（{self.fc:g} %）より大きくできません。"
            en = f"The clay content ({self.clay:g} %) cannot exceed the fines content ({self.fc:g} %)."
            found.append(Text(ja, en))
        if self.fc == 0 and self.ip > 0:
            found.append(
                Text("細粒分のない土の塑性指数は 0 です。", "A soil without fines has a plasticity index of 0.")
            )
        if self.d10 is not None and self.d50 is not None and self.d10 > self.d50:
            found.append(Text("D10 は D50 より大きくできません。", "D10 cannot exceed D50."))
        for percent, size_mm in ((50, self.d50), (10, self.d10)):
            found.append(_grading_conflict(percent, size_mm, Text("細粒分", "fines"), self.fc, _FINES_SIZE_MM))
            found.append(_grading_conflict(percent, size_mm, Text("粘土分", "clay"), self.clay, _CLAY_SIZE_MM))
        return [sentence for sentence in found if sentence]


def _grading_conflict(percent: int, size_mm: float | None, part: Text, content: float | None, limit_mm: float) -> Text:
    """Return why a grain size such as D50 cannot go with the content of grains below `limit_mm`, or else no text."""
    if size_mm is None or content is None:
        return NO_TEXT
    if content > percent and size_mm > limit_mm:
        bound = Text("以下", "at most")
    elif content < percent and size_mm < limit_mm:
        bound = Text("以上", "at least")
    else:
        return NO_TEXT
    return Text(
        f"{part.ja}が {content:g} % の土の D{percent} は {limit_mm:g} mm {bound.ja}です（入力値 {size_mm:g} mm）。",
        f"With {content:g} % of {part.en}, D{percent} is {bound.en} {limit_mm:g} mm, not {size_mm:g} mm.",
    )


class SoilTable(StrEnum):
    """The tables of defaults that a city or a command can choose between."""

    CAUTIOUS = "cautious"
    JRA = "jra"

    @property
    def label(self) -> Text:
        """Return the name that users see."""
        if self is SoilTable.JRA:
            return Text("道路橋示方書の概略値", "JRA's typical values")
        return Text("安全側の標準値", "Cautious defaults")

    @property
    def defaults(self) -> dict[SoilClass, SoilDefaults]:
        """Return the defaults of every class, in a dictionary that the caller may change."""
        if self is SoilTable.JRA:
            return dict(JRA_DEFAULTS)
        return dict(STANDARD_DEFAULTS)


class _Definition(NamedTuple):
    label: Text
    group: SoilGroup


_DEFINITIONS = {
    SoilClass.TOPSOIL: _Definition(Text("表土", "Topsoil"), SoilGroup.FINE),
    SoilClass.ORGANIC: _Definition(Text("有機質土", "Organic soil"), SoilGroup.FINE),
    SoilClass.CLAY: _Definition(Text("粘土", "Clay"), SoilGroup.FINE),
    SoilClass.GRAVELLY_CLAY: _Definition(Text("礫質粘土", "Gravelly clay"), SoilGroup.FINE),
    SoilClass.SANDY_CLAY: _Definition(Text("砂質粘土", "Sandy clay"), SoilGroup.FINE),
    SoilClass.SILT: _Definition(Text("シルト", "Silt"), SoilGroup.FINE),
    SoilClass.SANDY_SILT: _Definition(Text("砂質シルト", "Sandy silt"), SoilGroup.FINE),
    SoilClass.VOLCANIC_SILT: _Definition(Text("火山灰質シルト", "Volcanic ash silt"), SoilGroup.FINE),
    SoilClass.SILTY_FINE_SAND: _Definition(Text("シルト質細砂", "Silty fine sand"), SoilGroup.SAND),
    SoilClass.VERY_FINE_SAND: _Definition(Text("微細砂", "Very fine sand"), SoilGroup.SAND),
    SoilClass.SILTY_SAND: _Definition(Text("シルト質砂", "Silty sand"), SoilGroup.SAND),
    SoilClass.FINE_SAND: _Definition(Text("細砂", "Fine sand"), SoilGroup.SAND),
    SoilClass.SAND_WITH_SILT: _Definition(Text("シルト混じり砂", "Sand with silt"), SoilGroup.SAND),
    SoilClass.MEDIUM_SAND: _Definition(Text("中砂", "Medium sand"), SoilGroup.SAND),
    SoilClass.COARSE_SAND: _Definition(Text("粗砂", "Coarse sand"), SoilGroup.SAND),
    SoilClass.GRAVEL: _Definition(Text("砂礫", "Sandy gravel"), SoilGroup.GRAVEL),
    SoilClass.ROCK: _Definition(Text("岩", "Rock"), SoilGroup.ROCK),
    SoilClass.PAVEMENT: _Definition(Text("舗装・コンクリート", "Pavement or concrete"), SoilGroup.PAVEMENT),
}

# JRA's table, which we know only second hand. It has no clay and no Ip, without which every clay would be judged as a
# sand, so medians of Fukui's lab samples fill its blanks.
JRA_DEFAULTS = {
    SoilClass.TOPSOIL: SoilDefaults(unit_weight=17, unit_weight_above=15, d50=0.02, fc=80),
    SoilClass.ORGANIC: SoilDefaults(unit_weight=12, unit_weight_above=12, fc=90, clay=45, ip=90),
    SoilClass.CLAY: SoilDefaults(unit_weight=17, unit_weight_above=17, fc=98, clay=55, ip=31),
    SoilClass.GRAVELLY_CLAY: SoilDefaults(unit_weight=18, unit_weight_above=18, fc=70, clay=22, ip=16),
    # Its median Ip is 16, so nearly half of its samples pass the screening. With an Ip of 15 the class is judged.
    SoilClass.SANDY_CLAY: SoilDefaults(unit_weight=18, unit_weight_above=18, fc=70, clay=22, ip=15),
    SoilClass.SILT: SoilDefaults(unit_weight=17.5, unit_weight_above=15.5, d50=0.025, fc=75, clay=38, ip=21),
    SoilClass.SANDY_SILT: SoilDefaults(unit_weight=18, unit_weight_above=16, d50=0.04, fc=65, clay=17, ip=12),
    # It is a silt, but often non-plastic, above all as fill.
    SoilClass.VOLCANIC_SILT: SoilDefaults(unit_weight=17.5, unit_weight_above=15.5, d50=0.025, fc=75),
    SoilClass.SILTY_FINE_SAND: SoilDefaults(unit_weight=18, unit_weight_above=16, d50=0.07, fc=50, clay=12, ip=8),
    SoilClass.VERY_FINE_SAND: SoilDefaults(unit_weight=18.5, unit_weight_above=16.5, d50=0.1, fc=40),
    SoilClass.SILTY_SAND: SoilDefaults(unit_weight=19, unit_weight_above=19, fc=38, clay=10, ip=6),
    SoilClass.FINE_SAND: SoilDefaults(unit_weight=19.5, unit_weight_above=17.5, d50=0.15, fc=30, clay=6),
    # Neither source has a unit weight for this class, so it takes that of fine sand.
    SoilClass.SAND_WITH_SILT: SoilDefaults(unit_weight=19.5, unit_weight_above=17.5, fc=24, clay=8),
    SoilClass.MEDIUM_SAND: SoilDefaults(unit_weight=20, unit_weight_above=18, d50=0.35, fc=10, clay=7),
    SoilClass.COARSE_SAND: SoilDefaults(unit_weight=20, unit_weight_above=18, d50=0.6, fc=0),
    SoilClass.GRAVEL: SoilDefaults(unit_weight=21, unit_weight_above=19, d50=2, fc=0, clay=0),
    SoilClass.ROCK: SoilDefaults(unit_weight=21, unit_weight_above=21),
    SoilClass.PAVEMENT: SoilDefaults(unit_weight=21, unit_weight_above=21),
}

# Fines add resistance, so a typical FC makes the cleaner half of a class look stronger than it is. The cautious table
# lowers the FC and clay of the classes that are judged to the lower quartiles of Fukui's lab samples.
_CAUTIOUS_CHANGES: dict[SoilClass, dict[str, float]] = {
    SoilClass.SANDY_CLAY: {"fc": 65, "clay": 18},
    SoilClass.SANDY_SILT: {"fc": 60, "clay": 14},
    SoilClass.VOLCANIC_SILT: {"fc": 50, "d50": 0.075},  # no samples: the least that a silt can have
    SoilClass.SILTY_FINE_SAND: {"fc": 30, "clay": 8, "d50": 0.12},  # no samples: a little above silty sand
    SoilClass.VERY_FINE_SAND: {"fc": 20},  # no samples: between fine sand and silty fine sand
    SoilClass.SILTY_SAND: {"fc": 28, "clay": 8},
    SoilClass.FINE_SAND: {"fc": 9, "clay": 4},
    SoilClass.SAND_WITH_SILT: {"fc": 9, "clay": 4},
    SoilClass.MEDIUM_SAND: {"fc": 6, "clay": 3},
    SoilClass.GRAVEL: {"d50": 7},  # the samples' median; JRA's 2 mm is the strongest that a gravel can be at its N
}
STANDARD_DEFAULTS = {
    soil_class: replace(defaults, **_CAUTIOUS_CHANGES.get(soil_class, {}))
    for soil_class, defaults in JRA_DEFAULTS.items()
}
