"""The soil book, which holds a city's own choices about its soils."""

import codecs
import hashlib
from typing import Any

import msgspec
from msgspec import Struct, field

from boreholes.logs.soil_classes import STANDARD_DEFAULTS, SoilClass, SoilDefaults
from boreholes.logs.soil_names import Soil, classify, normalise

_MAX_ASSUMED_WATER_M = 20
_DIGEST_LENGTH = 32  # hexadecimal digits


class SoilBook(Struct, frozen=True, forbid_unknown_fields=True):
    """The defaults of each soil class, the water level to assume, and the soil names that staff have given a class.

    A book is stored with the results that were judged by it, so a new field needs a default.
    """

    defaults: dict[SoilClass, SoilDefaults] = field(default_factory=STANDARD_DEFAULTS.copy)
    assumed_water_m: float = 1.0  # below ground, for a log that has no water level
    names: dict[str, SoilClass] = {}  # by normalised name

    def soil(self, name: str) -> Soil:
        """Return what a soil name says. A class that staff have given the name outweighs that of its grammar."""
        by_grammar = classify(name)
        if not self.names:
            return by_grammar  # which saves normalising the name
        mapped_class = self.names.get(normalise(name))
        if mapped_class is None:
            return by_grammar
        return by_grammar._replace(soil_class=mapped_class, assumed=False, unknown=False)

    def to_json(self) -> dict[str, Any]:
        """Return the book in the form in which it is stored."""
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "SoilBook":
        """Return the book that `to_json` stored."""
        return msgspec.convert(stored, cls)

    @classmethod
    def from_file(cls, content: bytes) -> "SoilBook":
        """Read a book from a JSON file that a user may have edited. Classes that it omits get the standard defaults.

        Raises ValueError, with the place and the cause, if the file is not valid.
        """
        book = msgspec.json.decode(content.removeprefix(codecs.BOM_UTF8), type=cls)
        if not 0 <= book.assumed_water_m <= _MAX_ASSUMED_WATER_M:
            raise ValueError(f"assumed_water_m must lie between 0 and {_MAX_ASSUMED_WATER_M}")
        names = {normalise(name): soil_class for name, soil_class in book.names.items()}
        return cls(defaults=STANDARD_DEFAULTS | book.defaults, assumed_water_m=book.assumed_water_m, names=names)

    def digest(self) -> str:
        """Return a hash of the book's content, by which a result names the book that it was judged by."""
        # The round trip turns every number into a float, so that 17 and 17.0 give the same digest.
        canonical = msgspec.json.encode(self.from_json(self.to_json()), order="sorted")
        return hashlib.sha256(canonical).hexdigest()[:_DIGEST_LENGTH]


STANDARD_BOOK = SoilBook()
