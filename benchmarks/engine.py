"""100,000 boreholes of 20 tests by one method, beside a plain Python loop over the same formulas.

python -m benchmarks.engine
"""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from benchmarks import generated, plain
from ekijoka.arrays import Floats
from evaluation.engine.judgement import judge
from evaluation.engine.profiles import Profiles, pack
from evaluation.engine.scenario import Scenario

BOREHOLES, BOREHOLES_A_PART = 100_000, 1000


def indices(profiles: Profiles) -> Floats:
    found = judge(profiles, Scenario())
    return np.column_stack([found.h1_m, found.pl20, found.pl10])


def main() -> None:
    logs, start = generated.logs(BOREHOLES), time.perf_counter()
    batches = [pack(logs[at : at + BOREHOLES_A_PART]) for at in range(0, BOREHOLES, BOREHOLES_A_PART)]
    print(f"From logs to arrays, once for all methods: {time.perf_counter() - start:.2f} s")
    for cores in (1, 2):
        start = time.perf_counter()
        with ThreadPoolExecutor(cores) as pool:
            ours = np.vstack(list(pool.map(indices, batches)))
        print(f"The engine on {cores} core(s): {time.perf_counter() - start:.2f} s")
    start = time.perf_counter()
    theirs = np.array([plain.judged(log) for log in logs])
    print(f"The plain loop: {time.perf_counter() - start:.2f} s")
    print(f"Boreholes whose H1, PL20 or PL10 differs by 0.001: {(np.abs(ours - theirs).max(axis=1) > 1e-3).sum()}")


if __name__ == "__main__":
    main()
