"""The review queue, and the pages that change a borehole or withdraw an upload."""

from typing import cast

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.contrib.gis.db.models.functions import GeometryDistance
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_POST

from boreholes.logs.checks import Concern
from boreholes.models import Borehole, Upload
from boreholes.services import deduplicate, review
from boreholes.views import PAGE_SIZE
from ekijoka.problems import Refusal
from evaluation.forms.corrections import CorrectionForm, StatusForm
from evaluation.services import corrections

_NEIGHBOURS_SHOWN = 300
may_change = permission_required("boreholes.change_borehole", raise_exception=True)


@permission_required("boreholes.view_borehole", raise_exception=True)
def review_queue(request: HttpRequest) -> HttpResponse:
    counts = dict(review.queue().order_by().values_list("concern").annotate(Count("pk")))
    concerns = [(concern, counts[concern]) for concern in Concern if concern in counts]
    asked = request.GET.get("concern")
    shown = asked if asked in counts else next((concern for concern, _ in concerns), None)
    doubts = review.queue().filter(concern=shown).select_related("borehole").order_by("borehole")
    page = Paginator(doubts, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "evaluation/review.html", {"concerns": concerns, "shown": shown, "page": page})


@require_POST
@may_change
def accept(request: HttpRequest, pk: int) -> HttpResponse:
    concern = request.POST.get("concern", "")
    if concern in list(Concern):
        corrections.accept(get_object_or_404(Borehole, pk=pk), [concern], cast(User, request.user))
    if "page" in request.POST:
        return redirect(f"{reverse('review')}?{urlencode({'concern': concern, 'page': request.POST['page']})}")
    return redirect("borehole", pk)


@may_change
def correct(request: HttpRequest, pk: int) -> HttpResponse:
    borehole = get_object_or_404(Borehole.objects.select_related("version"), pk=pk)
    outdated = bool(request.POST) and request.POST.get("version") != borehole.version_id
    # The rows of an outdated form may no longer be the log's, so it starts afresh.
    form = CorrectionForm(None if outdated else request.POST or None, borehole.log, borehole.version_id)
    error = corrections.changed_meanwhile().message.of(get_language()) if outdated else ""
    if request.POST and not outdated:
        try:
            if (wanted := form.wanted()) is not None:
                corrections.correct(borehole, wanted, cast(User, request.user))
                messages.success(request, gettext("The borehole has been saved and judged again."))
                return redirect("borehole", pk)
            error = gettext("Some values cannot be read. They are marked below.")
        except Refusal as refusal:
            error = refusal.message.of(get_language())
    nearest = Borehole.objects.exclude(pk=pk).order_by(GeometryDistance("position", borehole.position))
    neighbours = [[at.y, at.x, name] for at, name in nearest.values_list("position", "name")[:_NEIGHBOURS_SHOWN]]
    context = {"borehole": borehole, "form": form, "error": error, "neighbours": neighbours}
    return render(request, "evaluation/correct.html", context)


@require_POST
@may_change
def revert(request: HttpRequest, pk: int) -> HttpResponse:
    corrections.revert(get_object_or_404(Borehole, pk=pk), cast(User, request.user))
    messages.success(request, gettext("The borehole is again as its file has it."))
    return redirect("borehole", pk)


@require_POST
@may_change
def set_status(request: HttpRequest, pk: int) -> HttpResponse:
    borehole, form = get_object_or_404(Borehole, pk=pk), StatusForm(request.POST)
    if form.is_valid():
        reason = form.excluded_reason(borehole.excluded_reason)
        corrections.set_status(borehole, cast(User, request.user), reason, form.cleaned_data["is_public"])
        messages.success(request, gettext("Saved. Residents see the change with the next edition."))
    else:
        messages.error(request, gettext("Nothing was saved. To exclude a borehole, give the reason."))
    return redirect("borehole", pk)


@permission_required("boreholes.delete_upload", raise_exception=True)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(Upload, pk=pk)
    if request.method != "POST":
        leaving = deduplicate.only_from(upload)
        context = {"upload": upload, "leaving": leaving.count(), "edited": leaving.exclude(edits={}).count()}
        return render(request, "evaluation/withdraw.html", context)
    try:
        corrections.withdraw(upload, cast(User, request.user))
    except Refusal as refusal:
        messages.error(request, refusal.message.of(get_language()))
    return redirect("upload", pk)
