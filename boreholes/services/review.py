"""The review queue, which holds the doubts about boreholes that a person should look at."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import msgspec
from django.db.models import F, Func, QuerySet, TextField
from django.utils.translation import gettext_lazy as _

from boreholes.logs import checks
from boreholes.logs.findings import RANK_CONCERNS, Concern, Finding
from boreholes.logs.model import Log
from boreholes.logs.neighbours import Collar, Oddity, compare_collars
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_names import normalise
from boreholes.models import LAT_LON, Borehole, Doubt, Record, Upload, text_to_json
from boreholes.readers import repeats
from ekijoka.positions import Datum
from ekijoka.text import Text
from jobs import locks
from jobs.locks import Lock
from jobs.models import Job
from jobs.plans import Stage

LatLons = Sequence[tuple[float, float]]

# A test returns, for each (lat, lon), whether it lies outside the city, or None while the city has no boundary.
# The maps app owns the boundary and cannot be imported here, so it adds its test when Django starts.
BOUNDARY_TESTS: list[Callable[[LatLons], list[bool] | None]] = []
# Comparisons of the collars with the city's elevation, which the maps app owns and adds in the same way.
COLLAR_COMPARISONS: list[Callable[[Sequence[Collar]], list[Oddity]]] = []
# Comparisons that need the boreholes' results, which the evaluation app owns and adds when Django starts.
RESULT_COMPARISONS: list[Callable[[], None]] = []

# These concerns come from comparing boreholes or records. But for those about a rank, the others follow from one log.
_COMPARISON_CONCERNS = (
    Concern.OUTSIDE,
    Concern.CONFLICT,
    Concern.MIXED_DATUMS,
    Concern.ODD_ELEVATION,
    Concern.OFF_TERRAIN,
)

_COLLAR_FIELDS_SQL = (
    "(SELECT json_build_array(elevation_m, water_m, survey, datum)::text FROM jsonb_to_record(%(expressions)s) "
    "AS collar(elevation_m float8, water_m float8, survey text, datum text))"
)


class _BoreholeSummary(NamedTuple):
    """As much of a borehole as it takes to compare it with the others."""

    pk: int
    name: str
    fingerprint: str
    lat: float
    lon: float


class _ComparisonFinding(NamedTuple):
    borehole_id: int
    concern: Concern
    message: Text


def queue() -> QuerySet[Doubt]:
    """Return the doubts that are still open: nobody has accepted them, and their borehole is not excluded."""
    return Doubt.objects.filter(accepted=False, borehole__excluded_reason="")


def count_queued_boreholes(upload: Upload) -> int:
    """Return how many of an upload's boreholes have an open doubt."""
    doubts = queue().filter(borehole__records__upload=upload)
    return doubts.values("borehole").distinct().count()


def unknown_names(book: SoilBook) -> list[tuple[str, int]]:
    """Return the soil names that still need a class, each with its number of boreholes, the commonest first."""
    counts: Counter[str] = Counter()
    for names in Doubt.objects.filter(concern=Concern.UNKNOWN_SOIL).values_list("soil_names", flat=True):
        for name in names:
            if name and name not in book.names:  # a blank name cannot be given a class
                counts[name] += 1
    return counts.most_common()


def refresh_log_doubts(logs: Mapping[int, Log], book: SoilBook) -> None:
    """Bring up to date the doubts that follow from each borehole's own log. The logs are given by borehole id."""
    doubts: list[Doubt] = []
    for borehole_id, log in logs.items():
        doubts.extend(_doubts_from_log(borehole_id, log, book))
    stored = Doubt.objects.filter(borehole__in=logs).exclude(concern__in=[*_COMPARISON_CONCERNS, *RANK_CONCERNS])
    replace_doubts(stored, doubts)


def refresh_comparison_doubts() -> None:
    """Bring up to date the doubts that come from comparing all boreholes, and the records of each with one another.

    This needs a transaction.
    """
    locks.hold_until_commit(Lock.BOREHOLES)
    in_use = Borehole.objects.in_use(is_demo=False)
    rows = in_use.values_list("pk", "name", "record__fingerprint", *LAT_LON)
    boreholes = [_BoreholeSummary(*row) for row in rows]
    findings = [*_find_oddities(load_collars(in_use)), *_find_namesakes(boreholes), *_find_conflicting_records()]

    messages_by_doubt: dict[tuple[int, Concern], list[Text]] = defaultdict(list)
    for finding in findings:
        messages = messages_by_doubt[finding.borehole_id, finding.concern]
        if finding.message not in messages:
            messages.append(finding.message)

    doubts = []
    for (borehole_id, concern), messages in messages_by_doubt.items():
        stored_messages = [text_to_json(message) for message in messages]
        doubts.append(Doubt(borehole_id=borehole_id, concern=concern, messages=stored_messages))
    replace_doubts(Doubt.objects.filter(concern__in=_COMPARISON_CONCERNS), doubts)
    for compare in RESULT_COMPARISONS:
        compare()


def _doubts_from_log(borehole_id: int, log: Log, book: SoilBook) -> Iterator[Doubt]:
    """Yield an unsaved doubt for each concern that the checks of the log raise."""
    findings_by_concern: dict[Concern, list[Finding]] = defaultdict(list)
    for finding in checks.check_log(log, book):
        findings_by_concern[finding.concern].append(finding)

    for concern, findings in findings_by_concern.items():
        messages = [text_to_json(finding.message) for finding in findings]
        doubt = Doubt(borehole_id=borehole_id, concern=concern, messages=messages)
        if concern is Concern.UNKNOWN_SOIL:
            strata = [log.strata[finding.log_field.position] for finding in findings]
            doubt.soil_names = sorted({normalise(stratum.name) for stratum in strata})
        yield doubt


def load_collars(boreholes: QuerySet[Borehole]) -> dict[int, Collar]:
    """Return the collar of each borehole by its id, without reading the rest of its log."""
    # The log is unpacked once for all four fields. Looking up each key on its own takes several times as long.
    fields = Func(F("version__content"), template=_COLLAR_FIELDS_SQL, output_field=TextField())
    collars = {}
    for pk, lat, lon, stored in boreholes.values_list("pk", *LAT_LON, fields):
        elevation_m, water_m, survey, datum = msgspec.json.decode(stored)
        collars[pk] = Collar(lat, lon, elevation_m, water_m, survey or "", Datum(datum or Datum.WORLD))
    return collars


def _find_oddities(collars: dict[int, Collar]) -> Iterator[_ComparisonFinding]:
    ids = list(collars)
    outside = _test_boundary([(collar.lat, collar.lon) for collar in collars.values()])
    oddities = compare_collars(list(collars.values()), outside)
    for compare in COLLAR_COMPARISONS:
        oddities += compare(list(collars.values()))
    for oddity in oddities:
        yield _ComparisonFinding(ids[oddity.position], oddity.concern, oddity.message)


def _test_boundary(positions: LatLons) -> list[bool] | None:
    """Return which positions lie outside the city, or None while it has no boundary."""
    for boundary_test in BOUNDARY_TESTS:
        outside = boundary_test(positions)
        if outside is not None:
            return outside
    return None


def _find_namesakes(boreholes: list[_BoreholeSummary]) -> Iterator[_ComparisonFinding]:
    """Yield the boreholes of which another with the same name looks like a corrected copy."""
    candidates = [(borehole.name, borehole.fingerprint, borehole.lat, borehole.lon) for borehole in boreholes]
    for borehole, has_namesake in zip(boreholes, repeats.flag_namesakes(candidates), strict=True):
        if has_namesake:
            yield _ComparisonFinding(borehole.pk, Concern.CONFLICT, repeats.NAMESAKE_MESSAGE)


def _find_conflicting_records() -> Iterator[_ComparisonFinding]:
    """Yield a finding for each record that contradicts the one that its borehole is judged by."""
    records = Record.objects.exclude(version=F("borehole__record__version"))
    for record in records.select_related("version", "borehole__record__version", "borehole__record__file"):
        record_in_use = record.borehole.record
        if record_in_use is None:
            continue
        conflicts = repeats.describe_conflicts(record.version.log, record_in_use.version.log)
        if conflicts:
            message = repeats.conflict_message(conflicts, record_in_use.file.path)
            yield _ComparisonFinding(record.borehole_id, Concern.CONFLICT, message)


def replace_doubts(stored: QuerySet[Doubt], current: Iterable[Doubt]) -> None:
    """Replace the stored doubts with the current ones.

    A stored doubt whose messages have not changed is kept, so that one which has been accepted stays accepted.
    """
    to_create = {(doubt.borehole_id, doubt.concern): doubt for doubt in current}
    outdated_ids = []
    for doubt in stored:
        key = (doubt.borehole_id, doubt.concern)
        if key in to_create and to_create[key].messages == doubt.messages:
            del to_create[key]
        else:
            outdated_ids.append(doubt.pk)
    Doubt.objects.filter(pk__in=outdated_ids).delete()
    Doubt.objects.bulk_create(to_create.values(), batch_size=1000, ignore_conflicts=True)


def _compare_boreholes(job: Job, payload: Any) -> None:
    refresh_comparison_doubts()


COMPARE = Stage("compare", _("Comparing the boreholes"), weight=0, run=_compare_boreholes)
