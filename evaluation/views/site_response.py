"""The pages of ground models, and of their site response."""

from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from boreholes.models import Borehole, text_to_json
from boreholes.services.soils import current_book
from boreholes.views import PAGE_SIZE
from ekijoka import limits
from ekijoka.archives import zip_of
from ekijoka.problems import Refusal, Report
from ekijoka.text import Text
from evaluation.forms.site_response import ModelForm, NewModelForm, RunForm
from evaluation.language import page_language
from evaluation.models import GroundModel, ResponseRun
from evaluation.reports.site_response import response_report
from evaluation.reports.site_response_files import files_of
from evaluation.services import load_factors, site_response
from evaluation.site_response.csv_tables import model_csv
from evaluation.site_response.from_log import ground_of
from evaluation.site_response.ground_model import Ground, read_layers
from evaluation.site_response.results import UNCHECKED, Study
from evaluation.views.calc_sheets import file_response, report_response
from evaluation.views.motion_records import may_analyse
from jobs.models import Job

_RUNS = ResponseRun.objects.defer("content").select_related("job", "by")


def _created(
    request: HttpRequest, name: str, ground: Ground, notes: list[Text], borehole: Borehole | None = None
) -> HttpResponse:
    model = GroundModel.objects.create(
        name=name[:200] or "–",
        ground_json=ground.to_json(),
        notes=[text_to_json(each) for each in notes],
        borehole=borehole,
        is_demo=bool(borehole and borehole.is_demo),
        by=cast(User, request.user),
    )
    return redirect("ground_model", model.pk)


@may_analyse
def overview(request: HttpRequest) -> HttpResponse:
    form = NewModelForm(request.POST, request.FILES) if request.method == "POST" else NewModelForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        report = Report(file.name)
        try:
            ground = Ground(read_layers(file.read(limits.TABLE_BYTES + 1), report), form.cleaned_data["water_m"])
            ground.check()
        except Refusal as refusal:
            report.refuse(refusal)
            form.add_error(None, report.problems[-1].line.of(page_language()))
        else:
            return _created(request, file.name, ground, [each.line for each in report.problems])
    page = Paginator(GroundModel.objects.select_related("by"), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"form": form, "page": page, "runs": _RUNS[:20], "unchecked": UNCHECKED}
    return render(request, "evaluation/ground_models.html", context)


@require_POST
@may_analyse
def from_borehole(request: HttpRequest, pk: int) -> HttpResponse:
    """Its model, which is made anew unless there is one as the log would give it."""
    borehole = get_object_or_404(Borehole.objects.select_related("version"), pk=pk)
    try:
        ground, notes = ground_of(borehole.log, current_book())
    except Refusal as refusal:
        messages.error(request, refusal.message.of(page_language()))
        return redirect("borehole", pk)
    if same := borehole.ground_models.filter(ground_json=ground.to_json()).first():
        return redirect("ground_model", same.pk)
    return _created(request, borehole.name, ground, notes, borehole)


@may_analyse
def model_page(request: HttpRequest, pk: int) -> HttpResponse:
    model, user = get_object_or_404(GroundModel, pk=pk), cast(User, request.user)
    if request.GET.get("format") == "csv":
        return file_response(model_csv(model.ground), f"model-{pk}", "csv")
    if "elements" in request.POST:
        study = Study(model.name, model.ground, None, ())
        return redirect("response_run", site_response.start(study, model, user, model.is_demo).pk)
    form = RunForm(request.POST if request.method == "POST" else None, model)
    if form.is_valid():
        run = site_response.start(form.study, model, user, model.is_demo or form.recording.is_demo)
        return redirect("response_run", run.pk)
    report = response_report(Study(model.name, model.ground, None, ()), page_language())
    context = {"model": model, "form": form, "report": report, "runs": _RUNS.filter(model=model)[:50]}
    return render(request, "evaluation/ground_model.html", context | {"unchecked": UNCHECKED})


@may_analyse
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    model = get_object_or_404(GroundModel, pk=pk)
    if "delete" in request.POST:
        model.delete()
        return redirect("ground_models")
    form = ModelForm(request.POST if request.method == "POST" else None, model)
    if form.is_bound and (ground := form.ground()):
        model.name, model.ground_json = form.cleaned_data["name"], ground.to_json()
        model.save()
        messages.success(request, gettext("Saved."))
        return redirect("ground_model", pk)
    return render(request, "evaluation/ground_edit.html", {"model": model, "form": form})


@may_analyse
def run_page(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(ResponseRun.objects.select_related("job", "model__borehole"), pk=pk)
    context: dict[str, Any] = {"run": run, "job": run.job}
    if "delete" in request.POST and run.job.finished and not run.adopted:
        run.job.delete()
        return redirect("ground_models")
    if run.job.state != Job.State.DONE:
        return render(request, "evaluation/response_run.html", context)
    if request.GET.get("format") == "zip":
        return file_response(zip_of(files_of(run.study, page_language())), f"response-{pk}", "zip")
    if borehole := load_factors.borehole_of(run):
        try:
            context["factors"] = [
                (borehole.log.strata[at], each) for at, each in load_factors.load_factors(run, borehole).items()
            ]
        except Refusal as refusal:
            context["not_adoptable"] = refusal.message
    report = response_report(run.study, page_language())
    return report_response(request, report, f"response-{pk}", "evaluation/response_run.html", context)


@require_POST
@permission_required("evaluation.adopt_response", raise_exception=True)
def adopt(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(ResponseRun, pk=pk)
    if (borehole := load_factors.borehole_of(run)) is None:
        return redirect("response_run", pk)
    try:
        load_factors.adopt(run, borehole, request.POST.get("reason", ""), cast(User, request.user))
    except Refusal as refusal:
        messages.error(request, refusal.message.of(page_language()))
        return redirect("response_run", pk)
    messages.success(request, gettext("The borehole has been saved and judged again."))
    return redirect("borehole", borehole.pk)
