"""A 40 s record through a 35 m column in total stress, beside the same loop in plain Python.

python -m benchmarks.response [MODEL.csv]
"""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from ekijoka.problems import ProblemReport
from evaluation.site_response.column import run_analysis
from evaluation.site_response.ground_model import Ground, Layer, read_layers
from evaluation.site_response.results import Analysis, Shaking
from maps.demo.motion_records import GROUND, invent_motion

WATER_M = 2


def read_ground(paths: list[str]) -> Ground:
    """Return the given model, or else the demo's column deepened to 35 m."""
    if paths:
        return Ground(read_layers(Path(paths[0]).read_bytes(), ProblemReport(paths[0])), WATER_M)
    return Ground((*GROUND.layers, Layer(5, 350, 2, 38)), WATER_M)


def measure(label: str, ground: Ground, runs: int) -> None:
    """Print the median time of so many runs, and the peak at the surface."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        outcome = run_analysis(ground, Shaking("", 0.01, invent_motion(1, 65, 4000)), Analysis.TOTAL)
        seconds.append(time.perf_counter() - start)
    print(f"{label}: {statistics.median(seconds):.3f} s; {outcome.peak_gal[0]:.2f} gal at the surface")


def main(paths: list[str]) -> None:
    """Measure the compiled loop here, and the plain one in a process in which numba is switched off."""
    ground = read_ground(paths)
    if "NUMBA_DISABLE_JIT" in os.environ:
        measure("Plain Python", ground, runs=1)
        return
    measure("The first run, which compiles or loads the loop", ground, runs=1)
    measure("Compiled, the median of five warm runs", ground, runs=5)
    without_numba = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    subprocess.run([sys.executable, "-m", __spec__.name, *paths], env=without_numba, check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
