"""The linear column in the frequency domain. Each layer is solved exactly, without being divided into springs."""

import numpy as np
from numpy.typing import NDArray

from ekijoka.arrays import Floats
from evaluation.site_response.ground_model import Ground

DAMPING = 0.02
FREQUENCIES_HZ = np.arange(1, 2501) / 100  # 0.01 to 25 Hz


def motion_at(
    ground: Ground, depth_m: float, frequencies_hz: Floats, damping: float = DAMPING
) -> NDArray[np.complex128]:
    """Return the motion at a depth over the motion of the surface, as a complex ratio at each frequency.

    The motion and the shear stress are carried down from the free surface, one layer at a time. With the damping ratio
    h, the complex shear modulus is G (√(1 − 4h²) + 2ih).
    """
    motion = np.ones(frequencies_hz.size, dtype=np.complex128)
    stress = np.zeros(frequencies_hz.size, dtype=np.complex128)  # divided by ω, which then cancels
    for top_m, layer in zip(ground.boundaries_m, ground.layers, strict=False):
        complex_vs = layer.vs * np.sqrt(np.sqrt(1 - 4 * damping**2) + 2j * damping)
        impedance = layer.density * complex_vs
        distance_m = np.clip(depth_m - top_m, 0, layer.thickness_m)
        phase = 2 * np.pi * frequencies_hz / complex_vs * distance_m

        motion_at_top = motion
        motion = motion_at_top * np.cos(phase) + stress / impedance * np.sin(phase)
        stress = stress * np.cos(phase) - motion_at_top * impedance * np.sin(phase)
    return motion


def transfer(
    ground: Ground,
    frequencies_hz: Floats = FREQUENCIES_HZ,
    upper_m: float = 0.0,
    lower_m: float | None = None,
    damping: float = DAMPING,
) -> Floats:
    """Return the amplitude of the transfer function between two depths within the column, at each frequency.

    Unless other depths are given, it is the motion of the surface over that of the base.
    """
    upper = motion_at(ground, upper_m, frequencies_hz, damping)
    lower = motion_at(ground, lower_m or ground.depth_m, frequencies_hz, damping)
    return np.asarray(np.abs(upper / lower))


def first_frequency_hz(ground: Ground) -> float:
    """Return the first natural frequency of the column on a rigid base."""
    travel_time_s = float((ground.thicknesses_m / ground.velocities).sum())
    quarter_wave_hz = 1 / (4 * travel_time_s)
    frequencies_hz = quarter_wave_hz * np.geomspace(0.05, 10, 4000)
    # Without damping the base stands still at each natural frequency, so its motion first changes sign at the first.
    base_motion = motion_at(ground, ground.depth_m, frequencies_hz, damping=0.0).real
    return float(frequencies_hz[np.argmax(base_motion < 0)])
