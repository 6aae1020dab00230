"""The pages of strong-motion records."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from boreholes.http import file_response, signed_in_user
from ekijoka.problems import InputError, Problem
from evaluation.forms.motion_records import ChannelsForm, RecordUploadForm
from evaluation.language import page_language
from evaluation.models import Recording
from evaluation.reports.motion_records import record_report, trend_report
from evaluation.services import motion_records
from evaluation.views.helpers import paginate, posted_data, report_response
from evaluation.views.permissions import may_analyse_site_response

_MAX_PROBLEMS_SHOWN = 50


@may_analyse_site_response
def record_list(request: HttpRequest) -> HttpResponse:
    """List the records, and take the upload of a new one."""
    form = RecordUploadForm(posted_data(request), request.FILES or None)
    problems: list[Problem] = []
    if form.is_valid():
        recording, problems = motion_records.import_files(
            form.uploads, name=form.cleaned_data["name"], site=form.cleaned_data["site"], user=signed_in_user(request)
        )
        if recording:
            return redirect("record", recording.pk)
        form.add_error(None, gettext("Nothing was saved."))
    context = {
        "form": form,
        "refused": problems[:_MAX_PROBLEMS_SHOWN],
        "page": paginate(request, motion_records.list_recordings()),
    }
    return render(request, "evaluation/records.html", context)


@may_analyse_site_response
def record_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a record's report, or what its channels still lack, with the form that edits them."""
    recording = get_object_or_404(Recording.objects.defer("originals"), pk=pk)
    form = ChannelsForm(posted_data(request), recording)
    if form.is_valid():
        motion_records.update(recording, form.cleaned_data["name"], form.cleaned_data["site"], form.channels)
        messages.success(request, gettext("Saved."))
        return redirect("record", pk)

    context = {"recording": recording, "form": form}
    try:
        array = motion_records.build_array(recording.channels)
        report = record_report(recording.name, array, page_language())
    except InputError as refusal:
        return render(request, "evaluation/record.html", context | {"wanting": refusal.message})
    return report_response(request, report, f"record-{pk}", "evaluation/record.html", context)


@may_analyse_site_response
def station_trend(request: HttpRequest, pk: int) -> HttpResponse:
    """Compare all the records of the station at which this one was recorded."""
    recording = get_object_or_404(Recording.objects.only("name", "site"), pk=pk)
    events = motion_records.compare_events(recording.site)
    report = trend_report(recording.site, events, page_language())
    return report_response(request, report, f"station-{pk}", "evaluation/trend.html", {})


@may_analyse_site_response
def download_originals(request: HttpRequest, pk: int) -> HttpResponse:
    """Send a zip of the files from which a record was read."""
    recording = get_object_or_404(Recording, pk=pk)
    return file_response(bytes(recording.originals), f"record-{pk}.zip")


@require_POST
@may_analyse_site_response
def delete_record(request: HttpRequest, pk: int) -> HttpResponse:
    """Delete a record, and go back to the list."""
    recording = get_object_or_404(Recording.objects.only("pk"), pk=pk)
    motion_records.delete(recording)
    return redirect("records")
