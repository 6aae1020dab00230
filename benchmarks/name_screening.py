"""How often JRA's screening from the soil's name alone agrees with the lab.

python benchmarks/name_screening.py PATH...
"""

import sys
from collections import Counter
from pathlib import Path

from boreholes.logs.lab_statistics import samples_by_class
from boreholes.logs.soil_book import STANDARD_BOOK
from boreholes.logs.soil_classes import Group
from boreholes.readers import reading
from boreholes.readers.walk import Walker


def main(paths: list[str]) -> None:
    walker = Walker()
    readings, _ = reading.read((member for path in paths for member in walker.path(Path(path))), STANDARD_BOOK)
    outcomes: Counter[str] = Counter()
    for soil_class, samples in samples_by_class((each.log for each in readings), STANDARD_BOOK).items():
        defaults = STANDARD_BOOK.defaults[soil_class]
        by_name = soil_class.group not in (Group.ROCK, Group.PAVEMENT) and (defaults.fc <= 35 or defaults.ip <= 15)
        for sample in samples:
            if sample.fc is None or (sample.fc > 35 and sample.ip is None):
                continue  # the lab does not decide
            by_lab = sample.fc <= 35 or (sample.ip or 0) <= 15
            outcomes["agree" if by_name == by_lab else "name is cautious" if by_name else "name misses"] += 1
    for outcome, count in outcomes.most_common():
        print(f"{outcome:<18}{count:>5} of {outcomes.total()}  {count / outcomes.total():.1%}")


if __name__ == "__main__":
    main(sys.argv[1:])
