import json

import pytest
from msgspec.structs import replace

from boreholes.logs.soil_book import JRA_BOOK, STANDARD_BOOK, SoilBook
from boreholes.logs.soil_classes import SoilClass, SoilDefaults, SoilTable

OWN_SAND = {"unit_weight": 19, "unit_weight_above": 18, "fc": 22}


def book_of_the_first_release():
    """Return the standard book as release 0.1.0 stored and exported it."""
    stored = json.loads(json.dumps(JRA_BOOK.to_json()))
    del stored["table"]
    del stored["defaults"]["volcanic_silt"]
    stored["defaults"]["gravel"]["clay"] = 3
    return stored


def from_file(content, table=None):
    return SoilBook.from_file(json.dumps(content).encode(), table)


@pytest.mark.parametrize("table", SoilTable)
def test_every_class_of_a_table_is_a_possible_soil(table):
    contradictions = {soil_class: defaults.contradictions() for soil_class, defaults in table.defaults.items()}
    assert contradictions == {soil_class: [] for soil_class in SoilClass}


@pytest.mark.parametrize(
    ("values", "told"),
    [
        ({"fc": 5, "clay": 6}, "clay content (6 %) cannot exceed"),
        ({"fc": 30, "d50": 0.04}, "D50 is at least 0.075 mm"),
        ({"fc": 70, "d50": 0.2}, "D50 is at most 0.075 mm"),
        ({"fc": 90, "clay": 60, "d50": 0.02}, "D50 is at most 0.005 mm"),
        ({"fc": 30, "d10": 0.1}, "D10 is at most 0.075 mm"),
        ({"fc": 2, "d50": 0.2, "d10": 0.3}, "D10 cannot exceed D50"),
        ({"fc": 0, "ip": 5}, "without fines"),
        ({"unit_weight_above": 20}, "above water cannot exceed"),
    ],
)
def test_a_contradiction_is_named(values, told):
    (sentence,) = replace(SoilDefaults(unit_weight=19, unit_weight_above=18), **values).contradictions()
    assert told in sentence.en


def test_a_book_stored_by_the_first_release_is_jras_and_keeps_its_digest():
    book = SoilBook.from_json(book_of_the_first_release())
    assert book.describe_defaults().en == "JRA's typical values"
    assert book.digest() == "84a3bb122a3f558237b4ca6ca9e4cffa"  # as that release gives it
    assert book.soil("火山灰質シルト").soil_class is SoilClass.SILT


def test_a_file_of_the_first_release_keeps_its_own_values_on_either_table():
    exported = book_of_the_first_release()
    assert from_file(exported) == JRA_BOOK
    exported["defaults"]["medium_sand"] = OWN_SAND
    as_exported = from_file(exported)
    cautious = from_file(exported, SoilTable.CAUTIOUS)
    assert as_exported.describe_defaults().en == "JRA's typical values (own values for: Medium sand)"
    assert cautious.describe_defaults().en == "Cautious defaults (own values for: Medium sand)"
    assert [book.defaults[SoilClass.MEDIUM_SAND].fc for book in (as_exported, cautious)] == [22, 22]
    assert [book.defaults[SoilClass.FINE_SAND].fc for book in (as_exported, cautious)] == [30, 9]


def test_a_file_that_names_no_table_and_omits_classes_is_cautious():
    assert from_file({}) == STANDARD_BOOK
    assert from_file({}, SoilTable.JRA) == from_file({"table": "jra"}) == JRA_BOOK
    assert list(from_file({"defaults": {"fine_sand": OWN_SAND}}).own_defaults()) == [SoilClass.FINE_SAND]


@pytest.mark.parametrize("book", [STANDARD_BOOK, JRA_BOOK], ids=lambda book: book.table)
def test_a_book_comes_back_as_it_was_stored_or_exported(book):
    assert SoilBook.from_json(book.to_json()) == from_file(book.to_json()) == book
