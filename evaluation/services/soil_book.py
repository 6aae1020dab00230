"""Showing and changing the city's soil book. After a change, the workers judge the boreholes again."""

from dataclasses import dataclass
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import get_language
from msgspec.structs import asdict, replace

from boreholes.logs.lab_statistics import Median
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilClass, SoilDefaults, SoilTable
from boreholes.models import SoilName
from boreholes.services import review, soils
from evaluation.services import results


@dataclass(frozen=True)
class DefaultComparison:
    """One default of a soil class, such as its fines content, beside the standard value and the city's samples."""

    name: str
    value: float | None
    standard: float | None
    median: Median | None


class ClassDefaults(NamedTuple):
    """The defaults of one soil class, with the medians of the city's own samples of it."""

    soil_class: SoilClass
    defaults: SoilDefaults
    standard: SoilDefaults  # those of the city's table
    # By the name of the default. There is none for the unit weight above water: a specimen's density is that of the
    # ground as it lies, which is mostly below the water.
    medians: dict[str, Median]

    def compare(self) -> list[DefaultComparison]:
        """Return each default beside its standard value and its median, in the order in which the pages show them."""
        values = asdict(self.defaults)
        standard_values = asdict(self.standard)
        comparisons = []
        for name in soils.DEFAULT_LABELS:
            comparison = DefaultComparison(
                name=name, value=values[name], standard=standard_values[name], median=self.medians.get(name)
            )
            comparisons.append(comparison)
        return comparisons


def list_defaults(book: SoilBook) -> dict[SoilClass, ClassDefaults]:
    """Return the defaults and the medians of every soil class."""
    medians = soils.lab_medians(book)
    standard = book.table.defaults
    by_class = {}
    for soil_class in SoilClass:
        by_class[soil_class] = ClassDefaults(
            soil_class,
            defaults=book.defaults[soil_class],
            standard=standard[soil_class],
            medians=medians.get(soil_class, {}),
        )
    return by_class


def list_mapped_names() -> QuerySet[SoilName]:
    """Return the soil names that staff have mapped to a class."""
    return SoilName.objects.all()


def list_names(book: SoilBook) -> dict[str, SoilClass | None]:
    """Return the unknown soil names with None, and then the names that staff have mapped with their classes."""
    names: dict[str, SoilClass | None] = {name: None for name, _count in review.unknown_names(book)}
    names.update(book.names)
    return names


def map_name(name: str, soil_class: SoilClass | None, user: User | None) -> None:
    """Map a soil name to a class, or with None forget its mapping, and start judging the boreholes again."""
    soils.map_name(name, soil_class, user)
    results.start_judging_again(user)


def merge_defaults(soil_class: SoilClass, changes: dict[str, float | None]) -> SoilDefaults:
    """Return the class's present defaults with some of them changed. Raise ValueError if a value is impossible."""
    defaults = replace(soils.current_book().defaults[soil_class], **changes)
    if contradictions := defaults.contradictions():
        raise ValueError(" ".join(sentence.in_language(get_language()) for sentence in contradictions))
    return defaults


def set_defaults(soil_class: SoilClass, defaults: SoilDefaults, user: User | None) -> None:
    """Save the defaults of a soil class, and start judging the boreholes again."""
    soils.set_defaults(soil_class, defaults, user)
    results.start_judging_again(user)


def choose_table(table: SoilTable, user: User | None) -> None:
    """Choose the city's table of defaults, and start judging the boreholes again."""
    soils.choose_table(table, user)
    results.start_judging_again(user)
