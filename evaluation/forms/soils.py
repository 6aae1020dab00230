"""The forms of the soil book: mapping a soil name to a class, the table of defaults, and the defaults of a class."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from msgspec.structs import asdict

from boreholes.logs.model import VALUE_RANGES
from boreholes.logs.soil_classes import SoilClass, SoilDefaults, SoilTable
from boreholes.services.soils import DEFAULT_LABELS
from evaluation.services.soil_book import ClassDefaults

_OPTIONAL_DEFAULTS = ("d50", "d10", "clay")


def _class_choices() -> list[tuple[str, str]]:
    classes = [(soil_class.value, soil_class.label.in_language(get_language())) for soil_class in SoilClass]
    return [("", "–"), *classes]


class SoilNameForm(forms.Form):
    """A soil name, and the class as which it is judged."""

    name = forms.CharField(max_length=500, label=_("Soil name"))
    soil_class = forms.TypedChoiceField(
        choices=_class_choices, coerce=SoilClass, empty_value=None, required=False, label=_("Judged as")
    )


def _table_choices() -> list[tuple[str, str]]:
    return [(table.value, table.label.in_language(get_language())) for table in SoilTable]


class SoilTableForm(forms.Form):
    """The table that the city's defaults come from."""

    table = forms.TypedChoiceField(choices=_table_choices, coerce=SoilTable, label=_("Table of defaults"))


class SoilDefaultsForm(forms.Form):
    """The defaults of one soil class. It is unbound if `data` is empty."""

    def __init__(self, data: QueryDict, current: ClassDefaults) -> None:
        super().__init__(_apply_buttons(data, current) or None, initial=asdict(current.defaults))
        for name, label in DEFAULT_LABELS.items():
            # The unit weight above water has the range of any unit weight.
            lowest, highest, _label = VALUE_RANGES[name.removesuffix("_above")]
            self.fields[name] = forms.FloatField(
                min_value=lowest,
                max_value=highest,
                required=name not in _OPTIONAL_DEFAULTS,
                label=label.in_language(get_language()),
            )

    def clean(self) -> dict[str, Any]:
        """Refuse values that no soil can have together."""
        if not self.errors:
            for sentence in self.to_defaults().contradictions():
                self.add_error(None, sentence.in_language(get_language()))
        return self.cleaned_data

    def to_defaults(self) -> SoilDefaults:
        """Return the defaults that the valid form gives."""
        return SoilDefaults(**self.cleaned_data)


def _apply_buttons(data: QueryDict, current: ClassDefaults) -> QueryDict:
    """Return the posted data with the values that the pressed button stands for.

    The button `adopt` sets the default that it names to the median of the city's samples. The button `standard` sets
    every default to its standard value.
    """
    data = data.copy()
    adopted = data.get("adopt", "")
    if adopted in current.medians:
        median = current.medians[adopted].value
        data[adopted] = str(median)
        if adopted == "unit_weight" and current.defaults.unit_weight_above > median:
            data["unit_weight_above"] = str(median)  # which has no median, and cannot be the greater
    if "standard" in data:
        for name, value in asdict(current.standard).items():
            data[name] = "" if value is None else str(value)
    return data
