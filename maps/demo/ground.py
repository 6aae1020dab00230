"""Invented borings with believable ground, the same on every run."""

import math
import random
from collections.abc import Iterator
from typing import NamedTuple

import shapely

from maps.demo.geography import Landform, landforms, to_degrees

SEED = 1964  # the Niigata earthquake


class Bed(NamedTuple):
    name: str
    thickness_m: tuple[float, float]
    n: float  # typical, at its top
    n_per_m: float = 0.0
    old: bool = False


class Ground(NamedTuple):
    borings: int
    elevation_m: float
    water_m: tuple[float, float]
    beds: tuple[Bed, ...]


class Layer(NamedTuple):
    bottom_m: float
    name: str
    old: bool


class Boring(NamedTuple):
    name: str
    lat: float
    lon: float
    elevation_m: float
    water_m: float | None
    layers: list[Layer]
    tests: list[tuple[float, int, int]]  # start in m, blows, penetration in cm


_BASE = Bed("砂礫", (30, 30), 55, 2, old=True)
_MARINE_CLAY = Bed("シルト質粘土", (5, 9), 2, 0.3)
_GROUNDS = {
    Landform.RECLAIMED: Ground(50, 2.5, (0.8, 1.9), (
        Bed("盛土（砂礫）", (0.8, 1.6), 12), Bed("埋土（シルト混じり砂）", (4, 7), 3.5, 0.2),
        Bed("細砂", (2.5, 5), 7, 0.6), _MARINE_CLAY, _BASE)),
    Landform.OLD_RIVER: Ground(35, 3.5, (0.7, 2.0), (
        Bed("盛土（砂質シルト）", (0.8, 1.8), 4), Bed("中砂", (3, 6), 5, 0.6),
        Bed("礫混じり砂", (2, 4), 16, 1), _MARINE_CLAY, _BASE)),
    Landform.LEVEE: Ground(55, 5.0, (2.2, 4.2), (
        Bed("表土", (0.3, 0.7), 3), Bed("シルト", (1.8, 3.8), 4), Bed("中砂", (3, 7), 6.5, 0.5),
        Bed("砂質シルト", (2, 4), 6), _MARINE_CLAY, _BASE)),
    Landform.SAND_BAR: Ground(55, 4.0, (1.6, 3.4), (
        Bed("表土", (0.3, 0.6), 4), Bed("中砂", (3, 5), 9, 1.5), Bed("細砂", (5, 8), 19, 1),
        _MARINE_CLAY, _BASE)),
    Landform.MARSH: Ground(100, 3.0, (0.6, 1.6), (
        Bed("盛土（礫混じり粘土）", (0.6, 1.2), 5), Bed("粘土", (2.2, 5), 2), Bed("腐植土", (0.5, 1.5), 1),
        Bed("シルト混じり砂", (1, 3.5), 6), _MARINE_CLAY, Bed("シルト", (2, 5), 5), _BASE)),
    Landform.TERRACE: Ground(55, 22.0, (4.5, 8.0), (
        Bed("表土", (0.3, 0.8), 3), Bed("ローム", (2, 4), 5, old=True),
        Bed("粘土混じり砂礫", (3, 5), 30, 4, old=True), Bed("泥岩", (30, 30), 60, old=True))),
}  # fmt: skip


def borings() -> Iterator[Boring]:
    chance = random.Random(SEED)
    places: list[tuple[float, float]] = []
    for landform, ground in _GROUNDS.items():
        for _ in range(ground.borings):
            # The most remote of a few tries: surveys spread over a town more evenly than chance.
            tries = [_place_in(landforms()[landform], chance) for _ in range(4)]
            places.append(max(tries, key=lambda at: min((math.dist(at, other) for other in places), default=0)))
            yield _boring(f"DEMO-{len(places):03d}", ground, *places[-1], chance)


def _place_in(area: shapely.Geometry, chance: random.Random) -> tuple[float, float]:
    west, south, east, north = shapely.bounds(area)
    while True:
        x, y = chance.uniform(west, east), chance.uniform(south, north)
        if shapely.contains_xy(area, x, y):
            return x, y


def _boring(name: str, ground: Ground, east_m: float, north_m: float, chance: random.Random) -> Boring:
    def between(limits: tuple[float, float], phase: int) -> float:
        """Neighbours are alike: mostly a slow wave across the town, partly chance."""
        wave = 0.5 + 0.25 * (math.sin(east_m / 410 + phase * 2.1) + math.sin(north_m / 330 + phase * 1.3))
        return limits[0] + (limits[1] - limits[0]) * (0.7 * wave + 0.3 * chance.random())

    planned_m = chance.choices([5.45, 10.45, 35.45], weights=[2, 20, 78])[0]  # the last: down to the base
    density = between((0.75, 1.35), 9)
    layers: list[Layer] = []
    tests: list[tuple[float, int, int]] = []
    top = 0.0
    for phase, bed in enumerate(ground.beds):
        bottom = min(round((top + between(bed.thickness_m, phase)) * 20) / 20, planned_m)
        while (start := len(tests) + 1.15) + 0.15 <= bottom:
            n = round((bed.n + bed.n_per_m * (start - top)) * density * chance.lognormvariate(0, 0.2))
            tests.append((start, min(n, 50), round(1500 / n) if n > 50 else 30))
            if [blows for _, blows, _ in tests[-4:]] == [50] * 4:
                bottom = planned_m = round(start + 0.3, 2)
        layers.append(Layer(bottom, bed.name, bed.old))
        top = bottom
        if bottom >= planned_m:
            break
    lon, lat = to_degrees(east_m, north_m)
    water = None if chance.random() < 0.03 else round(between(ground.water_m, 7), 2)
    return Boring(name, lat, lon, round(ground.elevation_m * between((0.8, 1.2), 8), 2), water, layers, tests)
