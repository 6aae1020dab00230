"""The page on which an engineer sets Ch, or a correction for volcanic soil, stratum by stratum."""

from typing import Any, cast

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import capfirst
from django.utils.translation import get_language, gettext, gettext_lazy
from msgspec.structs import asdict, replace

from boreholes.logs import adjustments
from boreholes.logs.model import Adjustment, Specimen
from boreholes.models import Borehole
from boreholes.services.soils import current_book
from ekijoka.problems import Refusal
from evaluation.forms.corrections import PlainNumber
from evaluation.services import corrections


class AdjustmentForm(forms.Form):
    version = forms.CharField(widget=forms.HiddenInput)
    reason = forms.CharField(
        required=False, max_length=adjustments.LONGEST_REASON, label=gettext_lazy("Grounds for it")
    )

    def __init__(self, data: Any, before: Adjustment | None, version: str) -> None:
        initial = asdict(before) | (asdict(before.specimen) if before.specimen else {}) if before else {}
        super().__init__(data, initial=initial | {"version": version})
        for name, (_, _, label) in (adjustments.RANGES | adjustments.SPECIMEN_RANGES).items():
            self.fields[name] = PlainNumber(required=False, label=capfirst(label.of(get_language())))

    def clean(self) -> None:
        given = [self.cleaned_data.get(name) is not None for name in adjustments.SPECIMEN_RANGES]
        if any(given) and not all(given) and not self.errors:
            raise forms.ValidationError(gettext("To check the specimen, give all three of its values."))

    def adjustment(self) -> Adjustment | None:
        given = self.cleaned_data
        densities = [given[name] for name in adjustments.SPECIMEN_RANGES]
        stated = {name: given[name] for name in adjustments.RANGES if given[name] is not None}
        wanted = Adjustment(given["reason"], specimen=None if None in densities else Specimen(*densities), **stated)
        return None if wanted == Adjustment(given["reason"]) else wanted


@permission_required("boreholes.change_borehole", raise_exception=True)
def adjust(request: HttpRequest, pk: int, position: int) -> HttpResponse:
    borehole = get_object_or_404(Borehole.objects.select_related("version"), pk=pk)
    strata = list(borehole.log.strata)
    if not 1 <= position <= len(strata):
        raise Http404
    stratum = strata[position - 1]
    form = AdjustmentForm(request.POST if request.method == "POST" else None, stratum.adjustment, borehole.version_id)
    if form.is_valid():
        strata[position - 1] = replace(stratum, adjustment=None if "remove" in request.POST else form.adjustment())
        try:
            if form.cleaned_data["version"] != borehole.version_id:
                raise corrections.changed_meanwhile()
            corrections.correct(borehole, replace(borehole.log, strata=tuple(strata)), cast(User, request.user))
        except Refusal as refusal:
            form.add_error(None, refusal.message.of(get_language()))
        else:
            messages.success(request, gettext("The borehole has been saved and judged again."))
            if (saved := strata[position - 1].adjustment) and saved.rl is not None:
                sound = saved.specimen and not saved.specimen.suspect
                level = messages.INFO if sound else messages.WARNING
                messages.add_message(request, level, capfirst(adjustments.specimen_check(saved).of(get_language())))
            return redirect("borehole", pk)
    soil = current_book().soil(stratum.name)
    context = {"borehole": borehole, "stratum": stratum, "top_m": borehole.log.tops_m()[position - 1], "form": form}
    return render(request, "evaluation/adjust.html", context | {"soil": soil, "origin": soil.origin(stratum.origin)})
