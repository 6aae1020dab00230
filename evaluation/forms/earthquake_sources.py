"""The form in which an admin uploads earthquake sources."""

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from evaluation.forms.fields import PlainNumberField
from evaluation.forms.helpers import read_uploads
from evaluation.hazard import reading
from evaluation.hazard.jshis.grids import UPPER_MAGNITUDE_RANGE, UpperMagnitudes


class SourceUploadForm(forms.Form):
    """Files of sources, with the upper magnitudes that J-SHIS's background grids need and do not give."""

    crustal = PlainNumberField(required=False, label=_("Upper magnitude of J-SHIS's background grids"))
    subduction = PlainNumberField(required=False, label=_("Another for interface and intraslab grids"))

    uploads: list[tuple[str, bytes]]  # the name and the content of each file, once the form is valid

    def clean(self) -> None:
        lowest, highest = UPPER_MAGNITUDE_RANGE
        for name in self.fields:
            magnitude = self.cleaned_data.get(name)
            if magnitude is not None and not lowest <= magnitude <= highest:
                self.add_error(name, gettext("Give a magnitude from 5.5 to 9."))
        if self.errors:
            return
        self.uploads = read_uploads(self, reading.MAX_BYTES)
        if not self.uploads:
            self.add_error(None, gettext("Choose the files: at most 100 MB in all."))

    def magnitude_limits(self) -> UpperMagnitudes:
        """Return the upper magnitudes that the valid form gives."""
        return UpperMagnitudes(crustal=self.cleaned_data["crustal"], subduction=self.cleaned_data["subduction"])
