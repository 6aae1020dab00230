"""A ground model: layers over a base. It is stored as it is here, so a new field needs a default."""

import math
from typing import Any

import msgspec
import numpy as np
from msgspec import Struct

from boreholes.readers.table.plain_table import Field, table_of
from ekijoka.arrays import Floats
from ekijoka.problems import Refusal, Report
from ekijoka.text import Text, excerpt

GRAVITY = 9.81
PAPERS_BP = 0.1
MOST_LAYERS, DEEPEST_M = 150, 500.0
RANGES: dict[str, tuple[float, float]] = {
    "thickness_m": (0.05, DEEPEST_M),
    "vs": (20, 4000),
    "density": (1.01, 3),
    "phi_deg": (3, 70),
    "bp": (0, 20),
    "bu": (0, 100),
    "theta_deg": (1, 70),
    "rl": (0.03, 1000),
}
REQUIRED = ("thickness_m", "vs", "density")
_FIELDS = {
    "name": Field("soil 土質 土質名 土質名称 名称"),
    "thickness_m": Field("thickness 層厚", True, {"m": 1.0, "cm": 0.01}),
    "vs": Field("vs_m_s s波速度 せん断波速度", True, {"m/s": 1.0, "m/sec": 1.0, "km/s": 1000.0}),
    "density": Field(
        "rho ρ 密度 湿潤密度 単位体積重量", True, {"t/m3": 1.0, "g/cm3": 1.0, "kg/m3": 0.001, "kn/m3": 1 / GRAVITY}
    ),
    "phi_deg": Field("phi φ 内部摩擦角"),
    "bp": Field(),
    "bu": Field(),
    "theta_deg": Field("theta θ 変相角"),
    "rl": Field("液状化強度比"),
}


class Layer(Struct, frozen=True, omit_defaults=True):
    thickness_m: float
    vs: float
    density: float
    phi_deg: float | None = None  # None: it stays linear
    bp: float | None = None
    bu: float | None = None  # None: fitted to `rl`; with neither, it makes no pore pressure
    theta_deg: float | None = None  # None: tan θ = 0.875 tan φ, as in the paper's table
    rl: float | None = None
    name: str = ""

    @property
    def friction(self) -> float:
        return math.tan(math.radians(self.phi_deg)) if self.phi_deg else math.inf

    @property
    def phase_share(self) -> float:
        """tan θ over tan φ."""
        return math.tan(math.radians(self.theta_deg)) / self.friction if self.theta_deg else 0.875

    def check(self) -> None:
        """Raises Refusal."""
        for name, (lowest, highest) in RANGES.items():
            if (value := getattr(self, name)) is not None and not lowest <= value <= highest:
                raise Refusal(
                    f"{name} の {value:g} はあり得ない値です（{lowest:g}～{highest:g}）。",
                    f"A value of {value:g} is impossible as {name}, which lies between {lowest:g} and {highest:g}.",
                )
        if self.phi_deg is None and any(each is not None for each in (self.bp, self.bu, self.theta_deg)):
            raise Refusal("Bp、Bu、θ を使うには φ が必要です。", "Bp, Bu and θ need φ.")
        if self.theta_deg and self.theta_deg >= (self.phi_deg or 0):
            raise Refusal("変相角 θ は φ より小さくしてください。", "θ must be less than φ.")
        if self.bu is None and self.rl is None and (self.bp is not None or self.theta_deg):
            raise Refusal("Bp や θ のある層には、Bu か RL が必要です。", "A layer with Bp or θ needs Bu or RL.")


class Ground(Struct, frozen=True):
    layers: tuple[Layer, ...]
    water_m: float
    base_vs: float | None = None  # of the half-space, for an outcrop motion; None: as the last layer
    base_density: float | None = None

    def check(self) -> None:
        """Raises Refusal."""
        if not 0 < len(self.layers) <= MOST_LAYERS or self.depth_m > DEEPEST_M:
            raise Refusal(
                f"層は1～{MOST_LAYERS}層、深さは {DEEPEST_M:g} m までです。",
                f"A model has 1 to {MOST_LAYERS} layers, and is at most {DEEPEST_M:g} m deep.",
            )
        for number, layer in enumerate(self.layers, 1):
            try:
                layer.check()
            except Refusal as refusal:
                raise refusal.at(Text(f"第{number}層", f"layer {number}")) from None
        if not 0 <= self.water_m <= DEEPEST_M:
            raise Refusal(
                "地下水位は、地表からの深さを 0 以上で指定してください。", "The water table is a depth, from 0."
            )
        try:
            self.base.check()
        except Refusal as refusal:
            raise refusal.at(Text("基盤", "the base")) from None

    @property
    def base(self) -> Layer:
        last = self.layers[-1]
        return Layer(
            1,
            last.vs if self.base_vs is None else self.base_vs,
            last.density if self.base_density is None else self.base_density,
        )

    @property
    def depth_m(self) -> float:
        return round(sum(layer.thickness_m for layer in self.layers), 6)

    def values(self, name: str) -> Floats:
        return np.array([getattr(layer, name) for layer in self.layers], dtype=float)

    @property
    def boundaries_m(self) -> Floats:
        return np.round(np.append(0, np.cumsum(self.values("thickness_m"))), 6)

    @property
    def middles_m(self) -> Floats:
        return np.asarray(self.boundaries_m[:-1] + self.values("thickness_m") / 2)

    def stresses(self, depths_m: Floats) -> tuple[Floats, Floats]:
        """Total and effective, before the earthquake."""
        weights = np.append(0, np.cumsum(GRAVITY * self.values("thickness_m") * self.values("density")))
        total = np.interp(depths_m, self.boundaries_m, weights)
        return total, total - GRAVITY * np.maximum(depths_m - self.water_m, 0)

    def to_json(self) -> dict[str, Any]:
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Ground":
        return msgspec.convert(stored, cls)


def read_layers(content: bytes, report: Report) -> tuple[Layer, ...]:
    """Raises Refusal."""
    table, layers = table_of(content, _FIELDS), []
    if unread := ", ".join(map(excerpt, table.unread)):
        report.warn(f"読み取らなかった列: {unread}", f"These columns were not read: {unread}")
    for record in table.records:
        required = [record.number(name, *RANGES[name]) for name in REQUIRED]
        if record.optional("phi_deg") == 0:
            raise Refusal(
                "φ は 0 にできません。線形とする層は空欄に、粘土は c = σv′ tan φ となる φ にしてください。",
                "φ cannot be 0. Leave it blank for a linear layer, or give a clay the φ with c = σv′ tan φ.",
                record.place_of("phi_deg"),
            )
        others = {name: record.optional(name, *RANGES[name]) for name in RANGES if name not in REQUIRED}
        layer = Layer(required[0], required[1], required[2], **others, name=record.text("name")[:100])
        try:
            layer.check()
        except Refusal as refusal:
            raise refusal.at(record.place) from None
        layers.append(layer)
    if "phi_deg" not in table.keys:
        report.warn(
            "phi_deg の列がないため、全層を線形とします。", "There is no column phi_deg, so every layer stays linear."
        )
    return tuple(layers)
