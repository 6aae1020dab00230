"""The job that writes the static site into a zip, which an admin starts with a button."""

import io
import zipfile
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext_lazy

from jobs import runner
from jobs.models import Job
from jobs.plans import Stage
from maps.models import StaticSite
from maps.services.editions import EditionError, published_layer
from maps.static_site import generate_site_files

JOB_KIND = "static_site"


@transaction.atomic
def start(user: User | None) -> Job:
    """Queue an export of the published edition, and return its job."""
    job = Job.objects.create(kind=JOB_KIND, created_by=user)
    StaticSite.objects.create(job=job)
    runner.start(job)
    return job


def _write_zip(job: Job, payload: Any) -> None:
    """Store the published site as a zip, and delete the earlier exports."""
    layer = published_layer()
    if layer is None:
        raise EditionError("No map is published.")
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in generate_site_files(layer.edition):
            archive.writestr(path, content)
    StaticSite.objects.filter(job=job).update(content=buffer.getvalue(), edition_number=layer.edition_id)
    StaticSite.objects.filter(job__lt=job).delete()


WRITE_STAGE = Stage("write", gettext_lazy("Writing the files. This takes a few minutes."), weight=1, run=_write_zip)
