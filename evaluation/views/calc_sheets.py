"""Calculation sheets as pages and as files."""

from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from boreholes.models import Borehole
from ekijoka.documents.blocks import Report
from ekijoka.documents.files import CONTENT_TYPES, file_of
from evaluation.engine.scenario import Scenario
from evaluation.filters import BoreholeFilter
from evaluation.forms.scenarios import Chosen
from evaluation.language import page_language
from evaluation.models import SheetFile
from evaluation.services import calc_sheets
from jobs.models import Job

_TYPES = CONTENT_TYPES | {"zip": "application/zip", "csv": "text/csv; charset=utf-8"}
may_view = permission_required("boreholes.view_borehole", raise_exception=True)


def file_response(content: bytes, stem: str, suffix: str) -> HttpResponse:
    disposition = content_disposition_header(suffix != "pdf", f"{stem}.{suffix}")
    return HttpResponse(content, content_type=_TYPES[suffix], headers={"Content-Disposition": disposition})


def report_response(
    request: HttpRequest, report: Report, stem: str, template: str, context: dict[str, Any]
) -> HttpResponse:
    """The page, or the file that `format` asks for."""
    if (suffix := request.GET.get("format")) in CONTENT_TYPES:
        return file_response(file_of([report], suffix, page_language()), stem, suffix)
    return render(request, template, context | {"report": report})


@may_view
def sheet(request: HttpRequest, pk: int) -> HttpResponse:
    borehole, chosen = get_object_or_404(Borehole.objects.select_related("version"), pk=pk), Chosen(request.GET)
    (report,) = calc_sheets.sheets([borehole], chosen.scenario, page_language())
    return report_response(
        request, report, f"sheet-{pk}", "evaluation/sheet.html", {"borehole": borehole, "chosen": chosen}
    )


@require_POST
@may_view
def order(request: HttpRequest) -> HttpResponse:
    """Of the boreholes that are ticked, or else of all that the list's query finds."""
    found = BoreholeFilter(request.GET, Borehole.objects.all()).qs
    if ticked := [
        each for each in request.POST.getlist("borehole") if each.isascii() and each.isdecimal() and len(each) < 19
    ]:
        found = found.filter(pk__in=ticked)
    ids, suffix = list(found.values_list("pk", flat=True)), request.POST.get("format", "")
    if not ids or suffix not in CONTENT_TYPES:
        messages.error(request, gettext("No borehole is chosen."))
        return redirect("boreholes")
    job = calc_sheets.start(ids, Chosen(request.POST).scenario, suffix, page_language(), cast(User, request.user))
    return redirect("borehole_sheets", job.pk)


@may_view
def ordered(request: HttpRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk, kind=calc_sheets.JOB_KIND)
    context = {
        "job": job,
        "scenario": Scenario.from_json(job.settings["scenario"]),
        "files": job.sheet_files.defer("content"),
    }
    return render(request, "evaluation/sheets.html", context)


@may_view
def download(request: HttpRequest, pk: int) -> HttpResponse:
    stored = get_object_or_404(SheetFile.objects.select_related("job"), pk=pk)
    return file_response(bytes(stored.content), str(stored), stored.job.settings["suffix"])
