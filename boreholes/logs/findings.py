"""What the checks of a log report: the kind of concern, a message, and the field that it is about."""

from enum import StrEnum
from typing import Literal, NamedTuple

from ekijoka.text import Text


class Concern(StrEnum):
    """A reason for a person to look at a borehole. docs/formats.md explains each under "The review queue"."""

    STRATA_ORDER = "strata_order"
    IMPOSSIBLE_VALUE = "impossible_value"
    CONFLICT = "conflict"
    DOUBTFUL_VALUE = "doubtful_value"
    OUTSIDE = "outside"
    SWAPPED = "swapped"
    DATUM_UNSTATED = "datum_unstated"
    MIXED_DATUMS = "mixed_datums"
    ODD_ELEVATION = "odd_elevation"
    OFF_TERRAIN = "off_terrain"
    NO_WATER = "no_water"
    WATER_SPREAD = "water_spread"
    UNKNOWN_SOIL = "unknown_soil"
    UNTESTED_SAND = "untested_sand"
    # These are the doubts about a rank of A. docs/zones.md explains each under "Doubts about an A".
    SANDY_SOIL = "sandy_soil"
    BORROWED_N = "borrowed_n"
    LOOSE_OLD_SAND = "loose_old_sand"
    LOOSE_ROCK = "loose_rock"
    THIN_BASE = "thin_base"
    ZERO_WATER = "zero_water"
    DEEP_WATER = "deep_water"
    RAISED_GROUND = "raised_ground"

    @property
    def blocking(self) -> bool:
        """Return whether this concern keeps a log from being judged until it is corrected."""
        return self in (Concern.STRATA_ORDER, Concern.IMPOSSIBLE_VALUE)

    @property
    def is_about_rank(self) -> bool:
        """Return whether this concern doubts a rank of A, so that the borehole is no evidence for an A zone."""
        return self in RANK_CONCERNS

    @property
    def label(self) -> Text:
        """Return the name that users see."""
        return _LABELS[self]


RANK_CONCERNS = (
    Concern.SANDY_SOIL,
    Concern.BORROWED_N,
    Concern.LOOSE_OLD_SAND,
    Concern.LOOSE_ROCK,
    Concern.THIN_BASE,
    Concern.ZERO_WATER,
    Concern.DEEP_WATER,
    Concern.RAISED_GROUND,
)

_LABELS = {
    Concern.STRATA_ORDER: Text("地層の順序", "Strata out of order"),
    Concern.IMPOSSIBLE_VALUE: Text("あり得ない値", "Impossible value"),
    Concern.CONFLICT: Text("記録の食い違い", "Records disagree"),
    Concern.DOUBTFUL_VALUE: Text("疑わしい値", "Doubtful value"),
    Concern.OUTSIDE: Text("市域の外", "Outside the city"),
    Concern.SWAPPED: Text("緯度・経度が逆", "Latitude and longitude swapped"),
    Concern.DATUM_UNSTATED: Text("測地系が空欄", "Datum not stated"),
    Concern.MIXED_DATUMS: Text("測地系の混在", "Datums disagree"),
    Concern.ODD_ELEVATION: Text("周囲と異なる孔口標高", "Unusual elevation"),
    Concern.OFF_TERRAIN: Text("地形と異なる孔口標高", "Collar far from the terrain"),
    Concern.NO_WATER: Text("地下水位なし", "No water level"),
    Concern.WATER_SPREAD: Text("水位のばらつき", "Water readings far apart"),
    Concern.UNKNOWN_SOIL: Text("不明な土質名", "Unknown soil"),
    Concern.UNTESTED_SAND: Text("試験のない浅い砂層", "Untested shallow sand"),
    Concern.SANDY_SOIL: Text("仮定の土質定数による A", "A by assumed soil values"),
    Concern.BORROWED_N: Text("他の土のN値による A", "A by another soil's N"),
    Concern.LOOSE_OLD_SAND: Text("緩い砂を洪積層とした A", "A with loose sand marked old"),
    Concern.LOOSE_ROCK: Text("緩い層を岩とした A", "A with loose ground named rock"),
    Concern.THIN_BASE: Text("薄い支持層による A", "A on a thin base"),
    Concern.ZERO_WATER: Text("水位 0.00 を除いた A", "A without the water at 0.00"),
    Concern.DEEP_WATER: Text("周囲より深い水位による A", "A by unusually deep water"),
    Concern.RAISED_GROUND: Text("堤防・盛土の上の A", "A on a levee or high fill"),
}

LogPart = Literal["log", "stratum", "test", "sample"]


class LogField(NamedTuple):
    """Points at one value of a log, so that a reader can trace a finding back to its place in the file."""

    part: LogPart
    position: int  # the index among the log's strata, tests or samples; 0 for the log itself
    name: str  # as the column of our table is called, such as "bottom_m" or "soil"


class Finding(NamedTuple):
    """One thing in a log that needs a person's attention."""

    concern: Concern
    message: Text
    log_field: LogField
