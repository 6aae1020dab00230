"""Studies of all the boreholes in use: their results under any scenario, and the sensitivity of their ranks.

A study is a job that brings those results up to date, so that a page can compare them.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import msgspec
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery
from django.utils.translation import gettext_lazy as _

from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole
from boreholes.services.soils import current_book
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Scenario
from evaluation.engine.sensitivity import Sensitivity, analyse_sensitivity
from evaluation.models import Result
from evaluation.services.results import BOREHOLES_PER_PART, filter_stale, judge
from evaluation.services.scenarios import load_pga_mesh
from jobs import runner
from jobs.models import Job
from jobs.plans import PartPlan, Stage, in_batches

JOB_KIND = "study"

# Stored for a log that cannot be judged, so that its borehole does not count as pending for ever.
_NO_RANKS = Sensitivity(rank=None, water_higher=None, water_lower=None, soft_clay=None, sandier=None, more_clayey=None)


def list_results(scenario: Scenario) -> QuerySet[Result]:
    """Return the stored results of the boreholes in use under the scenario. Some may be stale or missing."""
    return Result.objects.filter(scenario_key=scenario.key, borehole__in=Borehole.objects.in_use())


def pair_results(first: Scenario, second: Scenario) -> QuerySet[Any]:
    """Return the results under the first scenario, each with the borehole's rank under the second as `other`."""
    second_rank = Result.objects.filter(scenario_key=second.key, borehole=OuterRef("borehole")).values("rank")
    return list_results(first).annotate(other=Subquery(second_rank))


def pending_boreholes(scenarios: Sequence[Scenario], with_sensitivity: bool) -> QuerySet[Borehole]:
    """Return the boreholes in use that a study still has to judge.

    With `with_sensitivity`, they include those whose result under the first scenario has no sensitivity yet.
    """
    pending = filter_stale(Borehole.objects.in_use(), scenarios, current_book())
    if with_sensitivity:
        without_sensitivity = list_results(scenarios[0]).filter(firmness__isnull=True)
        pending |= Borehole.objects.in_use().filter(pk__in=without_sensitivity.values("borehole"))
    return pending


def find_incomplete_job(scenarios: Sequence[Scenario], with_sensitivity: bool) -> Job | None:
    """Return the latest job of this study if it is waiting, is running or has failed."""
    latest = Job.objects.filter(kind=JOB_KIND, settings=_job_settings(scenarios, with_sensitivity)).first()
    if latest is None or latest.state == Job.State.DONE:
        return None
    return latest


@transaction.atomic
def start(scenarios: Sequence[Scenario], with_sensitivity: bool, user: User | None) -> Job:
    """Start the study and return its job. If the same study is already under way, return that job instead."""
    job = find_incomplete_job(scenarios, with_sensitivity)
    if job is not None and not job.finished:
        return job
    job = Job.objects.create(kind=JOB_KIND, created_by=user, settings=_job_settings(scenarios, with_sensitivity))
    runner.start(job)
    return job


def _job_settings(scenarios: Sequence[Scenario], with_sensitivity: bool) -> dict[str, object]:
    return {"scenarios": [scenario.to_json() for scenario in scenarios], "firmness": with_sensitivity}


def _job_scenarios(job: Job) -> list[Scenario]:
    return [Scenario.from_json(definition) for definition in job.settings["scenarios"]]


def _plan_parts(job: Job) -> Iterator[PartPlan]:
    pending = pending_boreholes(_job_scenarios(job), job.settings["firmness"])
    ids = list(pending.order_by("pk").values_list("pk", flat=True))
    return in_batches(ids, BOREHOLES_PER_PART)


def _run_part(job: Job, borehole_ids: list[int]) -> None:
    scenarios = _job_scenarios(job)
    book = judge(Borehole.objects.filter(pk__in=borehole_ids), scenarios)
    if job.settings["firmness"]:
        _store_sensitivities(borehole_ids, scenarios[0], book)


def _store_sensitivities(borehole_ids: list[int], scenario: Scenario, book: SoilBook) -> None:
    """Compute how sensitive each borehole's rank is to what is not known, and store that with its result."""
    rows = list(Result.objects.filter(scenario_key=scenario.key, borehole__in=borehole_ids).select_related("version"))
    judged_rows = [row for row in rows if Note.DEFECTIVE not in row.notes and Note.FAILED not in row.notes]
    logs = [row.version.log for row in judged_rows]
    sensitivities = analyse_sensitivity(logs, scenario, book, load_pga_mesh(scenario))
    sensitivity_by_row = dict(zip(judged_rows, sensitivities, strict=True))
    for row in rows:
        row.firmness = msgspec.to_builtins(sensitivity_by_row.get(row, _NO_RANKS))
    Result.objects.bulk_update(rows, ["firmness"])


STUDY = Stage("study", _("Judging the boreholes"), weight=1, run=_run_part, plan=_plan_parts)
