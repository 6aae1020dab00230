"""Calculation sheets of stored boreholes: one at once, or many by the workers."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from boreholes.logs.checks import Concern
from boreholes.models import Borehole
from boreholes.services.soils import current_book
from ekijoka.documents.blocks import Block, Report
from ekijoka.documents.files import file_of
from evaluation.engine.scenario import Scenario
from evaluation.models import SheetFile
from evaluation.reports.calc_sheet import SHEETS_A_FILE, sheet_of, with_contents
from evaluation.reports.case import Case
from evaluation.reports.settlement import hazard_blocks
from evaluation.services import earthquake_sources
from evaluation.services.scenarios import mesh_of
from jobs import runner
from jobs.models import Job
from jobs.plans import Stage, Work, in_batches

JOB_KIND = "sheets"
KEPT_FOR = timedelta(days=7)


def sheets(boreholes: Sequence[Borehole], scenario: Scenario, language: str) -> list[Report]:
    book, question = current_book(), earthquake_sources.standard_question()
    further: list[list[Block]] = [[] for _ in boreholes]
    if used := earthquake_sources.in_use(all(each.is_demo for each in boreholes)):
        curves = earthquake_sources.curves([each.log for each in boreholes], book, used, question)
        further = [
            hazard_blocks(curve, question, used.title, earthquake_sources.cautions_of(used, each.log), language)
            for each, curve in zip(boreholes, curves, strict=True)
        ]
    cases = (Case(each.log, scenario, book, language, mesh_of(scenario)) for each in boreholes)
    return [
        sheet_of(case, _cautions(each, case), blocks)
        for each, case, blocks in zip(boreholes, cases, further, strict=True)
    ]


def _cautions(borehole: Borehole, case: Case) -> list[str]:
    cautions = []
    if borehole.edits:
        cautions.append(case.say("職員が修正した柱状図による計算です。", "The log has been corrected by staff."))
    if reason := borehole.excluded_reason:
        cautions.append(case.say(f"マップには使われていません: {reason}", f"It is excluded from the map: {reason}"))
    cautions += [
        case.say(**message)
        for doubt in borehole.doubts.all()
        if not (doubt.kind.blocking or doubt.accepted or doubt.kind is Concern.NO_WATER)
        for message in doubt.messages
    ]
    return cautions


@transaction.atomic
def start(borehole_ids: Sequence[int], scenario: Scenario, suffix: str, language: str, user: User | None) -> Job:
    settings = {"boreholes": list(borehole_ids), "scenario": scenario.to_json(), "suffix": suffix, "language": language}
    job = Job.objects.create(kind=JOB_KIND, created_by=user, settings=settings)
    runner.start(job)
    return job


def purge_old_bundles() -> None:
    """Delete the jobs that finished more than `KEPT_FOR` ago, and their files with them."""
    Job.objects.filter(kind=JOB_KIND, finished_at__lt=timezone.now() - KEPT_FOR).delete()


def _plan(job: Job) -> Iterator[Work]:
    for position, (ids, size) in enumerate(in_batches(job.settings["boreholes"], SHEETS_A_FILE)):
        yield Work({"first": position * SHEETS_A_FILE + 1, "boreholes": ids}, size)


def _write(job: Job, payload: dict[str, Any]) -> None:
    scenario, language = Scenario.from_json(job.settings["scenario"]), job.settings["language"]
    boreholes = (
        Borehole.objects.filter(pk__in=payload["boreholes"]).select_related("version").prefetch_related("doubts")
    )
    if reports := sheets(list(boreholes), scenario, language):
        content = file_of(with_contents(reports, scenario, language), job.settings["suffix"], language)
        SheetFile.objects.create(
            job=job, first=payload["first"], last=payload["first"] + len(reports) - 1, content=content
        )


WRITE = Stage("write", _("Writing the calculation sheets"), weight=1, run=_write, plan=_plan)
