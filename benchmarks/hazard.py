"""Settlement curves of 10,000 boreholes under 300 faults and 5,000 background cells, beside the direct sum.

python -m benchmarks.hazard
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # one core a process, as in the workers

import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from benchmarks import generated
from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK
from ekijoka.arrays import Floats
from evaluation.hazard.bedrock import mesh_of
from evaluation.hazard.curves import Calculator, Curve, Question
from evaluation.hazard.jshis import Limits
from evaluation.hazard.reading import read_sources
from evaluation.hazard.settlement import columns_of

BOREHOLES, SAMPLE, A_PART = 10_000, 100, 1000


def calculator() -> Calculator:
    sources, problems = read_sources([("sources.csv", generated.source_table(300, 5000))], Limits())
    assert len(sources) == 5300, problems
    return Calculator(sources, Question())


def part(logs: list[Log]) -> list[Curve | None]:
    return calculator().curves(logs)


def direct_sum(direct: Calculator, log: Log, curve: Curve) -> Floats:
    """Every rupture against every centimetre at the borehole itself: no bins, no corners, nothing left out."""
    integrator, ((column,), _) = direct.integrator, columns_of([log], STANDARD_BOOK)
    levels = column.log_pga_beyond(np.arange(curve.by_years[1].size, dtype=float)) - np.log10(curve.amplification)
    shaking = integrator.shaking_at(log.lat, log.lon)
    given = sum(
        shaking.exceeding(each, integrator.model.cut) * chosen[:, None]
        for each, chosen in zip(levels, integrator.of_motion, strict=True)
    )
    return np.asarray(-np.expm1(-integrator.hazards(np.asarray(given)).sum(axis=1)))


def main() -> None:
    logs = generated.logs(BOREHOLES)
    start = time.perf_counter()
    logs = [logs[at] for at in np.argsort(mesh_of(*np.array([(log.lat, log.lon) for log in logs]).T))]
    with ProcessPoolExecutor(2) as pool:
        parts = pool.map(part, [logs[at : at + A_PART] for at in range(0, len(logs), A_PART)])
        curves = [curve for found in parts for curve in found]
    print(f"{BOREHOLES:,} boreholes on two cores: {time.perf_counter() - start:.1f} s")

    direct, start = calculator(), time.perf_counter()
    pairs = [(log, curve) for log, curve in zip(logs, curves, strict=True) if curve][:: BOREHOLES // SAMPLE]
    exact = np.concatenate([direct_sum(direct, log, curve).ravel() for log, curve in pairs])
    each_s = (time.perf_counter() - start) / len(pairs)
    print(f"The direct sum, from {len(pairs)} of them: {each_s * BOREHOLES / 2:,.0f} s")
    quick = np.concatenate([np.ravel(list(curve.by_years.values())) for _, curve in pairs])
    for floor in (1e-5, 1e-6, 1e-7):
        errors = np.abs(quick[exact > floor] / exact[exact > floor] - 1)
        print(f"Largest difference among {errors.size:,} probabilities above {floor:g}: {100 * errors.max():.2f} %")


if __name__ == "__main__":
    main()
