"""Reading stored files again, and renewing their records and their uploads' problems.

The records end up as today's readers would have stored them, with two exceptions. A record whose boring is no longer
read stays as it was, and two boreholes are never joined, since each has its own id, corrections and history.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from boreholes.models import Borehole, LogVersion, Record, SourceFile, Upload, text_to_json
from boreholes.readers import repeats
from boreholes.readers.pairing import pair_readings
from boreholes.readers.reading import Reading
from boreholes.readers.repeats import BoringIndex, BoringRecords
from boreholes.services import deduplicate, import_job
from ekijoka.problems import Problem, Severity
from ekijoka.text import Text
from jobs import locks
from jobs.locks import Lock

_BATCH_SIZE = 500


@dataclass
class Renewal:
    """What has become of the records of some files. The boreholes still have their old logs."""

    # For each borehole that was there before, by id, the uncorrected log that it was judged by.
    old_sources: dict[int, LogVersion] = field(default_factory=dict)
    # For each record whose boring is no longer read, by id, the errors that its file now has.
    refused: dict[int, list[Problem]] = field(default_factory=dict)
    # For each new borehole, by id, the ids of the boreholes that it has come out of, if any.
    parents: dict[int, list[int]] = field(default_factory=dict)


class _Newcomer(NamedTuple):
    """A boring that needs a borehole: it was not read before, or it was taken for another."""

    reading: Reading
    parent_ids: list[int]  # the boreholes that may have held its data until now


def renew_records(file_ids: list[int]) -> Renewal:
    """Read the files again, and store what they now give. This needs a transaction."""
    return _Renewer().run(file_ids)


class _Renewer:
    """Holds what is known so far of the files that are being read again."""

    def __init__(self) -> None:
        self.renewal = Renewal()
        self.upload_ids: dict[int, int] = {}  # by file id
        self.problems: dict[int, list[Problem]] = defaultdict(list)  # by upload id
        self.new_readings: dict[int, Reading] = {}  # by the id of the record that each replaces
        self.newcomers: list[_Newcomer] = []

    def run(self, file_ids: list[int]) -> Renewal:
        # Reading takes longest, so it is done before anyone is made to wait.
        readings_by_file = self._read(file_ids)
        _lock(set(self.upload_ids.values()))
        files = list(SourceFile.objects.filter(pk__in=file_ids).order_by("pk"))  # some may have been withdrawn

        records_by_file = defaultdict(list)
        records_by_borehole = defaultdict(list)
        for record in _load_records(file_ids):
            records_by_file[record.file_id].append(record)
            records_by_borehole[record.borehole_id].append(record)
            self.upload_ids[record.file_id] = record.upload_id

        for file in files:
            self._pair(file, records_by_file[file.pk], readings_by_file[file.pk])
        staying = []
        for records in records_by_borehole.values():
            staying.extend(self._separate(records))
        _save_records(staying)
        self._store_newcomers()
        self._replace_problems(files)
        return self.renewal

    def _read(self, file_ids: list[int]) -> dict[int, list[Reading]]:
        """Return the borings of each file by its id. Uploads are read apart, since their folders may share names."""
        ids_by_upload = defaultdict(list)
        for file_id, upload_id in SourceFile.objects.filter(pk__in=file_ids).values_list("pk", "upload"):
            ids_by_upload[upload_id].append(file_id)
            self.upload_ids[file_id] = upload_id

        readings_by_file = defaultdict(list)
        for upload_id, ids in ids_by_upload.items():
            readings, self.problems[upload_id] = import_job.read_files(ids)
            for reading in readings:
                readings_by_file[reading.file].append(reading)
        return readings_by_file

    def _pair(self, file: SourceFile, records: list[Record], readings: list[Reading]) -> None:
        """Find the new reading of each of a file's records. Any other reading is a newcomer."""
        pairs = pair_readings([_as_stored(record) for record in records], readings)
        # A boring that the file no longer gives in full may live on in a newcomer.
        parent_ids = []
        for index, record in enumerate(records):
            if index not in pairs:
                self.renewal.refused[record.pk] = self._list_errors(file)
                parent_ids.append(record.borehole_id)
                continue
            reading = readings[pairs[index]]
            self.new_readings[record.pk] = reading
            if len(reading.log.tests) < len(record.version.log.tests):
                parent_ids.append(record.borehole_id)

        paired = set(pairs.values())
        for index, reading in enumerate(readings):
            if index not in paired:
                self.newcomers.append(_Newcomer(reading, parent_ids))

    def _list_errors(self, file: SourceFile) -> list[Problem]:
        problems = self.problems[file.upload_id]
        return [problem for problem in problems if problem.source == file.path and problem.severity is Severity.ERROR]

    def _separate(self, records: list[Record]) -> list[Record]:
        """Return the records that stay with their borehole, renewed but not saved. The others become newcomers.

        The borehole stays with the boring that it was judged by, since that is the one that staff have worked on.
        """
        borehole = records[0].borehole
        record_in_use = next(record for record in records if record.pk == borehole.record_id)
        self.renewal.old_sources[borehole.pk] = record_in_use.version

        register: BoringIndex[Borehole] = BoringIndex()
        readings = {}
        borings = {}
        problems = {}
        for record in records:
            reading = self.new_readings.get(record.pk) or _as_stored(record)
            readings[record] = reading
            borings[record] = register.find(reading) or BoringRecords(borehole)
            record.outcome, problems[record] = deduplicate.add_reading(register, borings[record], reading)

        staying = []
        for record in records:
            if borings[record] is not borings[record_in_use]:
                # A repeat that is now refused is no ground for a borehole of its own. Its upload lists the error.
                if record.pk not in self.renewal.refused:
                    self.newcomers.append(_Newcomer(readings[record], [borehole.pk]))
                record.delete()
            elif record.pk in self.new_readings:
                _set_reading(record, readings[record])
                self.problems[record.upload_id].extend(problems[record])
                staying.append(record)
        return staying

    def _store_newcomers(self) -> None:
        """Merge the newcomers as an upload would: each makes a new borehole, unless its boring is known."""
        newcomers_by_upload = defaultdict(list)
        for newcomer in self.newcomers:
            newcomers_by_upload[self.upload_ids[newcomer.reading.file]].append(newcomer)

        for upload in Upload.objects.filter(pk__in=newcomers_by_upload).defer("manifest").order_by("pk"):
            newcomers = newcomers_by_upload[upload.pk]
            records, problems = deduplicate.store_records(upload, [newcomer.reading for newcomer in newcomers])
            self.problems[upload.pk].extend(problems)
            for newcomer, record in zip(newcomers, records, strict=True):
                self._note_arrival(record, newcomer)

    def _note_arrival(self, record: Record, newcomer: _Newcomer) -> None:
        borehole = record.borehole
        if borehole.record is not None:
            self.renewal.old_sources.setdefault(borehole.pk, borehole.record.version)
        else:
            self.renewal.parents.setdefault(borehole.pk, []).extend(newcomer.parent_ids)

    def _replace_problems(self, files: list[SourceFile]) -> None:
        """Replace the problems of the files. Those of files that were never stored stay, as they cannot be read."""
        paths_by_upload = defaultdict(list)
        for file in files:
            paths_by_upload[file.upload_id].append(file.path)
        for upload in Upload.objects.filter(pk__in=paths_by_upload).only("pk"):
            upload.problems.filter(source__in=paths_by_upload[upload.pk]).delete()
            import_job.store_problems(upload, self.problems[upload.pk])


def _lock(upload_ids: set[int]) -> None:
    """Lock the uploads and then all boreholes. A withdrawal locks in that order too, so the two cannot deadlock."""
    uploads = Upload.objects.filter(pk__in=upload_ids).order_by("pk").select_for_update(no_key=True)
    list(uploads.values_list("pk"))
    locks.hold_until_commit(Lock.BOREHOLES)


def _load_records(file_ids: list[int]) -> list[Record]:
    """Return all the records of the boreholes that the files describe, the oldest first."""
    borehole_ids = Record.objects.filter(file__in=file_ids).values("borehole")
    return list(Record.objects.filter(borehole__in=borehole_ids).select_related("borehole", "file", "version"))


def _as_stored(record: Record) -> Reading:
    place = Text(**record.place)
    return Reading(source=record.file.path, place=place, log=record.version.log, problems=[], file=record.file_id)


def _set_reading(record: Record, reading: Reading) -> None:
    record.place = text_to_json(reading.place)
    record.version = LogVersion.from_log(reading.log)
    record.fingerprint = repeats.fingerprint(reading.log)


def _save_records(records: list[Record]) -> None:
    versions = [record.version for record in records]
    LogVersion.objects.bulk_create(versions, batch_size=_BATCH_SIZE, ignore_conflicts=True)
    # All these records exist, so every row conflicts and is updated.
    Record.objects.bulk_create(
        records,
        batch_size=_BATCH_SIZE,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["place", "version", "fingerprint", "outcome"],
    )
