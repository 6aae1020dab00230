"""Site response analyses by the workers."""

from collections.abc import Iterator

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace

from ekijoka.problems import Refusal
from evaluation.models import GroundModel, ResponseResult, ResponseRun
from evaluation.site_response.results import Analysis, Study
from evaluation.site_response.serialization import from_bytes, to_bytes
from jobs import runner
from jobs.models import Job
from jobs.plans import Stage, Work

JOB_KIND = "response"


@transaction.atomic
def start(study: Study, model: GroundModel, user: User | None, is_demo: bool) -> ResponseRun:
    job = Job.objects.create(kind=JOB_KIND, created_by=user, settings={"analyses": study.analyses})
    name = (
        f"{study.name}: {study.shaking.name}, {abs(study.shaking.gal).max():.0f} gal" if study.shaking else study.name
    )
    run = ResponseRun.objects.create(
        job=job, model=model, name=name[:200], content=to_bytes(study), by=user, is_demo=is_demo
    )
    runner.start(job)
    return run


def _plan_fit(job: Job) -> list[Work]:
    return [Work({})] * (Analysis.EFFECTIVE in job.settings["analyses"] or not job.settings["analyses"])


def _fit(job: Job, payload: object) -> None:
    from evaluation.site_response.element_tests import strengths_of  # with numba, which the web server need not load

    run = job.response_run
    run.content = to_bytes(replace(run.study, strengths=strengths_of(run.study.ground)))
    run.save()


def _plan_analyses(job: Job) -> Iterator[Work]:
    return (Work(analysis) for analysis in job.settings["analyses"])


def _analyse(job: Job, name: str) -> None:
    from evaluation.site_response.column import respond

    study, analysis = from_bytes(job.response_run.content, Study), Analysis(name)
    result = ResponseResult(run=job.response_run, analysis=name)
    assert study.shaking is not None
    try:
        result.content = to_bytes(respond(study.fitted_ground, study.shaking, analysis))
    except Refusal as refusal:
        label, why = analysis.label, refusal.message
        result.refusal = {"ja": f"{label.ja}解析の結果はありません。{why.ja}", "en": f"{label.en}: no result. {why.en}"}
    result.save()


STAGES = [
    Stage("fit", _("Simulating element tests"), weight=1, run=_fit, plan=_plan_fit),
    Stage("analyse", _("Shaking the column"), weight=2, run=_analyse, plan=_plan_analyses),
]
