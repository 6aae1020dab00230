"""The linear column in the frequency domain, without any subdivision."""

import numpy as np
from numpy.typing import NDArray

from ekijoka.arrays import Floats
from evaluation.site_response.ground_model import Ground

DAMPING = 0.02
FREQUENCIES_HZ = np.arange(1, 2501) / 100


def motion_at(
    ground: Ground, depth_m: float, frequencies_hz: Floats, damping: float = DAMPING
) -> NDArray[np.complex128]:
    """Over the motion of the surface. The modulus is G (√(1 − 4h²) + 2ih)."""
    moved, stress = (
        np.ones(frequencies_hz.size, dtype=np.complex128),
        np.zeros(frequencies_hz.size, dtype=np.complex128),
    )
    for top, layer in zip(ground.boundaries_m, ground.layers, strict=False):
        velocity = layer.vs * np.sqrt(np.sqrt(1 - 4 * damping**2) + 2j * damping)
        phase = 2 * np.pi * frequencies_hz / velocity * np.clip(depth_m - top, 0, layer.thickness_m)
        impedance = layer.density * velocity  # `stress` is kept over ω, which cancels
        moved, stress = (
            moved * np.cos(phase) + stress / impedance * np.sin(phase),
            stress * np.cos(phase) - moved * impedance * np.sin(phase),
        )
    return moved


def transfer(
    ground: Ground,
    frequencies_hz: Floats = FREQUENCIES_HZ,
    upper_m: float = 0.0,
    lower_m: float | None = None,
    damping: float = DAMPING,
) -> Floats:
    """Between two depths within the column; the surface over its base unless stated."""
    upper, lower = (motion_at(ground, each, frequencies_hz, damping) for each in (upper_m, lower_m or ground.depth_m))
    return np.asarray(np.abs(upper / lower))


def first_frequency_hz(ground: Ground) -> float:
    quarter_wave = 1 / (4 * float((ground.values("thickness_m") / ground.values("vs")).sum()))
    frequencies = quarter_wave * np.geomspace(0.05, 10, 4000)
    # Undamped, the base stands still at each natural frequency.
    return float(frequencies[np.argmax(motion_at(ground, ground.depth_m, frequencies, 0.0).real < 0)])
