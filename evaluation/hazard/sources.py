"""Earthquake sources.

These structs are also the form in which sources are stored, so a new field needs a default.
"""

from enum import StrEnum
from typing import NamedTuple

import msgspec
from msgspec import Struct

from ekijoka.text import Text
from evaluation.engine.scenario import Motion
from evaluation.hazard.occurrence import Occurrence

# The lowest and highest values that the readers accept. A source beyond these latitudes and longitudes could not shake
# Japan, so its position must be a mistake.
LATITUDE_RANGE = (15, 60)
LONGITUDE_RANGE = (115, 165)
DEPTH_RANGE_KM = (0, 700)
SIZE_RANGE_KM = (0.1, 1500)
STRIKE_RANGE = (-360, 360)
DIP_RANGE = (1, 179)
B_VALUE_RANGE = (0.3, 2.5)
MIN_MAGNITUDE = 3
MAX_MAGNITUDE = 9.6


class Kind(StrEnum):
    """The tectonic type of an earthquake, as the ground motion model tells them apart."""

    CRUSTAL = "crustal"
    INTERFACE = "interface"
    INTRASLAB = "intraslab"

    @property
    def motion(self) -> Motion:
        """JRA's type of motion: type II for a crustal source, and type I otherwise. This choice is ours."""
        if self is Kind.CRUSTAL:
            return Motion.TYPE2
        return Motion.TYPE1

    @property
    def label(self) -> Text:
        """The name that is shown to users."""
        return _KIND_LABELS[self]


_KIND_LABELS = {
    Kind.CRUSTAL: Text("地殻内", "Crustal"),
    Kind.INTERFACE: Text("プレート間", "Interface"),
    Kind.INTRASLAB: Text("プレート内", "Intraslab"),
}


class Patch(NamedTuple):
    """A rectangular fault plane, or a point if it has no size.

    The position and the depth are those of the start of the top edge. The plane dips to the right of its strike.
    """

    lat: float
    lon: float
    depth_km: float
    length_km: float = 0.0
    width_km: float = 0.0
    strike: float = 0.0  # degrees clockwise from north
    dip: float = 90.0  # degrees; above 90 the plane dips to the left


class Extent(StrEnum):
    """How much of a pattern's patches breaks in one event."""

    WHOLE = "whole"  # all the patches break together
    FLOATING = "floating"  # a part of the one patch breaks, anywhere in it
    CELLS = "cells"  # one of the patches breaks


class Magnitudes(Struct, frozen=True, omit_defaults=True):
    """One magnitude, or a Gutenberg–Richter range of magnitudes."""

    least: float
    most: float | None = None  # None for a single magnitude
    b_value: float = 0.0
    inland_mj: bool = False  # the values are Mj of an inland fault; otherwise they are Mw


class Pattern(Struct, frozen=True, omit_defaults=True):
    """One way in which a source may break."""

    magnitudes: Magnitudes
    patches: tuple[Patch, ...]
    extent: Extent = Extent.WHOLE
    weight: float = 1.0  # relative to the source's other patterns
    depth_km: float | None = None  # the mean depth, where the file states it
    cell_weights: tuple[float, ...] = ()  # the relative rate of each patch, where the extent is CELLS


class Source(Struct, frozen=True, omit_defaults=True):
    """One earthquake. Its patterns share its probability by their weights."""

    name: str
    kind: Kind
    occurrence: Occurrence
    patterns: tuple[Pattern, ...]
    epoch: str = ""  # the date that its probabilities count from, where the file states it


def to_bytes(sources: list[Source]) -> bytes:
    """Encode sources as MessagePack, for storage."""
    return msgspec.msgpack.encode(sources)


def from_bytes(stored: bytes) -> list[Source]:
    """Decode the sources that `to_bytes` encoded."""
    return msgspec.msgpack.decode(stored, type=list[Source])
