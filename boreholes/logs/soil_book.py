"""The soil book, which holds a city's own choices about its soils."""

import codecs
import hashlib
from typing import Any

import msgspec
from msgspec import Struct, field
from msgspec.structs import replace

from boreholes.logs.soil_classes import JRA_DEFAULTS, STANDARD_DEFAULTS, SoilClass, SoilDefaults, SoilTable
from boreholes.logs.soil_names import Soil, classify, normalise
from ekijoka.text import Text, join_texts

_ASSUMED_WATER_M = 1.0
_MAX_ASSUMED_WATER_M = 20
_DIGEST_LENGTH = 32  # hexadecimal digits

_CLASSES_OF_FIRST_RELEASE = set(SoilClass) - {SoilClass.VOLCANIC_SILT}
# Release 0.1.0 gave gravel more clay than fines. That changed no result, and is no value of a city's own.
_GRAVEL_OF_FIRST_RELEASE = replace(JRA_DEFAULTS[SoilClass.GRAVEL], clay=3)


class SoilBook(Struct, frozen=True, forbid_unknown_fields=True):
    """The defaults of each soil class, the water level to assume, and the soil names that staff have given a class.

    A book is stored with the results that were judged by it, so a new field needs a default.
    """

    defaults: dict[SoilClass, SoilDefaults] = field(default_factory=STANDARD_DEFAULTS.copy)
    assumed_water_m: float = _ASSUMED_WATER_M  # below ground, for a log that has no water level
    names: dict[str, SoilClass] = {}  # by normalised name
    table: SoilTable = SoilTable.CAUTIOUS  # which `defaults` come from, except where the city has its own

    @classmethod
    def from_table(cls, table: SoilTable) -> "SoilBook":
        """Return the book of a table, with nothing changed."""
        return cls(defaults=table.defaults, table=table)

    def soil(self, name: str) -> Soil:
        """Return what a soil name says. A class that staff have given the name outweighs that of its grammar."""
        by_grammar = classify(name)
        if by_grammar.soil_class is SoilClass.VOLCANIC_SILT and SoilClass.VOLCANIC_SILT not in self.defaults:
            by_grammar = by_grammar._replace(soil_class=SoilClass.SILT)  # as release 0.1.0 judged it
        if not self.names:
            return by_grammar  # which saves normalising the name
        mapped_class = self.names.get(normalise(name))
        if mapped_class is None:
            return by_grammar
        return by_grammar._replace(soil_class=mapped_class, assumed=False, unknown=False)

    def own_defaults(self) -> dict[SoilClass, SoilDefaults]:
        """Return the defaults of the classes in which the book departs from its table."""
        table_defaults = self.table.defaults
        own = {}
        for soil_class, defaults in self.defaults.items():
            is_first_gravel = soil_class is SoilClass.GRAVEL and defaults == _GRAVEL_OF_FIRST_RELEASE
            if defaults != table_defaults[soil_class] and not is_first_gravel:
                own[soil_class] = defaults
        return own

    def with_table(self, table: SoilTable) -> "SoilBook":
        """Return the book on another table. Its own defaults, its names and its water level are kept."""
        return replace(self, defaults=table.defaults | self.own_defaults(), table=table)

    def describe_defaults(self) -> Text:
        """Return the name of the table that the book rests on, with the classes whose values the city has changed.

        >>> STANDARD_BOOK.describe_defaults().en
        'Cautious defaults'
        """
        changed = join_texts(soil_class.label for soil_class in self.own_defaults())
        label = self.table.label
        if not changed:
            return label
        return Text(f"{label.ja}（{changed.ja}は独自の値）", f"{label.en} (own values for: {changed.en})")

    def defaults_statement(self) -> Text:
        """Return `describe_defaults` as a line that can stand alone, under the name of the method."""
        described = self.describe_defaults()
        return Text(f"試験値のない土質定数: {described.ja}", f"Soil values where untested: {described.en}")

    def to_json(self) -> dict[str, Any]:
        """Return the book in the form in which it is stored."""
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "SoilBook":
        """Return the book that `to_json` stored. Release 0.1.0 named no table, and had only JRA's."""
        if "defaults" in stored and "table" not in stored:
            stored = stored | {"table": SoilTable.JRA}
        return msgspec.convert(stored, cls)

    @classmethod
    def from_file(cls, content: bytes, table: SoilTable | None = None) -> "SoilBook":
        """Read a book from a JSON file that a user may have edited. Classes that it omits get its table's defaults.

        `table` takes the place of the file's own table. Raises ValueError, with the place and the cause, if the file
        is not valid.
        """
        file = msgspec.json.decode(content.removeprefix(codecs.BOM_UTF8), type=_BookFile)
        if not 0 <= file.assumed_water_m <= _MAX_ASSUMED_WATER_M:
            raise ValueError(f"assumed_water_m must lie between 0 and {_MAX_ASSUMED_WATER_M}")
        names = {normalise(name): soil_class for name, soil_class in file.names.items()}

        file_table = file.table
        if file_table is None and file.defaults.keys() == _CLASSES_OF_FIRST_RELEASE:
            file_table = SoilTable.JRA  # release 0.1.0 exported it
        if file_table is None:
            # The file was written by hand, so every class that it lists is its own.
            table = table or SoilTable.CAUTIOUS
            return cls(table.defaults | file.defaults, file.assumed_water_m, names, table)
        return cls(file.defaults, file.assumed_water_m, names, file_table).with_table(table or file_table)

    def digest(self) -> str:
        """Return a hash of the book's values and names, by which a result names the book that it was judged by."""
        # The round trip turns every number into a float, so that 17 and 17.0 give the same digest.
        content = self.from_json(self.to_json()).to_json()
        del content["table"]  # it changes no result, and the books of release 0.1.0 keep their digests
        canonical = msgspec.json.encode(content, order="sorted")
        return hashlib.sha256(canonical).hexdigest()[:_DIGEST_LENGTH]


class _BookFile(Struct, forbid_unknown_fields=True):
    """What a soil book's file states. It may leave out any part."""

    defaults: dict[SoilClass, SoilDefaults] = {}
    assumed_water_m: float = _ASSUMED_WATER_M
    names: dict[str, SoilClass] = {}
    table: SoilTable | None = None


STANDARD_BOOK = SoilBook()
JRA_BOOK = SoilBook.from_table(SoilTable.JRA)
