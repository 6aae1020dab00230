"""Starting jobs and running their parts.

Celery on Redis may deliver a message twice, late or never. So a part is locked while it runs and
marked done in the transaction that holds its work, and `sweep` sends again what is still pending.
"""

import logging
import time
from collections.abc import Sequence
from datetime import timedelta

from celery import current_app
from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F
from django.utils import timezone
from kombu.exceptions import KombuError

from jobs import locks
from jobs.locks import Lock
from jobs.models import Job, Part
from jobs.plans import STAGES, stage_of

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 4


def start(job: Job) -> None:
    """Call it in the transaction that saves what the job works on; the parts are sent on commit."""
    _plan_next_stage(job)


def run_part(part_id: int) -> None:
    with locks.held(Lock.PART, part_id) as mine:
        pending = Part.objects.filter(pk=part_id, state=Part.State.PENDING)
        # Counted before the work, so that a part which kills its worker is not tried for ever.
        if not mine or not pending.update(attempts=F("attempts") + 1):
            return
        part = Part.objects.select_related("job").get(pk=part_id)
        Job.objects.filter(pk=part.job_id, state=Job.State.QUEUED).update(state=Job.State.RUNNING)
        if part.attempts > MAX_ATTEMPTS:
            _finish(part, error=f"The work was cut off {MAX_ATTEMPTS} times; a worker may be short of memory.")
            return
        try:
            with transaction.atomic():
                stage_of(part.job, part.stage).run(part.job, part.payload)
                _finish(part)
        except (OperationalError, InterfaceError):
            logger.exception("%s lost the database, and stays pending", part)
        except Exception as error:
            logger.exception("%s failed", part)
            _finish(part, error=f"{type(error).__name__}: {error}"[:1000])


@transaction.atomic
def _finish(part: Part, error: str = "") -> None:
    job = Job.objects.select_for_update(no_key=True).get(pk=part.job_id)
    Part.objects.filter(pk=part.pk).update(state=Part.State.FAILED if error else Part.State.DONE)
    job.error = job.error or error
    if job.parts.filter(state=Part.State.PENDING).exists():
        job.save()
    elif job.error:
        _end(job, Job.State.FAILED)
    else:
        _plan_next_stage(job)


def _plan_next_stage(job: Job) -> None:
    stages = STAGES[job.kind]
    for stage in stages[stages.index(stage_of(job, job.stage)) + 1 if job.stage else 0 :]:
        parts = [Part(job=job, stage=stage.name, payload=payload, size=size) for payload, size in stage.plan(job)]
        if parts:
            job.stage = stage.name
            job.save()
            _send_on_commit([part.pk for part in Part.objects.bulk_create(parts)])
            return
    _end(job, Job.State.DONE)


def _end(job: Job, state: Job.State) -> None:
    job.state, job.finished_at = state, timezone.now()
    if state == Job.State.DONE:
        job.stage = ""
        job.parts.all().delete()
    job.save()


def _send_on_commit(part_ids: Sequence[int]) -> None:
    def send() -> None:
        try:
            for part_id in part_ids:
                current_app.send_task("jobs.run_part", (part_id,), retry=False)
        except (KombuError, OSError) as error:
            logger.warning("Redis cannot be reached (%s); the sweeper will send the work later", error)

    transaction.on_commit(send)


@transaction.atomic
def retry(job: Job) -> None:
    """Goes on from the parts that failed. Does nothing to a job that has not failed."""
    if Job.objects.filter(pk=job.pk, state=Job.State.FAILED, parts__state=Part.State.FAILED).update(
        state=Job.State.RUNNING, error="", finished_at=None
    ):
        failed = list(job.parts.filter(state=Part.State.FAILED).values_list("pk", flat=True))
        job.parts.filter(pk__in=failed).update(state=Part.State.PENDING, attempts=0, sent_at=timezone.now())
        _send_on_commit(failed)


@transaction.atomic
def sweep() -> int:
    """Sends stale parts again. One that is merely slow or queued ignores the second message."""
    stale = Part.objects.filter(
        state=Part.State.PENDING, sent_at__lt=timezone.now() - timedelta(seconds=2 * settings.SWEEP_S)
    )
    part_ids = list(stale.select_for_update(skip_locked=True).order_by("pk").values_list("pk", flat=True))
    Part.objects.filter(pk__in=part_ids).update(sent_at=timezone.now())
    _send_on_commit(part_ids)
    return len(part_ids)


def run_to_end(job: Job) -> None:
    """Runs the job in this process, beside any worker that takes some of its parts."""
    while pending := list(job.parts.filter(state=Part.State.PENDING).order_by("pk").values_list("pk", flat=True)):
        for part_id in pending:
            run_part(part_id)
        if job.parts.filter(pk__in=pending, state=Part.State.PENDING).exists():
            time.sleep(0.2)
    job.refresh_from_db()
