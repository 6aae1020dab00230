import csv
import re

import pytest

from maps.city.addresses import find_towns, normalise_address
from tests.support.addresses import CASES, CITY, TOWNS
from tests.support.shared_data import outside


@pytest.mark.parametrize(("typed", "expected"), CASES.items())
def test_an_address_finds_its_town(typed, expected):
    positions, certain = find_towns(typed, list(map(normalise_address, TOWNS)), CITY)
    towns = [TOWNS[position] for position in positions]
    assert (towns[0] if certain else towns) == expected


def chome_in_digits(name):
    """Return a town's name with 三丁目 written as ３－."""

    def to_digit(match):
        return "１２３４５６７８９"["一二三四五六七八九".index(match[1])] + "－"

    return re.sub("([一二三四五六七八九])丁目", to_digit, name)


def without_suffixes(name):
    return re.sub("町?(.丁目)?$", "", name, count=1)


@pytest.mark.whole_city
def test_every_town_of_fukui_is_found_however_it_is_written():
    _, *lines = outside("data/fukui-towns.csv").read_text("utf-8-sig").splitlines()
    names = [name for name, *_ in csv.reader(lines)]
    keys = list(map(normalise_address, names))
    for position, name in enumerate(names):
        in_full = f"福井県福井市{name}5番6号"
        informal = chome_in_digits(name).replace("ケ", "ヶ") + "２－３"
        for typed in (name, in_full, informal):
            for city in ("", CITY):
                positions, certain = find_towns(typed, keys, city)
                assert position in positions, typed
                has_namesake = len({without_suffixes(names[match]) for match in positions}) == 1
                assert certain or has_namesake, typed
    assert [name for name in names if not find_towns(name, keys).certain] == ["照手四丁目", "照手町四丁目"]
