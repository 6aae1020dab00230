"""Reading and changing the city's soil book: the soil names that staff have mapped, and the defaults of each class."""

import msgspec
from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from msgspec.structs import asdict

from boreholes.logs import lab_statistics
from boreholes.logs.differences import Difference, number_text
from boreholes.logs.lab_statistics import Median
from boreholes.logs.model import VALUE_RANGES, Log
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilClass, SoilDefaults, SoilTable
from boreholes.logs.soil_names import normalise
from boreholes.models import Borehole, SoilDefault, SoilName, SoilTableChoice
from boreholes.services import change_log
from ekijoka.text import NO_TEXT, Text
from jobs import locks
from jobs.locks import Lock


def _capitalised_label(name: str) -> Text:
    label = VALUE_RANGES[name].label
    return Text(label.ja, label.en[0].upper() + label.en[1:])


# The label of each field of Defaults, in the order in which pages show them.
DEFAULT_LABELS = {
    "unit_weight": Text("単位体積重量・水位以深 (kN/m³)", "Unit weight below water (kN/m³)"),
    "unit_weight_above": Text("単位体積重量・水位以浅 (kN/m³)", "Unit weight above water (kN/m³)"),
    "fc": _capitalised_label("fc"),
    "clay": _capitalised_label("clay"),
    "ip": _capitalised_label("ip"),
    "d50": _capitalised_label("d50"),
    "d10": _capitalised_label("d10"),
}


def current_table() -> SoilTable:
    """Return the table of defaults that the city has chosen."""
    choice = SoilTableChoice.objects.first()
    if choice is None:
        return SoilTable.CAUTIOUS
    return SoilTable(choice.table)


def current_book() -> SoilBook:
    """Return the city's soil book as it is now: its table, with the changes that staff have made."""
    table = current_table()
    defaults = table.defaults
    for row in SoilDefault.objects.all():
        defaults[SoilClass(row.soil_class)] = msgspec.convert(row.values, SoilDefaults)
    names = {row.name: row.kind for row in SoilName.objects.all()}
    return SoilBook(defaults=defaults, assumed_water_m=settings.ASSUMED_WATER_M, names=names, table=table)


def lab_medians(book: SoilBook) -> dict[SoilClass, dict[str, Median]]:
    """Return the medians of the lab samples in the city's own boreholes, by soil class and by the name of the value."""
    sampled = Borehole.objects.in_use(is_demo=False).filter(version__content__has_key="samples")
    contents = sampled.values_list("version__content", flat=True).iterator()
    logs = (Log.from_json(content) for content in contents)
    return lab_statistics.medians(logs, book)


@transaction.atomic
def map_name(name: str, soil_class: SoilClass | None, user: User | None) -> None:
    """Give a soil name a class in all boreholes, and log the change. With None, its grammar decides again."""
    locks.hold_until_commit(Lock.BOREHOLES)  # the book must not change while anything is being judged by it
    name = normalise(name)
    previous_class = current_book().names.get(name)
    SoilName.objects.filter(name=name).delete()
    if soil_class:
        SoilName.objects.create(name=name, soil_class=soil_class)

    difference = Difference(
        label=Text("土質", "Class"),
        before=previous_class.label if previous_class else NO_TEXT,
        after=soil_class.label if soil_class else NO_TEXT,
    )
    change_log.record(user, Text("土質名の対応付け", "Mapped a soil name"), name, [difference])


@transaction.atomic
def set_defaults(soil_class: SoilClass, defaults: SoilDefaults, user: User | None) -> None:
    """Set the defaults of a soil class, and log the change. They are stored only if they are not the table's."""
    locks.hold_until_commit(Lock.BOREHOLES)
    before = asdict(current_book().defaults[soil_class])
    SoilDefault.objects.filter(soil_class=soil_class).delete()
    if defaults != current_table().defaults[soil_class]:
        SoilDefault.objects.create(soil_class=soil_class, values=msgspec.to_builtins(defaults))

    after = asdict(defaults)
    differences = []
    for name, label in DEFAULT_LABELS.items():
        differences.append(Difference(label, number_text(before[name]), number_text(after[name])))
    change_log.record(user, Text("土質の標準値を変更", "Changed a soil's defaults"), soil_class.label.ja, differences)


@transaction.atomic
def choose_table(table: SoilTable, user: User | None) -> None:
    """Choose the city's table of defaults, and log the change. The city's own values of any class are kept."""
    locks.hold_until_commit(Lock.BOREHOLES)
    label = Text("土質定数の標準値", "Soil defaults")
    difference = Difference(label, before=current_table().label, after=table.label)
    SoilTableChoice.objects.all().delete()
    SoilTableChoice.objects.create(table=table)
    change_log.record(user, Text("標準値の表を変更", "Chose a table of soil defaults"), label.ja, [difference])
