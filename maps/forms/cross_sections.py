"""The form of a cross-section."""

import re

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ekijoka.numbers import normalise_text, parse_number_or_none
from ekijoka.positions import in_japan
from maps.services.cross_sections import Line

_MAX_CORNERS = 50
_SEPARATORS = re.compile(r"[\s,;]+")


class SectionForm(forms.Form):
    """The line of a cross-section, and how to choose and align the boreholes along it."""

    line = forms.CharField(max_length=2000, label=_("Line: latitude and longitude of each point"))
    reach_m = forms.FloatField(min_value=1, max_value=2000, initial=100, label=_("Boreholes within (m)"))
    by_depth = forms.BooleanField(required=False, label=_("Level the ground surface, instead of going by elevation"))

    def clean_line(self) -> Line:
        """Return the corners of a line that is written as "36.06,136.21; 36.07,136.23"."""
        text = normalise_text(self.cleaned_data["line"]).strip(",; ")
        # What is not a number becomes 0, and is then refused as lying outside Japan.
        numbers = [parse_number_or_none(word) or 0.0 for word in _SEPARATORS.split(text)]
        corners = list(zip(numbers[::2], numbers[1::2], strict=False))

        is_paired = len(numbers) % 2 == 0
        has_fit_length = 2 <= len(set(corners)) <= _MAX_CORNERS
        is_in_japan = all(in_japan(lat, lon) for lat, lon in corners)
        if not (is_paired and has_fit_length and is_in_japan):
            raise forms.ValidationError(gettext("Give 2 to 50 points in Japan, such as 36.06,136.21; 36.07,136.23"))
        return corners
