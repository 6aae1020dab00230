"""Fitting new readings in among the stored boreholes, and taking an upload's out again."""

from collections.abc import Iterable, Sequence

from django.contrib.auth.models import User
from django.contrib.gis.geos import Point
from django.db import transaction
from django.db.models import Exists, ManyToOneRel, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce

from boreholes.logs.differences import differences
from boreholes.logs.edits import Edits
from boreholes.models import Borehole, Change, LogVersion, Original, Record, Upload, text_to_json
from boreholes.readers import repeats
from boreholes.readers.reading import Reading
from boreholes.readers.repeats import Boring, Register
from boreholes.services import change_log
from ekijoka.positions import JGD2011
from ekijoka.problems import Problem
from ekijoka.text import NO_TEXT, Text
from jobs import locks
from jobs.locks import Lock

_BATCH = 500
_TAKEN_FROM_THE_LOG = ["name", "survey", "position", "version", "record", "edits"]


def merge(upload: Upload, readings: Sequence[Reading]) -> list[Problem]:
    """Stores a record for each reading, whose `file` is the id of its SourceFile. Needs a transaction."""
    versions = [LogVersion.of(reading.log) for reading in readings]
    fingerprints = [repeats.fingerprint(reading.log) for reading in readings]
    locks.hold_until_commit(Lock.BOREHOLES)
    LogVersion.objects.bulk_create(versions, ignore_conflicts=True, batch_size=_BATCH)
    register = _stored_borings(set(fingerprints), upload.is_demo)

    records, problems = [], []
    for reading, version, fingerprint in zip(readings, versions, fingerprints, strict=True):
        boring = register.find(reading) or Boring(Borehole(is_demo=upload.is_demo))
        best_before = boring.best if boring.records else None
        register.add(boring, reading)
        if best_before is None:
            outcome, said = Record.Outcome.CREATED, reading.problems
            _show(boring.key, version)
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
                file_id=reading.file,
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
    richest = {record.borehole_id: record for record in records if record.outcome != Record.Outcome.REPEATED}
    keep(richest.values(), Text("より詳しい記録に差し替え", "Took a richer record"), upload.job.created_by)
    if restricted := [record.borehole_id for record in records if upload.restricted or record.version.log.restricted]:
        update_visibility(Borehole.objects.filter(pk__in=restricted))
    return problems


def _stored_borings(fingerprints: set[str], is_demo: bool) -> Register[Borehole]:
    register: Register[Borehole] = Register()
    borings: dict[int, Boring[Borehole]] = {}
    stored = Record.objects.filter(fingerprint__in=fingerprints, borehole__is_demo=is_demo)
    for record in stored.select_related("borehole", "version", "file"):
        boring = borings.setdefault(record.borehole_id, Boring(record.borehole))
        register.add(boring, Reading(record.file.path, NO_TEXT, record.version.log, [], record.file_id))
    return register


def _show(borehole: Borehole, version: LogVersion) -> None:
    log = version.log
    borehole.name, borehole.survey, borehole.version = log.name, log.survey, version
    borehole.position = Point(log.lon, log.lat, srid=JGD2011)


def keep(records: Iterable[Record], action: Text, user: User | None) -> None:
    """Has each record's borehole judged by it, with the staff's edits laid over it, and logs what changes."""
    boreholes, edited, logged = [], [], []
    for record in records:
        borehole, version = record.borehole, record.version
        if borehole.edits:
            version = LogVersion.of(Edits.from_json(borehole.edits).applied_to(version.log))
            edited.append(version)
        if version.pk != borehole.version_id and (changed := differences(borehole.log, version.log)):
            logged.append(change_log.entry(user, action, str(borehole), changed, borehole))
        borehole.record = record
        _show(borehole, version)
        boreholes.append(borehole)
    LogVersion.objects.bulk_create(edited, _BATCH, ignore_conflicts=True)
    Borehole.objects.bulk_create(
        boreholes, _BATCH, update_conflicts=True, unique_fields=["id"], update_fields=_TAKEN_FROM_THE_LOG
    )
    Change.objects.bulk_create(logged, _BATCH)


def update_visibility(boreholes: QuerySet[Borehole]) -> None:
    """Unless staff have chosen, a borehole is hidden where any of its files or uploads asks for that."""
    asked = Q(upload__restricted=True) | Q(version__content__has_key="restricted")
    restricted = Exists(Record.objects.filter(asked, borehole=OuterRef("pk")))
    boreholes.update(is_public=Coalesce("public_choice", ~restricted))


def only_from(upload: Upload) -> QuerySet[Borehole]:
    elsewhere = Record.objects.exclude(upload=upload).filter(borehole=OuterRef("pk"))
    return Borehole.objects.filter(pk__in=upload.records.values("borehole")).exclude(Exists(elsewhere))


@transaction.atomic
def remove_records(upload: Upload, user: User | None = None) -> QuerySet[Borehole]:
    """Boreholes known only from this upload go. Returns those that fell back on another record."""
    locks.hold_until_commit(Lock.ORIGINALS)
    locks.hold_until_commit(Lock.BOREHOLES)
    only_from(upload).delete()
    shared = list(upload.records.values_list("borehole", flat=True))
    orphaned = list(Borehole.objects.filter(record__upload=upload).values_list("pk", flat=True))
    richest: dict[int, Record] = {}
    others = Record.objects.exclude(upload=upload).filter(borehole__in=orphaned)
    for record in others.select_related("borehole__version", "version"):
        held = richest.setdefault(record.borehole_id, record)
        if repeats.richness(record.version.log) > repeats.richness(held.version.log):
            richest[record.borehole_id] = record
    keep(richest.values(), Text("取り込みの取り消しで、別の記録に差し替え", "Fell back on another record"), user)
    upload.files.all().delete()
    upload.chunks.all().delete()
    update_visibility(Borehole.objects.filter(pk__in=shared))
    Original.objects.filter(sourcefile=None).only("pk").delete()
    return Borehole.objects.filter(pk__in=orphaned)


def drop_unused_versions(versions: QuerySet[LogVersion]) -> None:
    """Deletes those that no record, borehole, result or edition points at."""
    for relation in LogVersion._meta.get_fields(include_hidden=True):
        if isinstance(relation, ManyToOneRel):
            users = relation.field.model._default_manager.filter(**{relation.field.name: OuterRef("pk")})
            versions = versions.exclude(Exists(users))
    versions.only("pk").delete()
