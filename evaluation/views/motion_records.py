"""The pages of strong-motion records."""

from typing import cast

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from boreholes.views import PAGE_SIZE
from ekijoka.problems import Problem, Refusal
from evaluation.forms.site_response import ChannelsForm, RecordForm
from evaluation.language import page_language
from evaluation.models import Recording
from evaluation.reports.motion_records import record_report, trend_report
from evaluation.services import motion_records
from evaluation.site_response.records import MOST_BYTES
from evaluation.views.calc_sheets import file_response, report_response

may_analyse = permission_required("evaluation.add_responserun", raise_exception=True)


@may_analyse
def overview(request: HttpRequest) -> HttpResponse:
    form, refused = RecordForm(request.POST if request.method == "POST" else None), list[Problem]()
    if form.is_valid():
        chosen = request.FILES.getlist("files")
        if not chosen or sum(each.size or 0 for each in chosen) > MOST_BYTES:
            form.add_error(None, gettext("Choose the files: at most 50 MB in all."))
        else:
            files = [(each.name or "", each.read()) for each in chosen]
            stored, refused = motion_records.receive(files, **form.cleaned_data, user=cast(User, request.user))
            if stored:
                return redirect("record", stored.pk)
            form.add_error(None, gettext("Nothing was saved."))
    listed = Recording.objects.defer("content", "originals").select_related("by")
    page = Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "evaluation/records.html", {"form": form, "refused": refused[:50], "page": page})


@may_analyse
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    recording = get_object_or_404(Recording.objects.defer("originals"), pk=pk)
    form = ChannelsForm(request.POST if request.method == "POST" else None, recording)
    if form.is_valid():
        recording.name, recording.site = form.cleaned_data["name"], form.cleaned_data["site"]
        motion_records.save(recording, form.channels)
        messages.success(request, gettext("Saved."))
        return redirect("record", pk)
    context = {"recording": recording, "form": form}
    try:
        report = record_report(recording.name, motion_records.array_of(recording.channels), page_language())
    except Refusal as refusal:
        return render(request, "evaluation/record.html", context | {"wanting": refusal.message})
    return report_response(request, report, f"record-{pk}", "evaluation/record.html", context)


@may_analyse
def trend(request: HttpRequest, pk: int) -> HttpResponse:
    """Of the records of this one's station."""
    recording = get_object_or_404(Recording.objects.only("name", "site"), pk=pk)
    report = trend_report(
        recording.site, motion_records.events_at(recording.site) if recording.site else [], page_language()
    )
    return report_response(request, report, f"station-{pk}", "evaluation/trend.html", {})


@may_analyse
def originals(request: HttpRequest, pk: int) -> HttpResponse:
    return file_response(bytes(get_object_or_404(Recording, pk=pk).originals), f"record-{pk}", "zip")


@require_POST
@may_analyse
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    get_object_or_404(Recording.objects.only("pk"), pk=pk).delete()
    return redirect("records")
