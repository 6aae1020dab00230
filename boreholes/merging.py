"""Fitting new readings in among the stored boreholes, and taking an upload's out again."""

from collections.abc import Iterable, Sequence

from django.contrib.gis.geos import Point
from django.db import transaction
from django.db.models import Exists, ManyToOneRel, OuterRef, QuerySet

from jobs import locks
from jobs.locks import Lock

from .logs import repeats
from .logs.model import Log
from .logs.positions import JGD2011
from .logs.problems import Problem
from .logs.reading import Reading
from .logs.repeats import Boring, Register
from .logs.text import NO_TEXT
from .models import Borehole, LogVersion, Original, Record, Upload, text_to_json

_BATCH = 500
_TAKEN_FROM_THE_LOG = ["name", "survey", "position", "version", "record"]


def merge(upload: Upload, readings: Sequence[tuple[int, Reading]]) -> list[Problem]:
    """Stores a record for each reading, which comes with the id of its file. Needs a transaction."""
    versions = [LogVersion.of(reading.log) for _, reading in readings]
    fingerprints = [repeats.fingerprint(reading.log) for _, reading in readings]
    locks.hold_until_commit(Lock.BOREHOLES)
    LogVersion.objects.bulk_create(versions, ignore_conflicts=True, batch_size=_BATCH)
    register = _stored_borings(set(fingerprints), upload.is_demo)

    records, problems = [], []
    for (file_id, reading), version, fingerprint in zip(readings, versions, fingerprints, strict=True):
        boring = register.find(reading.log, file_id) or Boring(Borehole(is_demo=upload.is_demo))
        best_before = boring.best if boring.records else None
        register.add(boring, reading, file_id)
        if best_before is None:
            outcome, said = Record.Outcome.CREATED, reading.problems
            _take_log(boring.key, version)
        elif boring.best is reading:
            outcome = Record.Outcome.IMPROVED
            said = reading.problems + repeats.conflict_warning(best_before, reading)
        else:
            outcome, said = Record.Outcome.REPEATED, repeats.repeat_problems(reading, boring.best)
        problems += said
        place = text_to_json(reading.place)
        records.append(
            Record(
                upload=upload,
                file_id=file_id,
                place=place,
                borehole=boring.key,
                version=version,
                fingerprint=fingerprint,
                outcome=outcome,
            )
        )
    new = [record.borehole for record in records if record.outcome == Record.Outcome.CREATED]
    Borehole.objects.bulk_create(new, batch_size=_BATCH)
    Record.objects.bulk_create(records, batch_size=_BATCH)
    # The last record of a borehole that was not a mere repeat is its richest.
    _keep({r.borehole_id: r for r in records if r.outcome != Record.Outcome.REPEATED}.values())
    return problems


def _stored_borings(fingerprints: set[str], is_demo: bool) -> Register[Borehole]:
    register: Register[Borehole] = Register()
    borings: dict[int, Boring[Borehole]] = {}
    stored = Record.objects.filter(fingerprint__in=fingerprints, borehole__is_demo=is_demo)
    for record in stored.select_related("borehole", "version", "file"):
        boring = borings.setdefault(record.borehole_id, Boring(record.borehole))
        register.add(boring, Reading(record.file.path, NO_TEXT, record.version.log, []), record.file_id)
    return register


def _take_log(borehole: Borehole, version: LogVersion) -> None:
    log: Log = version.log
    borehole.name, borehole.survey, borehole.version = log.name, log.survey, version
    borehole.position = Point(log.lon, log.lat, srid=JGD2011)


def _keep(records: Iterable[Record]) -> None:
    """Makes each record the one that its borehole is judged by."""
    boreholes = []
    for record in records:
        record.borehole.record = record
        _take_log(record.borehole, record.version)
        boreholes.append(record.borehole)
    Borehole.objects.bulk_create(
        boreholes, _BATCH, update_conflicts=True, unique_fields=["id"], update_fields=_TAKEN_FROM_THE_LOG
    )


@transaction.atomic
def remove_records(upload: Upload) -> QuerySet[Borehole]:
    """Boreholes known only from this upload go. Returns those that fell back on another record."""
    locks.hold_until_commit(Lock.ORIGINALS)
    locks.hold_until_commit(Lock.BOREHOLES)
    others = Record.objects.exclude(upload=upload)
    Borehole.objects.filter(records__upload=upload).exclude(pk__in=others.values("borehole")).delete()
    orphaned = list(Borehole.objects.filter(record__upload=upload).values_list("pk", flat=True))
    richest: dict[int, Record] = {}
    for record in others.filter(borehole__in=orphaned).select_related("borehole", "version"):
        held = richest.setdefault(record.borehole_id, record)
        if repeats.richness(record.version.log) > repeats.richness(held.version.log):
            richest[record.borehole_id] = record
    _keep(richest.values())
    upload.files.all().delete()
    upload.chunks.all().delete()
    Original.objects.filter(sourcefile=None).only("pk").delete()
    return Borehole.objects.filter(pk__in=orphaned)


def drop_unused_versions(versions: QuerySet[LogVersion]) -> None:
    """Deletes those that no record, borehole, result or edition points at."""
    for relation in LogVersion._meta.get_fields(include_hidden=True):
        if isinstance(relation, ManyToOneRel):
            users = relation.field.model._default_manager.filter(**{relation.field.name: OuterRef("pk")})
            versions = versions.exclude(Exists(users))
    versions.only("pk").delete()
