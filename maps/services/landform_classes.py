"""The table that gives each landform its tendency to liquefy: the standard one, with the city's changes.

A tendency runs from 1 (the strongest) to 5 (the weakest), and 0 stands for water.
"""

from collections.abc import Mapping
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count

from boreholes.logs.differences import Difference, number_text
from boreholes.services import change_log
from ekijoka.text import Text
from maps.city import landforms
from maps.city.landform_areas import stack_landforms
from maps.city.layer_kinds import LayerKind
from maps.city.standard_landforms import STANDARD_LANDFORMS, Landform
from maps.models import CityFeature, CityLayer, Edition, LandformClass
from maps.services import city_layers
from maps.zoning.study_area import LandformArea

# The layers that hold landforms, from the top down: artificial land lies over the natural landform.
LANDFORM_KINDS = (LayerKind.ARTIFICIAL, LayerKind.LANDFORMS)
_CLASSES_CHANGED = Text("微地形の区分表の変更", "Landform classes changed")


class ClassRow(NamedTuple):
    """One landform, as the page of the class table lists it."""

    name: str
    label: Text
    tendency: int | None  # None if it has no class yet
    standard: Landform | None  # its entry in the standard table, if it has one
    shape_count: int | None  # None if no layer in use holds it


def get_class_table() -> dict[str, int]:
    """Return the tendency of each landform by name, as the next edition will use it."""
    city_changes = dict(LandformClass.objects.values_list("name", "tendency"))
    return landforms.class_table(city_changes)


def load_landform_areas(edition: Edition) -> list[LandformArea]:
    """Return the edition's landforms and artificial land, by its own classes. Where two overlap, the earlier counts."""
    natural = city_layers.load_features(edition.features(LayerKind.LANDFORMS))
    artificial = city_layers.load_features(edition.features(LayerKind.ARTIFICIAL))
    return stack_landforms(natural, artificial, edition.landform_classes)


def _count_shapes_in_use(is_demo: bool) -> dict[str, int]:
    """Return the number of shapes of each landform in the layers that are in use."""
    features = CityFeature.objects.filter(
        layer__state=CityLayer.State.IN_USE, layer__is_demo=is_demo, layer__kind__in=LANDFORM_KINDS
    )
    return dict(features.order_by("name").values_list("name").annotate(Count("pk")))


def list_unclassified(is_demo: bool) -> list[str]:
    """Return the names in the layers in use that the class table lacks, in order."""
    return sorted(_count_shapes_in_use(is_demo).keys() - get_class_table().keys())


def list_unclassified_in_edition(edition: Edition) -> list[str]:
    """Return the natural landforms that had no class when the edition was generated, in order."""
    return [name for name in edition.feature_names(LayerKind.LANDFORMS) if name not in edition.landform_classes]


def list_rows(is_demo: bool) -> list[ClassRow]:
    """Return every landform that is in use or in the table. Those that still need a class come first."""
    table = get_class_table()
    shape_counts = _count_shapes_in_use(is_demo)
    standard_by_name = {landform.name.ja: landform for landform in STANDARD_LANDFORMS}
    unclassified = sorted(shape_counts.keys() - table.keys())

    rows = []
    for name in [*unclassified, *table]:
        row = ClassRow(
            name=name,
            label=landforms.label(name),
            tendency=table.get(name),
            standard=standard_by_name.get(name),
            shape_count=shape_counts.get(name),
        )
        rows.append(row)
    return rows


@transaction.atomic
def set_classes(tendencies: Mapping[str, int], user: User | None) -> None:
    """Give the named landforms these tendencies, and write those that change to the change log."""
    table = get_class_table()
    differences = []
    for name, tendency in tendencies.items():
        old_tendency = table.get(name)
        if tendency != old_tendency:
            LandformClass.objects.update_or_create(name=name, defaults={"tendency": tendency})
            differences.append(Difference(landforms.label(name), number_text(old_tendency), number_text(tendency)))
    change_log.record(user, _CLASSES_CHANGED, "", differences)
