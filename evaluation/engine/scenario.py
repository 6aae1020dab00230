"""The scenario that boreholes are judged under: a method, an earthquake and a water table."""

import hashlib
from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from ekijoka.text import NO_TEXT, Text, join_texts, untranslated

GRAVITY_GAL = 980.0

# The standard earthquake of part 2-1 (1) of the guidance: a PGA and a magnitude under AIJ, and a kh under JRA.
STANDARD_PGA_GAL = 200.0
STANDARD_MAGNITUDE = 7.5
STANDARD_KH = 0.20
STANDARD_CS = 80.0  # the constant of AIJ's strength curve that reproduces its worked example


class Method(StrEnum):
    """A design code that gives FL, with the index that is set against H1 to give the rank."""

    JRA2017_PL = "jra2017-pl"
    AIJ2019_PL = "aij2019-pl"
    AIJ2019_DCY = "aij2019-dcy"
    JRA1996_PL = "jra1996-pl"

    @property
    def is_aij(self) -> bool:
        """Whether FL comes from AIJ's code, and not from one of JRA's."""
        return self in (Method.AIJ2019_PL, Method.AIJ2019_DCY)

    @property
    def code(self) -> Text:
        """The title of the design code that FL comes from."""
        if self.is_aij:
            return Text("建築基礎構造設計指針 2019", "AIJ Recommendations for Design of Building Foundations, 2019")
        if self is Method.JRA2017_PL:
            return Text("道路橋示方書 H29", "JRA Specifications for Highway Bridges, 2017")
        return Text("道路橋示方書 H8", "JRA Specifications for Highway Bridges, 1996")

    def index_name(self, basis: int | None = 20) -> str:
        """Return the name of the index that is set against H1: PL, Dcy or, for basis 10, PL10."""
        if basis == 10:
            return "PL10"
        if self is Method.AIJ2019_DCY:
            return "Dcy"
        return "PL"

    def short_name(self, basis: int | None = 20) -> Text:
        """Return the method's name. A rank of basis 10 comes from PL10 under every method, and is named so.

        >>> Method.AIJ2019_DCY.short_name().ja, Method.AIJ2019_DCY.short_name(basis=10).ja
        ('建築H1-Dcy法', '建築H1-PL10法')
        """
        index = self.index_name(basis)
        code = _CODE_ABBREVIATIONS[self]
        return Text(f"{code.ja}H1-{index}法", f"{code.en} H1-{index} method")

    @property
    def name_by_pl10(self) -> Text:
        """The short name for basis 10, for templates, which cannot pass an argument."""
        return self.short_name(basis=10)

    def full_name(self, basis: int | None = 20) -> Text:
        """Return the method's name, followed by the title of its design code."""
        name = self.short_name(basis)
        return Text(f"{name.ja}（{self.code.ja}）", f"{name.en} ({self.code.en})")


_CODE_ABBREVIATIONS = {
    Method.JRA2017_PL: Text("道示", "JRA"),
    Method.AIJ2019_PL: Text("建築", "AIJ"),
    Method.AIJ2019_DCY: Text("建築", "AIJ"),
    Method.JRA1996_PL: Text("旧道示", "JRA 1996"),
}
GUIDANCE_METHODS = (Method.JRA2017_PL, Method.AIJ2019_PL, Method.AIJ2019_DCY)


class Motion(StrEnum):
    """The type of ground motion in 道路橋示方書. Under type II, the factor cw raises the strength."""

    TYPE1 = "type1"
    TYPE2 = "type2"

    @property
    def numeral(self) -> str:
        """The type as it is printed: I or II."""
        return "I" if self is Motion.TYPE1 else "II"


class DesignLevel(StrEnum):
    """The level of the design earthquake in 道路橋示方書."""

    LEVEL1 = "level1"
    LEVEL2 = "level2"


class KhByClass(NamedTuple):
    """The design seismic coefficient of each ground class (dimensionless)."""

    class_i: float
    class_ii: float
    class_iii: float


# From 道路橋示方書. H29's level 1 is unconfirmed, and H8 has none.
_DESIGN_KH = {
    (Method.JRA2017_PL, DesignLevel.LEVEL1, Motion.TYPE1): KhByClass(0.12, 0.15, 0.18),
    (Method.JRA2017_PL, DesignLevel.LEVEL2, Motion.TYPE1): KhByClass(0.50, 0.45, 0.40),
    (Method.JRA2017_PL, DesignLevel.LEVEL2, Motion.TYPE2): KhByClass(0.80, 0.70, 0.60),
    (Method.JRA1996_PL, DesignLevel.LEVEL2, Motion.TYPE1): KhByClass(0.30, 0.35, 0.40),
    (Method.JRA1996_PL, DesignLevel.LEVEL2, Motion.TYPE2): KhByClass(0.80, 0.70, 0.60),
}


class SettingRange(NamedTuple):
    """The values that a setting may take, with its name for the message that refuses others."""

    lowest: float
    highest: float
    label: Text


RANGES = {
    "pga_gal": SettingRange(1, 3000, Text("地表面最大加速度", "PGA")),
    "kh": SettingRange(0.01, 3, Text("設計水平震度", "kh")),
    "regional_factor": SettingRange(0.5, 1.5, Text("地域別補正係数", "regional factor")),
    "magnitude": SettingRange(4, 9.5, Text("マグニチュード", "magnitude")),
    "design_water_m": SettingRange(0, 100, Text("設計地下水位", "design water table")),
    "water_change_m": SettingRange(-20, 20, Text("地下水位の変化量", "change of the water table")),
    "cs": SettingRange(50, 120, Text("Cs", "Cs")),
}


class ScenarioError(ValueError):
    """A setting is impossible, or contradicts another. `message` says so in both languages."""

    def __init__(self, ja: str, en: str) -> None:
        super().__init__(en)
        self.message = Text(ja, en)


def check_ranges(settings: object, ranges: Mapping[str, tuple[float, float, Text]]) -> None:
    """Raise ScenarioError for the first attribute of `settings` that is not None and lies outside its range."""
    for field, (lowest, highest, label) in ranges.items():
        value = getattr(settings, field)
        if value is not None and not lowest <= value <= highest:
            raise ScenarioError(
                f"{label.ja}は {lowest}～{highest} の範囲で指定してください（指定値 {value}）。",
                f"The {label.en} must lie between {lowest} and {highest}, not at {value}.",
            )


class Scenario(Struct, frozen=True):
    """A method and an earthquake to judge by. The defaults are the guidance's standard earthquake.

    At most one of `pga_gal`, `kh`, `design_level` and `pga_mesh` sets the seismic coefficient.
    A scenario is stored, so a new field needs a default.
    """

    method: Method = Method.JRA2017_PL
    pga_gal: float | None = None  # at the surface, the same everywhere
    magnitude: float = STANDARD_MAGNITUDE  # AIJ only
    motion: Motion = Motion.TYPE1  # JRA only
    design_water_m: float | None = None  # None: as surveyed
    cs: float = STANDARD_CS  # AIJ only
    kh: float | None = None  # the same everywhere
    design_level: DesignLevel | None = None  # kh comes from the code's table, by each borehole's ground class
    regional_factor: float = 1.0  # multiplies the kh of that table
    pga_mesh: str | None = None  # the digest of a PgaMesh
    water_change_m: float = 0.0  # from the surveyed level; downward is positive
    soft_clay_anywhere: bool = False  # the soft clay rule applies to alluvium as well as to fill
    screening: bool = True  # false: all wet fill and alluvium is judged, whatever its soil
    name: Text | None = None  # shown to residents; it changes no result

    def __post_init__(self) -> None:
        """Raise ScenarioError for a setting that is out of range or contradicts another."""
        check_ranges(self, RANGES)
        kh_settings = (self.pga_gal, self.kh, self.design_level, self.pga_mesh)
        given_kh_settings = [setting for setting in kh_settings if setting is not None]
        if len(given_kh_settings) > 1:
            raise ScenarioError(
                "加速度、設計水平震度、地盤種別ごとの標準値、メッシュは、どれか1つだけを指定してください。",
                "Give only one of a PGA, a kh, a design level and a mesh.",
            )
        if self.design_level and not self.kh_by_class:
            raise ScenarioError(
                "この組合せの標準値はありません。H29 はレベル1（タイプIを選択）とレベル2、H8 はレベル2だけで、"
                "建築の方法にはありません。",
                "The code has no such table. JRA 2017 has level 1 (as type I) and level 2, JRA 1996 level 2 alone, "
                "and AIJ none.",
            )
        if self.regional_factor != 1 and not self.design_level:
            raise ScenarioError(
                "地域別補正係数は、地盤種別ごとの標準値にだけ掛けられます。",
                "A regional factor applies only to the kh of a design level.",
            )
        if self.water_change_m and self.design_water_m is not None:
            raise ScenarioError(
                "設計地下水位は、深さと変化量のどちらか一方で指定してください。",
                "Give the design water table as a depth or as a change, not both.",
            )

    @property
    def kh_by_class(self) -> KhByClass | None:
        """The code's kh for each ground class, before the regional factor; None without a design level."""
        if not self.design_level:
            return None
        return _DESIGN_KH.get((self.method, self.design_level, self.motion))

    @property
    def uniform_kh(self) -> float:
        """The seismic coefficient PGA/g of a scenario in which it does not vary by place (dimensionless)."""
        if self.kh is not None:
            return self.kh
        if self.pga_gal is not None:
            return self.pga_gal / GRAVITY_GAL
        if self.method.is_aij:
            return STANDARD_PGA_GAL / GRAVITY_GAL
        return STANDARD_KH  # the guidance's own figure, and not 200/980

    @property
    def may_lower_the_water(self) -> bool:
        """Whether the design water table may lie below the surveyed one, and so show the ground safer than it is."""
        return self.water_change_m > 0 or bool(self.design_water_m)

    @property
    def is_standard(self) -> bool:
        """Whether this is the guidance's standard earthquake, under any method and any name."""
        return replace(self, name=None) == Scenario(self.method)

    @property
    def key(self) -> str:
        """The key that results are stored under: the method's id, and a digest of any settings but the standard."""
        settings = self.changed_settings()
        settings.pop("name", None)
        if not settings:
            return self.method.value
        digest = hashlib.sha256(msgspec.json.encode(settings, order="sorted")).hexdigest()
        return f"{self.method}:{digest[:16]}"

    def changed_settings(self) -> dict[str, Any]:
        """Return the settings that differ from the standard earthquake's, as they come back from JSON."""
        standard = Scenario(self.method).to_json()
        own = self.from_json(self.to_json()).to_json()  # the round trip turns 300 into 300.0
        return {field: value for field, value in own.items() if value != standard[field]}

    def to_json(self) -> dict[str, Any]:
        """Return the scenario in the form in which it is stored."""
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Scenario":
        """Return the scenario that `to_json` stored."""
        return msgspec.convert(stored, cls)

    def earthquake(self) -> Text:
        """Return a description of the earthquake, and of any assumptions that are not the standard ones.

        >>> Scenario().earthquake().en
        'A moderate earthquake, about JMA intensity 5 (kh 0.20, type I motion)'
        """
        details = join_texts([_describe_kh(self), _describe_motion(self), *_describe_assumptions(self)])
        if self.name:
            return Text(f"「{self.name.ja}」（{details.ja}）", f"“{self.name.en}” ({details.en})")
        if self.is_standard:
            return Text(
                f"震度5程度の中地震（{details.ja}）",
                f"A moderate earthquake, about JMA intensity 5 ({details.en})",
            )
        return details


def _describe_kh(scenario: Scenario) -> Text:
    """Describe the seismic coefficient: as a PGA under AIJ, and as kh under JRA."""
    if scenario.pga_mesh:
        return Text("地表面最大加速度はメッシュごと", "PGA by mesh")
    if scenario.kh_by_class:
        by_class = " / ".join(f"{kh:.2f}" for kh in scenario.kh_by_class)
        values = f"{by_class} × {scenario.regional_factor:g}"
        level = 1 if scenario.design_level is DesignLevel.LEVEL1 else 2
        return Text(f"レベル{level}、地盤種別ごとの設計水平震度 {values}", f"level {level}, kh by class {values}")

    pga = f"{scenario.uniform_kh * GRAVITY_GAL:.6g} gal"
    if scenario.method.is_aij:
        return Text(f"地表面最大加速度 {pga}", f"PGA {pga}")
    if scenario.pga_gal is None:
        value = f"{scenario.uniform_kh:.3f}".removesuffix("0")  # 0.20, but 0.125
    else:
        value = f"{scenario.uniform_kh:.3f} = {pga}"
    return Text(f"設計水平震度 {value}", f"kh {value}")


def _describe_motion(scenario: Scenario) -> Text:
    """Describe the magnitude under AIJ, and the type of motion under JRA. Level 1 has no types."""
    if scenario.method.is_aij:
        return untranslated(f"M{scenario.magnitude:g}")
    if scenario.design_level is DesignLevel.LEVEL1:
        return NO_TEXT
    numeral = scenario.motion.numeral
    return Text(f"タイプ{numeral}地震動", f"type {numeral} motion")


def _describe_assumptions(scenario: Scenario) -> Iterator[Text]:
    """Describe each assumption about the ground that is not the standard one."""
    if scenario.design_water_m is not None:
        depth = f"{scenario.design_water_m:g} m"
        yield Text(f"地下水位を GL-{depth} と仮定", f"as if the water table were at {depth}")
    if scenario.water_change_m:
        change = f"{abs(scenario.water_change_m):g} m"
        direction = Text("低い", "lower") if scenario.water_change_m > 0 else Text("高い", "higher")
        yield Text(
            f"地下水位が調査時より {change} {direction.ja}と仮定",
            f"as if the water table were {change} {direction.en}",
        )
    if scenario.method.is_aij and scenario.cs != STANDARD_CS:
        yield untranslated(f"Cs {scenario.cs:g}")
    if scenario.soft_clay_anywhere:
        yield Text("N値2以下の沖積粘性土も非液状化層に数えない", "no soft young clay counts as crust")
    if not scenario.screening:
        yield Text("土質によらず判定", "all soils judged")
