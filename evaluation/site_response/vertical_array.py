"""The analysis of a vertical array's records: of one earthquake, and across several."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.problems import InputError
from evaluation.site_response import spectra
from evaluation.site_response.channels import Channel

EFFECTIVE_STRAIN_RATIO = 0.65  # the effective strain over the peak strain
_MIN_SINE_BETWEEN_SENSORS = 0.5  # two sensors at less than 30° to each other cannot be turned to north and east
_MIN_SHARED_TIME = 0.5  # as a share of the shortest channel
_DAY_S = 86_400
_COMPONENT_NAMES = {0.0: "NS", 90.0: "EW"}  # by azimuth


@dataclass(frozen=True)
class Component:
    """The horizontal motion in one direction, at each depth that has it."""

    step_s: float
    by_depth: dict[float, Floats]  # the acceleration in gal by depth in m, from the top down

    @property
    def top(self) -> Floats:
        """The acceleration at the shallowest sensor."""
        return next(iter(self.by_depth.values()))

    @property
    def bottom(self) -> Floats:
        """The acceleration at the deepest sensor."""
        return next(reversed(self.by_depth.values()))

    @property
    def depth_range_m(self) -> tuple[float, float]:
        """The depths of the shallowest and the deepest sensor."""
        return min(self.by_depth), max(self.by_depth)

    @property
    def has_several_depths(self) -> bool:
        """Whether there are two depths or more, so that motions can be compared."""
        return len(self.by_depth) > 1

    def peaks(self) -> dict[float, float]:
        """Return the peak acceleration in gal at each depth."""
        return {depth_m: float(np.abs(gal).max()) for depth_m, gal in self.by_depth.items()}

    @cached_property
    def spectral_ratio(self) -> spectra.Spectrum:
        """The spectral ratio of the top sensor over the bottom one."""
        return spectra.spectral_ratio(self.top, self.bottom, self.step_s)

    def peak_strains(self) -> dict[tuple[float, float], float]:
        """Return the peak shear strain between two sensors as a fraction, by their depths.

        The pairs are the neighbouring sensors, and last the top and the bottom one. A strain is the difference of two
        displacements over their distance.
        """
        if not self.has_several_depths:
            return {}
        displacements_m = {}
        for depth_m, gal in self.by_depth.items():
            displacements_m[depth_m] = spectra.displacement(gal, self.step_s) / 100

        strains = {}
        for upper_m, lower_m in [*pairwise(self.by_depth), self.depth_range_m]:
            peak_difference_m = np.abs(displacements_m[upper_m] - displacements_m[lower_m]).max()
            strains[upper_m, lower_m] = float(peak_difference_m / (lower_m - upper_m))
        return strains


class PorePressure(NamedTuple):
    """The history of one pore pressure sensor."""

    depth_m: float
    excess: Floats  # kN/m² above the first second's mean
    effective_stress: float | None  # kN/m² before the earthquake, where the user has given it

    @property
    def ratio(self) -> Floats | None:
        """The excess pore pressure over the effective stress, or None where that stress is not known."""
        if not self.effective_stress:
            return None
        return self.excess / self.effective_stress


class _PlacedChannel(NamedTuple):
    """A channel whose depth is known, with the times of its samples on a clock that all the channels share."""

    channel: Channel
    depth_m: float
    times: Floats


class _HorizontalSensor(NamedTuple):
    azimuth: float
    gal: Floats


@dataclass(frozen=True)
class VerticalArray:
    """The channels of one earthquake, resampled to the same times."""

    times: Floats  # seconds from the first sample
    components: dict[str, Component]  # NS and EW, turned to true north; a lone sensor is named for its own azimuth
    vertical: dict[float, Floats]  # the acceleration in gal by depth in m
    pores: list[PorePressure]
    is_observed: bool = False  # its files are a network's, so a depth of 0 is the real surface

    @classmethod
    def from_channels(cls, channels: Sequence[Channel]) -> "VerticalArray":
        """Resample channels at their finest time step, over the time that they all share. Raises InputError.

        Channels with no depth are left out.
        """
        placed_channels = _place_channels(channels)
        step_s = min(placed.channel.step_s for placed in placed_channels)
        times = _shared_times(placed_channels, step_s)

        horizontal: dict[float, list[_HorizontalSensor]] = defaultdict(list)
        vertical = {}
        pores = []
        for channel, depth_m, own_times in placed_channels:
            values = np.interp(times, own_times, channel.values)
            if channel.is_pore:
                first_second = channel.values[: round(1 / channel.step_s)]
                pores.append(PorePressure(depth_m, values - first_second.mean(), channel.effective_stress))
            elif channel.azimuth is None:
                vertical[depth_m] = values
            else:
                horizontal[depth_m].append(_HorizontalSensor(channel.azimuth, values))

        return cls(
            times=times - times[0],
            components=_gather_components(horizontal, step_s),
            vertical=vertical,
            pores=pores,
            is_observed=any(channel.station for channel in channels),
        )


def _place_channels(channels: Sequence[Channel]) -> list[_PlacedChannel]:
    """Return the channels that have a depth, from the top down, on one clock. Raises InputError where there is none."""
    # A table counts its time from 0, and K-NET by the calendar. The two are taken to begin together.
    calendar_starts_s = []
    for channel in channels:
        if channel.depth_m is not None and channel.start_s > _DAY_S:
            calendar_starts_s.append(channel.start_s)

    placed_channels = []
    for channel in channels:
        if channel.depth_m is None:
            continue
        start_s = channel.start_s
        if start_s > _DAY_S:
            start_s -= min(calendar_starts_s)
        times = start_s + channel.step_s * np.arange(channel.values.size)
        placed_channels.append(_PlacedChannel(channel, channel.depth_m, times))

    if not placed_channels:
        raise InputError("各成分の深度を入力してください。", "Give each channel its depth.")
    return sorted(placed_channels, key=lambda placed: placed.depth_m)


def _shared_times(placed_channels: list[_PlacedChannel], step_s: float) -> Floats:
    """Return evenly spaced times over the stretch that all channels cover.

    Raises InputError where that is too short.
    """
    first_s = max(placed.times[0] for placed in placed_channels)
    last_s = min(placed.times[-1] for placed in placed_channels)
    shortest_s = min(placed.times[-1] - placed.times[0] for placed in placed_channels)
    if last_s - first_s < _MIN_SHARED_TIME * shortest_s:
        raise InputError(
            "各成分の時刻がほとんど重なっていません。1つの記録には、同じ地震の成分だけを入れてください。",
            "The channels hardly overlap in time. A record holds one earthquake.",
        )
    step_count = int((last_s - first_s) / step_s + 1e-6)  # rounding must not lose the last sample
    return np.asarray(first_s + step_s * np.arange(step_count + 1))


def _gather_components(sensors_by_depth: dict[float, list[_HorizontalSensor]], step_s: float) -> dict[str, Component]:
    """Turn the sensors of each depth to true north, and gather the motions by direction. Raises InputError."""
    motions_by_name: dict[str, dict[float, Floats]] = defaultdict(dict)
    for depth_m, sensors in sensors_by_depth.items():
        motions = _name_lone_sensor(sensors[0]) if len(sensors) == 1 else _turn_to_north(sensors, depth_m)
        for name, gal in motions.items():
            motions_by_name[name][depth_m] = gal
    return {name: Component(step_s, by_depth) for name, by_depth in motions_by_name.items()}


def _name_lone_sensor(sensor: _HorizontalSensor) -> dict[str, Floats]:
    """Return the motion of a sensor that cannot be turned, by the name of its axis, such as "NS" or "N30E"."""
    axis_azimuth = sensor.azimuth % 180
    name = _COMPONENT_NAMES.get(axis_azimuth, f"N{axis_azimuth:g}E")
    if sensor.azimuth % 360 < 180:
        return {name: sensor.gal}
    return {name: -sensor.gal}  # the sensor points the other way along its axis


def _turn_to_north(sensors: list[_HorizontalSensor], depth_m: float) -> dict[str, Floats]:
    """Return the northward and eastward motions that two sensors at one depth measure. Raises InputError."""
    azimuths = np.radians([sensor.azimuth for sensor in sensors])
    if len(sensors) > 2 or abs(np.sin(azimuths[1] - azimuths[0])) < _MIN_SINE_BETWEEN_SENSORS:
        raise InputError(
            f"深度 {depth_m:g} m の水平成分は、向きの異なる2つまでにしてください。深度と方位を確かめてください。",
            f"At {depth_m:g} m there can be at most two horizontal channels, at an angle. Check depths and azimuths.",
        )
    # Each sensor measures north · cos(azimuth) + east · sin(azimuth).
    directions = np.column_stack([np.cos(azimuths), np.sin(azimuths)])
    north, east = np.linalg.solve(directions, np.array([sensor.gal for sensor in sensors]))
    return {"NS": north, "EW": east}


class Event(NamedTuple):
    """What one component of one earthquake shows of the ground between the top and the bottom sensor."""

    name: str  # of the record
    component: str
    base_gal: float  # the peak at the bottom
    amplification: float  # the peak at the top over that at the bottom
    frequency_hz: float | None  # of the first peak of the spectral ratio
    effective_strain: float  # as a fraction
    stiffness: float | None  # G/G0, where G0 is the stiffness in the weakest earthquake


class _RecordedComponent(NamedTuple):
    record_name: str
    component: Component


def stiffness_trend(arrays: Sequence[tuple[str, VerticalArray]]) -> list[Event]:
    """Return how the ground's stiffness changes over the records of one station, each given with its name.

    The events are ordered by component, and then from the weakest up.
    """
    component_names: list[str] = []
    for _, array in arrays:
        component_names.extend(array.components)

    events = []
    for component_name in dict.fromkeys(component_names):
        events += _compare_records(component_name, _comparable_records(arrays, component_name))
    return events


def _comparable_records(arrays: Sequence[tuple[str, VerticalArray]], component_name: str) -> list[_RecordedComponent]:
    """Return one component of the records that have it between the commonest top and bottom depths."""
    records = []
    for record_name, array in arrays:
        component = array.components.get(component_name)
        if component and component.has_several_depths:
            records.append(_RecordedComponent(record_name, component))
    depth_ranges = [record.component.depth_range_m for record in records]
    commonest = max(depth_ranges, key=depth_ranges.count, default=None)
    return [record for record in records if record.component.depth_range_m == commonest]


def _compare_records(component_name: str, records: list[_RecordedComponent]) -> list[Event]:
    """Return an event for each record, from the weakest up.

    The stiffness is (f/f0)², where f is the frequency of the first peak, and f0 that in the weakest record with a peak.
    """
    events = []
    weakest_hz = None
    for record_name, component in sorted(records, key=lambda record: np.abs(record.component.bottom).max()):
        top_gal, *_, base_gal = component.peaks().values()
        ratio_peaks = spectra.find_peaks(component.spectral_ratio)
        frequency_hz = None
        stiffness = None
        if ratio_peaks:
            frequency_hz = ratio_peaks[0].frequency_hz
            if weakest_hz is None:
                weakest_hz = frequency_hz
            stiffness = (frequency_hz / weakest_hz) ** 2
        peak_strain = component.peak_strains()[component.depth_range_m]
        event = Event(
            name=record_name,
            component=component_name,
            base_gal=base_gal,
            amplification=top_gal / base_gal,
            frequency_hz=frequency_hz,
            effective_strain=EFFECTIVE_STRAIN_RATIO * peak_strain,
            stiffness=stiffness,
        )
        events.append(event)
    return events
