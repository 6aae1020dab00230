"""Corrections by staff. They are stored apart from the log, so that they outlast a richer record of the same boring."""

from typing import Any

import msgspec
from msgspec import UNSET, Struct, UnsetType
from msgspec.structs import replace

from boreholes.logs.model import GroundChange, Log, Sample, Stratum, Test
from ekijoka.positions import Datum


class Edits(Struct, frozen=True, omit_defaults=True):
    """The corrections to one borehole. A field that is set replaces the log's field of the same name."""

    name: str | UnsetType = UNSET
    lat: float | UnsetType = UNSET
    lon: float | UnsetType = UNSET
    water_m: float | UnsetType | None = UNSET  # None: staff have removed the water level
    strata: tuple[Stratum, ...] | UnsetType = UNSET
    tests: tuple[Test, ...] | UnsetType = UNSET
    # Samples are edited one by one, so that lab results which arrive later are not hidden.
    samples_removed: tuple[float, ...] = ()  # their depths
    samples_added: tuple[Sample, ...] = ()
    ground_change: GroundChange | None = None  # no file states one, so None is the log as it was read

    def to_json(self) -> dict[str, Any]:
        """Return the edits in the form in which they are stored."""
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Edits":
        """Return the edits that `to_json` stored."""
        return msgspec.convert(stored, cls)

    def apply_to(self, log: Log) -> Log:
        """Return the log with these edits laid over it."""
        if self.name is not UNSET:
            log = replace(log, name=self.name)
        if self.lat is not UNSET:
            # A corrected position settles the doubts about the one in the source.
            log = replace(log, lat=self.lat, swapped=False, datum=Datum.WORLD)
        if self.lon is not UNSET:
            log = replace(log, lon=self.lon)
        if self.water_m is not UNSET:
            log = replace(log, water_m=self.water_m, water_chosen=True)
        if self.strata is not UNSET:
            log = replace(log, strata=self.strata)
        if self.tests is not UNSET:
            log = replace(log, tests=self.tests)
        if self.samples_removed or self.samples_added:
            log = replace(log, samples=self._edit_samples(log.samples))
        return replace(log, ground_change=self.ground_change)

    def with_changes(self, shown: Log, wanted: Log) -> "Edits":
        """Return these edits, together with whatever turns the log that staff were shown into the one they want."""
        edits = self._with_sample_changes(shown.samples, wanted.samples)
        if wanted.name != shown.name:
            edits = replace(edits, name=wanted.name)
        if wanted.lat != shown.lat or wanted.lon != shown.lon:
            edits = replace(edits, lat=wanted.lat, lon=wanted.lon)
        if wanted.water_m != shown.water_m:
            edits = replace(edits, water_m=wanted.water_m)
        if wanted.strata != shown.strata:
            edits = replace(edits, strata=wanted.strata)
        if wanted.tests != shown.tests:
            edits = replace(edits, tests=wanted.tests)
        if wanted.ground_change != shown.ground_change:
            edits = replace(edits, ground_change=wanted.ground_change)
        return edits

    def _edit_samples(self, samples: tuple[Sample, ...]) -> tuple[Sample, ...]:
        """Return the samples after the edits, by depth. An added sample replaces any other at its depth."""
        dropped_depths = set(self.samples_removed) | {sample.depth_m for sample in self.samples_added}
        edited = [sample for sample in samples if sample.depth_m not in dropped_depths]
        edited.extend(self.samples_added)
        return tuple(sorted(edited, key=lambda sample: sample.depth_m))

    def _with_sample_changes(self, shown: tuple[Sample, ...], wanted: tuple[Sample, ...]) -> "Edits":
        newly_removed = {sample.depth_m for sample in shown if sample not in wanted}
        removed = sorted(set(self.samples_removed) | newly_removed)
        # A sample that staff added earlier was shown like any other, but must stay among the added ones.
        added = [sample for sample in wanted if sample in self.samples_added or sample not in shown]
        return replace(self, samples_removed=tuple(removed), samples_added=tuple(added))
