import csv
import re

import pytest

from maps.city.addresses import find, key_of
from tests.support.addresses import CASES, CITY, TOWNS
from tests.support.shared_data import outside


@pytest.mark.parametrize(("typed", "expected"), CASES.items())
def test_an_address_finds_its_town(typed, expected):
    positions, certain = find(typed, list(map(key_of, TOWNS)), CITY)
    found = [TOWNS[position] for position in positions]
    assert (found[0] if certain else found) == expected


def test_every_town_of_fukui_is_found_however_it_is_written():
    names = [row[0] for row in csv.reader(outside("data/fukui-towns.csv").read_text("utf-8-sig").splitlines()[1:])]
    keys = list(map(key_of, names))
    for position, name in enumerate(names):
        in_digits = re.sub(
            "([一二三四五六七八九])丁目",
            lambda chome: "１２３４５６７８９"["一二三四五六七八九".index(chome[1])] + "－",
            name,
        )
        for typed in (name, f"福井県福井市{name}5番6号", in_digits.replace("ケ", "ヶ") + "２－３"):
            for city in ("", CITY):
                positions, certain = find(typed, keys, city)
                assert position in positions, typed
                has_namesake = len({re.sub("町?(.丁目)?$", "", names[each], count=1) for each in positions}) == 1
                assert certain or has_namesake, typed
    assert [name for name in names if not find(name, keys).certain] == ["照手四丁目", "照手町四丁目"]
