"""The review queue, and the pages that change a borehole or withdraw an upload."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_POST

from boreholes.http import signed_in_user
from boreholes.logs.findings import Concern
from boreholes.models import Borehole, Upload
from ekijoka.problems import InputError
from evaluation.forms.corrections import CorrectionForm, StatusForm
from evaluation.services import boreholes, corrections, review_queue
from evaluation.views.helpers import paginate
from evaluation.views.permissions import may_change_boreholes, may_view_boreholes


@may_view_boreholes
def doubt_list(request: HttpRequest) -> HttpResponse:
    """Show the review queue, one concern at a time."""
    counts = review_queue.count_by_concern()
    concern = review_queue.choose_concern(counts, request.GET.get("concern"))
    context = {
        "concerns": list(counts.items()),
        "shown": concern,
        "page": paginate(request, review_queue.open_doubts(concern)),
    }
    return render(request, "evaluation/review.html", context)


@require_POST
@may_change_boreholes
def accept_doubt(request: HttpRequest, pk: int) -> HttpResponse:
    """Take one of a borehole's doubts off the queue, and go back to the queue or the borehole, whichever sent it."""
    concern = request.POST.get("concern", "")
    if concern in list(Concern):
        borehole = get_object_or_404(Borehole, pk=pk)
        corrections.accept(borehole, [concern], signed_in_user(request))
    if "page" in request.POST:  # only the queue has pages
        query = urlencode({"concern": concern, "page": request.POST["page"]})
        return redirect(f"{reverse('review')}?{query}")
    return redirect("borehole", pk)


@may_change_boreholes
def correct_borehole(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the form that corrects a borehole's log, and save it."""
    borehole = get_object_or_404(Borehole.objects.select_related("version"), pk=pk)
    if not request.POST:
        return _render_correction(request, borehole, _unbound_form(borehole))
    if request.POST.get("version") != borehole.version_id:
        # The rows of an outdated form may no longer be the log's, so the form starts afresh.
        error = corrections.stale_form_refusal().message.in_language(get_language())
        return _render_correction(request, borehole, _unbound_form(borehole), error)

    form = CorrectionForm(request.POST, borehole.log, borehole.version_id)
    if not form.is_valid():
        error = gettext("Some values cannot be read. They are marked below.")
        return _render_correction(request, borehole, form, error)
    try:
        corrections.correct(borehole, form.to_log(), signed_in_user(request))
    except InputError as refusal:
        return _render_correction(request, borehole, form, refusal.message.in_language(get_language()))
    messages.success(request, gettext("The borehole has been saved and judged again."))
    return redirect("borehole", pk)


def _unbound_form(borehole: Borehole) -> CorrectionForm:
    return CorrectionForm(None, borehole.log, borehole.version_id)


def _render_correction(request: HttpRequest, borehole: Borehole, form: CorrectionForm, error: str = "") -> HttpResponse:
    context = {"borehole": borehole, "form": form, "error": error, "neighbours": boreholes.find_neighbours(borehole)}
    return render(request, "evaluation/correct.html", context)


@require_POST
@may_change_boreholes
def revert_borehole(request: HttpRequest, pk: int) -> HttpResponse:
    """Undo all the corrections of a borehole."""
    borehole = get_object_or_404(Borehole, pk=pk)
    corrections.revert(borehole, signed_in_user(request))
    messages.success(request, gettext("The borehole is again as its file has it."))
    return redirect("borehole", pk)


@require_POST
@may_change_boreholes
def set_borehole_status(request: HttpRequest, pk: int) -> HttpResponse:
    """Save whether a borehole is excluded from the map, and whether residents may see it."""
    borehole = get_object_or_404(Borehole, pk=pk)
    form = StatusForm(request.POST)
    if form.is_valid():
        reason = form.excluded_reason(borehole.excluded_reason)
        corrections.set_status(borehole, signed_in_user(request), reason, form.cleaned_data["is_public"])
        messages.success(request, gettext("Saved. Residents see the change with the next edition."))
    else:
        messages.error(request, gettext("Nothing was saved. To exclude a borehole, give the reason."))
    return redirect("borehole", pk)


@permission_required("boreholes.delete_upload", raise_exception=True)
def withdraw_upload(request: HttpRequest, pk: int) -> HttpResponse:
    """Ask whether to withdraw an upload, and on a POST withdraw it."""
    upload = get_object_or_404(Upload, pk=pk)
    if request.method != "POST":
        preview = corrections.preview_withdrawal(upload)
        context = {"upload": upload, "leaving": preview.deleted, "edited": preview.edited}
        return render(request, "evaluation/withdraw.html", context)
    try:
        corrections.withdraw(upload, signed_in_user(request))
    except InputError as refusal:
        messages.error(request, refusal.message.in_language(get_language()))
    return redirect("upload", pk)
