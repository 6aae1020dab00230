"""What a city's own lab samples say of each soil class."""

import statistics
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from boreholes.logs import checks
from boreholes.logs.model import SOIL_VALUE_NAMES, Log, SoilValues
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilClass


class Median(NamedTuple):
    value: float
    samples: int


def samples_by_class(logs: Iterable[Log], book: SoilBook) -> dict[SoilClass, list[SoilValues]]:
    found = defaultdict(list)
    for log in logs:
        if next(checks.defects(log), None):
            continue
        for sample in log.samples:
            found[book.soil(log.stratum_at(sample.depth_m).name).soil_class].append(sample.values)
    return found


def medians(logs: Iterable[Log], book: SoilBook) -> dict[SoilClass, dict[str, Median]]:
    """By class and value. NP counts as an Ip of 0, and what was never measured is left out."""
    return {
        soil_class: {
            name: Median(float(f"{statistics.median(measured):.3g}"), len(measured))
            for name in SOIL_VALUE_NAMES
            if (measured := [value for sample in samples if (value := getattr(sample, name)) is not None])
        }
        for soil_class, samples in samples_by_class(logs, book).items()
    }
