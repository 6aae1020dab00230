"""Starting jobs and running their parts.

Celery on Redis may deliver a message twice, late or never. So a part is locked while it runs, and is marked as done in
the same transaction as its work, and `sweep` sends again whatever stays pending for too long.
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
from jobs.plans import STAGES, Stage, get_stage

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 4
_MAX_ERROR_LENGTH = 1000  # characters
_STALE_AFTER_SWEEPS = 2
_POLL_INTERVAL_S = 0.2


def start(job: Job) -> None:
    """Plan the job's first stage, whose parts are sent to the workers on commit.

    Call this in the transaction that saves what the job works on.
    """
    _plan_next_stage(job)


def run_part(part_id: int) -> None:
    """Run one part, unless another process is running it or it is no longer pending."""
    with locks.hold(Lock.PART, part_id) as acquired:
        if not acquired:
            return
        # The attempt is counted before the work, so that a part which kills its worker is not tried for ever.
        pending = Part.objects.filter(pk=part_id, state=Part.State.PENDING)
        updated = pending.update(attempts=F("attempts") + 1)
        if not updated:
            return
        part = Part.objects.select_related("job").get(pk=part_id)
        Job.objects.filter(pk=part.job_id, state=Job.State.QUEUED).update(state=Job.State.RUNNING)
        if part.attempts > MAX_ATTEMPTS:
            _finish_part(part, error=f"The work was cut off {MAX_ATTEMPTS} times; a worker may be short of memory.")
        else:
            _attempt_part(part)


@transaction.atomic
def retry(job: Job) -> None:
    """Resume a failed job by sending its failed parts again. This does nothing to a job that has not failed."""
    failed_job = Job.objects.filter(pk=job.pk, state=Job.State.FAILED, parts__state=Part.State.FAILED)
    updated = failed_job.update(state=Job.State.RUNNING, error="", finished_at=None)
    if not updated:
        return
    part_ids = list(job.parts.filter(state=Part.State.FAILED).values_list("pk", flat=True))
    job.parts.filter(pk__in=part_ids).update(state=Part.State.PENDING, attempts=0, sent_at=timezone.now())
    _send_on_commit(part_ids)


@transaction.atomic
def sweep() -> int:
    """Send again the parts that have been pending for too long, and return their number.

    This does no harm to a part that is merely slow or still queued, because `run_part` ignores a second message.
    """
    cutoff = timezone.now() - timedelta(seconds=_STALE_AFTER_SWEEPS * settings.SWEEP_S)
    stale = Part.objects.filter(state=Part.State.PENDING, sent_at__lt=cutoff)
    part_ids = list(stale.select_for_update(skip_locked=True).order_by("pk").values_list("pk", flat=True))
    Part.objects.filter(pk__in=part_ids).update(sent_at=timezone.now())
    _send_on_commit(part_ids)
    return len(part_ids)


def run_to_end(job: Job) -> None:
    """Run the job in this process until it has finished, and reload it. Workers may take some of its parts."""
    while part_ids := _pending_part_ids(job):
        for part_id in part_ids:
            run_part(part_id)
        if job.parts.filter(pk__in=part_ids, state=Part.State.PENDING).exists():
            time.sleep(_POLL_INTERVAL_S)  # a worker is still busy with one of them
    job.refresh_from_db()


def _pending_part_ids(job: Job) -> list[int]:
    pending = job.parts.filter(state=Part.State.PENDING).order_by("pk")
    return list(pending.values_list("pk", flat=True))


def _attempt_part(part: Part) -> None:
    """Do the part's work and mark it as done in one transaction, or else record why it failed."""
    try:
        with transaction.atomic():
            stage = get_stage(part.job, part.stage)
            stage.run(part.job, part.payload)
            _finish_part(part)
    except (OperationalError, InterfaceError):
        logger.exception("%s lost the database, and stays pending", part)
    except Exception as error:
        logger.exception("%s failed", part)
        message = f"{type(error).__name__}: {error}"
        _finish_part(part, error=message[:_MAX_ERROR_LENGTH])


@transaction.atomic
def _finish_part(part: Part, error: str = "") -> None:
    """Mark a part as done, or as failed if there is an error. The last part of a stage moves the job on."""
    # The job's row is locked, so that exactly one of the parts that finish together sees itself as the last.
    job = Job.objects.select_for_update(no_key=True).get(pk=part.job_id)
    state = Part.State.FAILED if error else Part.State.DONE
    Part.objects.filter(pk=part.pk).update(state=state)
    if not job.error:  # the first error is the one that is shown
        job.error = error

    if job.parts.filter(state=Part.State.PENDING).exists():
        job.save()
    elif job.error:
        _finish_job(job, Job.State.FAILED)
    else:
        _plan_next_stage(job)


def _plan_next_stage(job: Job) -> None:
    """Create and send the parts of the next stage that has any. If no stage has, the job is done."""
    for stage in _remaining_stages(job):
        parts = [Part(job=job, stage=stage.name, payload=work.payload, size=work.size) for work in stage.plan(job)]
        if parts:
            job.stage = stage.name
            job.save()
            created = Part.objects.bulk_create(parts)
            _send_on_commit([part.pk for part in created])
            return
    _finish_job(job, Job.State.DONE)


def _remaining_stages(job: Job) -> list[Stage]:
    """Return the stages after the job's current one, or all of them if it has not started."""
    stages = STAGES[job.kind]
    if not job.stage:
        return stages
    current_index = stages.index(get_stage(job, job.stage))
    return stages[current_index + 1 :]


def _finish_job(job: Job, state: Job.State) -> None:
    """End the job. A failed one keeps its stage and its parts, so that it can be tried again."""
    job.state = state
    job.finished_at = timezone.now()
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
