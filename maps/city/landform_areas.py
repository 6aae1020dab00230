"""Stacks the shapes of the natural landforms and of artificial land, for the zones and for the tendency map."""

from collections.abc import Iterable, Mapping
from itertools import chain

from maps.city import landforms
from maps.city.layer_content import Feature
from maps.city.layer_kinds import LayerKind
from maps.city.standard_landforms import FILL, WATER
from maps.zoning.study_area import LandformArea

_UNCLASSED = None  # the landform is not yet in the table of classes

# Where two shapes of one layer overlap, the one whose class comes first here counts. An unclassed landform might be of
# any class, so it hides all but the strongest.
_PRECEDENCE = (1, _UNCLASSED, 2, 3, 4, 5, WATER)


def get_tendency(name: str, kind: LayerKind, table: Mapping[str, int]) -> int | None:
    """Return the class of a landform from a layer of this kind, which is 0 for water.

    Artificial land counts as fill until the table says otherwise. Any other name that the table lacks has no class.
    """
    if name in table:
        return table[name]
    if kind is LayerKind.ARTIFICIAL:
        return table[FILL]
    return _UNCLASSED


def stack_landforms(
    natural: Iterable[Feature], artificial: Iterable[Feature], table: Mapping[str, int]
) -> list[LandformArea]:
    """Return every shape with its group and its class from the table. Where two overlap, the earlier one counts.

    Artificial land lies on top. Cut ground, from either layer, lies at the bottom: cutting leaves the soil that was
    there, so it must not give a lowland or a dune the class of a hill.
    """
    top = []
    middle = []
    bottom = []
    for feature in artificial:
        if landforms.is_cut(feature.name):
            bottom.append((feature, LayerKind.ARTIFICIAL))
        else:
            top.append((feature, LayerKind.ARTIFICIAL))
    for feature in natural:
        if landforms.is_cut(feature.name):
            bottom.append((feature, LayerKind.LANDFORMS))
        else:
            middle.append((feature, LayerKind.LANDFORMS))
    return _sort_by_class(top, table) + _sort_by_class(middle, table) + _sort_by_class(bottom, table)


def _sort_by_class(features: list[tuple[Feature, LayerKind]], table: Mapping[str, int]) -> list[LandformArea]:
    areas_by_class: dict[int | None, list[LandformArea]] = {tendency: [] for tendency in _PRECEDENCE}
    for feature, kind in features:
        tendency = get_tendency(feature.name, kind, table)
        if tendency == WATER:
            area = LandformArea(feature.shape, group=None, tendency=None)
        else:
            area = LandformArea(feature.shape, landforms.get_group(feature.name, kind), tendency)
        areas_by_class[tendency].append(area)
    return list(chain.from_iterable(areas_by_class.values()))
