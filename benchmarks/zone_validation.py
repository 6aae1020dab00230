"""Leave-one-out validation of the zones, repeated over ten random assignments of the boreholes to folds.

python -m benchmarks.zone_validation PATH...
"""

import sys

import numpy as np

from benchmarks.real_data import read_borings
from boreholes.logs.neighbours import Collar, find_neighbours_water
from boreholes.readers import repeats
from evaluation.engine.doubts import find_doubts
from evaluation.engine.scenario import GUIDANCE_METHODS, Scenario
from evaluation.engine.verdicts import judge_logs
from maps.zoning import validation
from maps.zoning.sites import Sites, group_sites

RANGE_M = 250
SEEDS = range(10)


def headline_percentages(score: validation.Score) -> list[float]:
    """Return the percentages of C shown as A, A as A, C as C and A as C."""
    return [share.percent or 0 for share in score.headline]


def print_validation(title: str, sites: Sites) -> None:
    """Print every method's score under the first seed, then the range of ours over all seeds."""
    runs = [validation.cross_validate(sites.worst_at_each_position, RANGE_M, seed) for seed in SEEDS]
    print(f"\n{title}: % C as A, A as A, C as C, A as C")
    if not runs[0]:
        return
    for score in runs[0]:
        percentages = " ".join(f"{percent:5.1f}" for percent in headline_percentages(score))
        print(f"  {score.contender:<18}", percentages, score.shown)

    ours = np.array([headline_percentages(our_score) for our_score, *_baselines in runs])
    ranges = [f"{low:.1f}-{high:.1f}" for low, high in zip(ours.min(axis=0), ours.max(axis=0), strict=True)]
    print("  ours, ten seeds", *ranges)


def main(paths: list[str]) -> None:
    """Print the validation of each method and basis. Boreholes whose rank of A is in doubt are left out."""
    readings, _problems = repeats.drop_repeats(read_borings(paths))
    logs = [reading.log for reading in readings]
    levels_m = find_neighbours_water([Collar.from_log(log) for log in logs])
    for method in GUIDANCE_METHODS:
        scenario = Scenario(method)
        verdicts = judge_logs(logs, scenario)
        all_doubts = find_doubts(logs, verdicts, scenario, neighbours_water_m=levels_m)
        judged = zip(logs, verdicts, all_doubts, strict=True)
        evidence = group_sites([(log.lat, log.lon, verdict) for log, verdict, doubts in judged if not doubts], method)
        print_validation(f"{method}, basis 20", evidence.deep)
        print_validation(f"{method}, basis 10", evidence.by_pl10)


if __name__ == "__main__":
    main(sys.argv[1:])
