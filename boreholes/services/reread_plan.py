"""Choosing the stored files that today's readers have not read, and dividing them into the parts of a job."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from django.db.models import QuerySet

from boreholes.models import Record, SourceFile, Upload
from boreholes.readers.version import READER_VERSION
from boreholes.services import import_job
from jobs.models import Job, Part
from jobs.plans import PartPlan


def outdated_uploads() -> QuerySet[Upload]:
    """Return the city's own uploads that came in under an earlier version of the readers."""
    # The first release recorded no version.
    current_jobs = Job.objects.filter(kind=import_job.JOB_KIND, settings__reader_version__gte=READER_VERSION)
    return Upload.objects.filter(is_demo=False, withdrawn_at=None).exclude(job__in=current_jobs)


def plan_files_with_records(job: Job) -> Iterator[PartPlan]:
    """Plan the reading of the files that gave boreholes, together with their lab files."""
    recorded_ids = _recorded_file_ids()
    return import_job.plan_parts(group for group in _group_files() if not recorded_ids.isdisjoint(group))


def plan_files_without_records(job: Job) -> Iterator[PartPlan]:
    """Plan the reading of the files that gave nothing. They come last, so that they meet the boreholes as renewed."""
    recorded_ids = _recorded_file_ids()
    return import_job.plan_parts(group for group in _group_files() if recorded_ids.isdisjoint(group))


def _recorded_file_ids() -> set[int]:
    return set(Record.objects.values_list("file", flat=True))


def _group_files() -> list[list[int]]:
    """Return the ids of the outdated files, in groups that must be read again in one transaction.

    Besides the files of a delivery, those that describe one borehole go together, so that its records are never
    compared while only some are renewed. So do those of one path, since a problem names its file by the path.
    """
    uploads = outdated_uploads()
    links = []
    for upload in uploads.only("pk").order_by("pk"):
        links.extend(import_job.group_files(upload))

    files = SourceFile.objects.filter(upload__in=uploads).values_list("pk", "upload", "path")
    links.extend(_group_by_key((pk, (upload_id, path)) for pk, upload_id, path in files))
    links.extend(_group_by_key(Record.objects.filter(upload__in=uploads).values_list("file", "borehole")))

    awaited_ids = _awaited_file_ids()
    groups = []
    for group in _join_overlapping(links):
        groups.append([pk for pk in group if pk not in awaited_ids])
    return groups


def _awaited_file_ids() -> set[int]:
    """Return the files that an unfinished or failed upload has yet to read, which it will do with today's readers."""
    parts = Part.objects.filter(job__kind=import_job.JOB_KIND, stage=import_job.READ.name)
    file_ids = set()
    for payload in parts.exclude(state=Part.State.DONE).values_list("payload", flat=True):
        file_ids.update(payload)
    return file_ids


def _group_by_key(keyed_ids: Iterable[tuple[int, Hashable]]) -> list[list[int]]:
    groups = defaultdict(list)
    for pk, key in keyed_ids:
        groups[key].append(pk)
    return list(groups.values())


def _join_overlapping(groups: Iterable[list[int]]) -> list[list[int]]:
    """Return the groups in order, with any that share a member joined into one.

    >>> _join_overlapping([[1, 2], [3], [4, 5], [5, 2]])
    [[1, 2, 4, 5], [3]]
    """
    group_of: dict[int, set[int]] = {}
    for group in groups:
        overlapping = [group_of.setdefault(pk, {pk}) for pk in group]
        largest = max(overlapping, key=len)
        for other in overlapping:
            if other is not largest:
                largest.update(other)
                group_of.update(dict.fromkeys(other, largest))
    distinct = {id(group): group for group in group_of.values()}
    return sorted(sorted(group) for group in distinct.values())
