"""Asking the workers for an edition's PDFs, and finding those that they have written."""

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from jobs import runner
from jobs.models import Job
from maps.models import Edition, Layer, PrintedFile, Site

JOB_KIND = "print"


@transaction.atomic
def start(edition: Edition, user: User | None) -> Job:
    """Queue the sheet and the atlas of each layer in each language. Those that are up to date are left as they are."""
    files = []
    for kind in PrintedFile.Kind:
        for layer in edition.layers.all():
            files += [PrintedFile(layer=layer, kind=kind, language=language) for language, _name in settings.LANGUAGES]
    PrintedFile.objects.bulk_create(files, ignore_conflicts=True)

    job = Job.objects.create(kind=JOB_KIND, created_by=user, settings={"edition": edition.pk})
    runner.start(job)
    return job


def renew_published(user: User | None) -> None:
    """Queue the published edition's PDFs, after a change to something that they show."""
    edition = Site.load().edition
    if edition:
        start(edition, user)


def get_latest_job(edition: Edition) -> Job | None:
    """Return the latest job that was asked to write the edition's PDFs."""
    return Job.objects.filter(kind=JOB_KIND, settings__edition=edition.pk).first()


def delete_jobs(editions: QuerySet[Edition]) -> None:
    """Delete the jobs of editions that are about to be deleted. A running one is left to find nothing more to do."""
    edition_ids = list(editions.values_list("pk", flat=True))
    Job.objects.filter(kind=JOB_KIND, settings__edition__in=edition_ids).exclude(state=Job.State.RUNNING).delete()


def written(layer: Layer) -> QuerySet[PrintedFile]:
    """Return the layer's files that have been written. Their content is loaded only when it is read."""
    return layer.printed_files.filter(size__gt=0).defer("content")


def find_public_atlas(layer: Layer, language: str) -> PrintedFile | None:
    """Return the atlas that residents get, if there is one yet. One with old texts serves until it is renewed."""
    return written(layer).filter(kind=PrintedFile.Kind.ATLAS, language=language, is_draft=False).first()
