"""The demo town's vertical array: an invented column of ground, and its records of three invented earthquakes."""

from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from scipy import fft

from ekijoka.arrays import Floats
from ekijoka.documents.csv_files import csv_bytes
from evaluation.site_response.ground_model import Ground, Layer
from evaluation.site_response.transfer import motion_at

STATION = "架空の鉛直アレー"
GROUND = Ground(
    layers=(
        Layer(name="盛土", thickness_m=2, vs=130, density=1.8, phi_deg=35),
        Layer(name="火山灰質砂", thickness_m=3, vs=120, density=1.5, phi_deg=30, rl=0.17),
        Layer(name="火山灰質砂", thickness_m=4, vs=150, density=1.5, phi_deg=32, rl=0.2),
        Layer(name="細砂", thickness_m=5, vs=170, density=1.8, phi_deg=34, rl=0.26),
        Layer(name="シルト", thickness_m=8, vs=180, density=1.6, phi_deg=28),
        Layer(name="砂礫", thickness_m=8, vs=300, density=1.9, phi_deg=40),
    ),
    water_m=2,
    base_vs=450,
    base_density=2,
)
PORE_SENSOR_DEPTH_M = 7.0
_ACCELEROMETER_DEPTHS_M = (0, 14, GROUND.depth_m)
_TIME_STEP_S = 0.01
_SAMPLES = 3000


class _Earthquake(NamedTuple):
    """An earthquake, with the stiffness and damping that the column is given for its strength."""

    name: str
    base_peak_gal: int
    stiffness_ratio: float  # the shear modulus, as a share of its value at small strain
    damping: float


_EARTHQUAKES = (
    _Earthquake("架空の小地震", base_peak_gal=8, stiffness_ratio=1.0, damping=0.02),
    _Earthquake("架空の中地震", base_peak_gal=30, stiffness_ratio=0.86, damping=0.04),
    _Earthquake("架空の大地震", base_peak_gal=70, stiffness_ratio=0.68, damping=0.08),
)


def invent_motion(seed: int, peak_gal: float, samples: int = _SAMPLES) -> Floats:
    """Return an invented acceleration in gal, at steps of 0.01 s: filtered noise that swells and fades."""
    noise_spectrum = fft.rfft(np.random.default_rng(seed).standard_normal(samples))
    hz = fft.rfftfreq(samples, _TIME_STEP_S)
    above_low_cut = noise_spectrum * hz**3 / (0.4**3 + hz**3)  # passes what is above 0.4 Hz
    in_band = above_low_cut / (1 + (hz / 5) ** 4)  # and of that, what is below 5 Hz

    times_s = _TIME_STEP_S * np.arange(samples)
    envelope = (times_s / 7) ** 3 * np.exp(-3 * times_s / 7)  # peaks at 7 s
    acceleration = fft.irfft(in_band, samples) * envelope
    return np.asarray(peak_gal * acceleration / np.abs(acceleration).max())


def build_record_files() -> dict[str, bytes]:
    """Return the array's record of each earthquake, by the earthquake's name, as a CSV file in our motion format."""
    files = {}
    for number, earthquake in enumerate(_EARTHQUAKES):
        columns = {"t_s": _TIME_STEP_S * np.arange(_SAMPLES, dtype=float)}
        for direction, seed in (("ns", 2 * number), ("ew", 2 * number + 1)):
            for depth_m, acceleration in _accelerations_by_depth(earthquake, seed).items():
                columns[f"acc_gal_{depth_m:g}m_{direction}"] = acceleration
        columns[f"u_kpa_{PORE_SENSOR_DEPTH_M:g}m"] = _pore_pressure_kpa(earthquake, columns["acc_gal_0m_ns"])
        rows = np.column_stack(list(columns.values())).round(3).tolist()
        files[earthquake.name] = csv_bytes(list(columns), rows)
    return files


def _accelerations_by_depth(earthquake: _Earthquake, seed: int) -> dict[float, Floats]:
    """Return what each accelerometer records in one direction, by a linear analysis of the softened column."""
    softened_layers = tuple(replace(layer, vs=layer.vs * earthquake.stiffness_ratio**0.5) for layer in GROUND.layers)
    softened = replace(GROUND, layers=softened_layers)

    padded_samples = 2 * _SAMPLES  # so that the end of the response does not wrap round to its start
    hz = fft.rfftfreq(padded_samples, _TIME_STEP_S)
    base_spectrum = fft.rfft(invent_motion(seed, earthquake.base_peak_gal), padded_samples)
    surface_spectrum = base_spectrum / motion_at(softened, GROUND.depth_m, hz, earthquake.damping)

    accelerations = {}
    for depth_m in _ACCELEROMETER_DEPTHS_M:
        spectrum = surface_spectrum * motion_at(softened, depth_m, hz, earthquake.damping)
        accelerations[depth_m] = fft.irfft(spectrum)[:_SAMPLES]
    return accelerations


def _pore_pressure_kpa(earthquake: _Earthquake, surface_gal: Floats) -> Floats:
    """Return an excess pore pressure that is only sketched: it rises with the energy of the shaking."""
    final_kpa = 25 * (earthquake.base_peak_gal / 70) ** 2
    energy = np.cumsum(surface_gal**2)
    return np.asarray(final_kpa * energy / energy[-1])
