"""The workers' side of an upload: unpack it, then read its files in batches."""

import hashlib
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from boreholes import upload_handlers
from boreholes.models import Original, SourceFile, Upload, UploadProblem, text_to_json
from boreholes.readers import reading
from boreholes.readers.deliveries import delivery_of
from boreholes.readers.file_types import Kind
from boreholes.readers.walk import Member, Walker
from boreholes.services import deduplicate
from boreholes.services.soils import current_book
from ekijoka import limits
from ekijoka.problems import Problem
from jobs import bulk, locks
from jobs.locks import Lock
from jobs.models import Job
from jobs.plans import Stage, Work

JOB_KIND = "upload"
_FILES_A_PART = 100
_STORED_AT_ONCE_BYTES = 16 * limits.MB


def _unpack(job: Job, payload: Any) -> None:
    upload = job.upload
    locks.hold_until_commit(Lock.ORIGINALS)
    walker = Walker()
    with tempfile.TemporaryFile() as spool:
        for content in upload.chunks.order_by("pk").values_list("content", flat=True).iterator(1):
            spool.write(content)

        def members() -> Iterator[Member]:
            start = 0
            for path, size in upload.manifest:
                opener = partial(upload_handlers.window, spool, start, size)
                yield from walker.file(path, size, opener, named="/" not in path)
                start += size

        found = sum(_store(upload, batch) for batch in _by_bytes(members()))
    if not found and not walker.problems:
        walker.found_nothing(upload.title)
    _store_problems(upload, walker.problems)
    upload.chunks.all().delete()
    upload.passed_over = walker.passed_over
    upload.save(update_fields=["passed_over"])


def _by_bytes(members: Iterable[Member]) -> Iterator[list[Member]]:
    batch, size = [], 0
    for member in members:
        batch.append(member)
        size += len(member.content)
        if size >= _STORED_AT_ONCE_BYTES:
            yield batch
            batch, size = [], 0
    yield batch


def _store(upload: Upload, members: list[Member]) -> int:
    originals = [(hashlib.sha256(member.content).hexdigest(), member.content) for member in members]
    bulk.upsert(Original, ["sha256", "content"], 1, originals, keep=True)
    SourceFile.objects.bulk_create(
        SourceFile(upload=upload, path=member.source, kind=member.kind, named=member.named, original_id=digest)
        for member, (digest, _content) in zip(members, originals, strict=True)
    )
    return len(members)


def _plan_reading(job: Job) -> Iterator[Work]:
    """A delivery stays in one part, so that its lab results and its index meet their borings."""
    files = list(job.upload.files.order_by("pk").values_list("pk", "path", "kind"))
    whole = {delivery_of(path) for _, path, kind in files if kind in (Kind.LAB, Kind.INDEX)}
    together: dict[str | int, list[int]] = defaultdict(list)
    for pk, path, _kind in files:
        together[delivery if (delivery := delivery_of(path)) in whole else pk].append(pk)
    part: list[int] = []
    for ids in together.values():
        part += ids
        if len(part) >= _FILES_A_PART:
            yield Work(part, len(part))
            part = []
    if part:
        yield Work(part, len(part))


def _read(job: Job, file_ids: list[int]) -> None:
    files = SourceFile.objects.filter(pk__in=file_ids).select_related("original").order_by("pk").iterator(10)
    members = (Member(file.path, Kind(file.kind), bytes(file.original.content), file.named) for file in files)
    readings, problems = reading.read(members, current_book())
    in_order = sorted(file_ids)
    stored = [each._replace(file=in_order[each.file]) for each in readings]
    _store_problems(job.upload, problems + deduplicate.merge(job.upload, stored))


def _store_problems(upload: Upload, problems: list[Problem]) -> None:
    UploadProblem.objects.bulk_create(
        (
            UploadProblem(
                upload=upload,
                source=problem.source,
                place=text_to_json(problem.place),
                severity=problem.severity,
                message=text_to_json(problem.message),
            )
            for problem in problems
        ),
        batch_size=1000,
    )


UNPACK = Stage("unpack", _("Unpacking the files"), weight=2, run=_unpack)
READ = Stage("read", _("Reading the files"), weight=6, run=_read, plan=_plan_reading)
