"""A borehole as it was surveyed. Units: m, kN/m³, mm for grain sizes, per cent.

These structs are also the stored form of a log. A new field needs a default, so that stored logs
still open and keep their digest.
"""

import hashlib
import re
from enum import StrEnum
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import astuple

from ekijoka.positions import Datum
from ekijoka.text import Text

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


class Probe(StrEnum):
    SPT = "spt"
    SCREW = "screw"
    CONE = "cone"

    @property
    def label(self) -> Text:
        return _PROBE_LABELS[self]


_PROBE_LABELS = {
    Probe.SPT: Text("標準貫入試験", "Standard penetration test"),
    Probe.SCREW: Text("スクリューウエイト貫入試験", "Screw weight sounding"),
    Probe.CONE: Text("コーン貫入試験", "Cone penetration test"),
}


class SoilValues(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    unit_weight: float | None = None
    fc: float | None = None
    clay: float | None = None
    ip: float | None = None  # 0 for NP
    d50: float | None = None
    d10: float | None = None


NO_VALUES = SoilValues()
SOIL_VALUE_NAMES = SoilValues.__struct_fields__
# Lowest, highest and label. A unit weight of 10 or less would float.
VALUE_RANGES: dict[str, tuple[float, float, Text]] = {
    "unit_weight": (10.01, 30, Text("単位体積重量 (kN/m³)", "unit weight (kN/m³)")),
    "fc": (0, 100, Text("細粒分含有率 (%)", "fines content (%)")),
    "clay": (0, 100, Text("粘土分含有率 (%)", "clay content (%)")),
    "ip": (0, 900, Text("塑性指数", "plasticity index")),
    "d50": (1e-6, 300, Text("D50 (mm)", "D50 (mm)")),
    "d10": (0, 300, Text("D10 (mm)", "D10 (mm)")),
}


class Specimen(Struct, frozen=True, forbid_unknown_fields=True):
    """What tells whether a triaxial specimen was still like its ground. Densities are in g/cm³."""

    dry_density: float
    particle_density: float
    water_pct: float  # the ground's natural water content

    @property
    def ground_dry_density(self) -> float:
        """When saturated.

        >>> Specimen(1.2, 2.5, 40).ground_dry_density
        1.25
        """
        return 1 / (1 / self.particle_density + self.water_pct / 100)

    @property
    def suspect(self) -> bool:
        return round(abs(self.dry_density - self.ground_dry_density), 9) > 0.2


class Adjustment(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """What an engineer sets for a stratum: Ch, and at most one of the three corrections for volcanic soil."""

    reason: str
    ch: float = 1.0  # the age factor
    qt: float | None = None  # MPa: N is taken from the cone
    n_factor: float | None = None
    rl: float | None = None  # by a cyclic triaxial test: 5 % double amplitude in 20 cycles
    specimen: Specimen | None = None
    load_factor: float | None = None  # on the code's L, from a site response analysis


class Stratum(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    bottom_m: float
    name: str
    origin: Origin | None = None  # None: the source does not say
    values: SoilValues = NO_VALUES  # stated for the stratum as a whole
    edits: SoilValues = NO_VALUES  # by staff; they outweigh any sample
    adjustment: Adjustment | None = None

    @property
    def own_values(self) -> SoilValues:
        """The edits, and under them what the source states."""
        pairs = zip(astuple(self.edits), astuple(self.values), strict=True)
        return SoilValues(*(stated if edit is None else edit for edit, stated in pairs))


class Test(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """A penetration test, at the middle of its run."""

    depth_m: float
    n: float | None = None  # None for a sounding, whose N follows from the readings below
    wsw: float | None = None  # kN
    nsw: float | None = None  # half turns a metre
    qt: float | None = None  # MPa
    doubt: Text | None = None  # what its reader found odd


class Sample(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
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
    water_chosen: bool = False  # by staff
    probe: Probe = Probe.SPT
    restricted: bool = False  # the source says that it may not be made public

    @property
    def bottom_m(self) -> float:
        return self.strata[-1].bottom_m if self.strata else 0.0

    def stratum_at(self, depth_m: float) -> Stratum:
        """On a boundary the upper one, and below the log the last."""
        return next((stratum for stratum in self.strata if stratum.bottom_m >= depth_m), self.strata[-1])

    def tops_m(self) -> list[float]:
        return [0.0, *(stratum.bottom_m for stratum in self.strata)][:-1]

    def to_json(self) -> dict[str, Any]:
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Log":
        return msgspec.convert(stored, cls)

    def digest(self) -> str:
        # As it comes back from the database, where 5 is 5.0 and there is no negative zero.
        canonical = msgspec.json.encode(self.from_json(self.to_json()))
        return hashlib.sha256(re.sub(rb":-0\.0(?=[,}])", b":0.0", canonical)).hexdigest()
