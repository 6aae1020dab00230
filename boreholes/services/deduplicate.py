"""Merging an upload's borings into the stored boreholes, and taking them out again.

A boring that is known already adds a record to its borehole, and makes no second one. Each borehole is judged by its
richest record, whatever the order of the uploads. See "Repeats" in docs/formats.md.
"""

from collections.abc import Collection, Iterable, Sequence
from copy import copy

from django.contrib.auth.models import User
from django.contrib.gis.geos import Point
from django.db import transaction
from django.db.models import Exists, ManyToOneRel, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce

from boreholes.logs.differences import compare_logs
from boreholes.logs.edits import Edits
from boreholes.models import Borehole, Change, LogVersion, Original, Record, Upload, text_to_json
from boreholes.readers import repeats
from boreholes.readers.reading import Reading
from boreholes.readers.repeats import BoringIndex, BoringRecords
from boreholes.services import change_log
from ekijoka.positions import JGD2011
from ekijoka.problems import Problem
from ekijoka.text import NO_TEXT, Text
from jobs import locks
from jobs.locks import Lock

_BATCH_SIZE = 500
# The fields of a borehole that are saved when it takes another record or other edits.
_FIELDS_SET_BY_RECORD = ["name", "survey", "position", "version", "record", "edits"]

_TOOK_RICHER_RECORD = Text("より詳しい記録に差し替え", "Took a richer record")
_FELL_BACK = Text("取り込みの取り消しで、別の記録に差し替え", "Fell back on another record")


def merge(upload: Upload, readings: Sequence[Reading]) -> list[Problem]:
    """Store a record for each reading, create or improve its borehole, and return the problems to report.

    The `file` of each reading must be the id of its SourceFile. This needs a transaction.
    """
    records, problems = store_records(upload, readings)

    # Of a borehole's records, the last that was not a mere repeat is the richest.
    richest = {record.borehole_id: record for record in records if record.outcome != Record.Outcome.REPEATED}
    apply_records(richest.values(), _TOOK_RICHER_RECORD, upload.job.created_by)

    restricted_ids = [record.borehole_id for record in records if upload.restricted or record.version.log.restricted]
    if restricted_ids:
        update_visibility(Borehole.objects.filter(pk__in=restricted_ids))
    return problems


def store_records(upload: Upload, readings: Sequence[Reading]) -> tuple[list[Record], list[Problem]]:
    """Store a record for each reading, in order, and a borehole for each new boring. Return them with the problems.

    It is left to the caller to choose the record that each borehole is judged by, and to update its visibility.
    """
    # The hashing is done first, so that other workers wait for the lock no longer than they must.
    versions = [LogVersion.from_log(reading.log) for reading in readings]
    fingerprints = [repeats.fingerprint(reading.log) for reading in readings]
    locks.hold_until_commit(Lock.BOREHOLES)
    LogVersion.objects.bulk_create(versions, ignore_conflicts=True, batch_size=_BATCH_SIZE)
    register = _load_stored_borings(set(fingerprints), upload.is_demo)

    records = []
    problems = []
    for reading, version, fingerprint in zip(readings, versions, fingerprints, strict=True):
        boring = register.find(reading)
        if boring is None:
            boring = BoringRecords(Borehole(is_demo=upload.is_demo))
            _set_log(boring.key, version)
        outcome, reading_problems = add_reading(register, boring, reading)
        problems.extend(reading_problems)
        record = Record(
            upload=upload,
            file_id=reading.file,
            place=text_to_json(reading.place),
            borehole=boring.key,
            version=version,
            fingerprint=fingerprint,
            outcome=outcome,
        )
        records.append(record)

    new_boreholes = [record.borehole for record in records if record.outcome == Record.Outcome.CREATED]
    Borehole.objects.bulk_create(new_boreholes, batch_size=_BATCH_SIZE)
    Record.objects.bulk_create(records, batch_size=_BATCH_SIZE)
    return records, problems


def apply_records(records: Collection[Record], action: Text, user: User | None) -> None:
    """Do as `use_records` does, and write what that changes in each log to the change log, as `action` by `user`."""
    old_boreholes = [copy(record.borehole) for record in records]
    use_records(records)

    changes = []
    for old, record in zip(old_boreholes, records, strict=True):
        borehole = record.borehole
        if borehole.version_id == old.version_id:
            continue
        differences = compare_logs(old.log, borehole.log)
        if differences:
            changes.append(change_log.build_entry(user, action, str(old), differences, borehole))
    Change.objects.bulk_create(changes, batch_size=_BATCH_SIZE)


def use_records(records: Iterable[Record]) -> None:
    """Make each record the one that its borehole is judged by, with the staff's edits laid over it."""
    boreholes = []
    edited_versions = []
    for record in records:
        borehole = record.borehole
        version = record.version
        if borehole.edits:
            edited_log = Edits.from_json(borehole.edits).apply_to(version.log)
            version = LogVersion.from_log(edited_log)
            edited_versions.append(version)
        borehole.record = record
        _set_log(borehole, version)
        boreholes.append(borehole)

    LogVersion.objects.bulk_create(edited_versions, batch_size=_BATCH_SIZE, ignore_conflicts=True)
    # All these boreholes exist, so every row conflicts and is updated.
    Borehole.objects.bulk_create(
        boreholes,
        batch_size=_BATCH_SIZE,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=_FIELDS_SET_BY_RECORD,
    )


def update_visibility(boreholes: QuerySet[Borehole]) -> None:
    """Set `is_public`. Unless staff have chosen, a borehole is hidden if any of its files or uploads asks for that."""
    # A stored log omits its defaults, so it has the key "restricted" only if that is true.
    asks_to_be_hidden = Q(upload__restricted=True) | Q(version__content__has_key="restricted")
    is_restricted = Exists(Record.objects.filter(asks_to_be_hidden, borehole=OuterRef("pk")))
    boreholes.update(is_public=Coalesce("public_choice", ~is_restricted))


def boreholes_only_in(upload: Upload) -> QuerySet[Borehole]:
    """Return the boreholes that have a record from this upload and from no other."""
    boreholes = Borehole.objects.filter(pk__in=upload.records.values("borehole"))
    other_records = Record.objects.exclude(upload=upload).filter(borehole=OuterRef("pk"))
    return boreholes.exclude(Exists(other_records))


@transaction.atomic
def remove_records(upload: Upload, user: User | None = None) -> QuerySet[Borehole]:
    """Delete an upload's files and records, and the boreholes that are known from it alone.

    A borehole that was judged by one of these records falls back on the richest of its others. Those boreholes are
    returned, for the caller to judge again.
    """
    locks.hold_until_commit(Lock.ORIGINALS)
    locks.hold_until_commit(Lock.BOREHOLES)
    boreholes_only_in(upload).delete()
    remaining_ids = list(upload.records.values_list("borehole", flat=True))
    fallback_ids = list(Borehole.objects.filter(record__upload=upload).values_list("pk", flat=True))
    apply_records(_richest_other_records(upload, fallback_ids), _FELL_BACK, user)

    upload.files.all().delete()  # the records go with their files
    upload.chunks.all().delete()
    update_visibility(Borehole.objects.filter(pk__in=remaining_ids))
    Original.objects.filter(sourcefile=None).only("pk").delete()  # `only` keeps Django from loading their content
    return Borehole.objects.filter(pk__in=fallback_ids)


def drop_unused_versions(versions: QuerySet[LogVersion]) -> None:
    """Delete those of the versions that no record, borehole, result or edition points at."""
    # The relations are looked up, because some belong to apps that this one may not import.
    for relation in LogVersion._meta.get_fields(include_hidden=True):
        if isinstance(relation, ManyToOneRel):
            foreign_key = relation.field
            referring_rows = foreign_key.model._default_manager.filter(**{foreign_key.name: OuterRef("pk")})
            versions = versions.exclude(Exists(referring_rows))
    versions.only("pk").delete()


def _load_stored_borings(fingerprints: set[str], is_demo: bool) -> BoringIndex[Borehole]:
    """Return a register of the stored records with these fingerprints, which are all that a new one could repeat."""
    register: BoringIndex[Borehole] = BoringIndex()
    borings: dict[int, BoringRecords[Borehole]] = {}
    records = Record.objects.filter(fingerprint__in=fingerprints, borehole__is_demo=is_demo)
    for record in records.select_related("borehole", "version", "file"):
        if record.borehole_id not in borings:
            borings[record.borehole_id] = BoringRecords(record.borehole)
        reading = Reading(
            source=record.file.path, place=NO_TEXT, log=record.version.log, problems=[], file=record.file_id
        )
        register.add(borings[record.borehole_id], reading)
    return register


def add_reading(
    register: BoringIndex[Borehole], boring: BoringRecords[Borehole], reading: Reading
) -> tuple[Record.Outcome, list[Problem]]:
    """Add a reading to its boring, and return what came of it together with the problems to report."""
    previous_best = boring.richest if boring.records else None
    register.add(boring, reading)
    if previous_best is None:
        return Record.Outcome.CREATED, reading.problems
    if boring.richest is reading:
        return Record.Outcome.IMPROVED, reading.problems + repeats.conflict_warnings(previous_best, reading)
    return Record.Outcome.REPEATED, repeats.repeat_problems(reading, boring.richest)


def _richest_other_records(upload: Upload, borehole_ids: list[int]) -> list[Record]:
    """Return, for each of the boreholes, its richest record that is not from this upload."""
    richest: dict[int, Record] = {}
    records = Record.objects.exclude(upload=upload).filter(borehole__in=borehole_ids)
    for record in records.select_related("borehole__version", "version"):
        best = richest.get(record.borehole_id)
        if best is None or repeats.richness(record.version.log) > repeats.richness(best.version.log):
            richest[record.borehole_id] = record
    return list(richest.values())


def _set_log(borehole: Borehole, version: LogVersion) -> None:
    """Point a borehole at a log, and copy the fields that lists and maps query. The borehole is not saved."""
    log = version.log
    borehole.version = version
    borehole.name = log.name
    borehole.survey = log.survey
    borehole.position = Point(log.lon, log.lat, srid=JGD2011)
