"""Recognising one boring in several files, and choosing the record to keep."""

import hashlib
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

from msgspec.structs import astuple

from . import checks
from .model import NO_VALUES, Log
from .positions import distance_m
from .problems import Problem, Severity
from .reading import Reading
from .text import Text, excerpt, joined

SAME_PLACE_M = 10.0  # a Tokyo datum position converts to within 9 m
Key = TypeVar("Key")


def fingerprint(log: Log) -> str:
    """Equal for two records of one boring: its tests, as any format would round them.

    Few or uniform tests (50, 50, 50) recur in neighbouring holes, so then the strata count too.
    """
    tests = [(round(test.depth_m + 1e-4, 1), round(test.n + 1e-4)) for test in log.tests]
    telling = len({n for _, n in tests}) >= 4
    strata = [] if telling else [round(stratum.bottom_m, 2) for stratum in log.strata]
    return hashlib.sha256(repr((tests, strata)).encode()).hexdigest()[:32]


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
        self._files: dict[Boring[Key], set[Hashable]] = defaultdict(set)

    def add(self, boring: Boring[Key], record: Reading, file: Hashable) -> None:
        boring.records.append(record)
        self._alike[fingerprint(record.log)].append((record, boring))
        self._files[boring].add(file)

    def find(self, log: Log, file: Hashable) -> Boring[Key] | None:
        """Two entries of one file are two borings, however alike: the file tells them apart."""
        near = [
            ((other.log.name != log.name, distance), boring)
            for other, boring in self._alike[fingerprint(log)]
            if (distance := distance_m(log.lat, log.lon, other.log.lat, other.log.lon)) <= SAME_PLACE_M
            and file not in self._files[boring]
        ]
        return min(near, key=lambda pair: pair[0])[1] if near else None


def richness(log: Log) -> tuple[bool, int, bool, int, int, float, int, str]:
    """The greatest is kept. No two different logs tie, so the order of reading does not matter."""
    measured = [sample.values for sample in log.samples] + [stratum.values for stratum in log.strata]
    return (
        next(checks.defects(log), None) is None,
        sum(value is not None for values in measured for value in astuple(values)),
        log.water_m is not None,
        sum(bool(stratum.name) + (stratum.origin is not None) for stratum in log.strata),
        len(log.water_readings) + len(log.velocities),
        -(log.water_m or 0.0),  # of two water levels, the cautious one
        sum(bool(value) for value in (log.name, log.survey, log.date, log.elevation_m)),
        log.digest(),
    )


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
    if any(abs(mine.n - theirs.n) > 0.051 for mine, theirs in zip(dropped.tests, kept.tests, strict=True)):
        found.append(Text("N値", "N"))
    return joined(found)


def conflict_warning(dropped: Reading, kept: Reading) -> list[Problem]:
    differences = conflicts(dropped.log, kept.log)
    message = Text(
        f"同じボーリングですが、{differences.ja}が {kept.source} と異なります。そちらの記録を使います。",
        f"The same boring as in {kept.source}, which is used, but it differs in: {differences.en}.",
    )
    return [Problem(dropped.source, dropped.place, Severity.WARNING, message)] if differences else []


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
        boring = register.find(reading.log, reading.source)
        if boring is None:
            boring = Boring(None)
            borings.append(boring)
        register.add(boring, reading, reading.source)
    kept = [boring.best for boring in borings]
    problems = [
        problem
        for boring, best in zip(borings, kept, strict=True)
        for record in boring.records
        if record is not best
        for problem in repeat_problems(record, best)
    ]
    return kept, problems
