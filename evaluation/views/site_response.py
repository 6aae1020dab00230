"""The pages of ground models, and of the site response analyses that are run on them."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from boreholes.http import file_response, signed_in_user
from boreholes.models import Borehole
from ekijoka import limits
from ekijoka.archives import make_zip
from ekijoka.problems import InputError
from evaluation.forms.site_response import GroundEditForm, GroundUploadForm, RunForm
from evaluation.language import page_language
from evaluation.models import GroundModel, ResponseRun
from evaluation.reports.site_response import response_report
from evaluation.reports.site_response_files import study_files
from evaluation.services import ground_models, load_factors, site_response
from evaluation.site_response.csv_tables import model_csv
from evaluation.site_response.results import EFFECTIVE_STRESS_CAUTION
from evaluation.views.helpers import paginate, posted_data, report_response
from evaluation.views.permissions import may_analyse_site_response
from jobs.models import Job


@may_analyse_site_response
def model_list(request: HttpRequest) -> HttpResponse:
    """List the ground models and the latest runs, and take the upload of a new model."""
    form = GroundUploadForm(posted_data(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        content = file.read(
            limits.MAX_TABLE_BYTES + 1
        )  # one byte more, so that the reader sees that a file is too large
        water_m = form.cleaned_data["water_m"]
        try:
            model = ground_models.create_from_table(file.name, content, water_m, signed_in_user(request))
        except InputError as refusal:
            form.add_error(None, refusal.to_problem(file.name).one_line.in_language(page_language()))
        else:
            return redirect("ground_model", model.pk)
    context = {
        "form": form,
        "page": paginate(request, ground_models.list_models()),
        "runs": site_response.list_recent_runs(),
        "unchecked": EFFECTIVE_STRESS_CAUTION,
    }
    return render(request, "evaluation/ground_models.html", context)


@require_POST
@may_analyse_site_response
def model_from_borehole(request: HttpRequest, pk: int) -> HttpResponse:
    """Go to the ground model that a borehole's log gives, making it first if need be."""
    borehole = get_object_or_404(Borehole.objects.select_related("version"), pk=pk)
    try:
        model = ground_models.get_or_create_from_borehole(borehole, signed_in_user(request))
    except InputError as refusal:
        messages.error(request, refusal.message.in_language(page_language()))
        return redirect("borehole", pk)
    return redirect("ground_model", model.pk)


@may_analyse_site_response
def model_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a ground model or send it as a CSV file. A POST starts a run on it, or its element tests alone."""
    model = get_object_or_404(GroundModel, pk=pk)
    if request.GET.get("format") == "csv":
        return file_response(model_csv(model.ground), f"model-{pk}.csv")

    study_without_motion = site_response.build_study_without_motion(model)
    if "elements" in request.POST:
        run = site_response.start(study_without_motion, model, signed_in_user(request), model.is_demo)
        return redirect("response_run", run.pk)

    form = RunForm(posted_data(request), model)
    if form.is_valid():
        run = site_response.start_with_record(form.study, model, form.recording, signed_in_user(request))
        return redirect("response_run", run.pk)

    context = {
        "model": model,
        "form": form,
        "report": response_report(study_without_motion, page_language()),
        "runs": site_response.list_model_runs(model),
        "unchecked": EFFECTIVE_STRESS_CAUTION,
    }
    return render(request, "evaluation/ground_model.html", context)


@may_analyse_site_response
def edit_model(request: HttpRequest, pk: int) -> HttpResponse:
    """Show and save the form of a ground model, or delete the model."""
    model = get_object_or_404(GroundModel, pk=pk)
    if "delete" in request.POST:
        ground_models.delete(model)
        return redirect("ground_models")
    form = GroundEditForm(posted_data(request), model)
    ground = form.to_ground() if form.is_bound else None
    if ground is None:
        return render(request, "evaluation/ground_edit.html", {"model": model, "form": form})
    ground_models.update(model, form.cleaned_data["name"], ground)
    messages.success(request, gettext("Saved."))
    return redirect("ground_model", pk)


@may_analyse_site_response
def run_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a run's progress and then its report, send its files, or delete it."""
    run = get_object_or_404(ResponseRun.objects.select_related("job", "model__borehole"), pk=pk)
    if "delete" in request.POST:
        deleted = site_response.delete_run(run)
        if deleted:
            return redirect("ground_models")

    context = {"run": run, "job": run.job}
    if run.job.state != Job.State.DONE:
        return render(request, "evaluation/response_run.html", context)
    if request.GET.get("format") == "zip":
        files = study_files(run.study, page_language())
        return file_response(make_zip(files), f"response-{pk}.zip")

    context |= _adoption_context(run)
    report = response_report(run.study, page_language())
    return report_response(request, report, f"response-{pk}", "evaluation/response_run.html", context)


def _adoption_context(run: ResponseRun) -> dict[str, Any]:
    """Return the factors that the run offers its borehole, or the reason why it cannot be adopted."""
    borehole = load_factors.find_borehole(run)
    if borehole is None:
        return {}
    try:
        return {"factors": load_factors.list_factors(run, borehole)}
    except InputError as refusal:
        return {"not_adoptable": refusal.message}


@require_POST
@permission_required("evaluation.adopt_response", raise_exception=True)
def adopt_run(request: HttpRequest, pk: int) -> HttpResponse:
    """Take a run's factors on the load L into the borehole from which its model was made."""
    run = get_object_or_404(ResponseRun, pk=pk)
    borehole = load_factors.find_borehole(run)
    if borehole is None:
        return redirect("response_run", pk)
    try:
        load_factors.adopt(run, borehole, request.POST.get("reason", ""), signed_in_user(request))
    except InputError as refusal:
        messages.error(request, refusal.message.in_language(page_language()))
        return redirect("response_run", pk)
    messages.success(request, gettext("The borehole has been saved and judged again."))
    return redirect("borehole", borehole.pk)
