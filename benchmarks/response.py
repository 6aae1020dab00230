"""A 40 s record through a 35 m column in total stress, beside the same loop in plain Python.

python -m benchmarks.response [MODEL.csv]
"""

import os
import subprocess
import sys
import time
from pathlib import Path

from ekijoka.problems import Report
from evaluation.site_response.column import respond
from evaluation.site_response.ground_model import Ground, Layer, read_layers
from evaluation.site_response.results import Analysis, Shaking
from maps.demo.motion_records import GROUND, motion


def main() -> None:
    given = [read_layers(Path(path).read_bytes(), Report(path)) for path in sys.argv[1:]]
    ground = Ground(given[0] if given else (*GROUND.layers, Layer(5, 350, 2, 38)), 2)
    plain, times = "NUMBA_DISABLE_JIT" in os.environ, []
    for _ in range(1 if plain else 6):
        start = time.perf_counter()
        outcome = respond(ground, Shaking("", 0.01, motion(1, 65, 4000)), Analysis.TOTAL)
        times.append(time.perf_counter() - start)
    how = "Plain Python" if plain else "Compiled, the median of five warm runs"
    print(f"{how}: {sorted(times[-5:])[len(times[-5:]) // 2]:.3f} s; {outcome.peak_gal[0]:.2f} gal at the surface")
    if not plain:
        subprocess.run(
            [sys.executable, "-m", __spec__.name, *sys.argv[1:]],
            env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
            check=True,
        )


if __name__ == "__main__":
    main()
