"""Receiving an upload, and summarising what came of it. The workers' side is in `import_job`."""

import json
from collections.abc import Iterator, Sequence
from typing import IO, Any, NamedTuple, cast

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.http import HttpRequest
from django.utils.datastructures import MultiValueDict

from boreholes import upload_handlers
from boreholes.models import Chunk, Record, Upload, UploadProblem
from boreholes.readers.version import READER_VERSION
from boreholes.services.import_job import JOB_KIND
from ekijoka import limits
from ekijoka.problems import InputError, Severity
from jobs import runner
from jobs.models import Job

_CHUNK_BYTES = 4 * limits.MB
_MAX_PATH_LENGTH = 1000  # characters
_MAX_NAMES_IN_TITLE = 3
_FALSE_VALUES = ("", "0", "false", "off", "no")

# The tabs of an upload's page list its problems of one severity, its records of one outcome, or its files.
PROBLEM_TABS = tuple(Severity)
_RECORD_TABS = (Record.Outcome.CREATED, Record.Outcome.IMPROVED)
_FILES_TAB = "files"
_TABS = (*PROBLEM_TABS, *_RECORD_TABS, _FILES_TAB)


class IncomingFile(NamedTuple):
    """One file of an upload that has not been stored yet."""

    path: str  # with its folders, if the user dropped a folder
    size: int  # bytes
    stream: IO[bytes]


def create_from_request(request: HttpRequest) -> Upload:
    """Create an upload from the files of a POST request, whether from the page or from the API."""
    files = get_request_files(request)
    restricted = request.POST.get("restricted", "").lower() not in _FALSE_VALUES
    return create_upload(files, cast(User, request.user), restricted=restricted)


def get_request_files(request: HttpRequest) -> list[IncomingFile]:
    """Return the files of a POST request with their paths, or raise InputError."""
    if upload_handlers.is_too_large(request):
        raise limits.upload_too_large_error()
    return _incoming_files(request.FILES, request.POST.get("paths", ""))


def check_limits(files: Sequence[IncomingFile]) -> None:
    """Raise InputError if there is no file, or there are more than one upload may hold."""
    if not files:
        raise InputError("ファイルが選ばれていません。", "No file was chosen.")
    if len(files) > limits.MAX_FILES:
        raise limits.too_many_files_error()
    if sum(file.size for file in files) > limits.MAX_UPLOAD_BYTES:
        raise limits.upload_too_large_error()


@transaction.atomic
def create_upload(
    files: Sequence[IncomingFile], user: User | None, is_demo: bool = False, restricted: bool = False
) -> Upload:
    """Store the files as an upload, and start the job that imports them. An empty or oversized upload is refused."""
    check_limits(files)
    job = Job.objects.create(kind=JOB_KIND, created_by=user, settings={"reader_version": READER_VERSION})
    upload = Upload.objects.create(
        job=job,
        title=make_title(files),
        manifest=[[file.path, file.size] for file in files],
        is_demo=is_demo,
        restricted=restricted,
    )
    for content in split_into_chunks(files):
        Chunk.objects.create(upload=upload, content=content)
    runner.start(job)
    return upload


def with_counts(uploads: QuerySet[Upload]) -> QuerySet[Upload]:
    """Annotate uploads with their numbers of records and problems.

    The records are counted in `created`, `improved` and `repeated`, and the problems in `refused` and `warnings`.
    """
    uploads = uploads.select_related("job__created_by").defer("manifest")
    return uploads.annotate(
        created=_count_per_upload(Record.objects.filter(outcome=Record.Outcome.CREATED)),
        improved=_count_per_upload(Record.objects.filter(outcome=Record.Outcome.IMPROVED)),
        repeated=_count_per_upload(Record.objects.filter(outcome=Record.Outcome.REPEATED)),
        refused=_count_per_upload(UploadProblem.objects.filter(severity=Severity.ERROR)),
        warnings=_count_per_upload(UploadProblem.objects.filter(severity=Severity.WARNING)),
    )


def choose_tab(upload: Any, requested: str | None) -> str:
    """Return the tab of an upload's page to show: the requested one, or else the most important that is not empty.

    The upload must have the annotations of `with_counts`.
    """
    if requested is not None and requested in _TABS:
        return requested
    if upload.refused:
        return Severity.ERROR.value
    if upload.created:
        return Record.Outcome.CREATED.value
    if upload.improved:
        return Record.Outcome.IMPROVED.value
    if upload.repeated:
        return Severity.REPEAT.value
    return Record.Outcome.CREATED.value


def get_tab_rows(upload: Upload, tab: str) -> QuerySet[Any]:
    """Return the problems, files or records that a tab of an upload's page lists."""
    if tab in PROBLEM_TABS:
        return upload.problems.filter(severity=tab)
    if tab == _FILES_TAB:
        return upload.files.order_by("path")
    return upload.records.filter(outcome=tab).select_related("file", "borehole").order_by("file", "pk")


def _incoming_files(files: MultiValueDict[str, Any], paths_json: str) -> list[IncomingFile]:
    """Pair the request's files with their paths.

    Browsers and Django keep only a file's own name, so paths with folders come as a JSON array beside the files.
    """
    uploaded = []
    for _field_name, field_files in files.lists():
        uploaded.extend(field_files)
    paths = _parse_json(paths_json) if paths_json else [file.name for file in uploaded]
    if not _is_list_of_strings(paths) or len(paths) != len(uploaded):
        raise InputError(
            "paths は、ファイルと同じ数のパスを並べた JSON の配列にしてください。",
            "`paths` must be a JSON array with one path for each file.",
        )
    return [IncomingFile(_clean_path(path), file.size, file) for path, file in zip(paths, uploaded, strict=True)]


def _parse_json(text: str) -> Any:
    """Return the value of a JSON text, or None if it is malformed or nested too deeply."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return None


def _is_list_of_strings(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def _clean_path(path: str) -> str:
    """Return a relative path with forward slashes that PostgreSQL can store. Of a very long one, the end is kept."""
    path = path.encode(errors="replace").decode()  # this replaces lone surrogates, which JSON allows
    path = path.replace("\x00", "").replace("\\", "/").strip("/")
    return path[-_MAX_PATH_LENGTH:]


def make_title(files: Sequence[IncomingFile]) -> str:
    """Return the names of the first few top-level files and folders, and the number of any others."""
    top_level_names = [file.path.partition("/")[0] for file in files]
    distinct_names = list(dict.fromkeys(top_level_names))
    title = ", ".join(distinct_names[:_MAX_NAMES_IN_TITLE])
    if len(distinct_names) > _MAX_NAMES_IN_TITLE:
        title += f" (+{len(distinct_names) - _MAX_NAMES_IN_TITLE})"
    return title


def split_into_chunks(files: Sequence[IncomingFile]) -> Iterator[bytes]:
    """Yield the content of all the files end to end, in chunks of a few megabytes."""
    pending = bytearray()
    for file in files:
        # A read allocates as much as it asks for, so a small file is not asked for a whole chunk.
        read_size = min(_CHUNK_BYTES, file.size + 1)
        while content := file.stream.read(read_size):
            pending += content
            if len(pending) >= _CHUNK_BYTES:
                yield bytes(pending)
                pending.clear()
    yield bytes(pending)


def _count_per_upload(rows: QuerySet[Any]) -> Coalesce:
    """Return an expression for how many of the rows belong to the upload of the outer query."""
    own_rows = rows.filter(upload=OuterRef("pk")).order_by().values("upload")
    count = own_rows.annotate(count=Count("pk")).values("count")
    return Coalesce(Subquery(count), 0)
