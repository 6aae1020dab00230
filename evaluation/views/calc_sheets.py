"""Calculation sheets: that of one borehole as a page or a file, and bundles of many."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from boreholes.http import file_response, signed_in_user
from boreholes.models import Borehole
from ekijoka.documents.files import CONTENT_TYPES
from evaluation.filters import BoreholeFilter
from evaluation.forms.calc_sheets import parse_ticked_ids
from evaluation.forms.scenarios import ScenarioChoice
from evaluation.language import page_language
from evaluation.models import SheetFile
from evaluation.services import calc_sheets
from evaluation.views.helpers import report_response
from evaluation.views.permissions import may_view_boreholes
from jobs.models import Job


@may_view_boreholes
def sheet_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the calculation sheet of a borehole under the chosen scenario."""
    borehole = get_object_or_404(Borehole.objects.select_related("version"), pk=pk)
    chosen = ScenarioChoice(request.GET)
    (sheet,) = calc_sheets.build_sheets([borehole], chosen.scenario, page_language())
    context = {"borehole": borehole, "chosen": chosen}
    return report_response(request, sheet, f"sheet-{pk}", "evaluation/sheet.html", context)


@require_POST
@may_view_boreholes
def order_bundle(request: HttpRequest) -> HttpResponse:
    """Order the sheets of the boreholes that are ticked, or else of all that the list's query finds."""
    listed = BoreholeFilter(request.GET, Borehole.objects.all()).qs
    borehole_ids = calc_sheets.select_borehole_ids(listed, parse_ticked_ids(request.POST))
    suffix = request.POST.get("format", "")
    if not borehole_ids or suffix not in CONTENT_TYPES:
        messages.error(request, gettext("No borehole is chosen."))
        return redirect("boreholes")
    scenario = ScenarioChoice(request.POST).scenario
    job = calc_sheets.start(borehole_ids, scenario, suffix, page_language(), signed_in_user(request))
    return redirect("borehole_sheets", job.pk)


@may_view_boreholes
def bundle_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the progress of a bundle, and then its files."""
    job = get_object_or_404(Job, pk=pk, kind=calc_sheets.JOB_KIND)
    context = {"job": job, "scenario": calc_sheets.job_scenario(job), "files": calc_sheets.list_files(job)}
    return render(request, "evaluation/sheets.html", context)


@may_view_boreholes
def download_file(request: HttpRequest, pk: int) -> HttpResponse:
    """Send one file of a bundle."""
    sheet_file = get_object_or_404(SheetFile.objects.select_related("job"), pk=pk)
    suffix = sheet_file.job.settings["suffix"]
    return file_response(bytes(sheet_file.content), f"{sheet_file}.{suffix}")
