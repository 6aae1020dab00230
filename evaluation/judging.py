"""Judging stored boreholes, and only those whose result is out of date."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from boreholes import review
from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole
from boreholes.soils import current_book
from jobs import locks, runner
from jobs.locks import Lock
from jobs.models import Job
from jobs.plans import Stage, Work, in_batches

from .engine import ENGINE_VERSION
from .engine.scenario import GUIDANCE_METHODS, Scenario
from .engine.verdicts import verdicts
from .models import INDEX_FIELDS, Result
from .scenarios import mesh_of

JOB_KIND = "judging"
STANDARD_SCENARIOS = tuple(Scenario(method) for method in GUIDANCE_METHODS)
BOREHOLES_A_PART = 250
_STAMP_FIELDS = ["version", "scenario", "engine_version", "book_digest", "firmness"]


def stale(boreholes: QuerySet[Borehole], scenarios: Sequence[Scenario], book: SoilBook) -> QuerySet[Borehole]:
    """Those that lack a current result under any of the scenarios."""
    current = Result.objects.filter(
        borehole=OuterRef("pk"),
        version=OuterRef("version"),
        engine_version=ENGINE_VERSION,
        book_digest=book.digest(),
    )
    lacking = Q()
    for scenario in scenarios:
        lacking |= Q(~Exists(current.filter(scenario_key=scenario.key)))
    return boreholes.filter(lacking)


def plan(boreholes: QuerySet[Borehole], scenarios: Sequence[Scenario]) -> Iterator[Work]:
    ids = stale(boreholes, scenarios, current_book()).order_by("pk").values_list("pk", flat=True)
    return in_batches(list(ids), BOREHOLES_A_PART)


@transaction.atomic
def judge(boreholes: QuerySet[Borehole], scenarios: Sequence[Scenario] = STANDARD_SCENARIOS) -> SoilBook:
    """Brings their results up to date, and keeps boreholes from changing until the transaction ends."""
    locks.hold_until_commit(Lock.BOREHOLES, shared=True)
    book = current_book()
    scenarios = list({scenario.key: scenario for scenario in scenarios}.values())
    for ids, _size in plan(boreholes, scenarios):
        batch = list(Borehole.objects.filter(pk__in=ids).select_related("version").order_by("pk"))
        results = [result for scenario in scenarios for result in _results(batch, scenario, book)]
        # In one order everywhere, so that two workers cannot wait for each other's rows.
        results.sort(key=lambda result: (result.borehole_id, result.scenario_key))
        Result.objects.bulk_create(
            results,
            update_conflicts=True,
            unique_fields=["scenario_key", "borehole"],
            update_fields=INDEX_FIELDS + _STAMP_FIELDS,
        )
        review.refresh(batch, book)
    return book


def _results(boreholes: list[Borehole], scenario: Scenario, book: SoilBook) -> Iterator[Result]:
    stamp = {
        "scenario_key": scenario.key,
        "scenario": scenario.to_json(),
        "engine_version": ENGINE_VERSION,
        "book_digest": book.digest(),
    }
    logs = [borehole.log for borehole in boreholes]
    for borehole, verdict in zip(boreholes, verdicts(logs, scenario, book, mesh=mesh_of(scenario)), strict=True):
        indices = {name: getattr(verdict, name) for name in INDEX_FIELDS}
        yield Result(borehole_id=borehole.pk, version_id=borehole.version_id, **stamp, **indices)


@transaction.atomic
def start_judging_again(user: User | None) -> Job | None:
    """After a change that reaches every borehole. None where no result is out of date."""
    if not stale(Borehole.objects.all(), STANDARD_SCENARIOS, current_book()).exists():
        return None
    job = Job.objects.create(kind=JOB_KIND, created_by=user)
    runner.start(job)
    return job


def _plan_all(job: Job) -> Iterator[Work]:
    return plan(Borehole.objects.all(), STANDARD_SCENARIOS)


def _plan_upload(job: Job) -> Iterator[Work]:
    return plan(Borehole.objects.filter(pk__in=job.upload.records.values("borehole")), STANDARD_SCENARIOS)


def _judge_part(job: Job, borehole_ids: list[int]) -> None:
    judge(Borehole.objects.filter(pk__in=borehole_ids))


JUDGE_UPLOAD = Stage("judge", _("Judging the boreholes"), weight=2, run=_judge_part, plan=_plan_upload)
JUDGE_ALL = replace(JUDGE_UPLOAD, plan=_plan_all)
