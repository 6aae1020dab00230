"""Response spectra, spectral ratios, and integration."""

import math

import numpy as np
from scipy import fft, signal
from scipy.linalg import expm

from ekijoka.arrays import Floats

PERIODS_S = np.geomspace(0.05, 10, 100)
PARZEN_HZ = 0.2
RATIO_BAND_HZ = (0.2, 15.0)
HIGH_PASS_HZ = (0.1, 0.2)  # nothing passes below the first, and everything above the second
_LEAST_PROMINENCE, _LEAST_PEAK = 1.3, 1.5


def response_spectrum(
    acceleration: Floats, step_s: float, periods_s: Floats = PERIODS_S, damping: float = 0.05
) -> Floats:
    """Peak absolute acceleration, exact for a record that is linear between its samples."""
    padded = np.concatenate([[0], acceleration, np.zeros(math.ceil(periods_s.max() / step_s))])
    peaks = []
    for omega in 2 * np.pi / periods_s:
        restoring = np.array([-(omega**2), -2 * damping * omega])
        # The state is displacement, velocity, the ground's acceleration and its slope.
        step = expm(step_s * np.array([[0, 1, 0, 0], [*restoring, -1, 0], [0, 0, 0, 1], [0, 0, 0, 0]]))
        carry, by_next = step[:2, :2], step[:2, 3] / step_s
        by_this = step[:2, 2] - by_next
        system = carry, (carry @ by_next + by_this)[:, None], restoring[None], np.array([[restoring @ by_next]])
        numerator, denominator = signal.ss2tf(*system)
        peaks.append(np.abs(signal.lfilter(numerator[0], denominator, padded)).max())
    return np.array(peaks)


def _padded_length(count: int, step_s: float) -> int:
    """Long enough for steps of 0.01 Hz, and for a filter's tail not to wrap around."""
    return int(fft.next_fast_len(max(2 * count, math.ceil(100 / step_s)), real=True))


def smoothed_amplitude(values: Floats, step_s: float) -> tuple[Floats, Floats]:
    """Frequencies, and the Fourier amplitude after Parzen's window has been applied to the power."""
    length = _padded_length(values.size, step_s)
    correlation = fft.irfft(np.abs(fft.rfft(values - values.mean(), length) * step_s) ** 2, length)
    lag = np.minimum(np.arange(length), length - np.arange(length)) * step_s / (280 / 151 / PARZEN_HZ)
    window = np.where(lag <= 0.5, 1 - 6 * lag**2 + 6 * lag**3, 2 * np.maximum(1 - lag, 0) ** 3)
    return fft.rfftfreq(length, step_s), np.sqrt(np.maximum(fft.rfft(correlation * window).real, 0))


def spectral_ratio(upper: Floats, lower: Floats, step_s: float) -> tuple[Floats, Floats]:
    """NaN where the lower record holds next to nothing."""
    (frequencies, above), (_, below) = smoothed_amplitude(upper, step_s), smoothed_amplitude(lower, step_s)
    band = (frequencies >= RATIO_BAND_HZ[0]) & (frequencies <= RATIO_BAND_HZ[1])
    ratio = above / np.where(below > 1e-3 * below.max(), below, np.nan)
    return frequencies[band], np.asarray(ratio[band])


def peaks_of(frequencies: Floats, ratio: Floats) -> list[tuple[float, float]]:
    """Frequency and height, the lowest first. Ours: a peak is 1.5 or more, and 1.3 times the troughs beside it."""
    logs = np.log(np.maximum(ratio, 1e-9))
    found, _ = signal.find_peaks(logs, height=math.log(_LEAST_PEAK), prominence=math.log(_LEAST_PROMINENCE))
    return [(float(frequencies[at]), float(ratio[at])) for at in found]


def displacement(acceleration: Floats, step_s: float) -> Floats:
    """Twice integrated after a high-pass filter; gal give cm."""
    length = _padded_length(acceleration.size, step_s)
    frequencies = fft.rfftfreq(length, step_s)
    passed = (
        np.sin(np.pi / 2 * np.clip((frequencies - HIGH_PASS_HZ[0]) / (HIGH_PASS_HZ[1] - HIGH_PASS_HZ[0]), 0, 1)) ** 2
    )
    spectrum = fft.rfft(acceleration - acceleration.mean(), length) * passed
    return np.asarray(fft.irfft(-spectrum / (2 * np.pi * np.maximum(frequencies, HIGH_PASS_HZ[0])) ** 2, length))[
        : acceleration.size
    ]
