"""The job that reads the stored originals again, once for each version of the readers.

Each part renews and judges its boreholes and adds to the report in one transaction, so it can be cut off at any time.
"""

import msgspec
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from boreholes.logs.findings import RANK_CONCERNS
from boreholes.models import Borehole, Doubt
from boreholes.readers.version import READER_VERSION
from boreholes.services import reread, reread_extras, reread_plan, review
from boreholes.services.soils import current_book
from evaluation.services import reread_entries, reread_report, results
from evaluation.services.reread_report import Contents, Outcome
from jobs import runner
from jobs.models import Job
from jobs.plans import Stage

JOB_KIND = reread_report.JOB_KIND


@transaction.atomic
def start_if_due() -> Job | None:
    """Start the job if there are uploads that today's readers have not read, and return it. Otherwise return None.

    If the job of this version of the readers has failed, it is tried again.
    """
    earlier_job = Job.objects.filter(kind=JOB_KIND, settings__reader_version__gte=READER_VERSION).first()
    if earlier_job:
        runner.retry(earlier_job)
        return None
    if not reread_plan.outdated_uploads().exists():
        return None
    job = Job.objects.create(kind=JOB_KIND, settings=msgspec.to_builtins(Contents(READER_VERSION)))
    runner.start(job)
    return job


def _reread_part(job: Job, file_ids: list[int]) -> None:
    boreholes = reread.reread_files(file_ids)
    findings = reread_entries.list_findings(boreholes)

    renewed_ids = {each.borehole.pk for each in boreholes if each.borehole.log != each.old_log}
    changed_ids = {finding.borehole.pk for finding in findings if finding.outcome in (Outcome.CHANGED, Outcome.CREATED)}
    annotated_ids = renewed_ids - changed_ids
    # A doubt about a rank is left out: if its words change, an A rests on something that nobody has accepted.
    doubts = Doubt.objects.filter(borehole__in=annotated_ids).exclude(concern__in=RANK_CONCERNS)
    accepted = list(doubts.filter(accepted=True))
    results.judge(Borehole.objects.filter(pk__in=renewed_ids))
    _accept_again(accepted, doubts.filter(accepted=False))

    entries = reread_entries.write_entries(findings, current_book())
    reread_report.extend(job, entries, len(annotated_ids))


def _accept_again(accepted: list[Doubt], open_doubts: QuerySet[Doubt]) -> None:
    """Accept the doubts that an annotation has merely put in other words. One that has gained a message stays open."""
    accepted_counts = {(doubt.borehole_id, doubt.concern): len(doubt.messages) for doubt in accepted}
    reworded_ids = []
    for doubt in open_doubts:
        if len(doubt.messages) <= accepted_counts.get((doubt.borehole_id, doubt.concern), 0):
            reworded_ids.append(doubt.pk)
    Doubt.objects.filter(pk__in=reworded_ids).update(accepted=True)


STAGES = [
    Stage(
        "reread",
        _("Reading the originals again"),
        weight=16,
        run=_reread_part,
        plan=reread_plan.plan_files_with_records,
    ),
    Stage(
        "reread_refused",
        _("Reading the files that were refused"),
        weight=2,
        run=_reread_part,
        plan=reread_plan.plan_files_without_records,
    ),
    Stage(
        "pass_over",
        _("Reading the files that were refused"),
        weight=0,
        run=reread_extras.pass_over_extras,
        plan=reread_extras.plan_uploads,
    ),
    results.JUDGE_ALL,
    review.COMPARE,
]
