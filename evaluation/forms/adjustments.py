"""The form in which an engineer sets the age factor Ch of a stratum, or a correction for volcanic soil."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from msgspec.structs import asdict

from boreholes.logs import adjustments
from boreholes.logs.model import Adjustment, Specimen
from evaluation.forms.fields import PlainNumberField


class AdjustmentForm(forms.Form):
    """The adjustment of one stratum. Its ranges are checked with the rest of the log, when that is saved."""

    version = forms.CharField(widget=forms.HiddenInput)  # of the log that the form was opened on
    reason = forms.CharField(required=False, max_length=adjustments.MAX_REASON_LENGTH, label=_("Grounds for it"))

    def __init__(self, data: QueryDict | None, before: Adjustment | None, version: str) -> None:
        initial: dict[str, Any] = {"version": version}
        if before:
            initial |= asdict(before)
            if before.specimen:
                initial |= asdict(before.specimen)
        super().__init__(data, initial=initial)

        ranges = adjustments.RANGES | adjustments.SPECIMEN_RANGES
        for name, (_lowest, _highest, label) in ranges.items():
            self.fields[name] = PlainNumberField(required=False, label=capfirst(label.in_language(get_language())))

    def clean(self) -> None:
        if self.errors:
            return
        specimen_values = self._filled_values(adjustments.SPECIMEN_RANGES)
        if 0 < len(specimen_values) < len(adjustments.SPECIMEN_RANGES):
            raise forms.ValidationError(gettext("To check the specimen, give all three of its values."))

    def to_adjustment(self) -> Adjustment | None:
        """Return the adjustment that the valid form describes, or None if it adjusts nothing."""
        reason = self.cleaned_data["reason"]
        specimen_values = self._filled_values(adjustments.SPECIMEN_RANGES)
        specimen = Specimen(**specimen_values) if specimen_values else None
        adjustment = Adjustment(reason=reason, specimen=specimen, **self._filled_values(adjustments.RANGES))
        if adjustment == Adjustment(reason=reason):
            return None
        return adjustment

    def _filled_values(self, names: Iterable[str]) -> dict[str, float]:
        """Return the values of those of the named fields that are not blank."""
        return {name: self.cleaned_data[name] for name in names if self.cleaned_data[name] is not None}
