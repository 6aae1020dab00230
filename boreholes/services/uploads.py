"""Taking an upload in, and counting what came of it."""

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
from boreholes.services.import_job import JOB_KIND
from ekijoka import limits
from ekijoka.problems import Refusal, Severity
from jobs import runner
from jobs.models import Job

_CHUNK_BYTES = 4 * limits.MB


class Incoming(NamedTuple):
    path: str  # with its folders, where a folder was dropped
    size: int
    stream: IO[bytes]


def from_request(request: HttpRequest) -> Upload:
    """For the page and the API alike."""
    if upload_handlers.is_too_large(request):
        raise limits.upload_too_large()
    restricted = request.POST.get("restricted", "").lower() not in ("", "0", "false", "off", "no")
    files = _incoming_files(request.FILES, request.POST.get("paths", ""))
    return create_upload(files, cast(User, request.user), restricted=restricted)


def _incoming_files(files: MultiValueDict[str, Any], paths_json: str) -> list[Incoming]:
    """Browsers and Django keep only a file's own name, so its folders come in a list beside the files."""
    uploaded = [file for _, group in files.lists() for file in group]
    try:
        paths = json.loads(paths_json) if paths_json else [file.name for file in uploaded]
    except (ValueError, RecursionError):
        paths = None
    if not isinstance(paths, list) or len(paths) != len(uploaded) or not all(isinstance(p, str) for p in paths):
        raise Refusal(
            "paths は、ファイルと同じ数のパスを並べた JSON の配列にしてください。",
            "`paths` must be a JSON array with one path for each file.",
        )
    return [Incoming(_storable(path), file.size, file) for path, file in zip(paths, uploaded, strict=True)]


def _storable(path: str) -> str:
    return path.encode(errors="replace").decode().replace("\x00", "").replace("\\", "/").strip("/")[-1000:]


@transaction.atomic
def create_upload(
    files: Sequence[Incoming], user: User | None, is_demo: bool = False, restricted: bool = False
) -> Upload:
    """Stores the files and hands them to the workers."""
    if not files:
        raise Refusal("ファイルが選ばれていません。", "No file was chosen.")
    if len(files) > limits.MEMBERS:
        raise limits.too_many_members()
    if sum(file.size for file in files) > limits.UPLOAD_BYTES:
        raise limits.upload_too_large()
    names = list(dict.fromkeys(file.path.partition("/")[0] for file in files))
    upload = Upload.objects.create(
        job=Job.objects.create(kind=JOB_KIND, created_by=user),
        title=", ".join(names[:3]) + (f" (+{len(names) - 3})" if len(names) > 3 else ""),
        manifest=[[file.path, file.size] for file in files],
        is_demo=is_demo,
        restricted=restricted,
    )
    for content in _chunks(files):
        Chunk.objects.create(upload=upload, content=content)
    runner.start(upload.job)
    return upload


def _chunks(files: Sequence[Incoming]) -> Iterator[bytes]:
    pending = bytearray()
    for file in files:
        while content := file.stream.read(min(_CHUNK_BYTES, file.size + 1)):
            pending += content
            if len(pending) >= _CHUNK_BYTES:
                yield bytes(pending)
                pending.clear()
    yield bytes(pending)


def with_counts(uploads: QuerySet[Upload]) -> QuerySet[Upload]:
    """Adds `created`, `improved`, `repeated`, `refused` and `warnings`."""

    def count(rows: QuerySet[Any]) -> Coalesce:
        of_upload = rows.filter(upload=OuterRef("pk")).order_by().values("upload")
        return Coalesce(Subquery(of_upload.annotate(count=Count("pk")).values("count")), 0)

    return (
        uploads.select_related("job__created_by")
        .defer("manifest")
        .annotate(
            **{outcome: count(Record.objects.filter(outcome=outcome)) for outcome in Record.Outcome.values},
            refused=count(UploadProblem.objects.filter(severity=Severity.ERROR)),
            warnings=count(UploadProblem.objects.filter(severity=Severity.WARNING)),
        )
    )
