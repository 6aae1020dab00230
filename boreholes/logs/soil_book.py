"""What a city has settled about its soils: the defaults, and the water level to assume."""

import hashlib
from typing import Any

import msgspec
from msgspec import Struct, field

from .soil_classes import STANDARD_DEFAULTS, Defaults, SoilClass
from .soil_names import Soil, classify


class SoilBook(Struct, frozen=True):
    defaults: dict[SoilClass, Defaults] = field(default_factory=STANDARD_DEFAULTS.copy)
    assumed_water_m: float = 1.0

    def soil(self, name: str) -> Soil:
        return classify(name)

    def to_json(self) -> dict[str, Any]:
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "SoilBook":
        return msgspec.convert(stored, cls)

    def digest(self) -> str:
        # Through JSON and back, so that 17 and 17.0 give one digest.
        canonical = msgspec.json.encode(self.from_json(self.to_json()), order="sorted")
        return hashlib.sha256(canonical).hexdigest()[:32]


STANDARD_BOOK = SoilBook()
