"""Settlement curves of 10,000 boreholes under 300 faults and 5,000 background cells, beside the direct sum.

python -m benchmarks.hazard
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # one core a process, as in the workers; numpy reads it on import

import time
from concurrent.futures import ProcessPoolExecutor
from itertools import chain

import numpy as np

from benchmarks import generated
from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK
from ekijoka.arrays import Floats
from evaluation.hazard.bedrock import mesh_numbers
from evaluation.hazard.curves import Curve, CurveCalculator, Question
from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.hazard.reading import read_sources
from evaluation.hazard.settlement import settlement_columns

BOREHOLES = 10_000
FAULTS = 300
BACKGROUND_CELLS = 5000
SAMPLE_SIZE = 100  # of the boreholes that get the direct sum
BATCH_SIZE = 1000
CORES = 2


def build_calculator() -> CurveCalculator:
    """Return a calculator on the generated sources."""
    table = generated.source_table(FAULTS, BACKGROUND_CELLS)
    sources, problems = read_sources([("sources.csv", table)], UpperMagnitudes())
    assert len(sources) == FAULTS + BACKGROUND_CELLS, problems
    return CurveCalculator(sources, Question())


def calculate_batch(logs: list[Log]) -> list[Curve | None]:
    """Return the curves of one batch, starting from the sources as a worker does."""
    return build_calculator().curves(logs)


def direct_sum(calculator: CurveCalculator, log: Log, curve: Curve) -> Floats:
    """Return the curve's probabilities from every rupture at the borehole itself, with no bins or interpolation."""
    integrator = calculator.integrator
    (column,), _ = settlement_columns([log], STANDARD_BOOK)
    settlements_cm = np.arange(curve.by_years[1].size, dtype=float)
    bedrock_levels = column.log_pga_beyond(settlements_cm) - np.log10(curve.amplification)
    shaking = integrator.shaking_at(log.lat, log.lon)
    exceedance = sum(
        shaking.chance_of_exceeding(levels, integrator.model.cut) * of_this_motion[:, None]
        for levels, of_this_motion in zip(bedrock_levels, integrator.has_motion_type, strict=True)
    )
    hazards = integrator.hazards(np.asarray(exceedance))
    return np.asarray(-np.expm1(-hazards.sum(axis=1)))


def calculate_all(logs: list[Log]) -> list[tuple[Log, Curve]]:
    """Return each log that can be assessed with its curve, in batches of neighbours as an edition does."""
    lats = np.array([log.lat for log in logs])
    lons = np.array([log.lon for log in logs])
    logs = [logs[index] for index in np.argsort(mesh_numbers(lats, lons))]
    batches = [logs[first : first + BATCH_SIZE] for first in range(0, len(logs), BATCH_SIZE)]
    with ProcessPoolExecutor(CORES) as pool:
        curves = list(chain.from_iterable(pool.map(calculate_batch, batches)))
    return [(log, curve) for log, curve in zip(logs, curves, strict=True) if curve]


def main() -> None:
    """Print both times, and the largest differences between the two."""
    logs = generated.logs(BOREHOLES)
    start = time.perf_counter()
    assessed = calculate_all(logs)
    print(f"{BOREHOLES:,} boreholes on two cores: {time.perf_counter() - start:.1f} s")

    sample = assessed[:: BOREHOLES // SAMPLE_SIZE]
    calculator = build_calculator()
    start = time.perf_counter()
    exact = np.concatenate([direct_sum(calculator, log, curve).ravel() for log, curve in sample])
    seconds_a_borehole = (time.perf_counter() - start) / len(sample)
    print(f"The direct sum, from {len(sample)} of them: {seconds_a_borehole * BOREHOLES / CORES:,.0f} s")

    approximate = np.concatenate([np.ravel(list(curve.by_years.values())) for _log, curve in sample])
    for floor in (1e-5, 1e-6, 1e-7):
        above = exact > floor
        errors = np.abs(approximate[above] / exact[above] - 1)
        print(f"Largest difference among {errors.size:,} probabilities above {floor:g}: {100 * errors.max():.2f} %")


if __name__ == "__main__":
    main()
