"""Earthquake sources. These structs are also their stored form: a new field needs a default."""

from enum import StrEnum
from typing import NamedTuple

import msgspec
from msgspec import Struct

from ekijoka.text import Text
from evaluation.engine.scenario import Motion
from evaluation.hazard.occurrence import Occurrence

LATITUDES, LONGITUDES = (15, 60), (115, 165)  # beyond these a position is a slip: it could not shake Japan


class Kind(StrEnum):
    CRUSTAL = "crustal"
    INTERFACE = "interface"
    INTRASLAB = "intraslab"

    @property
    def motion(self) -> Motion:
        """Ours."""
        return Motion.TYPE2 if self is Kind.CRUSTAL else Motion.TYPE1

    @property
    def label(self) -> Text:
        return _KIND_LABELS[self]


_KIND_LABELS = {
    Kind.CRUSTAL: Text("地殻内", "Crustal"),
    Kind.INTERFACE: Text("プレート間", "Interface"),
    Kind.INTRASLAB: Text("プレート内", "Intraslab"),
}


class Patch(NamedTuple):
    """A rectangle whose top edge starts here, dipping to the right of its strike. Without a size, a point."""

    lat: float
    lon: float
    depth_km: float
    length_km: float = 0.0
    width_km: float = 0.0
    strike: float = 0.0
    dip: float = 90.0


class Extent(StrEnum):
    WHOLE = "whole"  # all the patches break together
    FLOATING = "floating"  # a part of the one patch breaks, anywhere in it
    CELLS = "cells"  # one of the patches breaks


class Magnitudes(Struct, frozen=True, omit_defaults=True):
    """One magnitude, or a Gutenberg–Richter range."""

    least: float
    most: float | None = None
    b_value: float = 0.0
    inland_mj: bool = False  # otherwise they are Mw


class Pattern(Struct, frozen=True, omit_defaults=True):
    """One way in which a source may break."""

    magnitudes: Magnitudes
    patches: tuple[Patch, ...]
    extent: Extent = Extent.WHOLE
    weight: float = 1.0  # beside the source's other patterns
    depth_km: float | None = None  # the mean depth, where the file states it
    cell_weights: tuple[float, ...] = ()


class Source(Struct, frozen=True, omit_defaults=True):
    """One earthquake. Its patterns share its probability."""

    name: str
    kind: Kind
    occurrence: Occurrence
    patterns: tuple[Pattern, ...]
    epoch: str = ""  # the date that its probabilities count from, where the file states it


def to_bytes(sources: list[Source]) -> bytes:
    return msgspec.msgpack.encode(sources)


def from_bytes(stored: bytes) -> list[Source]:
    return msgspec.msgpack.decode(stored, type=list[Source])
