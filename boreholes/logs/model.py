"""A borehole as it was surveyed. Units: m, kN/m³, mm for grain sizes, per cent.

These structs are also the stored form of a log. A new field needs a default, so that stored logs
still open and keep their digest.
"""

import hashlib
from enum import StrEnum
from typing import Any

import msgspec
from msgspec import Struct

from .text import Text

MAX_N = 50.0


class Origin(StrEnum):
    FILL = "fill"
    ALLUVIAL = "alluvial"
    OLD = "old"  # older than the Holocene

    @property
    def label(self) -> Text:
        return _ORIGIN_LABELS[self]


_ORIGIN_LABELS = {
    Origin.FILL: Text("盛土・埋土", "Fill"),
    Origin.ALLUVIAL: Text("沖積層", "Alluvium"),
    Origin.OLD: Text("洪積層以前", "Older than the Holocene"),
}


class Datum(StrEnum):
    """The datum of the source. A log's own position is always JGD2011."""

    WORLD = "world"
    TOKYO = "tokyo"
    UNSTATED = "unstated"


class SoilValues(Struct, frozen=True, omit_defaults=True):
    unit_weight: float | None = None
    fc: float | None = None
    clay: float | None = None
    ip: float | None = None  # 0 for NP
    d50: float | None = None
    d10: float | None = None


NO_VALUES = SoilValues()
SOIL_VALUE_NAMES = SoilValues.__struct_fields__


class Stratum(Struct, frozen=True, omit_defaults=True):
    bottom_m: float
    name: str
    origin: Origin | None = None  # None: the source does not say
    values: SoilValues = NO_VALUES  # stated for the stratum as a whole


class Test(Struct, frozen=True, omit_defaults=True):
    """A penetration test, at the middle of its run."""

    depth_m: float
    n: float


class Sample(Struct, frozen=True, omit_defaults=True):
    """Measured soil values, at the middle of the specimen."""

    depth_m: float
    values: SoilValues


class WaterReading(Struct, frozen=True, omit_defaults=True):
    depth_m: float
    date: str = ""


class VelocityLayer(Struct, frozen=True, omit_defaults=True):
    top_m: float
    bottom_m: float
    vs: float  # m/s


class Log(Struct, frozen=True, omit_defaults=True):
    name: str
    lat: float
    lon: float
    strata: tuple[Stratum, ...] = ()
    tests: tuple[Test, ...] = ()
    samples: tuple[Sample, ...] = ()
    water_m: float | None = None  # the reading to judge by
    water_readings: tuple[WaterReading, ...] = ()  # every usable one
    velocities: tuple[VelocityLayer, ...] = ()
    elevation_m: float | None = None
    survey: str = ""
    date: str = ""
    datum: Datum = Datum.WORLD
    swapped: bool = False  # the source had latitude and longitude the other way round

    @property
    def bottom_m(self) -> float:
        return self.strata[-1].bottom_m if self.strata else 0.0

    def tops_m(self) -> list[float]:
        return [0.0, *(stratum.bottom_m for stratum in self.strata)][:-1]

    def to_json(self) -> dict[str, Any]:
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Log":
        return msgspec.convert(stored, cls)

    def digest(self) -> str:
        return hashlib.sha256(msgspec.json.encode(self)).hexdigest()
