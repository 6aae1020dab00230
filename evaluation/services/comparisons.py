"""Questions about all the boreholes at once: how two scenarios differ, and how firm the ranks are."""

from collections.abc import Iterator, Sequence
from typing import Any

import msgspec
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery
from django.utils.translation import gettext_lazy as _

from boreholes.models import Borehole
from boreholes.services.soils import current_book
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Scenario
from evaluation.engine.sensitivity import Firmness, firmness
from evaluation.models import Result
from evaluation.services import results as judging
from evaluation.services.scenarios import mesh_of
from jobs import runner
from jobs.models import Job
from jobs.plans import Stage, Work, in_batches

JOB_KIND = "study"


def results(scenario: Scenario) -> QuerySet[Result]:
    return Result.objects.filter(scenario_key=scenario.key, borehole__in=Borehole.objects.in_use())


def paired(first: Scenario, second: Scenario) -> QuerySet[Any]:
    """The first's results, each with the second's rank as `other`."""
    other = Result.objects.filter(scenario_key=second.key, borehole=OuterRef("borehole")).values("rank")
    return results(first).annotate(other=Subquery(other))


def outstanding(scenarios: Sequence[Scenario], with_firmness: bool) -> QuerySet[Borehole]:
    waiting = judging.stale(Borehole.objects.in_use(), scenarios, current_book())
    if with_firmness:
        waiting |= Borehole.objects.in_use().filter(
            pk__in=results(scenarios[0]).filter(firmness__isnull=True).values("borehole")
        )
    return waiting


def _settings(scenarios: Sequence[Scenario], with_firmness: bool) -> dict[str, object]:
    return {"scenarios": [each.to_json() for each in scenarios], "firmness": with_firmness}


def unfinished_job(scenarios: Sequence[Scenario], with_firmness: bool) -> Job | None:
    latest = Job.objects.filter(kind=JOB_KIND, settings=_settings(scenarios, with_firmness)).first()
    return latest if latest and latest.state != Job.State.DONE else None


@transaction.atomic
def start(scenarios: Sequence[Scenario], with_firmness: bool, user: User | None) -> Job:
    if (job := unfinished_job(scenarios, with_firmness)) is None or job.finished:
        job = Job.objects.create(kind=JOB_KIND, created_by=user, settings=_settings(scenarios, with_firmness))
        runner.start(job)
    return job


def _scenarios(job: Job) -> list[Scenario]:
    return [Scenario.from_json(each) for each in job.settings["scenarios"]]


def _plan(job: Job) -> Iterator[Work]:
    ids = outstanding(_scenarios(job), job.settings["firmness"]).order_by("pk").values_list("pk", flat=True)
    return in_batches(list(ids), judging.BOREHOLES_A_PART)


def _study(job: Job, borehole_ids: list[int]) -> None:
    scenario, *_others = scenarios = _scenarios(job)
    book = judging.judge(Borehole.objects.filter(pk__in=borehole_ids), scenarios)
    if not job.settings["firmness"]:
        return
    rows = list(Result.objects.filter(scenario_key=scenario.key, borehole__in=borehole_ids).select_related("version"))
    sound = [row for row in rows if {Note.DEFECTIVE, Note.FAILED}.isdisjoint(row.notes)]
    found = dict(
        zip(sound, firmness([row.version.log for row in sound], scenario, book, mesh_of(scenario)), strict=True)
    )
    for row in rows:
        row.firmness = msgspec.to_builtins(found.get(row, Firmness(None, None, None, None, None, None)))
    Result.objects.bulk_update(rows, ["firmness"])


STUDY = Stage("study", _("Judging the boreholes"), weight=1, run=_study, plan=_plan)
