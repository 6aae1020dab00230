"""Withdrawing the errors about files that are now known to be a delivery's other files, such as its index of photos.

Such files were never stored, so they are told by their paths, as `readers.walk` tells them.
"""

from collections.abc import Iterator

from boreholes.models import Upload
from boreholes.readers import file_types
from boreholes.readers.file_types import DeliveryFolders, FileKind
from boreholes.services import reread_plan
from jobs.models import Job
from jobs.plans import PartPlan, in_batches

# How the stored error begins. Any other, such as one about a file's size, may mean that borings were lost.
_UNKNOWN_XML = "This XML is not boring data"
_UPLOADS_PER_PART = 20


def plan_uploads(job: Job) -> Iterator[PartPlan]:
    """Plan the outdated uploads that have such errors, in batches."""
    uploads = reread_plan.outdated_uploads().filter(problems__message__en__startswith=_UNKNOWN_XML)
    return in_batches(sorted(set(uploads.values_list("pk", flat=True))), _UPLOADS_PER_PART)


def pass_over_extras(job: Job, upload_ids: list[int]) -> None:
    """Count each upload's extra files as passed over, and no longer as refused."""
    for upload in Upload.objects.filter(pk__in=upload_ids).order_by("pk").select_for_update(no_key=True):
        deliveries = DeliveryFolders()
        for path, kind in upload.files.values_list("path", "kind"):
            deliveries.note_file(path, FileKind(kind))

        extra_ids = []
        for pk, source in upload.problems.filter(message__en__startswith=_UNKNOWN_XML).values_list("pk", "source"):
            is_named = "/" not in source
            if not is_named and source in deliveries and file_types.may_be_delivery_extra(source):
                extra_ids.append(pk)
        upload.problems.filter(pk__in=extra_ids).delete()
        upload.passed_over += len(extra_ids)
        upload.save(update_fields=["passed_over"])
