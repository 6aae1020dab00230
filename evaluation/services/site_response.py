"""Runs of site response analyses, which the workers carry out."""

from collections.abc import Collection

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace

from ekijoka.problems import InputError
from ekijoka.text import Text
from evaluation.models import GroundModel, Recording, ResponseResult, ResponseRun
from evaluation.models.site_response import MAX_NAME_LENGTH
from evaluation.site_response import input_motion
from evaluation.site_response.results import Analysis, Shaking, Study
from evaluation.site_response.serialization import from_bytes, to_bytes
from jobs import runner
from jobs.models import Job
from jobs.plans import PartPlan, Stage

JOB_KIND = "response"
_RECENT_RUNS = 20
_RECENT_RUNS_OF_MODEL = 50


def _runs() -> QuerySet[ResponseRun]:
    return ResponseRun.objects.defer("content").select_related("job", "by")


def list_recent_runs() -> QuerySet[ResponseRun]:
    """Return the latest runs of any model, the newest first."""
    return _runs()[:_RECENT_RUNS]


def list_model_runs(model: GroundModel) -> QuerySet[ResponseRun]:
    """Return the latest runs of one model, the newest first."""
    return _runs().filter(model=model)[:_RECENT_RUNS_OF_MODEL]


def build_study_without_motion(model: GroundModel) -> Study:
    """Return a study of the model alone. Its report describes the model, and running it simulates element tests."""
    return Study(name=model.name, ground=model.ground, shaking=None, analyses=())


def build_study(
    model: GroundModel,
    recording: Recording,
    shaking: Shaking,
    *,
    scale: float | None,
    peak_gal: float | None,
    analyses: Collection[Analysis],
) -> Study:
    """Return the study of the model under a motion from the record, scaled by a factor or to a peak.

    An effective stress analysis brings a total stress analysis with it. Raise InputError if the motion cannot be
    applied.
    """
    shaking, notes = input_motion.prepare_shaking(model.ground, shaking, scale, peak_gal)
    for stored_note in (*model.notes, *recording.notes):
        notes.append(Text(**stored_note))

    wanted = set(analyses)
    if Analysis.EFFECTIVE in wanted:
        wanted.add(Analysis.TOTAL)
    in_order = tuple(analysis for analysis in Analysis if analysis in wanted)
    return Study(name=model.name, ground=model.ground, shaking=shaking, analyses=in_order, notes=tuple(notes))


def start_with_record(study: Study, model: GroundModel, recording: Recording, user: User | None) -> ResponseRun:
    """Start an analysis of a model under a record. It belongs to the demo if either of them does."""
    return start(study, model, user, is_demo=model.is_demo or recording.is_demo)


@transaction.atomic
def start(study: Study, model: GroundModel, user: User | None, is_demo: bool) -> ResponseRun:
    """Store the study as a new run of the model, and start its job."""
    job = Job.objects.create(kind=JOB_KIND, created_by=user, settings={"analyses": study.analyses})
    run = ResponseRun.objects.create(
        job=job,
        model=model,
        name=_make_run_name(study)[:MAX_NAME_LENGTH],
        content=to_bytes(study),
        by=user,
        is_demo=is_demo,
    )
    runner.start(job)
    return run


def _make_run_name(study: Study) -> str:
    if study.shaking is None:
        return study.name
    peak_gal = abs(study.shaking.gal).max()
    return f"{study.name}: {study.shaking.name}, {peak_gal:.0f} gal"


def delete_run(run: ResponseRun) -> bool:
    """Delete the run, unless it is still under way or a borehole has adopted it. Return whether it was deleted."""
    if not run.job.finished or run.adopted:
        return False
    run.job.delete()  # the run and its results go with the job
    return True


def _plan_element_tests(job: Job) -> list[PartPlan]:
    """Plan element tests for an effective stress analysis, and for a run that asks for nothing else."""
    analyses = job.settings["analyses"]
    if Analysis.EFFECTIVE in analyses or not analyses:
        return [PartPlan({})]
    return []


def _run_element_tests(job: Job, payload: object) -> None:
    """Simulate the element tests of the layers, and store their strengths with the run."""
    # Imported here because it loads numba, which the web server does not need.
    from evaluation.site_response.element_tests import simulate_element_tests

    run = job.response_run
    strengths = simulate_element_tests(run.study.ground)
    run.content = to_bytes(replace(run.study, strengths=strengths))
    run.save()


def _plan_analyses(job: Job) -> list[PartPlan]:
    return [PartPlan(analysis) for analysis in job.settings["analyses"]]


def _run_analysis(job: Job, name: str) -> None:
    """Run one analysis and store its outcome. A refusal is stored in its place, and does not fail the job."""
    # Imported here because it loads numba, which the web server does not need.
    from evaluation.site_response.column import run_analysis

    study = from_bytes(job.response_run.content, Study)
    assert study.shaking is not None
    analysis = Analysis(name)
    result = ResponseResult(run=job.response_run, analysis=name)
    try:
        result.content = to_bytes(run_analysis(study.fitted_ground, study.shaking, analysis))
    except InputError as refusal:
        result.refusal = {
            "ja": f"{analysis.label.ja}解析の結果はありません。{refusal.message.ja}",
            "en": f"{analysis.label.en}: no result. {refusal.message.en}",
        }
    result.save()


STAGES = [
    Stage("fit", _("Simulating element tests"), weight=1, run=_run_element_tests, plan=_plan_element_tests),
    Stage("analyse", _("Shaking the column"), weight=2, run=_run_analysis, plan=_plan_analyses),
]
