"""The city's soil book: its own names and defaults."""

import msgspec
from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from boreholes.logs import lab_statistics
from boreholes.logs.differences import Difference, figure
from boreholes.logs.lab_statistics import Median
from boreholes.logs.model import VALUE_RANGES, Log
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import STANDARD_DEFAULTS, Defaults, SoilClass
from boreholes.logs.soil_names import normalise
from boreholes.models import Borehole, SoilDefault, SoilName
from boreholes.services import change_log
from ekijoka.text import NO_TEXT, Text
from jobs import locks
from jobs.locks import Lock

DEFAULT_LABELS = {
    "unit_weight": Text("単位体積重量・水位以深 (kN/m³)", "Unit weight below water (kN/m³)"),
    "unit_weight_above": Text("単位体積重量・水位以浅 (kN/m³)", "Unit weight above water (kN/m³)"),
    **{
        name: Text(label.ja, label.en[0].upper() + label.en[1:])
        for name, (_, _, label) in VALUE_RANGES.items()
        if name != "unit_weight"
    },
}


def current_book() -> SoilBook:
    own = {SoilClass(row.soil_class): msgspec.convert(row.values, Defaults) for row in SoilDefault.objects.all()}
    names = {row.name: row.kind for row in SoilName.objects.all()}
    return SoilBook(STANDARD_DEFAULTS | own, settings.ASSUMED_WATER_M, names)


def lab_medians(book: SoilBook) -> dict[SoilClass, dict[str, Median]]:
    sampled = Borehole.objects.in_use(is_demo=False).filter(version__content__has_key="samples")
    logs = (Log.from_json(content) for content in sampled.values_list("version__content", flat=True).iterator())
    return lab_statistics.medians(logs, book)


@transaction.atomic
def map_name(name: str, soil_class: SoilClass | None, user: User | None) -> None:
    """With None the name goes back to what its grammar says."""
    locks.hold_until_commit(Lock.BOREHOLES)  # the book stays as it is while anything is judged by it
    name = normalise(name)
    before = current_book().names.get(name)
    SoilName.objects.filter(name=name).delete()
    if soil_class:
        SoilName.objects.create(name=name, soil_class=soil_class)
    labels = (each.label if each else NO_TEXT for each in (before, soil_class))
    change_log.record(
        user, Text("土質名の対応付け", "Mapped a soil name"), name, [Difference(Text("土質", "Class"), *labels)]
    )


@transaction.atomic
def set_defaults(soil_class: SoilClass, defaults: Defaults, user: User | None) -> None:
    locks.hold_until_commit(Lock.BOREHOLES)
    before = current_book().defaults[soil_class]
    SoilDefault.objects.filter(soil_class=soil_class).delete()
    if defaults != STANDARD_DEFAULTS[soil_class]:
        SoilDefault.objects.create(soil_class=soil_class, values=msgspec.to_builtins(defaults))
    changed = [
        Difference(label, figure(getattr(before, name)), figure(getattr(defaults, name)))
        for name, label in DEFAULT_LABELS.items()
    ]
    change_log.record(user, Text("土質の標準値を変更", "Changed a soil's defaults"), soil_class.label.ja, changed)
