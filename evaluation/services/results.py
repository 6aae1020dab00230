"""Judging stored boreholes and storing their results. Only the boreholes with a stale result are judged."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

import msgspec
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Func, IntegerField, OuterRef, QuerySet, Subquery, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext_lazy as _

from boreholes.logs.findings import RANK_CONCERNS, Concern
from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole
from boreholes.services import review
from boreholes.services.soils import current_book
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.doubts import find_doubts
from evaluation.engine.scenario import GUIDANCE_METHODS, Scenario
from evaluation.engine.verdicts import Verdict, judge_logs
from evaluation.models import INDEX_FIELDS, Result
from evaluation.services import rank_doubts
from evaluation.services.scenarios import load_pga_mesh
from jobs import bulk, locks, runner
from jobs.locks import Lock
from jobs.models import Job
from jobs.plans import PartPlan, Stage, in_batches

JOB_KIND = "judging"
STANDARD_SCENARIOS = tuple(Scenario(method) for method in GUIDANCE_METHODS)
BOREHOLES_PER_PART = 1000

_LOG_DECODER = msgspec.json.Decoder(Log)
# The columns of the rows that `_build_rows` yields. The key columns identify a result.
_KEY_COLUMNS = ["scenario_key", "borehole"]
_COLUMNS = [
    *_KEY_COLUMNS,
    "version",
    "scenario",
    "engine_version",
    "book_digest",
    "firmness",
    "neighbours_water_m",
    "doubts",
    *INDEX_FIELDS,
]
# The neighbours' water is compared later, for all boreholes at once.
_OWN_RANK_CONCERNS = [concern for concern in RANK_CONCERNS if concern is not Concern.DEEP_WATER]


class _StoredLog(NamedTuple):
    borehole_id: int
    version_id: str
    log: Log


def filter_stale(boreholes: QuerySet[Borehole], scenarios: Sequence[Scenario], book: SoilBook) -> QuerySet[Borehole]:
    """Return those of the boreholes that lack a current result under at least one of the scenarios.

    A result is current if it is of the borehole's present log, by this version of the engine and with this soil book.
    """
    keys = {scenario.key for scenario in scenarios}
    current_results = Result.objects.filter(
        borehole=OuterRef("pk"),
        version=OuterRef("version"),
        engine_version=ENGINE_VERSION,
        book_digest=book.digest(),
    )
    # The results are counted for each borehole. Given EXISTS, PostgreSQL reads all results even for a few boreholes.
    count = current_results.filter(scenario_key__in=keys).order_by().values(count=Func("pk", function="COUNT"))
    counted = boreholes.alias(current_count=Subquery(count, output_field=IntegerField()))
    return counted.filter(current_count__lt=len(keys))


def plan_stale_batches(boreholes: QuerySet[Borehole], scenarios: Sequence[Scenario]) -> Iterator[PartPlan]:
    """Return the ids of the boreholes with a stale result, in batches that are each one part of a job."""
    stale = filter_stale(boreholes, scenarios, current_book())
    ids = list(stale.order_by("pk").values_list("pk", flat=True))
    return in_batches(ids, BOREHOLES_PER_PART)


@transaction.atomic
def judge(boreholes: QuerySet[Borehole], scenarios: Sequence[Scenario] = STANDARD_SCENARIOS) -> SoilBook:
    """Bring the boreholes' results and doubts up to date, and return the soil book that they were judged with.

    No borehole can change until the caller's transaction ends.
    """
    locks.hold_until_commit(Lock.BOREHOLES, shared=True)
    book = current_book()
    # Scenarios that differ only in name have one key, and so one result.
    scenarios_by_key = {scenario.key: scenario for scenario in scenarios}
    distinct_scenarios = list(scenarios_by_key.values())
    for work in plan_stale_batches(boreholes, distinct_scenarios):
        batch = _load_logs(work.payload)
        rows: list[list[object]] = []
        for scenario in distinct_scenarios:
            rows.extend(_build_rows(batch, scenario, book))
        bulk.upsert(Result, _COLUMNS, len(_KEY_COLUMNS), rows)
        review.refresh_log_doubts({stored.borehole_id: stored.log for stored in batch}, book)
        rank_doubts.refresh_queue(work.payload, _OWN_RANK_CONCERNS, book)
    return book


def _load_logs(borehole_ids: list[int]) -> list[_StoredLog]:
    # The JSON is fetched as text, which msgspec decodes straight into a Log.
    content_as_text = Cast("version__content", TextField())
    rows = Borehole.objects.filter(pk__in=borehole_ids).values_list("pk", "version", content_as_text)
    return [_StoredLog(pk, version_id, _LOG_DECODER.decode(content)) for pk, version_id, content in rows]


def _build_rows(batch: list[_StoredLog], scenario: Scenario, book: SoilBook) -> Iterator[list[object]]:
    """Judge the logs under one scenario, and yield the values of `_COLUMNS` for each."""
    key = scenario.key
    scenario_json = json.dumps(scenario.to_json())
    book_digest = book.digest()
    sensitivity = None  # any that was stored belongs to the old result
    neighbours_water_m = None  # so does this
    logs = [stored.log for stored in batch]
    mesh = load_pga_mesh(scenario)
    verdicts = judge_logs(logs, scenario, book, mesh=mesh)
    all_doubts = find_doubts(logs, verdicts, scenario, book, mesh)
    for stored, verdict, doubts in zip(batch, verdicts, all_doubts, strict=True):
        yield [
            key,
            stored.borehole_id,
            stored.version_id,
            scenario_json,
            ENGINE_VERSION,
            book_digest,
            sensitivity,
            neighbours_water_m,
            msgspec.json.encode(doubts).decode(),
            *_index_values(verdict),
        ]


def _index_values(verdict: Verdict) -> list[object]:
    """Return the verdict's values of `INDEX_FIELDS`, as the database takes them."""
    values = []
    for name in INDEX_FIELDS:
        value = getattr(verdict, name)
        if name == "notes":
            value = json.dumps(value)
        elif isinstance(value, Enum):
            value = value.value
        values.append(value)
    return values


@transaction.atomic
def start_judging_again(user: User | None) -> Job | None:
    """Start a job that judges every borehole with a stale result, or return None if there is no such borehole.

    Call it after a change that reaches every borehole, such as one to the soil book.
    """
    if not filter_stale(Borehole.objects.all(), STANDARD_SCENARIOS, current_book()).exists():
        return None
    job = Job.objects.create(kind=JOB_KIND, created_by=user)
    runner.start(job)
    return job


def latest_job() -> Job | None:
    """Return the job that `start_judging_again` last started, if there is one."""
    return Job.objects.filter(kind=JOB_KIND).first()


def _plan_all(job: Job) -> Iterator[PartPlan]:
    return plan_stale_batches(Borehole.objects.all(), STANDARD_SCENARIOS)


def _plan_upload(job: Job) -> Iterator[PartPlan]:
    boreholes = Borehole.objects.filter(pk__in=job.upload.records.values("borehole"))
    return plan_stale_batches(boreholes, STANDARD_SCENARIOS)


def _judge_part(job: Job, borehole_ids: list[int]) -> None:
    judge(Borehole.objects.filter(pk__in=borehole_ids))


JUDGE_UPLOAD = Stage("judge", _("Judging the boreholes"), weight=2, run=_judge_part, plan=_plan_upload)
JUDGE_ALL = replace(JUDGE_UPLOAD, plan=_plan_all)
