"""The demo town's vertical array: an invented column, and three invented earthquakes through it."""

import numpy as np
from msgspec.structs import replace
from scipy import fft

from ekijoka.arrays import Floats
from ekijoka.documents.csv_files import csv_bytes
from evaluation.site_response.ground_model import Ground, Layer
from evaluation.site_response.transfer import motion_at

STATION = "架空の鉛直アレー"
GROUND = Ground(
    (
        Layer(2, 130, 1.8, 35, name="盛土"),
        Layer(3, 120, 1.5, 30, rl=0.17, name="火山灰質砂"),
        Layer(4, 150, 1.5, 32, rl=0.2, name="火山灰質砂"),
        Layer(5, 170, 1.8, 34, rl=0.26, name="細砂"),
        Layer(8, 180, 1.6, 28, name="シルト"),
        Layer(8, 300, 1.9, 40, name="砂礫"),
    ),
    water_m=2,
    base_vs=450,
    base_density=2,
)
PORE_DEPTH_M = 7.0
_STEP_S, _SAMPLES = 0.01, 3000
# The peak at the base, and the stiffness and damping that the column is given for it.
_EARTHQUAKES = {"架空の小地震": (8, 1.0, 0.02), "架空の中地震": (30, 0.86, 0.04), "架空の大地震": (70, 0.68, 0.08)}


def motion(seed: int, peak_gal: float, samples: int = _SAMPLES) -> Floats:
    """Filtered noise that swells and fades."""
    times, hz = _STEP_S * np.arange(samples), fft.rfftfreq(samples, _STEP_S)
    noise = fft.rfft(np.random.default_rng(seed).standard_normal(samples))
    swell = (times / 7) ** 3 * np.exp(-3 * times / 7)
    gal = fft.irfft(noise * hz**3 / (0.4**3 + hz**3) / (1 + (hz / 5) ** 4), samples) * swell
    return np.asarray(peak_gal * gal / np.abs(gal).max())


def records() -> dict[str, bytes]:
    """By earthquake, as our motion table. The pore pressure is drawn, not computed."""
    files, hz = {}, fft.rfftfreq(2 * _SAMPLES, _STEP_S)
    for at, (name, (peak, stiffness, damping)) in enumerate(_EARTHQUAKES.items()):
        softened = replace(GROUND, layers=tuple(replace(each, vs=each.vs * stiffness**0.5) for each in GROUND.layers))
        columns = {"t_s": _STEP_S * np.arange(_SAMPLES, dtype=float)}
        for seed, direction in enumerate(("ns", "ew"), 2 * at):
            base = fft.rfft(motion(seed, peak), 2 * _SAMPLES) / motion_at(softened, GROUND.depth_m, hz, damping)
            for depth in (0, 14, GROUND.depth_m):
                columns[f"acc_gal_{depth:g}m_{direction}"] = fft.irfft(base * motion_at(softened, depth, hz, damping))[
                    :_SAMPLES
                ]
        work = np.cumsum(columns["acc_gal_0m_ns"] ** 2)
        columns[f"u_kpa_{PORE_DEPTH_M:g}m"] = 25 * (peak / 70) ** 2 * work / work[-1]
        files[name] = csv_bytes(list(columns), np.column_stack(list(columns.values())).round(3).tolist())
    return files
