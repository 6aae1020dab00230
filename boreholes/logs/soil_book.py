"""What a city has settled about its soils: the defaults, its own names, and the water level to assume."""

import hashlib
from typing import Any

import msgspec
from msgspec import Struct, field

from boreholes.logs.soil_classes import STANDARD_DEFAULTS, Defaults, SoilClass
from boreholes.logs.soil_names import Soil, classify, normalise


class SoilBook(Struct, frozen=True, forbid_unknown_fields=True):
    defaults: dict[SoilClass, Defaults] = field(default_factory=STANDARD_DEFAULTS.copy)
    assumed_water_m: float = 1.0
    names: dict[str, SoilClass] = {}  # by `normalise`d name; they outweigh the grammar

    def soil(self, name: str) -> Soil:
        by_grammar = classify(name)
        if self.names and (mapped := self.names.get(normalise(name))):
            return by_grammar._replace(soil_class=mapped, assumed=False, unknown=False)
        return by_grammar

    def to_json(self) -> dict[str, Any]:
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "SoilBook":
        return msgspec.convert(stored, cls)

    @classmethod
    def from_file(cls, content: bytes) -> "SoilBook":
        """From JSON that a user may have edited. Raises ValueError, with the place and the cause."""
        book = msgspec.json.decode(content.removeprefix(b"\xef\xbb\xbf"), type=cls)
        if not 0 <= book.assumed_water_m <= 20:
            raise ValueError("assumed_water_m must lie between 0 and 20")
        names = {normalise(name): soil_class for name, soil_class in book.names.items()}
        return cls(STANDARD_DEFAULTS | book.defaults, book.assumed_water_m, names)

    def digest(self) -> str:
        # Through JSON and back, so that 17 and 17.0 give one digest.
        canonical = msgspec.json.encode(self.from_json(self.to_json()), order="sorted")
        return hashlib.sha256(canonical).hexdigest()[:32]


STANDARD_BOOK = SoilBook()
