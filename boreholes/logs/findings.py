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
    NO_WATER = "no_water"
    WATER_SPREAD = "water_spread"
    UNKNOWN_SOIL = "unknown_soil"
    UNTESTED_SAND = "untested_sand"

    @property
    def blocking(self) -> bool:
        """Return whether this concern keeps a log from being judged until it is corrected."""
        return self in (Concern.STRATA_ORDER, Concern.IMPOSSIBLE_VALUE)

    @property
    def label(self) -> Text:
        """Return the name that users see."""
        return _LABELS[self]


_LABELS = {
    Concern.STRATA_ORDER: Text("地層の順序", "Strata out of order"),
    Concern.IMPOSSIBLE_VALUE: Text("あり得ない値", "Impossible value"),
    Concern.CONFLICT: Text("記録の食い違い", "Records disagree"),
    Concern.DOUBTFUL_VALUE: Text("疑わしい値", "Doubtful value"),
    Concern.OUTSIDE: Text("市域の外", "Outside the city"),
    Concern.SWAPPED: Text("緯度・経度が逆", "Latitude and longitude swapped"),
    Concern.DATUM_UNSTATED: Text("測地系が空欄", "Datum not stated"),
    Concern.NO_WATER: Text("地下水位なし", "No water level"),
    Concern.WATER_SPREAD: Text("水位のばらつき", "Water readings far apart"),
    Concern.UNKNOWN_SOIL: Text("不明な土質名", "Unknown soil"),
    Concern.UNTESTED_SAND: Text("試験のない浅い砂層", "Untested shallow sand"),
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
