"""The forms of the soil book: mapping a soil name to a class, and the defaults of a class."""

from django import forms
from django.http import QueryDict
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from msgspec.structs import asdict

from boreholes.logs.model import VALUE_RANGES
from boreholes.logs.soil_classes import STANDARD_DEFAULTS, SoilClass, SoilDefaults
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
        data[adopted] = str(current.medians[adopted].value)
    if "standard" in data:
        for name, value in asdict(STANDARD_DEFAULTS[current.soil_class]).items():
            data[name] = "" if value is None else str(value)
    return data
