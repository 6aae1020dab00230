"""Recognising one boring in several files, and choosing the record to keep."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Generic, TypeVar

from msgspec.structs import astuple

from boreholes.logs import checks
from boreholes.logs.model import NO_VALUES, Log, Origin, Test
from boreholes.logs.soil_classes import STANDARD_DEFAULTS, Group
from boreholes.logs.soil_names import classify
from boreholes.logs.soundings import n_of
from boreholes.readers.reading import Reading
from ekijoka.positions import distance_m
from ekijoka.problems import Problem, Severity
from ekijoka.text import Text, excerpt, joined

SAME_PLACE_M = 10.0  # a Tokyo datum position converts to within 9 m
_DATUM_SLIP_M = 1000.0
NAMESAKE = Text(
    "同じ名前で、試験の値か位置だけが違うボーリングがあります。"
    "どちらかが訂正前のものなら、除外するか取り込みを取り消してください。",
    "Another borehole of this name differs only in its tests or its position. If one is outdated, exclude it.",
)
Key = TypeVar("Key")


def _n(test: Test) -> float:
    """Whatever the soil, which two records of one sounding may give differently."""
    return n_of(test, Group.SAND)


def fingerprint(log: Log) -> str:
    """Equal for two records of one boring: its N values in order, as any format would round them.

    Few or uniform values (50, 50, 50) recur in neighbouring holes, so then the depths count too.
    """
    tests = [round(_n(test) + 1e-4) for test in log.tests]
    depths = [round(test.depth_m + 1e-4, 1) for test in log.tests], [round(each.bottom_m, 2) for each in log.strata]
    return hashlib.sha256(repr((tests, None if len(set(tests)) >= 4 else depths)).encode()).hexdigest()[:32]


class Boring(Generic[Key]):
    """The records that tell of one boring, and the richest of them."""

    def __init__(self, key: Key) -> None:
        self.key = key
        self.records: list[Reading] = []

    @property
    def best(self) -> Reading:
        if len(self.records) == 1:
            return self.records[0]
        return max(self.records, key=lambda record: richness(record.log))


class Register(Generic[Key]):
    """Borings, found again by position and content."""

    def __init__(self) -> None:
        self._alike: dict[str, list[tuple[Reading, Boring[Key]]]] = defaultdict(list)
        self._files: dict[Boring[Key], set[int]] = defaultdict(set)

    def add(self, boring: Boring[Key], record: Reading) -> None:
        boring.records.append(record)
        self._alike[fingerprint(record.log)].append((record, boring))
        self._files[boring].add(record.file)

    def find(self, reading: Reading) -> Boring[Key] | None:
        """Two entries of one file are two borings, however alike: the file tells them apart."""
        log = reading.log
        near = [
            ((other.log.name != log.name, distance), boring)
            for other, boring in self._alike[fingerprint(log)]
            if (distance := distance_m(log.lat, log.lon, other.log.lat, other.log.lon)) <= SAME_PLACE_M
            and reading.file not in self._files[boring]
        ]
        return min(near, key=lambda pair: pair[0])[1] if near else None


def richness(log: Log) -> tuple[Any, ...]:
    """The greatest is kept. No two different logs tie, so the order of reading does not matter."""
    measured = [sample.values for sample in log.samples] + [stratum.values for stratum in log.strata]
    return (
        next(checks.defects(log), None) is None,
        sum(value is not None for values in measured for value in astuple(values)),
        log.water_m is not None,
        sum(bool(stratum.name) + (stratum.origin is not None) for stratum in log.strata),
        len(log.water_readings) + len(log.velocities),
        # Of two equally rich records, the one that makes the ground look worse.
        -(log.water_m or 0.0),
        _liability(log),
        -round(sum(map(_n, log.tests)), 6),
        -round(sum((values.fc or 0) + (values.ip or 0) for values in measured), 6),
        sum(bool(value) for value in (log.name, log.survey, log.date, log.elevation_m)),
        log.restricted,
        log.digest(),
    )


def _liability(log: Log) -> float:
    """How much young soil that may liquefy its names tell of, the shallow and the clean counting most."""
    total = 0.0
    for top, stratum in zip(log.tops_m(), log.strata, strict=True):
        soil_class = classify(stratum.name).soil_class
        defaults = STANDARD_DEFAULTS[soil_class]
        if stratum.origin is not Origin.OLD and soil_class.group < Group.ROCK and defaults.ip <= 15:
            total += (max(20 - top, 0) ** 2 - max(20 - stratum.bottom_m, 0) ** 2) * (200 - defaults.fc)
    return round(total, 3)


def conflicts(dropped: Log, kept: Log) -> Text:
    """What the dropped record says differently. What it merely lacks is no conflict."""
    found = []
    if dropped.water_m is not None and dropped.water_m != kept.water_m:
        found.append(Text("地下水位", "water level"))
    if [(s.bottom_m, s.name) for s in dropped.strata] != [(s.bottom_m, s.name) for s in kept.strata]:
        found.append(Text("地層", "strata"))
    elif any(
        (mine.origin and mine.origin != theirs.origin) or mine.values not in (NO_VALUES, theirs.values)
        for mine, theirs in zip(dropped.strata, kept.strata, strict=True)
    ):
        found.append(Text("地層の成因・物性値", "the origin or values of a stratum"))
    if not set(dropped.samples) <= set(kept.samples):
        found.append(Text("土質試験値", "lab values"))
    if any(abs(_n(mine) - _n(theirs)) > 0.051 for mine, theirs in zip(dropped.tests, kept.tests, strict=True)):
        found.append(Text("N値", "N"))
    if any(abs(mine.depth_m - theirs.depth_m) > 0.2 for mine, theirs in zip(dropped.tests, kept.tests, strict=True)):
        found.append(Text("試験の深度", "the depths of the tests"))
    return joined(found)


def conflict_message(differences: Text, kept_source: str) -> Text:
    return Text(
        f"同じボーリングの記録どうしで{differences.ja}が食い違います。{kept_source} の記録を使います。",
        f"Two records of this boring differ in: {differences.en}. That of {kept_source} is used.",
    )


def conflict_warning(dropped: Reading, kept: Reading) -> list[Problem]:
    differences = conflicts(dropped.log, kept.log)
    message = conflict_message(differences, kept.source)
    return [Problem(dropped.source, dropped.place, Severity.WARNING, message)] if differences else []


def namesakes(boreholes: Sequence[tuple[str, str, float, float]]) -> list[bool]:
    """For each (name, fingerprint, lat, lon): whether another looks like a corrected copy of it.

    That has its name, and either its place or, within the reach of a slip of datum, its tests.
    """
    alike: dict[tuple[str, str | None], list[tuple[float, float, int]]] = defaultdict(list)
    for position, (name, tests, lat, lon) in enumerate(boreholes):
        if name:
            alike[name, None].append((lat, lon, position))
            alike[name, tests].append((lat, lon, position))
    found = [False] * len(boreholes)
    for (_, same_tests), places in alike.items():
        within_m = _DATUM_SLIP_M if same_tests else SAME_PLACE_M
        places.sort()
        for at, (lat, lon, position) in enumerate(places):
            for other in (places[later] for later in range(at + 1, len(places))):
                if distance_m(lat, lon, other[0], lon) > within_m:
                    break
                if distance_m(lat, lon, *other[:2]) <= within_m:
                    found[position] = found[other[2]] = True
                    break
    return found


def repeat_problems(dropped: Reading, kept: Reading) -> list[Problem]:
    name, source = excerpt(dropped.log.name), kept.source
    message = Text(
        f"「{name}」は {source} と同じボーリングです。" if name else f"{source} と同じボーリングです。",
        f'"{name}" is the same boring as in {source}.' if name else f"The same boring as in {source}.",
    )
    return [
        Problem(dropped.source, dropped.place, Severity.REPEAT, message),
        *conflict_warning(dropped, kept),
    ]


def distinct(readings: Iterable[Reading]) -> tuple[list[Reading], list[Problem]]:
    """The richest reading of each boring, in the order read, and a problem for each of the others."""
    register: Register[None] = Register()
    borings = []
    for reading in readings:
        boring = register.find(reading)
        if boring is None:
            boring = Boring(None)
            borings.append(boring)
        register.add(boring, reading)
    kept = [boring.best for boring in borings]
    problems = [
        problem
        for boring, best in zip(borings, kept, strict=True)
        for record in boring.records
        if record is not best
        for problem in repeat_problems(record, best)
    ]
    return kept, problems
