"""The stages in which workers import an upload: one unpacks it, and the next reads its files in batches."""

import hashlib
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from boreholes import upload_handlers
from boreholes.models import Original, SourceFile, Upload, UploadProblem, text_to_json
from boreholes.readers import reading
from boreholes.readers.deliveries import delivery_folder
from boreholes.readers.file_types import FileKind
from boreholes.readers.reading import Reading
from boreholes.readers.walk import Member, Walker
from boreholes.services import deduplicate
from boreholes.services.soils import current_book
from ekijoka import limits
from ekijoka.file_walker import FileWalker, MemberT
from ekijoka.problems import Problem
from jobs import bulk, locks
from jobs.locks import Lock
from jobs.models import Job
from jobs.plans import PartPlan, Stage

JOB_KIND = "upload"
_FILES_PER_PART = 100
_STORE_BATCH_BYTES = 16 * limits.MB  # about this much unpacked content is held in memory before it is stored


def _unpack(job: Job, payload: Any) -> None:
    """Turn the upload's chunks into a SourceFile for each file that may hold boring data, and delete the chunks."""
    upload = job.upload
    locks.hold_until_commit(Lock.ORIGINALS)
    walker = Walker()
    stored_count = 0
    for batch in _batch_by_size(walk_chunks(upload.chunks.all(), upload.manifest, walker)):
        _store_files(upload, batch)
        stored_count += len(batch)

    if not stored_count and not walker.problems:
        walker.report_nothing_found(upload.title)
    store_problems(upload, walker.problems)
    upload.chunks.all().delete()
    upload.passed_over = walker.passed_over
    upload.save(update_fields=["passed_over"])


def walk_chunks(
    chunks: QuerySet[Any], manifest: Iterable[tuple[str, int]], walker: FileWalker[MemberT]
) -> Iterator[MemberT]:
    """Yield the files to read, with zips unpacked. The chunks' content holds the files of the manifest end to end."""
    with tempfile.TemporaryFile() as spool:
        for content in chunks.order_by("pk").values_list("content", flat=True).iterator(chunk_size=1):
            spool.write(content)
        start = 0
        for path, size in manifest:
            open_file = partial(upload_handlers.open_section, spool, start, size)
            # A file without a folder in its path is one that the user chose by name.
            yield from walker.walk_file(path, size, open_file, named="/" not in path)
            start += size


def _batch_by_size(members: Iterable[Member]) -> Iterator[list[Member]]:
    batch = []
    batch_bytes = 0
    for member in members:
        batch.append(member)
        batch_bytes += len(member.content)
        if batch_bytes >= _STORE_BATCH_BYTES:
            yield batch
            batch = []
            batch_bytes = 0
    yield batch


def _store_files(upload: Upload, members: list[Member]) -> None:
    """Store a SourceFile for each member, and its content too unless the same bytes are stored already."""
    originals = []
    files = []
    for member in members:
        sha256 = hashlib.sha256(member.content).hexdigest()
        originals.append((sha256, member.content))
        file = SourceFile(upload=upload, path=member.source, kind=member.kind, named=member.named, original_id=sha256)
        files.append(file)
    bulk.upsert(Original, ["sha256", "content"], unique=1, rows=originals, keep=True)
    SourceFile.objects.bulk_create(files)


def _plan_reading(job: Job) -> Iterator[PartPlan]:
    """Split the upload's files into parts of about 100, without separating those that must be read together."""
    return plan_parts(group_files(job.upload))


def plan_parts(groups: Iterable[list[int]]) -> Iterator[PartPlan]:
    """Pack groups of file ids into parts of about 100 files, without dividing any group."""
    file_ids: list[int] = []
    for group in groups:
        file_ids.extend(group)
        if len(file_ids) >= _FILES_PER_PART:
            yield PartPlan(payload=file_ids, size=len(file_ids))
            file_ids = []
    if file_ids:
        yield PartPlan(payload=file_ids, size=len(file_ids))


def group_files(upload: Upload) -> list[list[int]]:
    """Return the ids of the upload's files, in groups that must be read together.

    A delivery that has lab results or an index is one group, so that these meet their borings. Any other file is a
    group of its own.
    """
    files = list(upload.files.order_by("pk").values_list("pk", "path", "kind"))
    indivisible_deliveries = {
        delivery_folder(path) for _pk, path, kind in files if kind in (FileKind.LAB, FileKind.INDEX)
    }
    groups: dict[str | int, list[int]] = defaultdict(list)
    for pk, path, _kind in files:
        delivery = delivery_folder(path)
        if delivery in indivisible_deliveries:
            groups[delivery].append(pk)
        else:
            groups[pk].append(pk)
    return list(groups.values())


def _read(job: Job, file_ids: list[int]) -> None:
    """Read some of the upload's files, merge their borings into the stored boreholes, and store their problems."""
    readings, read_problems = read_files(file_ids)
    merge_problems = deduplicate.merge(job.upload, readings)
    store_problems(job.upload, read_problems + merge_problems)


def read_files(file_ids: list[int]) -> tuple[list[Reading], list[Problem]]:
    """Return the borings in some stored files of one upload, and the problems that belong to no boring."""
    ordered_ids = sorted(file_ids)
    readings, problems = reading.read_members(_load_members(ordered_ids), current_book())
    # The reader numbers the files by their position in what it was given, whereas a record needs the file's id.
    return [boring._replace(file=ordered_ids[boring.file]) for boring in readings], problems


def _load_members(file_ids: list[int]) -> Iterator[Member]:
    """Yield the stored files in order of id, holding the content of only a few in memory at a time."""
    files = SourceFile.objects.filter(pk__in=file_ids).select_related("original").order_by("pk")
    for file in files.iterator(chunk_size=10):
        yield Member(source=file.path, kind=FileKind(file.kind), content=bytes(file.original.content), named=file.named)


def store_problems(upload: Upload, problems: list[Problem]) -> None:
    """Add problems to the upload's list."""
    rows = []
    for problem in problems:
        row = UploadProblem(
            upload=upload,
            source=problem.source,
            place=text_to_json(problem.place),
            severity=problem.severity,
            message=text_to_json(problem.message),
        )
        rows.append(row)
    UploadProblem.objects.bulk_create(rows, batch_size=1000)


UNPACK = Stage("unpack", _("Unpacking the files"), weight=2, run=_unpack)
READ = Stage("read", _("Reading the files"), weight=6, run=_read, plan=_plan_reading)
