"""The Log, which is a borehole as it was surveyed: its position, strata, tests, samples and water level.

Depths are in metres below ground. These structs are also the stored form of a log, and a log is identified by a digest
of that form. So a field must never be renamed or reordered, and a new one needs a default: stored logs then still open,
and keep their digest.
"""

import hashlib
import re
from enum import StrEnum
from typing import Any, NamedTuple

import msgspec
from msgspec import Struct
from msgspec.structs import asdict, replace

from ekijoka.positions import Datum
from ekijoka.text import Text

MAX_N = 50.0  # an SPT ends at 50 blows, and any larger N is held to this
_MAX_SPECIMEN_DENSITY_DIFFERENCE = 0.2  # g/cm³
_NEGATIVE_ZERO = re.compile(rb":-0\.0(?=[,}])")  # as a value in JSON


class Origin(StrEnum):
    """How and when a stratum was laid down. Only fill and alluvium are judged."""

    FILL = "fill"
    ALLUVIAL = "alluvial"
    OLD = "old"  # older than the Holocene

    @property
    def label(self) -> Text:
        """Return the name that users see."""
        return _ORIGIN_LABELS[self]


_ORIGIN_LABELS = {
    Origin.FILL: Text("盛土・埋土", "Fill"),
    Origin.ALLUVIAL: Text("沖積層", "Alluvium"),
    Origin.OLD: Text("洪積層以前", "Older than the Holocene"),
}


class Probe(StrEnum):
    """The kind of penetration test that a log was made with."""

    SPT = "spt"
    SCREW = "screw"
    CONE = "cone"

    @property
    def label(self) -> Text:
        """Return the name that users see."""
        return _PROBE_LABELS[self]


_PROBE_LABELS = {
    Probe.SPT: Text("標準貫入試験", "Standard penetration test"),
    Probe.SCREW: Text("スクリューウエイト貫入試験", "Screw weight sounding"),
    Probe.CONE: Text("コーン貫入試験", "Cone penetration test"),
}


class ValueRange(NamedTuple):
    """The values that a quantity can have, and its name in messages."""

    lowest: float
    highest: float
    label: Text

    def includes(self, value: float) -> bool:
        """Return whether the value lies in the range or on one of its ends."""
        return self.lowest <= value <= self.highest

    def describe(self, value: float) -> Text:
        """Return the label followed by the value."""
        return Text(f"{self.label.ja} {value:g}", f"{self.label.en} {value:g}")


class SoilValues(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """The properties of a soil that a lab measures. None means unknown."""

    unit_weight: float | None = None  # kN/m³
    fc: float | None = None  # fines content, %
    clay: float | None = None  # clay content, %
    ip: float | None = None  # plasticity index; 0 for a non-plastic soil (NP)
    d50: float | None = None  # median grain size, mm
    d10: float | None = None  # the grain size that 10 % of the soil is finer than, mm

    def known_values(self) -> dict[str, float]:
        """Return the values that are known, by field name and in the order of the fields."""
        return {name: value for name, value in asdict(self).items() if value is not None}


NO_VALUES = SoilValues()
SOIL_VALUE_NAMES = SoilValues.__struct_fields__
VALUE_RANGES = {
    # Soil with a unit weight of 10 or less would float.
    "unit_weight": ValueRange(10.01, 30, Text("単位体積重量 (kN/m³)", "unit weight (kN/m³)")),
    "fc": ValueRange(0, 100, Text("細粒分含有率 (%)", "fines content (%)")),
    "clay": ValueRange(0, 100, Text("粘土分含有率 (%)", "clay content (%)")),
    "ip": ValueRange(0, 900, Text("塑性指数", "plasticity index")),
    "d50": ValueRange(1e-6, 300, Text("D50 (mm)", "D50 (mm)")),
    "d10": ValueRange(0, 300, Text("D10 (mm)", "D10 (mm)")),
}


class Specimen(Struct, frozen=True, forbid_unknown_fields=True):
    """The measurements that tell whether a triaxial specimen was still like the ground that it came from."""

    dry_density: float  # g/cm³, of the specimen
    particle_density: float  # g/cm³
    water_pct: float  # the natural water content of the ground

    @property
    def ground_dry_density(self) -> float:
        """Return the dry density of the saturated ground in g/cm³, which is 1 / (1/ρs + w/100).

        >>> Specimen(1.2, 2.5, 40).ground_dry_density
        1.25
        """
        return 1 / (1 / self.particle_density + self.water_pct / 100)

    @property
    def suspect(self) -> bool:
        """Return whether the specimen's dry density is more than 0.2 g/cm³ from the ground's."""
        difference = abs(self.dry_density - self.ground_dry_density)
        # Rounding keeps arithmetic noise from pushing a difference of exactly 0.2 over the limit.
        return round(difference, 9) > _MAX_SPECIMEN_DENSITY_DIFFERENCE


class Adjustment(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """What an engineer sets for a stratum, with the reason for it.

    `qt`, `n_factor` and `rl` are the three corrections for volcanic soil, and at most one of them may be set.
    """

    reason: str
    ch: float = 1.0  # the age factor, which multiplies FL
    qt: float | None = None  # MPa; the stratum's N is then taken from this cone resistance
    n_factor: float | None = None  # multiplies N
    rl: float | None = None  # measured by a cyclic triaxial test: 5 % double amplitude in 20 cycles
    specimen: Specimen | None = None  # the one that `rl` was measured on
    load_factor: float | None = None  # multiplies the code's L; it comes from a site response analysis


class Stratum(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """One layer of ground. Its top is the bottom of the stratum above it."""

    bottom_m: float
    name: str  # the soil name, as the source writes it
    origin: Origin | None = None  # None if the source does not say
    values: SoilValues = NO_VALUES  # what the source gives for the stratum as a whole
    edits: SoilValues = NO_VALUES  # corrections by staff, which outweigh any sample
    adjustment: Adjustment | None = None

    @property
    def own_values(self) -> SoilValues:
        """Return the stratum's values without regard to samples: those that staff have set, and else the source's."""
        if self.edits == NO_VALUES:
            return self.values
        return replace(self.values, **self.edits.known_values())


class Test(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """One penetration test: an SPT with its N, or one step of a sounding with its readings."""

    depth_m: float  # of the middle of its run
    n: float | None = None  # None for a sounding, whose N follows from the readings below
    wsw: float | None = None  # the load of a screw weight sounding, kN
    nsw: float | None = None  # its half turns per metre
    qt: float | None = None  # the resistance of a cone, MPa
    doubt: Text | None = None  # what the reader of its file found odd about it


class Sample(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """The soil values that were measured on one sample."""

    depth_m: float  # of the middle of the sample
    values: SoilValues


class WaterReading(Struct, frozen=True, omit_defaults=True):
    """One measurement of the water level in the hole."""

    depth_m: float  # negative for water above the ground
    date: str = ""
    kind: str = ""  # how it was taken, in the source's words, such as 無水掘り or 作業開始時


class UnusedWaterReason(StrEnum):
    """Why a record of the water level is not judged by."""

    ZERO = "zero"  # written as 0.00, which is often a blank
    DRY = "dry"  # the hole was recorded as dry
    NO_DEPTH = "no_depth"  # the depth is blank, a code for "no value", or no number

    @property
    def label(self) -> Text:
        """Return the explanation that users see."""
        return _UNUSED_WATER_LABELS[self]


_UNUSED_WATER_LABELS = {
    UnusedWaterReason.ZERO: Text("0.00 は未測定の意味で書かれることが多いため", "0.00 is often written for a blank"),
    UnusedWaterReason.DRY: Text("「水位なし」と記録されているため", "The hole is recorded as dry"),
    UnusedWaterReason.NO_DEPTH: Text("水位の数値がないため", "It gives no depth"),
}


class UnusedWaterReading(Struct, frozen=True, omit_defaults=True):
    """A record of the water level that gives no level to judge by, but that an engineer should see."""

    reason: UnusedWaterReason
    date: str = ""
    kind: str = ""
    water_met: bool = False  # its kind says that there was water, such as 不圧 or 自噴
    depth_m: float | None = None  # what a record gives although it is marked as dry


class Remark(Struct, frozen=True, omit_defaults=True):
    """What the surveyor wrote about a range of depths (観察記事). It may hold names, so only staff may see it."""

    top_m: float
    bottom_m: float
    text: str


class GroundChangeKind(StrEnum):
    """Why a log is judged from another level than the one that it was bored from."""

    FILLED = "filled"  # the ground has been raised since the boring
    CUT = "cut"  # it has been cut down since
    HOMES_LOWER = "homes_lower"  # it was bored from a levee or an embankment, and the homes lie at its foot

    @property
    def label(self) -> Text:
        """Return the name that users see."""
        return _GROUND_CHANGE_LABELS[self]


_GROUND_CHANGE_LABELS = {
    GroundChangeKind.FILLED: Text("調査後に盛土された", "Filled since the boring"),
    GroundChangeKind.CUT: Text("調査後に切土された", "Cut since the boring"),
    GroundChangeKind.HOMES_LOWER: Text("周囲の宅地が孔口より低い", "The homes around lie lower"),
}


class GroundChange(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """The level from which staff have a log judged. The log's own depths stay those of the survey."""

    kind: GroundChangeKind
    height_m: float  # the distance between the two levels, above 0
    reason: str = ""

    @property
    def rise_m(self) -> float:
        """Return how far the judged level lies above the collar, which is negative where it lies below."""
        if self.kind is GroundChangeKind.FILLED:
            return self.height_m
        return -self.height_m


class VelocityLayer(Struct, frozen=True, omit_defaults=True):
    """A range of depths with a measured shear wave velocity."""

    top_m: float
    bottom_m: float
    vs: float  # m/s


class Log(Struct, frozen=True, omit_defaults=True):
    """Everything that was surveyed at one borehole. Its strata and its tests run from the top down."""

    name: str
    lat: float  # degrees on JGD2011
    lon: float
    strata: tuple[Stratum, ...] = ()
    tests: tuple[Test, ...] = ()
    samples: tuple[Sample, ...] = ()
    water_m: float | None = None  # the water level to judge by
    water_readings: tuple[WaterReading, ...] = ()  # every usable reading
    velocities: tuple[VelocityLayer, ...] = ()
    elevation_m: float | None = None  # of the ground at the hole
    survey: str = ""  # the name of the survey that it was part of
    date: str = ""
    datum: Datum = Datum.WORLD  # that the source used
    swapped: bool = False  # the source had latitude and longitude the other way round
    water_chosen: bool = False  # staff have set the water level
    probe: Probe = Probe.SPT
    restricted: bool = False  # the source says that it may not be made public
    unused_water_readings: tuple[UnusedWaterReading, ...] = ()
    remarks: tuple[Remark, ...] = ()
    ground_change: GroundChange | None = None  # set by staff

    @property
    def bottom_m(self) -> float:
        """Return the bottom of the last stratum, or 0 if there is none."""
        return self.strata[-1].bottom_m if self.strata else 0.0

    def stratum_at(self, depth_m: float) -> Stratum:
        """Return the stratum at a depth. On a boundary that is the upper one, and below the log it is the last."""
        for stratum in self.strata:
            if stratum.bottom_m >= depth_m:
                return stratum
        return self.strata[-1]

    def tops_m(self) -> list[float]:
        """Return the depth of the top of each stratum."""
        boundaries = [0.0] + [stratum.bottom_m for stratum in self.strata]
        return boundaries[:-1]

    def to_json(self) -> dict[str, Any]:
        """Return the log in the form in which it is stored."""
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Log":
        """Return the log that `to_json` stored."""
        return msgspec.convert(stored, cls)

    def digest(self) -> str:
        """Return the SHA-256 of the log's content, which is the key that it is stored under."""
        # The log is hashed as it would come back from the database, where 5 is 5.0 and there is no negative zero.
        encoded = msgspec.json.encode(self.from_json(self.to_json()))
        return hashlib.sha256(_NEGATIVE_ZERO.sub(b":0.0", encoded)).hexdigest()
