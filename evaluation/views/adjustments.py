"""The page on which an engineer sets the age factor Ch of a stratum, or a correction for volcanic soil."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import capfirst
from django.utils.translation import get_language, gettext

from boreholes.http import signed_in_user
from boreholes.logs import adjustments
from boreholes.logs.model import Adjustment
from boreholes.models import Borehole
from boreholes.services.soils import current_book
from ekijoka.problems import InputError
from evaluation.forms.adjustments import AdjustmentForm
from evaluation.services import boreholes, corrections
from evaluation.views.helpers import posted_data
from evaluation.views.permissions import may_change_boreholes


@may_change_boreholes
def adjust_stratum(request: HttpRequest, pk: int, position: int) -> HttpResponse:
    """Show, save or remove the adjustment of the stratum at `position`, which counts from 1."""
    borehole = get_object_or_404(Borehole.objects.select_related("version"), pk=pk)
    if not 1 <= position <= len(borehole.log.strata):
        raise Http404
    index = position - 1
    form = AdjustmentForm(posted_data(request), borehole.log.strata[index].adjustment, borehole.version_id)
    if form.is_valid():
        adjustment = None if "remove" in request.POST else form.to_adjustment()
        try:
            if form.cleaned_data["version"] != borehole.version_id:
                raise corrections.stale_form_refusal()
            corrections.adjust_stratum(borehole, index, adjustment, signed_in_user(request))
        except InputError as refusal:
            form.add_error(None, refusal.message.in_language(get_language()))
        else:
            messages.success(request, gettext("The borehole has been saved and judged again."))
            _report_specimen_check(request, adjustment)
            return redirect("borehole", pk)

    classified = boreholes.classify_strata(borehole.log, current_book())[index]
    context = {
        "borehole": borehole,
        "form": form,
        "stratum": classified.stratum,
        "top_m": classified.top_m,
        "soil": classified.soil,
        "origin": classified.origin,
    }
    return render(request, "evaluation/adjust.html", context)


def _report_specimen_check(request: HttpRequest, adjustment: Adjustment | None) -> None:
    """Tell the user whether the specimen of a measured RL was like its ground. Warn if it is suspect or unchecked."""
    if adjustment is None or adjustment.rl is None:
        return
    message = capfirst(adjustments.describe_specimen(adjustment).in_language(get_language()))
    if adjustment.specimen and not adjustment.specimen.suspect:
        messages.info(request, message)
    else:
        messages.warning(request, message)
