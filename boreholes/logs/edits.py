"""Staff's corrections, kept apart from the log so that they outlast a newer record of the boring."""

from typing import Any

import msgspec
from msgspec import UNSET, Struct, UnsetType
from msgspec.structs import replace

from boreholes.logs.model import Log, Sample, Stratum, Test
from ekijoka.positions import Datum

_REPLACED_WHOLE = ("name", "lat", "lon", "water_m", "strata", "tests")


class Edits(Struct, frozen=True, omit_defaults=True):
    name: str | UnsetType = UNSET
    lat: float | UnsetType = UNSET
    lon: float | UnsetType = UNSET
    water_m: float | UnsetType | None = UNSET
    strata: tuple[Stratum, ...] | UnsetType = UNSET
    tests: tuple[Test, ...] | UnsetType = UNSET
    # Sample by sample, so that lab results which arrive later are not hidden.
    samples_removed: tuple[float, ...] = ()  # by depth
    samples_added: tuple[Sample, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Edits":
        return msgspec.convert(stored, cls)

    def applied_to(self, log: Log) -> Log:
        changes = {name: value for name in _REPLACED_WHOLE if (value := getattr(self, name)) is not UNSET}
        if "lat" in changes:
            changes |= {"swapped": False, "datum": Datum.WORLD}
        if "water_m" in changes:
            changes["water_chosen"] = True
        if self.samples_removed or self.samples_added:
            replaced = {*self.samples_removed, *(sample.depth_m for sample in self.samples_added)}
            samples = [*(sample for sample in log.samples if sample.depth_m not in replaced), *self.samples_added]
            changes["samples"] = tuple(sorted(samples, key=lambda sample: sample.depth_m))
        return replace(log, **changes)

    def extended(self, shown: Log, wanted: Log) -> "Edits":
        """These edits, and whatever turns the log as it was shown into the one that is wanted."""
        changes = {
            name: getattr(wanted, name) for name in _REPLACED_WHOLE if getattr(wanted, name) != getattr(shown, name)
        }
        if changes.keys() & {"lat", "lon"}:
            changes |= {"lat": wanted.lat, "lon": wanted.lon}
        gone = {sample.depth_m for sample in shown.samples if sample not in wanted.samples}
        return replace(
            self,
            **changes,
            samples_removed=tuple(sorted({*self.samples_removed, *gone})),
            samples_added=tuple(s for s in wanted.samples if s in self.samples_added or s not in shown.samples),
        )
