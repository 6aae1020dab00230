"""Invents the demo town's borings, with believable ground that is the same on every run.

They all come from one seeded generator, so changing the order of the random draws changes the whole town.
"""

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely

from maps.demo.geography import landforms, to_lon_lat
from maps.demo.profiles import PROFILES, Profile, Range

_SEED = 1964  # the year of the Niigata earthquake
_PLACES_TRIED = 4  # for each boring
_SHARE_WITHOUT_WATER_LEVEL = 0.03
_ELEVATION_FACTORS = (0.8, 1.2)  # on a landform's usual height

# The depths to which borings are planned, and the percentage of each. The deepest go on until they reach the base.
_PLANNED_DEPTHS_M = (5.45, 10.45, 35.45)
_PLANNED_DEPTH_WEIGHTS = (2, 20, 78)

# A standard penetration test is made every metre. It drives the sampler 30 cm, but stops at 50 blows.
_FIRST_TEST_M = 1.15
_TEST_DRIVE_CM = 30
_TEST_DRIVE_M = _TEST_DRIVE_CM / 100
_MAX_BLOWS = 50
_HARD_TESTS_TO_STOP = 4  # so many tests of 50 blows in a row prove the base

# Each quantity varies across the town in a wave of its own phase. A bed's thickness takes the bed's number.
_WATER_PHASE = 7
_ELEVATION_PHASE = 8
_DENSITY_PHASE = 9

Place = tuple[float, float]  # metres east and north


class Layer(NamedTuple):
    """A layer of soil in a boring."""

    bottom_m: float
    name: str
    is_pleistocene: bool


class PenetrationTest(NamedTuple):
    """A standard penetration test."""

    start_m: float
    blows: int
    penetration_cm: int


class Boring(NamedTuple):
    """What a survey firm would report of one boring."""

    name: str
    lat: float
    lon: float
    elevation_m: float
    water_m: float | None
    layers: list[Layer]
    tests: Sequence[tuple[float, int, int]]  # each in the order of PenetrationTest


@dataclass
class _Sampler:
    """Draws the properties of the ground at one place."""

    east_m: float
    north_m: float
    rng: random.Random

    def draw(self, limits: Range, phase: int) -> float:
        """Return a value within the limits: mostly a slow wave across the town, so that neighbours are alike."""
        return _value_at((self.east_m, self.north_m), limits, phase, chance=self.rng.random())


def _value_at(place: Place, limits: Range, phase: int, chance: float) -> float:
    """Return the value of a quantity at a place, given a random number from 0 to 1."""
    east_m, north_m = place
    low, high = limits
    east_wave = math.sin(east_m / 410 + phase * 2.1)
    north_wave = math.sin(north_m / 330 + phase * 1.3)
    wave = 0.5 + 0.25 * (east_wave + north_wave)
    return low + (high - low) * (0.7 * wave + 0.3 * chance)


def typical_elevation_m(profile: Profile, place: Place) -> float:
    """Return the height about which the collars of a landform's borings scatter at a place."""
    return profile.elevation_m * _value_at(place, _ELEVATION_FACTORS, _ELEVATION_PHASE, chance=0.5)


def invent_borings() -> Iterator[Boring]:
    """Yield the town's borings, landform by landform."""
    rng = random.Random(_SEED)
    places: list[Place] = []
    for landform, profile in PROFILES.items():
        for _ in range(profile.boring_count):
            place = _choose_place(landforms()[landform], places, rng)
            places.append(place)
            yield _invent_boring(f"DEMO-{len(places):03d}", profile, place, rng)


def _choose_place(area: shapely.Geometry, earlier_places: list[Place], rng: random.Random) -> Place:
    """Return the most remote of a few random places, because surveys spread over a town more evenly than chance."""

    def distance_to_nearest(place: Place) -> float:
        return min((math.dist(place, other) for other in earlier_places), default=0)

    candidates = [_random_place(area, rng) for _ in range(_PLACES_TRIED)]
    return max(candidates, key=distance_to_nearest)


def _random_place(area: shapely.Geometry, rng: random.Random) -> Place:
    west, south, east, north = shapely.bounds(area)
    while True:
        east_m = rng.uniform(west, east)
        north_m = rng.uniform(south, north)
        if shapely.contains_xy(area, east_m, north_m):
            return east_m, north_m


def _invent_boring(name: str, profile: Profile, place: Place, rng: random.Random) -> Boring:
    east_m, north_m = place
    sampler = _Sampler(east_m, north_m, rng)
    layers, tests = _drill(profile, sampler)
    water_m = None
    if rng.random() >= _SHARE_WITHOUT_WATER_LEVEL:
        water_m = round(sampler.draw(profile.water_m, _WATER_PHASE), 2)
    elevation_m = round(profile.elevation_m * sampler.draw(_ELEVATION_FACTORS, _ELEVATION_PHASE), 2)
    lon, lat = to_lon_lat(east_m, north_m)
    return Boring(name=name, lat=lat, lon=lon, elevation_m=elevation_m, water_m=water_m, layers=layers, tests=tests)


def _drill(profile: Profile, sampler: _Sampler) -> tuple[list[Layer], list[PenetrationTest]]:
    """Return the layers and the tests of a boring that stops at its planned depth, or where it proves the base."""
    (end_m,) = sampler.rng.choices(_PLANNED_DEPTHS_M, weights=_PLANNED_DEPTH_WEIGHTS)
    density_factor = sampler.draw((0.75, 1.35), _DENSITY_PHASE)
    layers = []
    tests: list[PenetrationTest] = []
    top_m = 0.0
    start_m = _FIRST_TEST_M
    for bed_number, bed in enumerate(profile.beds):
        thickness_m = sampler.draw(bed.thickness_m, phase=bed_number)
        bottom_m = round((top_m + thickness_m) * 20) / 20  # to the nearest 5 cm
        bottom_m = min(bottom_m, end_m)

        # A test belongs to the bed in which the middle of its drive lies.
        while start_m + _TEST_DRIVE_M / 2 <= bottom_m:
            typical_n = bed.n + bed.n_per_m * (start_m - top_m)
            n = round(typical_n * density_factor * sampler.rng.lognormvariate(0, 0.2))
            tests.append(_record_test(start_m, n))
            if _proves_base(tests):
                end_m = round(start_m + _TEST_DRIVE_M, 2)
                bottom_m = end_m
            start_m = len(tests) + _FIRST_TEST_M

        layers.append(Layer(bottom_m, bed.name, bed.is_pleistocene))
        if bottom_m >= end_m:
            break
        top_m = bottom_m
    return layers, tests


def _record_test(start_m: float, n: int) -> PenetrationTest:
    """Return the test of ground with this N value. Above 50, it shows as a shorter penetration."""
    if n > _MAX_BLOWS:
        return PenetrationTest(start_m, blows=_MAX_BLOWS, penetration_cm=round(_MAX_BLOWS * _TEST_DRIVE_CM / n))
    return PenetrationTest(start_m, blows=n, penetration_cm=_TEST_DRIVE_CM)


def _proves_base(tests: list[PenetrationTest]) -> bool:
    last_tests = tests[-_HARD_TESTS_TO_STOP:]
    return len(last_tests) == _HARD_TESTS_TO_STOP and all(test.blows == _MAX_BLOWS for test in last_tests)
