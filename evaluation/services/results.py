"""Judging stored boreholes, and only those whose result is out of date."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum

import msgspec
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Func, IntegerField, OuterRef, QuerySet, Subquery, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext_lazy as _

from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole
from boreholes.services import review
from boreholes.services.soils import current_book
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.scenario import GUIDANCE_METHODS, Scenario
from evaluation.engine.verdicts import verdicts
from evaluation.models import INDEX_FIELDS, Result
from evaluation.services.scenarios import mesh_of
from jobs import bulk, locks, runner
from jobs.locks import Lock
from jobs.models import Job
from jobs.plans import Stage, Work, in_batches

JOB_KIND = "judging"
STANDARD_SCENARIOS = tuple(Scenario(method) for method in GUIDANCE_METHODS)
BOREHOLES_A_PART = 1000
_LOGS = msgspec.json.Decoder(Log)
_STORED = ["scenario_key", "borehole", "version", "scenario", "engine_version", "book_digest", "firmness"]


def stale(boreholes: QuerySet[Borehole], scenarios: Sequence[Scenario], book: SoilBook) -> QuerySet[Borehole]:
    """Those that lack a current result under any of the scenarios."""
    current = Result.objects.filter(
        borehole=OuterRef("pk"),
        version=OuterRef("version"),
        engine_version=ENGINE_VERSION,
        book_digest=book.digest(),
    )
    # Counted for each borehole. Given EXISTS, PostgreSQL reads all results even for a few boreholes.
    keys = {scenario.key for scenario in scenarios}
    count = current.filter(scenario_key__in=keys).order_by().values(count=Func("pk", function="COUNT"))
    return boreholes.alias(current=Subquery(count, output_field=IntegerField())).filter(current__lt=len(keys))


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
        stored = Borehole.objects.filter(pk__in=ids).values_list("pk", "version", Cast("version__content", TextField()))
        batch = [(pk, version, _LOGS.decode(content)) for pk, version, content in stored]
        results = [result for scenario in scenarios for result in _results(batch, scenario, book)]
        bulk.upsert(Result, _STORED + INDEX_FIELDS, 2, results)
        review.refresh({pk: log for pk, _, log in batch}, book)
    return book


def _results(batch: list[tuple[int, str, Log]], scenario: Scenario, book: SoilBook) -> Iterator[list[object]]:
    key, stamp = scenario.key, (json.dumps(scenario.to_json()), ENGINE_VERSION, book.digest(), None)
    found = verdicts([log for _, _, log in batch], scenario, book, mesh=mesh_of(scenario))
    for (pk, version, _log), verdict in zip(batch, found, strict=True):
        indices = (json.dumps(verdict.notes) if name == "notes" else getattr(verdict, name) for name in INDEX_FIELDS)
        yield [key, pk, version, *stamp, *(each.value if isinstance(each, Enum) else each for each in indices)]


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
