"""An edition's towns and districts, as residents pick them from a list or read them on the map."""

import re
from typing import Any

from maps.city import addresses
from maps.city.layer_kinds import LayerKind
from maps.models import Edition
from maps.residents import address_search


def _name_order(name: str) -> str:
    """Return a sort key that puts the numbers in names in order.

    >>> sorted(["本町十丁目", "本町二丁目"], key=_name_order)
    ['本町二丁目', '本町十丁目']
    """
    return re.sub("[0-9]+", lambda number: number.group().zfill(4), addresses.normalise_address(name))


def list_towns(edition: Edition) -> list[address_search.Place]:
    """Return the edition's named towns in the order of their names."""
    towns = address_search.get_towns(edition.main_layer.key).places
    return sorted(towns, key=lambda town: _name_order(town.name))


def list_districts(edition: Edition) -> list[tuple[int, str]]:
    """Return the id and the name of each of the edition's districts, in the order of their names."""
    districts = edition.features(LayerKind.DISTRICTS).only("name")
    ordered = sorted(districts, key=lambda district: _name_order(district.name))
    return [(district.pk, district.name) for district in ordered]


def list_town_labels(edition: Edition) -> list[list[Any]]:
    """Return [lat, lon, name] for each town point, which the map shows where it has no base map."""
    labels = []
    for town in edition.features(LayerKind.TOWNS):
        lon, lat = town.shape.coords[0]
        labels.append([lat, lon, town.name])
    return labels
