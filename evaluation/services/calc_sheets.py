"""Calculation sheets of stored boreholes. One is made at once; a bundle of many is written by the workers."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from boreholes.logs.findings import Concern
from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole
from boreholes.services.soils import current_book
from ekijoka.documents.blocks import Block
from ekijoka.documents.files import render_file
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Scenario
from evaluation.models import SheetFile
from evaluation.reports.calc_sheet import SHEETS_PER_FILE, build_sheet
from evaluation.reports.calc_sheet_bundle import Sheet, build_bundle
from evaluation.reports.case import Case
from evaluation.reports.settlement import hazard_blocks
from evaluation.services import earthquake_sources, rank_doubts
from evaluation.services.scenarios import load_pga_mesh
from jobs import runner
from jobs.models import Job
from jobs.plans import PartPlan, Stage, in_batches

JOB_KIND = "sheets"
KEPT_FOR = timedelta(days=7)


def build_sheets(boreholes: Sequence[Borehole], scenario: Scenario, language: str) -> list[Sheet]:
    """Return the calculation sheet of each borehole, from its present log and the present soil book."""
    book = current_book()
    hazard_sections = _build_hazard_sections(boreholes, book, language)
    sheets = []
    for borehole, hazard_section in zip(boreholes, hazard_sections, strict=True):
        case = _build_case(borehole, scenario, book, language)
        sheets.append(build_sheet(case, _list_cautions(borehole, case), hazard_section))
    return sheets


def _build_case(borehole: Borehole, scenario: Scenario, book: SoilBook, language: str) -> Case:
    case = Case(borehole.log, scenario, book, language, load_pga_mesh(scenario))
    if case.verdict.rank is Rank.A:
        doubts = rank_doubts.doubts_of_borehole(borehole, scenario, book)
        case.open_doubts = [reviewed.doubt for reviewed in doubts if not reviewed.accepted]
        case.accepted_doubts = [reviewed.doubt for reviewed in doubts if reviewed.accepted]
    return case


def _build_hazard_sections(boreholes: Sequence[Borehole], book: SoilBook, language: str) -> list[list[Block]]:
    """Return each borehole's section on the probability of settlement. It is empty while no sources are in use."""
    question = earthquake_sources.standard_question()
    is_demo = all(borehole.is_demo for borehole in boreholes)
    source_set = earthquake_sources.in_use(is_demo)
    if source_set is None:
        return [[] for _borehole in boreholes]

    logs = [borehole.log for borehole in boreholes]
    curves = earthquake_sources.compute_curves(logs, book, source_set, question)
    sections = []
    for log, curve in zip(logs, curves, strict=True):
        cautions = earthquake_sources.list_cautions(source_set, log)
        sections.append(hazard_blocks(curve, question, source_set.title, cautions, language))
    return sections


def _list_cautions(borehole: Borehole, case: Case) -> list[str]:
    """Return what the reader of a sheet should know about the borehole: corrections, exclusion and open doubts."""
    cautions = []
    if borehole.edits:
        cautions.append(case.translate("職員が修正した柱状図による計算です。", "The log has been corrected by staff."))
    if reason := borehole.excluded_reason:
        cautions.append(
            case.translate(f"マップには使われていません: {reason}", f"It is excluded from the map: {reason}")
        )
    for doubt in borehole.doubts.all():
        if doubt.kind.blocking or doubt.accepted or doubt.kind is Concern.NO_WATER:
            continue
        if doubt.kind.is_about_rank:  # the case has those that arise under its own scenario
            continue
        for message in doubt.messages:
            cautions.append(case.translate(message["ja"], message["en"]))
    return cautions


def select_borehole_ids(boreholes: QuerySet[Borehole], ticked_ids: Sequence[int]) -> list[int]:
    """Return the ids of those of the boreholes that are ticked, or of all of them if none is."""
    if ticked_ids:
        boreholes = boreholes.filter(pk__in=ticked_ids)
    return list(boreholes.values_list("pk", flat=True))


@transaction.atomic
def start(borehole_ids: Sequence[int], scenario: Scenario, suffix: str, language: str, user: User | None) -> Job:
    """Start the job that writes a bundle of sheets. `suffix` is the format of its files, "pdf" or "xlsx"."""
    settings = {"boreholes": list(borehole_ids), "scenario": scenario.to_json(), "suffix": suffix, "language": language}
    job = Job.objects.create(kind=JOB_KIND, created_by=user, settings=settings)
    runner.start(job)
    return job


def job_scenario(job: Job) -> Scenario:
    """Return the scenario under which a bundle was ordered."""
    return Scenario.from_json(job.settings["scenario"])


def list_files(job: Job) -> QuerySet[SheetFile]:
    """Return the files that the job has written so far, without their content."""
    return job.sheet_files.defer("content")


def purge_old_bundles() -> None:
    """Delete the jobs that finished more than `KEPT_FOR` ago, and their files with them."""
    Job.objects.filter(kind=JOB_KIND, finished_at__lt=timezone.now() - KEPT_FOR).delete()


def _plan_files(job: Job) -> Iterator[PartPlan]:
    """Yield one part for each file of the bundle."""
    batches = in_batches(job.settings["boreholes"], SHEETS_PER_FILE)
    for position, batch in enumerate(batches):
        first = position * SHEETS_PER_FILE + 1
        yield PartPlan({"first": first, "boreholes": batch.payload}, batch.size)


def _write_file(job: Job, payload: dict[str, Any]) -> None:
    scenario = job_scenario(job)
    language = job.settings["language"]
    boreholes = Borehole.objects.filter(pk__in=payload["boreholes"])
    boreholes = boreholes.select_related("version").prefetch_related("doubts")
    sheets = build_sheets(list(boreholes), scenario, language)
    if not sheets:  # all its boreholes have been deleted since the order
        return
    content = render_file(build_bundle(sheets, language), job.settings["suffix"], language)
    first = payload["first"]
    SheetFile.objects.create(job=job, first=first, last=first + len(sheets) - 1, content=content)


WRITE = Stage("write", _("Writing the calculation sheets"), weight=1, run=_write_file, plan=_plan_files)
