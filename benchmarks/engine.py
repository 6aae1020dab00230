"""100,000 boreholes of 20 tests by one method, beside a plain Python loop over the same formulas.

python -m benchmarks.engine
"""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from benchmarks import generated, plain
from ekijoka.arrays import Floats
from evaluation.engine.judgement import judge
from evaluation.engine.profiles import Profiles, pack_profiles
from evaluation.engine.scenario import Scenario

BOREHOLES = 100_000
BATCH_SIZE = 1000


def indices(profiles: Profiles) -> Floats:
    """Return a row of H1, PL20 and PL10 for each borehole."""
    judgement = judge(profiles, Scenario())
    return np.column_stack([judgement.h1_m, judgement.pl20, judgement.pl10])


def main() -> None:
    """Print both times, and how many results differ."""
    logs = generated.logs(BOREHOLES)

    start = time.perf_counter()
    batches = [pack_profiles(logs[first : first + BATCH_SIZE]) for first in range(0, BOREHOLES, BATCH_SIZE)]
    print(f"From logs to arrays, once for all methods: {time.perf_counter() - start:.2f} s")

    for cores in (1, 2):
        start = time.perf_counter()
        with ThreadPoolExecutor(cores) as pool:
            by_engine = np.vstack(list(pool.map(indices, batches)))
        print(f"The engine on {cores} core(s): {time.perf_counter() - start:.2f} s")

    start = time.perf_counter()
    by_loop = np.array([plain.judge(log) for log in logs])
    print(f"The plain loop: {time.perf_counter() - start:.2f} s")

    largest_differences = np.abs(by_engine - by_loop).max(axis=1)
    print(f"Boreholes whose H1, PL20 or PL10 differs by 0.001: {(largest_differences > 1e-3).sum()}")


if __name__ == "__main__":
    main()
