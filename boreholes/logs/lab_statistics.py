"""Statistics of a city's own lab samples for each soil class, with which staff can check the soil defaults."""

import statistics
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from boreholes.logs.defects import find_defects
from boreholes.logs.model import SOIL_VALUE_NAMES, Log, SoilValues
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilClass


class Median(NamedTuple):
    """The median of one soil value, and the number of samples behind it."""

    value: float  # to three significant figures
    samples: int


def samples_by_class(logs: Iterable[Log], book: SoilBook) -> dict[SoilClass, list[SoilValues]]:
    """Return the values of all samples, grouped by the class of their stratum. Logs with a defect are left out."""
    by_class = defaultdict(list)
    for log in logs:
        if next(find_defects(log), None) is not None:
            continue
        for sample in log.samples:
            stratum = log.stratum_at(sample.depth_m)
            soil_class = book.soil(stratum.name).soil_class
            by_class[soil_class].append(sample.values)
    return by_class


def medians(logs: Iterable[Log], book: SoilBook) -> dict[SoilClass, dict[str, Median]]:
    """Return the medians of the samples, by soil class and then by the name of the value.

    NP counts as an Ip of 0. A value that was never measured in a class is left out.
    """
    by_class = samples_by_class(logs, book)
    return {soil_class: _medians_by_name(samples) for soil_class, samples in by_class.items()}


def _medians_by_name(samples: list[SoilValues]) -> dict[str, Median]:
    measurements: dict[str, list[float]] = {name: [] for name in SOIL_VALUE_NAMES}
    for sample in samples:
        for name, value in sample.known_values().items():
            measurements[name].append(value)

    by_name = {}
    for name, values in measurements.items():
        if values:
            rounded = float(f"{statistics.median(values):.3g}")
            by_name[name] = Median(rounded, samples=len(values))
    return by_name
