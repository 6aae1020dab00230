"""How often JRA's screening from the soil's name alone agrees with the lab.

python -m benchmarks.name_screening PATH...
"""

import sys
from collections import Counter

from benchmarks.real_data import read_borings
from boreholes.logs.lab_statistics import samples_by_class
from boreholes.logs.soil_book import STANDARD_BOOK
from boreholes.logs.soil_classes import SoilClass, SoilGroup


def passes_by_name(soil_class: SoilClass) -> bool:
    """Return whether the class's default values make it a soil that is judged."""
    if soil_class.group in (SoilGroup.ROCK, SoilGroup.PAVEMENT):
        return False
    defaults = STANDARD_BOOK.defaults[soil_class]
    return defaults.fc <= 35 or defaults.ip <= 15


def passes_by_lab(fc: float | None, ip: float | None) -> bool | None:
    """Return whether a sample's lab values make it a soil that is judged, or None where they do not decide."""
    if fc is None:
        return None
    if fc <= 35:
        return True
    if ip is None:
        return None
    return ip <= 15


def main(paths: list[str]) -> None:
    """Print the share of samples on which the name agrees, errs on the safe side, and misses."""
    logs = [reading.log for reading in read_borings(paths)]
    outcomes: Counter[str] = Counter()
    for soil_class, samples in samples_by_class(logs, STANDARD_BOOK).items():
        by_name = passes_by_name(soil_class)
        for sample in samples:
            by_lab = passes_by_lab(sample.fc, sample.ip)
            if by_lab is None:
                continue
            if by_name == by_lab:
                outcomes["agree"] += 1
            elif by_name:
                outcomes["name is cautious"] += 1
            else:
                outcomes["name misses"] += 1
    for outcome, count in outcomes.most_common():
        print(f"{outcome:<18}{count:>5} of {outcomes.total()}  {count / outcomes.total():.1%}")


if __name__ == "__main__":
    main(sys.argv[1:])
