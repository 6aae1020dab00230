"""A log with the soil class and origin of each stratum, in which `assumptions` looks for what is unproven."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from boreholes.logs.model import (
    Log,
    Origin,
    Stratum,
    Test,
)
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilClass, SoilGroup
from ekijoka.text import Text, excerpt
from evaluation.engine.ranks import THICK_CRUST_M


class ClassifiedStratum(NamedTuple):
    """A stratum with what it is judged as."""

    position: int
    top_m: float
    stratum: Stratum
    soil_class: SoilClass
    group: SoilGroup
    origin: Origin

    @property
    def label(self) -> Text:
        """The stratum's name and depths."""
        name = excerpt(self.stratum.name)
        bottom_m = self.stratum.bottom_m
        return Text(f"「{name}」（{self.top_m:g}～{bottom_m:g} m）", f'"{name}" ({self.top_m:g}–{bottom_m:g} m)')


class ClassifiedLog:
    """A log with its strata classified, and the depths between which they decide a rank of A."""

    def __init__(self, log: Log, book: SoilBook, water_rise_m: float = 0.0) -> None:
        """`water_rise_m` is how far a scenario's water table lies above the surveyed one."""
        self.log = log
        self.water_m = book.assumed_water_m if log.water_m is None else log.water_m
        self.surface_m = -log.ground_change.rise_m if log.ground_change else 0.0
        self._wet_from_m = max(self.water_m - max(water_rise_m, 0.0), self.surface_m)
        self.layers = []
        for position, (top_m, stratum) in enumerate(zip(log.tops_m(), log.strata, strict=True)):
            soil = book.soil(stratum.name)
            layer = ClassifiedStratum(
                position=position,
                top_m=top_m,
                stratum=stratum,
                soil_class=soil.soil_class,
                group=soil.soil_class.group,
                origin=soil.origin(stratum.origin),
            )
            self.layers.append(layer)

    def wet_layers(self, within_m: float = THICK_CRUST_M) -> Iterator[ClassifiedStratum]:
        """Yield the strata that are under water somewhere within a depth of the surface."""
        deepest_m = self.surface_m + within_m
        if self._wet_from_m > deepest_m:
            return
        for layer in self.layers:
            if layer.top_m > deepest_m:
                return
            if layer.stratum.bottom_m > self._wet_from_m:
                yield layer

    def tests_in(self, layer: ClassifiedStratum) -> list[Test]:
        """Return the tests of a stratum. One on a boundary belongs to the upper stratum."""
        return [test for test in self.log.tests if self.log.stratum_at(test.depth_m) is layer.stratum]

    def group_at(self, depth_m: float) -> SoilGroup:
        """Return the soil group at a depth. Below the log it is that of the last stratum."""
        for layer in self.layers:
            if layer.stratum.bottom_m >= depth_m:
                return layer.group
        return self.layers[-1].group

    def with_strata(self, replacements: dict[int, list[Stratum]]) -> Log:
        """Return the log with the strata at some positions replaced."""
        strata = []
        for position, stratum in enumerate(self.log.strata):
            strata.extend(replacements.get(position, [stratum]))
        return replace(self.log, strata=tuple(strata))
