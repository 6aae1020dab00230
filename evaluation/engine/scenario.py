"""A method and an earthquake to judge by."""

import hashlib
from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from ekijoka.text import Text, joined, verbatim

GRAVITY_GAL = 980.0
STANDARD_PGA_GAL = 200.0
STANDARD_MAGNITUDE = 7.5
STANDARD_KH = 0.20
STANDARD_CS = 80.0  # reproduces AIJ's worked example


class Method(StrEnum):
    JRA2017_PL = "jra2017-pl"
    AIJ2019_PL = "aij2019-pl"
    AIJ2019_DCY = "aij2019-dcy"
    JRA1996_PL = "jra1996-pl"

    @property
    def is_aij(self) -> bool:
        return self in (Method.AIJ2019_PL, Method.AIJ2019_DCY)

    @property
    def code(self) -> Text:
        """The design code that FL comes from."""
        if self.is_aij:
            return Text("建築基礎構造設計指針 2019", "AIJ Recommendations for Design of Building Foundations, 2019")
        era, year = ("H29", 2017) if self is Method.JRA2017_PL else ("H8", 1996)
        return Text(f"道路橋示方書 {era}", f"JRA Specifications for Highway Bridges, {year}")

    def short_name(self, basis: int | None = 20) -> Text:
        """
        >>> Method.AIJ2019_DCY.short_name().ja, Method.AIJ2019_DCY.short_name(basis=10).ja
        ('建築H1-Dcy法', '建築H1-PL10法')
        """
        index = "PL10" if basis == 10 else "Dcy" if self is Method.AIJ2019_DCY else "PL"
        ja, en = ("建築", "AIJ") if self.is_aij else ("道示", "JRA")
        if self is Method.JRA1996_PL:
            ja, en = "旧道示", "JRA 1996"
        return Text(f"{ja}H1-{index}法", f"{en} H1-{index} method")

    @property
    def name_by_pl10(self) -> Text:
        return self.short_name(basis=10)

    def full_name(self, basis: int | None = 20) -> Text:
        name = self.short_name(basis)
        return Text(f"{name.ja}（{self.code.ja}）", f"{name.en} ({self.code.en})")


GUIDANCE_METHODS = (Method.JRA2017_PL, Method.AIJ2019_PL, Method.AIJ2019_DCY)


class Motion(StrEnum):
    TYPE1 = "type1"
    TYPE2 = "type2"


class DesignLevel(StrEnum):
    LEVEL1 = "level1"
    LEVEL2 = "level2"


# kh for ground classes I, II and III. H29's level 1 is unconfirmed, and H8 has none.
_DESIGN_KH = {
    (Method.JRA2017_PL, DesignLevel.LEVEL1, Motion.TYPE1): (0.12, 0.15, 0.18),
    (Method.JRA2017_PL, DesignLevel.LEVEL2, Motion.TYPE1): (0.50, 0.45, 0.40),
    (Method.JRA2017_PL, DesignLevel.LEVEL2, Motion.TYPE2): (0.80, 0.70, 0.60),
    (Method.JRA1996_PL, DesignLevel.LEVEL2, Motion.TYPE1): (0.30, 0.35, 0.40),
    (Method.JRA1996_PL, DesignLevel.LEVEL2, Motion.TYPE2): (0.80, 0.70, 0.60),
}
RANGES: dict[str, tuple[float, float, Text]] = {
    "pga_gal": (1, 3000, Text("地表面最大加速度", "PGA")),
    "kh": (0.01, 3, Text("設計水平震度", "kh")),
    "regional_factor": (0.5, 1.5, Text("地域別補正係数", "regional factor")),
    "magnitude": (4, 9.5, Text("マグニチュード", "magnitude")),
    "design_water_m": (0, 100, Text("設計地下水位", "design water table")),
    "water_change_m": (-20, 20, Text("地下水位の変化量", "change of the water table")),
    "cs": (50, 120, Text("Cs", "Cs")),
}


class ScenarioError(ValueError):
    def __init__(self, ja: str, en: str) -> None:
        super().__init__(en)
        self.message = Text(ja, en)


def check_ranges(settings: object, ranges: Mapping[str, tuple[float, float, Text]]) -> None:
    """Raises ScenarioError for the first field that is given, and lies outside its range."""
    for field, (lowest, highest, label) in ranges.items():
        if (value := getattr(settings, field)) is not None and not lowest <= value <= highest:
            raise ScenarioError(
                f"{label.ja}は {lowest}～{highest} の範囲で指定してください（指定値 {value}）。",
                f"The {label.en} must lie between {lowest} and {highest}, not at {value}.",
            )


class Scenario(Struct, frozen=True):
    """With nothing stated, the guidance's standard earthquake. It is stored: a new field needs a default."""

    method: Method = Method.JRA2017_PL
    pga_gal: float | None = None
    magnitude: float = STANDARD_MAGNITUDE  # AIJ only
    motion: Motion = Motion.TYPE1  # JRA only
    design_water_m: float | None = None  # None: as surveyed
    cs: float = STANDARD_CS  # AIJ only
    kh: float | None = None
    design_level: DesignLevel | None = None  # kh from the code's table, by each borehole's ground class
    regional_factor: float = 1.0  # on that kh
    pga_mesh: str | None = None  # the digest of a PgaMesh
    water_change_m: float = 0.0  # from the surveyed level; downward is positive
    soft_clay_anywhere: bool = False
    screening: bool = True
    name: Text | None = None  # shown to residents; it changes no result

    def __post_init__(self) -> None:
        check_ranges(self, RANGES)
        if sum(each is not None for each in (self.pga_gal, self.kh, self.design_level, self.pga_mesh)) > 1:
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
    def kh_by_class(self) -> tuple[float, float, float] | None:
        return _DESIGN_KH.get((self.method, self.design_level, self.motion)) if self.design_level else None

    @property
    def uniform_kh(self) -> float:
        """Where it does not vary by place. JRA's standard 0.20 is the guidance's own, not 200/980."""
        if self.kh is not None:
            return self.kh
        if self.pga_gal is not None:
            return self.pga_gal / GRAVITY_GAL
        return STANDARD_PGA_GAL / GRAVITY_GAL if self.method.is_aij else STANDARD_KH

    @property
    def may_lower_the_water(self) -> bool:
        return self.water_change_m > 0 or bool(self.design_water_m)

    @property
    def is_standard(self) -> bool:
        return replace(self, name=None) == Scenario(self.method)

    @property
    def key(self) -> str:
        """The method's id under the standard earthquake; otherwise followed by a digest of the rest."""
        stated = {name: value for name, value in self.stated().items() if name != "name"}
        digest = hashlib.sha256(msgspec.json.encode(stated, order="sorted")).hexdigest()
        return f"{self.method}:{digest[:16]}" if stated else self.method.value

    def stated(self) -> dict[str, Any]:
        """What differs from the standard, as it comes back from JSON."""
        standard = Scenario(self.method).to_json()
        own = self.from_json(self.to_json()).to_json()
        return {name: value for name, value in own.items() if value != standard[name]}

    def to_json(self) -> dict[str, Any]:
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Scenario":
        return msgspec.convert(stored, cls)

    def earthquake(self) -> Text:
        """
        >>> Scenario().earthquake().en
        'A moderate earthquake, about JMA intensity 5 (kh 0.20, type I motion)'
        """
        details = joined([*self._shaking(), *self._departures()])
        if self.name:
            return Text(f"「{self.name.ja}」（{details.ja}）", f"“{self.name.en}” ({details.en})")
        if self.is_standard:
            return Text(
                f"震度5程度の中地震（{details.ja}）",
                f"A moderate earthquake, about JMA intensity 5 ({details.en})",
            )
        return details

    def _shaking(self) -> Iterator[Text]:
        pga = f"{self.uniform_kh * GRAVITY_GAL:.6g} gal"
        if self.pga_mesh:
            yield Text("地表面最大加速度はメッシュごと", "PGA by mesh")
        elif by_class := self.kh_by_class:
            values = f"{' / '.join(f'{kh:.2f}' for kh in by_class)} × {self.regional_factor:g}"
            level = 1 if self.design_level is DesignLevel.LEVEL1 else 2
            yield Text(f"レベル{level}、地盤種別ごとの設計水平震度 {values}", f"level {level}, kh by class {values}")
        elif self.method.is_aij:
            yield Text(f"地表面最大加速度 {pga}", f"PGA {pga}")
        else:
            kh = (
                f"{self.uniform_kh:.3f}".removesuffix("0") if self.pga_gal is None else f"{self.uniform_kh:.3f} = {pga}"
            )
            yield Text(f"設計水平震度 {kh}", f"kh {kh}")
        if self.method.is_aij:
            yield verbatim(f"M{self.magnitude:g}")
        elif self.design_level is not DesignLevel.LEVEL1:
            motion = "I" if self.motion is Motion.TYPE1 else "II"
            yield Text(f"タイプ{motion}地震動", f"type {motion} motion")

    def _departures(self) -> Iterator[Text]:
        if self.design_water_m is not None:
            depth = f"{self.design_water_m:g} m"
            yield Text(f"地下水位を GL-{depth} と仮定", f"as if the water table were at {depth}")
        if self.water_change_m:
            change, (ja, en) = f"{abs(self.water_change_m):g} m", _WATER_MOVES[self.water_change_m > 0]
            yield Text(f"地下水位が調査時より {change} {ja}と仮定", f"as if the water table were {change} {en}")
        if self.method.is_aij and self.cs != STANDARD_CS:
            yield verbatim(f"Cs {self.cs:g}")
        if self.soft_clay_anywhere:
            yield Text("N値2以下の沖積粘性土も非液状化層に数えない", "no soft young clay counts as crust")
        if not self.screening:
            yield Text("土質によらず判定", "all soils judged")


_WATER_MOVES = {True: ("低い", "lower"), False: ("高い", "higher")}
