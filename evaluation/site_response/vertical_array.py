"""The analysis of a vertical array: one earthquake, and several."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.problems import Refusal
from evaluation.site_response import spectra
from evaluation.site_response.records import Channel

EFFECTIVE_STRAIN = 0.65
_LEAST_ANGLE = 0.5  # the sine of the least angle between two sensors that can be turned
_DAY_S = 86_400


@dataclass(frozen=True)
class Component:
    """The motion in one direction, at each depth that has it."""

    step_s: float
    by_depth: dict[float, Floats]  # from the top

    @property
    def top(self) -> Floats:
        return next(iter(self.by_depth.values()))

    @property
    def bottom(self) -> Floats:
        return next(reversed(self.by_depth.values()))

    def peaks(self) -> dict[float, float]:
        return {depth: float(np.abs(values).max()) for depth, values in self.by_depth.items()}

    @cached_property
    def ratio(self) -> tuple[Floats, Floats]:
        """Of the top over the bottom, with its frequencies."""
        return spectra.spectral_ratio(self.top, self.bottom, self.step_s)

    def strains(self) -> dict[tuple[float, float], float]:
        """The peak between neighbouring sensors, and last between the top and the bottom."""
        moved = {depth: spectra.displacement(values, self.step_s) / 100 for depth, values in self.by_depth.items()}
        pairs = [*pairwise(moved), (min(moved), max(moved))] if len(moved) > 1 else []
        return {
            (upper, lower): float(np.abs(moved[upper] - moved[lower]).max() / (lower - upper)) for upper, lower in pairs
        }


class Pore(NamedTuple):
    depth_m: float
    excess: Floats  # kN/m² above the first second's mean
    effective_stress: float | None

    @property
    def ratio(self) -> Floats | None:
        return self.excess / self.effective_stress if self.effective_stress else None


@dataclass(frozen=True)
class Array:
    times: Floats
    components: dict[str, Component]  # NS and EW, turned to true north; a lone sensor under its own azimuth
    vertical: dict[float, Floats]
    pores: list[Pore]
    is_observed: bool = False  # its files are a network's, so a depth of 0 is the real surface

    @classmethod
    def of(cls, channels: Sequence[Channel]) -> "Array":
        """On the finest clock, over the time that all share. Channels with no depth are left out. Raises Refusal."""
        placed = sorted(
            ((each.depth_m, each) for each in channels if each.depth_m is not None), key=lambda pair: pair[0]
        )
        if not placed:
            raise Refusal("各成分の深度を入力してください。", "Give each channel its depth.")
        step_s = min(each.step_s for _, each in placed)
        # A table counts from 0 and K-NET by the calendar: the two are taken to begin together.
        dated = min((each.start_s for _, each in placed if each.start_s > _DAY_S), default=0.0)
        clocks = [
            each.start_s - dated * (each.start_s > _DAY_S) + each.step_s * np.arange(each.values.size)
            for _, each in placed
        ]
        first, last = max(clock[0] for clock in clocks), min(clock[-1] for clock in clocks)
        if last - first < 0.5 * min(clock[-1] - clock[0] for clock in clocks):
            raise Refusal(
                "各成分の時刻がほとんど重なっていません。1つの記録には、同じ地震の成分だけを入れてください。",
                "The channels hardly overlap in time. A record holds one earthquake.",
            )
        times = first + step_s * np.arange(int((last - first) / step_s + 1e-6) + 1)
        horizontal: dict[float, list[tuple[float, Floats]]] = {}
        vertical, pores = {}, []
        for (depth, channel), clock in zip(placed, clocks, strict=True):
            values = np.interp(times, clock, channel.values)
            if channel.is_pore:
                pores.append(
                    Pore(depth, values - channel.values[: round(1 / channel.step_s)].mean(), channel.effective_stress)
                )
            elif channel.azimuth is None:
                vertical[depth] = values
            else:
                horizontal.setdefault(depth, []).append((channel.azimuth, values))
        by_name: dict[str, dict[float, Floats]] = {}
        for depth, sensors in horizontal.items():
            for name, values in _turned(depth, sensors).items():
                by_name.setdefault(name, {})[depth] = values
        return cls(
            times - first,
            {name: Component(step_s, each) for name, each in by_name.items()},
            vertical,
            pores,
            any(each.station for each in channels),
        )


def _turned(depth_m: float, sensors: list[tuple[float, Floats]]) -> dict[str, Floats]:
    if len(sensors) == 1:
        ((azimuth, values),) = sensors
        along = azimuth % 180
        return {{0.0: "NS", 90.0: "EW"}.get(along, f"N{along:g}E"): values if azimuth % 360 < 180 else -values}
    angles = np.radians([azimuth for azimuth, _ in sensors])
    if len(sensors) > 2 or abs(np.sin(angles[1] - angles[0])) < _LEAST_ANGLE:
        raise Refusal(
            f"深度 {depth_m:g} m の水平成分は、向きの異なる2つまでにしてください。深度と方位を確かめてください。",
            f"At {depth_m:g} m there can be at most two horizontal channels, at an angle. Check depths and azimuths.",
        )
    north, east = np.linalg.solve(
        np.column_stack([np.cos(angles), np.sin(angles)]), np.array([each for _, each in sensors])
    )
    return {"NS": north, "EW": east}


class Event(NamedTuple):
    name: str
    component: str
    base_gal: float
    amplification: float
    frequency_hz: float | None  # the first peak of the spectral ratio
    effective_strain: float
    stiffness: float | None  # over that in the weakest earthquake


def trend(arrays: Sequence[tuple[str, Array]]) -> list[Event]:
    """By component, from the weakest. Only records with the commonest top and bottom depths are compared."""
    events = []
    for name in dict.fromkeys(name for _, array in arrays for name in array.components):
        found = [
            (title, each) for title, array in arrays if (each := array.components.get(name)) and len(each.by_depth) > 1
        ]
        spans = [(min(each.by_depth), max(each.by_depth)) for _, each in found]
        alike = [pair for pair, span in zip(found, spans, strict=True) if span == max(spans, key=spans.count)]
        weak_hz = None
        for title, each in sorted(alike, key=lambda pair: np.abs(pair[1].bottom).max()):
            top_gal, *_, base_gal = each.peaks().values()
            frequency = next((hz for hz, _ in spectra.peaks_of(*each.ratio)), None)
            weak_hz = weak_hz or frequency
            stiffness = (frequency / weak_hz) ** 2 if frequency and weak_hz else None
            strain = EFFECTIVE_STRAIN * each.strains()[min(each.by_depth), max(each.by_depth)]
            events.append(Event(title, name, base_gal, top_gal / base_gal, frequency, strain, stiffness))
    return events
