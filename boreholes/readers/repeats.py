"""Recognise one boring in several files, and choose the record to keep.

Two records are of one boring where they lie within 10 m and have the same `fingerprint`, unless that rests on too
few tests and their titles tell them apart. The richer of them is kept, and whatever the other says differently is
reported.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from msgspec.structs import astuple

from boreholes.logs.defects import find_defects
from boreholes.logs.model import NO_VALUES, Log, Origin, SoilValues, Stratum, Test
from boreholes.logs.soil_classes import STANDARD_DEFAULTS, SoilGroup
from boreholes.logs.soil_names import classify
from boreholes.logs.soundings import equivalent_n
from boreholes.readers.deliveries import normalise_name
from boreholes.readers.reading import Reading
from ekijoka.positions import distance_m
from ekijoka.problems import Problem, Severity
from ekijoka.text import Text, excerpt, join_texts

SAME_PLACE_M = 10.0  # a Tokyo datum position converts to within 9 m
NAMESAKE_MESSAGE = Text(
    "同じ名前で、試験の値か位置だけが違うボーリングがあります。"
    "どちらかが訂正前のものなら、除外するか取り込みを取り消してください。",
    "Another borehole of this name differs only in its tests or its position. If one is outdated, exclude it.",
)

_WRONG_DATUM_M = 1000.0  # how far apart two copies of a boring may lie if one has the wrong datum
_ROUNDING_NUDGE = 1e-4  # makes a half round up, whatever its floating-point error
_DISTINCTIVE_N_COUNT = 4  # so many different N values tell a boring from its neighbours
_N_TOLERANCE = 0.051  # N may have been rounded to one decimal
_ELEVATION_TOLERANCE_M = 0.051  # and so may an elevation
_TEST_DEPTH_TOLERANCE_M = 0.2
_JUDGED_DEPTH_M = 20
_MAX_LIQUEFIABLE_IP = 15

Key = TypeVar("Key")


def _n_as_sand(test: Test) -> float:
    """Return a test's N as if it were in sand, since two records of one sounding may name different soils."""
    return equivalent_n(test, SoilGroup.SAND)


def _rounded_n_values(log: Log) -> list[int]:
    return [round(_n_as_sand(test) + _ROUNDING_NUDGE) for test in log.tests]


def fingerprint(log: Log) -> str:
    """Return a digest that is equal for two records of one boring. It is stored, so it must not change.

    It covers the N values in order, rounded as any format would round them. Few or uniform values (50, 50, 50)
    recur in neighbouring holes, so then it covers the depths of the tests and the strata too.
    """
    n_values = _rounded_n_values(log)
    depths = None
    if len(set(n_values)) < _DISTINCTIVE_N_COUNT:
        test_depths = [round(test.depth_m + _ROUNDING_NUDGE, 1) for test in log.tests]
        stratum_bottoms = [round(stratum.bottom_m, 2) for stratum in log.strata]
        depths = (test_depths, stratum_bottoms)
    return hashlib.sha256(repr((n_values, depths)).encode()).hexdigest()[:32]


def _are_neighbours(first: Log, second: Log) -> bool:
    """Return whether two logs with one fingerprint are of two holes all the same.

    Distinctive tests or a common name prove them one. Otherwise their elevations tell them apart, and if there is
    no test at all, so do their names and their soils.
    """
    first_name = normalise_name(first.name)
    second_name = normalise_name(second.name)
    if first_name and first_name == second_name:
        return False
    if len(set(_rounded_n_values(first))) >= _DISTINCTIVE_N_COUNT:
        return False
    if _elevations_differ(first, second):
        return True
    if first.tests:
        return False
    return bool(first_name and second_name) or _bottoms_and_names(first) != _bottoms_and_names(second)


def _elevations_differ(first: Log, second: Log) -> bool:
    # An elevation of 0.00 is often a blank.
    if not first.elevation_m or not second.elevation_m:
        return False
    return abs(first.elevation_m - second.elevation_m) > _ELEVATION_TOLERANCE_M


# Grouping the records of each boring


class BoringRecords(Generic[Key]):
    """The records that describe one boring. `key` is whatever the caller knows the boring by."""

    def __init__(self, key: Key) -> None:
        self.key = key
        self.records: list[Reading] = []

    @property
    def richest(self) -> Reading:
        """The richest record, which is the one to use."""
        if len(self.records) == 1:
            return self.records[0]
        return max(self.records, key=lambda record: richness(record.log))


class BoringIndex(Generic[Key]):
    """An index of borings, in which a boring is found again by its position and its fingerprint."""

    def __init__(self) -> None:
        self._by_fingerprint: dict[str, list[tuple[Reading, BoringRecords[Key]]]] = defaultdict(list)
        self._files_by_boring: dict[BoringRecords[Key], set[int]] = defaultdict(set)

    def add(self, boring: BoringRecords[Key], record: Reading) -> None:
        """Add a record to a boring, which can then be found by it."""
        boring.records.append(record)
        self._by_fingerprint[fingerprint(record.log)].append((record, boring))
        self._files_by_boring[boring].add(record.file)

    def find(self, reading: Reading) -> BoringRecords[Key] | None:
        """Return the boring that a reading repeats, or None if it is new.

        Of several, one with the same name is preferred, and then the nearest.
        """
        log = reading.log
        best_match = None
        best_mismatch = None
        for record, boring in self._by_fingerprint[fingerprint(log)]:
            apart_m = distance_m(log.lat, log.lon, record.log.lat, record.log.lon)
            if apart_m > SAME_PLACE_M:
                continue
            # Two entries of one file are two borings, however alike they are: the file tells them apart.
            if reading.file in self._files_by_boring[boring]:
                continue
            if any(_are_neighbours(log, other.log) for other in boring.records):
                continue
            mismatch = (record.log.name != log.name, apart_m)
            if best_mismatch is None or mismatch < best_mismatch:
                best_match = boring
                best_mismatch = mismatch
        return best_match


def drop_repeats(readings: Iterable[Reading]) -> tuple[list[Reading], list[Problem]]:
    """Return the richest reading of each boring, in the order read, and the problems of those dropped."""
    register: BoringIndex[None] = BoringIndex()
    borings = []
    for reading in readings:
        boring = register.find(reading)
        if boring is None:
            boring = BoringRecords(None)
            borings.append(boring)
        register.add(boring, reading)

    kept = []
    problems = []
    for boring in borings:
        richest = boring.richest
        kept.append(richest)
        for record in boring.records:
            if record is not richest:
                problems += repeat_problems(record, richest)
    return kept, problems


# Choosing the record to keep


class Richness(NamedTuple):
    """How a record compares with others of its boring. The fields count in order, and the greatest is kept."""

    # First, the record that is sound and says the most.
    is_sound: bool
    measured_values: int
    has_water_level: bool
    stratum_facts: int  # soil names and origins
    other_readings: int  # of water and of shear wave velocity
    # Of two that are equally rich, the one that makes the ground look worse.
    negated_water_m: float
    liquefiable_soil: float
    negated_n_sum: float
    negated_fc_and_ip_sum: float
    # The rest only breaks ties.
    title_facts: int  # name, survey, date and elevation
    is_restricted: bool
    notes: int  # remarks, unused water readings, and the kinds and dates of the others
    digest: str


def richness(log: Log) -> Richness:
    """Return the key by which the records of one boring are compared.

    No two different logs tie, so the order of reading does not matter.
    """
    soil_values = [sample.values for sample in log.samples] + [stratum.values for stratum in log.strata]
    n_sum = sum(_n_as_sand(test) for test in log.tests)
    fc_and_ip_sum = sum((values.fc or 0) + (values.ip or 0) for values in soil_values)
    title_facts = [fact for fact in (log.name, log.survey, log.date, log.elevation_m) if fact]
    return Richness(
        is_sound=next(find_defects(log), None) is None,
        measured_values=_count_measured_values(soil_values),
        has_water_level=log.water_m is not None,
        stratum_facts=_count_stratum_facts(log.strata),
        other_readings=len(log.water_readings) + len(log.velocities),
        negated_water_m=-(log.water_m or 0.0),
        liquefiable_soil=_score_liquefiable_soil(log),
        negated_n_sum=-round(n_sum, 6),
        negated_fc_and_ip_sum=-round(fc_and_ip_sum, 6),
        title_facts=len(title_facts),
        is_restricted=log.restricted,
        notes=_count_notes(log),
        digest=log.digest(),
    )


def _count_measured_values(soil_values: list[SoilValues]) -> int:
    count = 0
    for values in soil_values:
        measured = [value for value in astuple(values) if value is not None]
        count += len(measured)
    return count


def _count_stratum_facts(strata: Sequence[Stratum]) -> int:
    with_name = [stratum for stratum in strata if stratum.name]
    with_origin = [stratum for stratum in strata if stratum.origin is not None]
    return len(with_name) + len(with_origin)


def _count_notes(log: Log) -> int:
    with_kind = [reading for reading in log.water_readings if reading.kind]
    with_date = [reading for reading in log.water_readings if reading.date]
    return len(log.remarks) + len(log.unused_water_readings) + len(with_kind) + len(with_date)


def _score_liquefiable_soil(log: Log) -> float:
    """Return a score for the young soil that may liquefy, going by its names. Shallow, clean soil counts most."""
    score = 0.0
    for top_m, stratum in zip(log.tops_m(), log.strata, strict=True):
        soil_class = classify(stratum.name).soil_class
        defaults = STANDARD_DEFAULTS[soil_class]
        is_young_soil = stratum.origin is not Origin.OLD and soil_class.group < SoilGroup.ROCK
        if is_young_soil and defaults.ip <= _MAX_LIQUEFIABLE_IP:
            # The thickness, under a weight that falls in a straight line to zero at the judged depth.
            depth_weight = max(_JUDGED_DEPTH_M - top_m, 0) ** 2 - max(_JUDGED_DEPTH_M - stratum.bottom_m, 0) ** 2
            cleanness_weight = 200 - defaults.fc
            score += depth_weight * cleanness_weight
    return round(score, 3)


# Reporting what was dropped


def repeat_problems(dropped: Reading, kept: Reading) -> list[Problem]:
    """Return the notice that a record is a repeat, and a warning if it disagrees with the one that is kept."""
    name = excerpt(dropped.log.name)
    if name:
        message = Text(
            f"「{name}」は {kept.source} と同じボーリングです。",
            f'"{name}" is the same boring as in {kept.source}.',
        )
    else:
        message = Text(f"{kept.source} と同じボーリングです。", f"The same boring as in {kept.source}.")
    notice = Problem(dropped.source, dropped.place, Severity.REPEAT, message)
    return [notice, *conflict_warnings(dropped, kept)]


def conflict_warnings(dropped: Reading, kept: Reading) -> list[Problem]:
    """Return a list of one warning if two records of a boring disagree, and otherwise an empty list."""
    differences = describe_conflicts(dropped.log, kept.log)
    if not differences:
        return []
    message = conflict_message(differences, kept.source)
    return [Problem(dropped.source, dropped.place, Severity.WARNING, message)]


def conflict_message(differences: Text, kept_source: str) -> Text:
    """Return the sentence that says how two records differ, and which of them is used."""
    return Text(
        f"同じボーリングの記録どうしで{differences.ja}が食い違います。{kept_source} の記録を使います。",
        f"Two records of this boring differ in: {differences.en}. That of {kept_source} is used.",
    )


def describe_conflicts(dropped: Log, kept: Log) -> Text:
    """Return the names of the things that the dropped record says differently, or an empty text.

    What it merely lacks is no conflict. The two logs must have the same fingerprint.
    """
    differences = []
    if dropped.water_m is not None and dropped.water_m != kept.water_m:
        differences.append(Text("地下水位", "water level"))
    if _elevations_differ(dropped, kept):
        differences.append(Text("孔口標高", "elevation"))

    if _bottoms_and_names(dropped) != _bottoms_and_names(kept):
        differences.append(Text("地層", "strata"))
    elif any(map(_stratum_conflicts, dropped.strata, kept.strata)):
        differences.append(Text("地層の成因・物性値", "the origin or values of a stratum"))

    if not set(dropped.samples) <= set(kept.samples):
        differences.append(Text("土質試験値", "lab values"))

    test_pairs = list(zip(dropped.tests, kept.tests, strict=True))
    if any(abs(_n_as_sand(first) - _n_as_sand(second)) > _N_TOLERANCE for first, second in test_pairs):
        differences.append(Text("N値", "N"))
    if any(abs(first.depth_m - second.depth_m) > _TEST_DEPTH_TOLERANCE_M for first, second in test_pairs):
        differences.append(Text("試験の深度", "the depths of the tests"))
    return join_texts(differences)


def _bottoms_and_names(log: Log) -> list[tuple[float, str]]:
    return [(stratum.bottom_m, stratum.name) for stratum in log.strata]


def _stratum_conflicts(dropped: Stratum, kept: Stratum) -> bool:
    origin_conflicts = dropped.origin is not None and dropped.origin != kept.origin
    values_conflict = dropped.values not in (NO_VALUES, kept.values)
    return origin_conflicts or values_conflict


# Boreholes that are no repeats, but look like corrected copies of each other


class _Point(NamedTuple):
    lat: float
    lon: float
    borehole_index: int


def flag_namesakes(boreholes: Sequence[tuple[str, str, float, float]]) -> list[bool]:
    """Return, for each (name, fingerprint, lat, lon), whether another borehole looks like a corrected copy of it.

    Such a copy has the same name, and either the same position, or the same tests at a distance that a wrong
    datum could explain.
    """
    by_name = defaultdict(list)
    by_name_and_tests = defaultdict(list)
    for index, (name, tests_fingerprint, lat, lon) in enumerate(boreholes):
        if name:
            point = _Point(lat, lon, index)
            by_name[name].append(point)
            by_name_and_tests[name, tests_fingerprint].append(point)

    flagged: set[int] = set()
    for points in by_name.values():
        flagged.update(_find_close_pairs(points, SAME_PLACE_M))
    for points in by_name_and_tests.values():
        flagged.update(_find_close_pairs(points, _WRONG_DATUM_M))
    return [index in flagged for index in range(len(boreholes))]


def _find_close_pairs(points: list[_Point], within_m: float) -> Iterator[int]:
    """Yield the borehole indices of each point and of the next one to its north that lies within a distance."""
    points = sorted(points)
    for start, point in enumerate(points, 1):
        for later in range(start, len(points)):
            other = points[later]
            northward_m = distance_m(point.lat, point.lon, other.lat, point.lon)
            if northward_m > within_m:
                break  # the remaining points lie still farther north
            if distance_m(point.lat, point.lon, other.lat, other.lon) <= within_m:
                yield point.borehole_index
                yield other.borehole_index
                break
