"""How far a job has come, counted from its parts."""

from typing import NamedTuple

from django.db.models import OuterRef, QuerySet, Subquery, Sum

from jobs.models import Job, Part
from jobs.plans import STAGES, stage_of


class Progress(NamedTuple):
    percent: int
    label: str = ""
    done: int = 0
    total: int = 0


def with_counts(jobs: QuerySet[Job]) -> QuerySet[Job]:
    """Saves `progress_of` its query."""
    parts = Part.objects.filter(job=OuterRef("pk"), stage=OuterRef("stage")).values("job")
    return jobs.annotate(
        stage_total=Subquery(parts.annotate(sum=Sum("size")).values("sum")),
        stage_done=Subquery(parts.filter(state=Part.State.DONE).annotate(sum=Sum("size")).values("sum")),
    )


def progress_of(job: Job) -> Progress:
    counted = job if hasattr(job, "stage_total") else with_counts(Job.objects.all()).get(pk=job.pk)
    if counted.state == Job.State.DONE:
        return Progress(100)
    done, total = getattr(counted, "stage_done", 0) or 0, getattr(counted, "stage_total", 0) or 0
    stages, stage = STAGES[job.kind], stage_of(job, counted.stage)
    behind = sum(earlier.weight for earlier in stages[: stages.index(stage)])
    share = (behind + stage.weight * done / max(total, 1)) / sum(each.weight for each in stages)
    return Progress(min(int(100 * share), 99), str(stage.label), done, total)
