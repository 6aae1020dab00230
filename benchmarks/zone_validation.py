"""Leave-one-out validation of the zones, over ten ways of dealing the boreholes into tenths.

python benchmarks/zone_validation.py PATH...
"""

import sys
from pathlib import Path

import numpy as np

from boreholes.logs.soil_book import STANDARD_BOOK
from boreholes.readers import reading, repeats
from boreholes.readers.walk import Walker
from evaluation.engine.scenario import GUIDANCE_METHODS, Scenario
from evaluation.engine.verdicts import verdicts
from maps.zoning import validation
from maps.zoning.sites import evidence_of

RANGE_M = 250


def main(paths: list[str]) -> None:
    walker = Walker()
    readings, _ = reading.read((member for path in paths for member in walker.path(Path(path))), STANDARD_BOOK)
    logs = [each.log for each in repeats.distinct(readings)[0]]
    for method in GUIDANCE_METHODS:
        judged = zip(logs, verdicts(logs, Scenario(method)), strict=True)
        evidence = evidence_of(((log.lat, log.lon, verdict) for log, verdict in judged), method)
        for basis, sites in ((20, evidence.deep), (10, evidence.by_pl10)):
            runs = [validation.validate(sites.worst_at_each_position, RANGE_M, seed) for seed in range(10)]
            print(f"\n{method}, basis {basis}: % C as A, A as A, C as C, A as C")
            for score in runs[0]:
                print(
                    f"  {score.contender:<18}", *(f"{share.percent or 0:5.1f}" for share in score.headline), score.shown
                )
            ours = np.array([[share.percent or 0 for share in run[0].headline] for run in runs if run])
            if ours.size:
                print(
                    "  ours, ten dealings",
                    *(f"{low:.1f}-{high:.1f}" for low, high in zip(ours.min(0), ours.max(0), strict=True)),
                )


if __name__ == "__main__":
    main(sys.argv[1:])
