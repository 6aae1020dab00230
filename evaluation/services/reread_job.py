"""The job that reads the stored originals again, once for each version of the readers.

Each part renews and judges its boreholes and adds to the report in one transaction, so it can be cut off at any time.
"""

from collections import defaultdict

import msgspec
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from boreholes.logs.findings import RANK_CONCERNS
from boreholes.models import Borehole, Doubt
from boreholes.readers.version import READER_VERSION
from boreholes.services import reread, reread_plan, review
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
    accepted = _load_accepted_doubts(annotated_ids)
    results.judge(Borehole.objects.filter(pk__in=renewed_ids))
    # An annotation may change the words of a doubt, but not the facts that staff accepted.
    for concern, borehole_ids in accepted.items():
        Doubt.objects.filter(concern=concern, borehole__in=borehole_ids).update(accepted=True)

    entries = reread_entries.write_entries(findings, current_book())
    reread_report.extend(job, entries, len(annotated_ids))


def _load_accepted_doubts(borehole_ids: set[int]) -> dict[str, list[int]]:
    """Return, for each concern, those of the boreholes on which staff have accepted it.

    The doubts about a rank are left out. If their words change, an A rests on something that nobody has accepted.
    """
    doubts = Doubt.objects.filter(borehole__in=borehole_ids, accepted=True).exclude(concern__in=RANK_CONCERNS)
    accepted = defaultdict(list)
    for doubt in doubts:
        accepted[doubt.concern].append(doubt.borehole_id)
    return accepted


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
    results.JUDGE_ALL,
    review.COMPARE,
]
