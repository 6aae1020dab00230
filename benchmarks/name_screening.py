"""How well soil names alone find the slices that liquefy by their lab values, under each table of defaults.

python -m benchmarks.name_screening PATH...

It also prints the lower quartile of each class's FC, from which the cautious table comes, and the ranks.
"""

import statistics
import sys
from collections import Counter
from typing import NamedTuple

from msgspec.structs import replace

from benchmarks.real_data import read_borings
from boreholes.logs.lab_statistics import samples_by_class
from boreholes.logs.model import Log, SoilValues
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from boreholes.logs.soil_classes import SoilTable
from boreholes.readers import repeats
from evaluation.engine.ranks import RANKS
from evaluation.engine.scenario import Method, Scenario
from evaluation.engine.slice_rows import Skip
from evaluation.engine.spans import Source
from evaluation.engine.verdicts import judge_logs

METHODS = (Method.JRA2017_PL, Method.AIJ2019_PL)
MIN_SAMPLES = 10


class Agreement(NamedTuple):
    """Counts of the slices that hold a sample with an FC, and lie in wet, young soil."""

    liquefying: int  # by their lab values
    missed: int  # those of them that do not liquefy by their names
    others: int
    added: int  # those of the others that liquefy by their names


def without_lab_values(log: Log) -> Log:
    """Return the log as it would be if nothing but N had been measured."""
    strata = tuple(replace(stratum, values=SoilValues()) for stratum in log.strata)
    return replace(log, strata=strata, samples=())


def compare_with_lab(logs: list[Log], scenario: Scenario, book: SoilBook) -> Agreement:
    """Judge the logs with their lab values and without them, and count the sampled slices."""
    sampled_logs = [log for log in logs if log.samples]
    by_lab = judge_logs(sampled_logs, scenario, book, with_slices=True)
    by_name = judge_logs([without_lab_values(log) for log in sampled_logs], scenario, book, with_slices=True)

    outcomes: Counter[tuple[bool, bool]] = Counter()
    for lab_verdict, name_verdict in zip(by_lab, by_name, strict=True):
        for lab_slice, name_slice in zip(lab_verdict.slices, name_verdict.slices, strict=True):
            is_wet = lab_slice.top_m >= (lab_verdict.design_water_m or 0)
            could_liquefy = is_wet and lab_slice.n is not None and lab_slice.skip in (None, Skip.SCREENED)
            if could_liquefy and lab_slice.sources["fc"] is Source.SAMPLE:
                outcomes[lab_slice.liquefies, name_slice.liquefies] += 1
    return Agreement(
        liquefying=outcomes[True, True] + outcomes[True, False],
        missed=outcomes[True, False],
        others=outcomes[False, True] + outcomes[False, False],
        added=outcomes[False, True],
    )


def share(count: int, total: int) -> str:
    """Return a count with its total and, where there is one, its percentage."""
    if not total:
        return "no slices"
    return f"{count} of {total} ({count / total:.1%})"


def print_lower_quartiles(logs: list[Log]) -> None:
    """Print the lower quartile and the median of FC for each class with enough samples."""
    for soil_class, samples in sorted(samples_by_class(logs, STANDARD_BOOK).items()):
        fines = [sample.fc for sample in samples if sample.fc is not None]
        if len(fines) >= MIN_SAMPLES:
            lower, median, _upper = statistics.quantiles(fines, method="inclusive")
            print(f"{soil_class:<16}{len(fines):>4} samples   FC: lower quartile {lower:.0f}, median {median:.0f}")


def main(paths: list[str]) -> None:
    """Print the quartiles, and then the agreement and the ranks under each method and table."""
    readings, _problems = repeats.drop_repeats(read_borings(paths))
    logs = [reading.log for reading in readings]
    print_lower_quartiles(logs)
    for method in METHODS:
        for table in SoilTable:
            book = SoilBook.from_table(table)
            agreement = compare_with_lab(logs, Scenario(method), book)
            ranks = Counter(verdict.rank for verdict in judge_logs(logs, Scenario(method), book))
            print(f"\n{method}, {table}")
            print("  missed", share(agreement.missed, agreement.liquefying))
            print("  added ", share(agreement.added, agreement.others))
            print("  ranks ", ", ".join(f"{rank or 'none'} {ranks[rank]}" for rank in (*RANKS, None)))


if __name__ == "__main__":
    main(sys.argv[1:])
