"""Signal processing of records: response spectra, spectral ratios, and integration to displacement."""

import math
from typing import NamedTuple

import numpy as np
import scipy  # it loads `scipy.signal` on first use, which takes a second that most processes can spare
from scipy import fft
from scipy.linalg import expm

from ekijoka.arrays import Floats

PERIODS_S = np.geomspace(0.05, 10, 100)  # of a response spectrum

# The band of a spectral ratio.
MIN_RATIO_HZ = 0.2
MAX_RATIO_HZ = 15.0

_PARZEN_BANDWIDTH_HZ = 0.2
_PARZEN_LENGTH_S = 280 / 151 / _PARZEN_BANDWIDTH_HZ  # of the lag window that has this bandwidth
_MIN_AMPLITUDE_SHARE = 1e-3  # of the lower record's largest amplitude; below this the ratio is not given
_MIN_PADDED_S = 100  # gives frequency steps of 0.01 Hz

# The high-pass filter passes nothing below the first frequency, and everything above the second. It is ours.
_STOP_HZ = 0.1
_PASS_HZ = 0.2

# What counts as a peak of a spectral ratio is ours too.
_MIN_PEAK_HEIGHT = 1.5
_MIN_PEAK_OVER_TROUGHS = 1.3


class Spectrum(NamedTuple):
    """Values against frequency."""

    frequencies_hz: Floats
    values: Floats


class Peak(NamedTuple):
    """A peak of a spectral ratio."""

    frequency_hz: float
    height: float


def response_spectrum(
    acceleration: Floats, step_s: float, periods_s: Floats = PERIODS_S, damping: float = 0.05
) -> Floats:
    """Return the peak absolute acceleration of an oscillator of each period, in the record's own unit.

    The result is exact for a record that is linear between its samples.
    """
    # The oscillator starts from rest, and swings freely for one more period after the record ends.
    free_swing = np.zeros(math.ceil(periods_s.max() / step_s))
    padded = np.concatenate([[0], acceleration, free_swing])
    peaks = []
    for omega in 2 * np.pi / periods_s:
        numerator, denominator = _oscillator_filter(omega, damping, step_s)
        response = scipy.signal.lfilter(numerator, denominator, padded)
        peaks.append(np.abs(response).max())
    return np.array(peaks)


def _oscillator_filter(omega: float, damping: float, step_s: float) -> tuple[Floats, Floats]:
    """Return the numerator and denominator of the filter from ground acceleration to an oscillator's absolute one."""
    # The absolute acceleration is this times the relative displacement and velocity.
    restoring = np.array([-(omega**2), -2 * damping * omega])
    # The state is the displacement, the velocity, the ground's acceleration and its slope.
    derivatives = np.array(
        [
            [0, 1, 0, 0],
            [*restoring, -1, 0],
            [0, 0, 0, 1],
            [0, 0, 0, 0],
        ]
    )
    one_step = expm(step_s * derivatives)

    # How the displacement and velocity after a step depend on those before it, and on the samples at its two ends.
    from_state = one_step[:2, :2]
    from_next_sample = one_step[:2, 3] / step_s
    from_this_sample = one_step[:2, 2] - from_next_sample

    # A filter cannot look ahead, so its state leaves out the next sample's part, which is fed through to the output.
    from_input = from_state @ from_next_sample + from_this_sample
    feedthrough = np.array([[restoring @ from_next_sample]])
    numerators, denominator = scipy.signal.ss2tf(from_state, from_input[:, None], restoring[None], feedthrough)
    return np.asarray(numerators[0]), np.asarray(denominator)


def _padded_length(sample_count: int, step_s: float) -> int:
    """Return a length of FFT that gives steps of 0.01 Hz, and keeps a filter's tail from wrapping around."""
    min_length = max(2 * sample_count, math.ceil(_MIN_PADDED_S / step_s))
    return int(fft.next_fast_len(min_length, real=True))


def smoothed_amplitude(values: Floats, step_s: float) -> Spectrum:
    """Return the Fourier amplitude of a record, after smoothing its power by a Parzen window of 0.2 Hz."""
    length = _padded_length(values.size, step_s)
    power = np.abs(fft.rfft(values - values.mean(), length) * step_s) ** 2

    # Smoothing the power is the same as multiplying the autocorrelation by a lag window.
    autocorrelation = fft.irfft(power, length)
    indices = np.arange(length)
    lag = np.minimum(indices, length - indices) * step_s / _PARZEN_LENGTH_S
    window = np.where(lag <= 0.5, 1 - 6 * lag**2 + 6 * lag**3, 2 * np.maximum(1 - lag, 0) ** 3)
    smoothed_power = np.maximum(fft.rfft(autocorrelation * window).real, 0)
    return Spectrum(fft.rfftfreq(length, step_s), np.sqrt(smoothed_power))


def spectral_ratio(upper: Floats, lower: Floats, step_s: float) -> Spectrum:
    """Return the smoothed amplitude of the upper record over that of the lower one, from 0.2 to 15 Hz.

    The ratio is NaN where the lower record holds next to nothing.
    """
    frequencies_hz, upper_amplitude = smoothed_amplitude(upper, step_s)
    lower_amplitude = smoothed_amplitude(lower, step_s).values
    has_signal = lower_amplitude > _MIN_AMPLITUDE_SHARE * lower_amplitude.max()
    ratio = upper_amplitude / np.where(has_signal, lower_amplitude, np.nan)
    in_band = (frequencies_hz >= MIN_RATIO_HZ) & (frequencies_hz <= MAX_RATIO_HZ)
    return Spectrum(frequencies_hz[in_band], ratio[in_band])


def find_peaks(ratio: Spectrum) -> list[Peak]:
    """Return the peaks of a spectral ratio, from the lowest frequency up.

    A peak is at least 1.5 high, and 1.3 times as high as the troughs beside it.
    """
    # In logarithms, a prominence is a ratio.
    log_ratio = np.log(np.maximum(ratio.values, 1e-9))
    indices, _ = scipy.signal.find_peaks(
        log_ratio, height=math.log(_MIN_PEAK_HEIGHT), prominence=math.log(_MIN_PEAK_OVER_TROUGHS)
    )
    return [Peak(float(ratio.frequencies_hz[index]), float(ratio.values[index])) for index in indices]


def displacement(acceleration: Floats, step_s: float) -> Floats:
    """Return the displacement in cm from an acceleration in gal, integrated twice behind a high-pass filter."""
    length = _padded_length(acceleration.size, step_s)
    frequencies_hz = fft.rfftfreq(length, step_s)
    opening = np.clip((frequencies_hz - _STOP_HZ) / (_PASS_HZ - _STOP_HZ), 0, 1)
    gain = np.sin(np.pi / 2 * opening) ** 2
    filtered = fft.rfft(acceleration - acceleration.mean(), length) * gain

    # Integrating twice divides by −ω². The floor avoids dividing by 0, where the filter passes nothing anyway.
    omega = 2 * np.pi * np.maximum(frequencies_hz, _STOP_HZ)
    padded_displacement = np.asarray(fft.irfft(-filtered / omega**2, length))
    return padded_displacement[: acceleration.size]
