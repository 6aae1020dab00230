"""A ground model: horizontal layers over a base, and the table that gives them.

These structs are also the form in which a model is stored, so a new field needs a default.
"""

import math
from typing import Any

import msgspec
import numpy as np
from msgspec import Struct

from boreholes.readers.table.plain_table import Field, Record, read_table
from ekijoka.arrays import Floats
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import Text, excerpt

GRAVITY = 9.81  # m/s²; water weighs 1 t/m³, so this is its unit weight in kN/m³ too
MAX_LAYERS = 150
MAX_DEPTH_M = 500.0
MAX_NAME_LENGTH = 100

# The defaults of the effective stress model, from the study of the vertical array at Tomakomai.
DEFAULT_BP = 0.1
_DEFAULT_PHASE_RATIO = 0.875  # tan θ over tan φ

# The lowest and highest value of each of a layer's numbers, in the order of the columns of a model's CSV file.
LAYER_RANGES: dict[str, tuple[float, float]] = {
    "thickness_m": (0.05, MAX_DEPTH_M),
    "vs": (20, 4000),
    "density": (1.01, 3),
    "phi_deg": (3, 70),
    "bp": (0, 20),
    "bu": (0, 100),
    "theta_deg": (1, 70),
    "rl": (0.03, 1000),
}
REQUIRED_LAYER_FIELDS = ("thickness_m", "vs", "density")

_FIELDS = {
    "name": Field("soil 土質 土質名 土質名称 名称"),
    "thickness_m": Field("thickness 層厚", required=True, units={"m": 1.0, "cm": 0.01}),
    "vs": Field("vs_m_s s波速度 せん断波速度", required=True, units={"m/s": 1.0, "m/sec": 1.0, "km/s": 1000.0}),
    "density": Field(
        "rho ρ 密度 湿潤密度 単位体積重量",
        required=True,
        units={"t/m3": 1.0, "g/cm3": 1.0, "kg/m3": 0.001, "kn/m3": 1 / GRAVITY},
    ),
    "phi_deg": Field("phi φ 内部摩擦角"),
    "bp": Field(),
    "bu": Field(),
    "theta_deg": Field("theta θ 変相角"),
    "rl": Field("液状化強度比"),
}


class Layer(Struct, frozen=True, omit_defaults=True):
    """One layer of a ground model. `springs` explains the effective stress model that Bp, Bu and θ belong to."""

    thickness_m: float
    vs: float  # m/s
    density: float  # t/m³
    phi_deg: float | None = None  # the friction angle φ; without it the layer stays linear
    bp: float | None = None  # for the pore pressure of virgin loading; None for DEFAULT_BP
    bu: float | None = None  # for that of other loading; None to fit it to `rl`; with neither, no pore pressure arises
    theta_deg: float | None = None  # the phase transformation angle θ; None for tan θ = 0.875 tan φ
    rl: float | None = None  # the stress ratio that liquefies the layer in 20 cycles
    name: str = ""

    @property
    def tan_phi(self) -> float:
        """The tangent of the friction angle. It is infinite for a linear layer, which never fails."""
        if not self.phi_deg:
            return math.inf
        return math.tan(math.radians(self.phi_deg))

    @property
    def phase_ratio(self) -> float:
        """The share of the strength at which the soil starts to dilate: tan θ over tan φ."""
        if not self.theta_deg:
            return _DEFAULT_PHASE_RATIO
        return math.tan(math.radians(self.theta_deg)) / self.tan_phi

    def numbers(self) -> dict[str, float | None]:
        """Return the layer's numbers by name, in the order of LAYER_RANGES."""
        fields = msgspec.structs.asdict(self)
        return {name: fields[name] for name in LAYER_RANGES}

    def check(self) -> None:
        """Raise InputError where a number is out of range, or is given without another that it needs."""
        for name, value in self.numbers().items():
            lowest, highest = LAYER_RANGES[name]
            if value is not None and not lowest <= value <= highest:
                raise InputError(
                    f"{name} の {value:g} はあり得ない値です（{lowest:g}～{highest:g}）。",
                    f"A value of {value:g} is impossible as {name}, which lies between {lowest:g} and {highest:g}.",
                )

        has_bp_or_theta = self.bp is not None or self.theta_deg is not None
        if self.phi_deg is None and (has_bp_or_theta or self.bu is not None):
            raise InputError("Bp、Bu、θ を使うには φ が必要です。", "Bp, Bu and θ need φ.")
        if self.theta_deg and self.phi_deg and self.theta_deg >= self.phi_deg:
            raise InputError("変相角 θ は φ より小さくしてください。", "θ must be less than φ.")
        if has_bp_or_theta and self.bu is None and self.rl is None:
            raise InputError("Bp や θ のある層には、Bu か RL が必要です。", "A layer with Bp or θ needs Bu or RL.")


class Ground(Struct, frozen=True):
    """Layers from the surface down, over a half-space. The half-space matters only for an outcrop motion."""

    layers: tuple[Layer, ...]
    water_m: float  # the depth of the water table
    base_vs: float | None = None  # m/s; None for that of the last layer
    base_density: float | None = None  # t/m³; None for that of the last layer

    def check(self) -> None:
        """Raise InputError where the model cannot be analysed, naming the layer at fault."""
        if not 0 < len(self.layers) <= MAX_LAYERS or self.depth_m > MAX_DEPTH_M:
            raise InputError(
                f"層は1～{MAX_LAYERS}層、深さは {MAX_DEPTH_M:g} m までです。",
                f"A model has 1 to {MAX_LAYERS} layers, and is at most {MAX_DEPTH_M:g} m deep.",
            )
        for number, layer in enumerate(self.layers, 1):
            _check_layer(layer, Text(f"第{number}層", f"layer {number}"))
        if not 0 <= self.water_m <= MAX_DEPTH_M:
            raise InputError(
                "地下水位は、地表からの深さを 0 以上で指定してください。", "The water table is a depth, from 0."
            )
        _check_layer(self.base, Text("基盤", "the base"))

    @property
    def base(self) -> Layer:
        """The half-space as a layer, whose thickness has no meaning."""
        last = self.layers[-1]
        vs = last.vs if self.base_vs is None else self.base_vs
        density = last.density if self.base_density is None else self.base_density
        return Layer(thickness_m=1, vs=vs, density=density)

    @property
    def depth_m(self) -> float:
        """The depth of the base."""
        return round(sum(layer.thickness_m for layer in self.layers), 6)

    @property
    def thicknesses_m(self) -> Floats:
        """The thickness of each layer."""
        return np.array([layer.thickness_m for layer in self.layers], dtype=float)

    @property
    def velocities(self) -> Floats:
        """The Vs of each layer, in m/s."""
        return np.array([layer.vs for layer in self.layers], dtype=float)

    @property
    def densities(self) -> Floats:
        """The density of each layer, in t/m³."""
        return np.array([layer.density for layer in self.layers], dtype=float)

    @property
    def boundaries_m(self) -> Floats:
        """The depth of the top of each layer, and then that of the base."""
        return np.round(np.append(0, np.cumsum(self.thicknesses_m)), 6)

    @property
    def middles_m(self) -> Floats:
        """The depth of the middle of each layer."""
        return np.asarray(self.boundaries_m[:-1] + self.thicknesses_m / 2)

    def total_stress(self, depths_m: Floats) -> Floats:
        """Return the total vertical stress σv at each depth, in kN/m²."""
        layer_weights = GRAVITY * self.thicknesses_m * self.densities
        at_boundaries = np.append(0, np.cumsum(layer_weights))
        return np.asarray(np.interp(depths_m, self.boundaries_m, at_boundaries))

    def effective_stress(self, depths_m: Floats) -> Floats:
        """Return the effective vertical stress σv′ at each depth before the earthquake, in kN/m²."""
        water_pressure = GRAVITY * np.maximum(depths_m - self.water_m, 0)
        return np.asarray(self.total_stress(depths_m) - water_pressure)

    def to_json(self) -> dict[str, Any]:
        """Return the model as a dict, for a JSON field."""
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Ground":
        """Return the model that `to_json` stored."""
        return msgspec.convert(stored, cls)


def _check_layer(layer: Layer, place: Text) -> None:
    """Check a layer, and give any refusal this place."""
    try:
        layer.check()
    except InputError as refusal:
        raise refusal.with_place(place) from None


def read_layers(content: bytes, report: ProblemReport) -> tuple[Layer, ...]:
    """Return the layers of a table that has a row for each, from the surface down. Raises InputError."""
    table = read_table(content, _FIELDS)
    unread = ", ".join(excerpt(header) for header in table.unread_headers)
    if unread:
        report.warn(f"読み取らなかった列: {unread}", f"These columns were not read: {unread}")
    layers = tuple(_read_layer(record) for record in table.records)
    if "phi_deg" not in table.keys:
        report.warn(
            "phi_deg の列がないため、全層を線形とします。", "There is no column phi_deg, so every layer stays linear."
        )
    return layers


def _read_layer(record: Record) -> Layer:
    thickness_m = record.number("thickness_m", *LAYER_RANGES["thickness_m"])
    vs = record.number("vs", *LAYER_RANGES["vs"])
    density = record.number("density", *LAYER_RANGES["density"])
    # A φ of 0 is out of range anyway, but is usual for clay elsewhere, so it gets advice of its own.
    if record.optional_number("phi_deg") == 0:
        raise InputError(
            "φ は 0 にできません。線形とする層は空欄に、粘土は c = σv′ tan φ となる φ にしてください。",
            "φ cannot be 0. Leave it blank for a linear layer, or give a clay the φ with c = σv′ tan φ.",
            record.cell_place("phi_deg"),
        )
    layer = Layer(
        thickness_m=thickness_m,
        vs=vs,
        density=density,
        phi_deg=record.optional_number("phi_deg", *LAYER_RANGES["phi_deg"]),
        bp=record.optional_number("bp", *LAYER_RANGES["bp"]),
        bu=record.optional_number("bu", *LAYER_RANGES["bu"]),
        theta_deg=record.optional_number("theta_deg", *LAYER_RANGES["theta_deg"]),
        rl=record.optional_number("rl", *LAYER_RANGES["rl"]),
        name=record.text("name")[:MAX_NAME_LENGTH],
    )
    _check_layer(layer, record.place)
    return layer
