"""The progress of a job, counted from its parts."""

from typing import NamedTuple

from django.db.models import OuterRef, QuerySet, Subquery, Sum

from jobs.models import Job, Part
from jobs.plans import STAGES, get_stage


class Progress(NamedTuple):
    """How far a job has come as a whole, and within its current stage."""

    percent: int  # of the whole job
    label: str = ""  # of the current stage
    done: int = 0  # in the stage's own unit, such as files or boreholes
    total: int = 0


def with_stage_counts(jobs: QuerySet[Job]) -> QuerySet[Job]:
    """Annotate jobs with `stage_total` and `stage_done`, so that their progress takes no further query."""
    parts = Part.objects.filter(job=OuterRef("pk"), stage=OuterRef("stage")).values("job")
    done_parts = parts.filter(state=Part.State.DONE)
    return jobs.annotate(
        stage_total=Subquery(parts.annotate(sum=Sum("size")).values("sum")),
        stage_done=Subquery(done_parts.annotate(sum=Sum("size")).values("sum")),
    )


def get_progress(job: Job) -> Progress:
    """Return the job's progress, with each stage counted by its weight. Only a job that is done reaches 100 %."""
    if not hasattr(job, "stage_total"):
        job = with_stage_counts(Job.objects.all()).get(pk=job.pk)
    if job.state == Job.State.DONE:
        return Progress(percent=100)

    # These are annotations, not fields, and the sum over no parts is None.
    done = getattr(job, "stage_done", None) or 0
    total = getattr(job, "stage_total", None) or 0

    stages = STAGES[job.kind]
    current = get_stage(job, job.stage)
    earlier_weight = sum(stage.weight for stage in stages[: stages.index(current)])
    total_weight = sum(stage.weight for stage in stages)
    fraction = (earlier_weight + current.weight * done / max(total, 1)) / total_weight
    return Progress(percent=min(int(100 * fraction), 99), label=str(current.label), done=done, total=total)
