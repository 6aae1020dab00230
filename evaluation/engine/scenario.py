"""A method and an earthquake to judge by."""

import hashlib
import math
from enum import StrEnum
from typing import Any

import msgspec
from msgspec import Struct

from boreholes.logs.text import Text, joined

GRAVITY_GAL = 980.0
STANDARD_PGA_GAL = 200.0
STANDARD_MAGNITUDE = 7.5
STANDARD_KH = 0.20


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


class Scenario(Struct, frozen=True):
    """With nothing stated, the guidance's standard earthquake."""

    method: Method = Method.JRA2017_PL
    pga_gal: float | None = None
    magnitude: float = STANDARD_MAGNITUDE  # AIJ only
    motion: Motion = Motion.TYPE1  # JRA only
    design_water_m: float | None = None  # None: as surveyed
    cs: float = 80.0  # AIJ only; 80 reproduces its worked example

    def __post_init__(self) -> None:
        ranges = (
            ("PGA", self.pga_gal, 1, 3000),
            ("magnitude", self.magnitude, 4, 9.5),
            ("design water table", self.design_water_m, 0, 100),
            ("Cs", self.cs, 50, 120),
        )
        for name, value, lowest, highest in ranges:
            if value is not None and not (math.isfinite(value) and lowest <= value <= highest):
                raise ValueError(f"The {name} must lie between {lowest} and {highest}, not at {value}.")

    @property
    def kh(self) -> float:
        """JRA's seismic coefficient. The standard 0.20 is the guidance's own, not 200/980."""
        return STANDARD_KH if self.pga_gal is None else self.pga_gal / GRAVITY_GAL

    @property
    def surface_pga_gal(self) -> float:
        return STANDARD_PGA_GAL if self.pga_gal is None else self.pga_gal

    @property
    def is_standard(self) -> bool:
        return self == Scenario(self.method)

    @property
    def key(self) -> str:
        """The method's id under the standard earthquake; otherwise followed by a digest of the rest."""
        standard = Scenario(self.method).to_json()
        stated = {name: value for name, value in self.to_json().items() if value != standard[name]}
        digest = hashlib.sha256(msgspec.json.encode(stated, order="sorted")).hexdigest()
        return f"{self.method}:{digest[:16]}" if stated else self.method.value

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
        pga = f"{self.surface_pga_gal:g} gal"
        if self.method.is_aij:
            parts = [Text(f"地表面最大加速度 {pga}", f"PGA {pga}"), Text(*[f"M{self.magnitude:g}"] * 2)]
        else:
            kh = f"{self.kh:.2f}" if self.pga_gal is None else f"{self.kh:.3f} = {pga}"
            motion = "I" if self.motion is Motion.TYPE1 else "II"
            parts = [
                Text(f"設計水平震度 {kh}", f"kh {kh}"),
                Text(f"タイプ{motion}地震動", f"type {motion} motion"),
            ]
        if self.design_water_m is not None:
            depth = f"{self.design_water_m:g} m"
            parts.append(Text(f"設計地下水位 GL-{depth}", f"design water table at {depth}"))
        details = joined(parts)
        if self.is_standard:
            return Text(
                f"震度5程度の中地震（{details.ja}）",
                f"A moderate earthquake, about JMA intensity 5 ({details.en})",
            )
        return details
