"""The form of the house calculator, and the limits that the API shares with it."""

from typing import Any, NamedTuple

from django import forms
from django.http import HttpRequest
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from boreholes.logs.soil_classes import SoilClass
from boreholes.upload_handlers import is_longer_than
from evaluation.house.sinking import RANGES, Estimate, House
from maps.residents.house_calculator import MAX_FILE_BYTES, GroundInput, TypedLayer

STANDARD_HOUSE = House()
MIN_BOTTOM_M = 0.1
MAX_BOTTOM_M = 50
MAX_N = 100
MAX_WATER_M = 100
MAX_POINT_ID = 2**62  # within the database's integers

_MAX_REQUEST_BYTES = 10 * MAX_FILE_BYTES
_LAYER_ROWS = 6
_OFFERED_SOILS = [
    SoilClass.MEDIUM_SAND,
    SoilClass.FINE_SAND,
    SoilClass.SILTY_SAND,
    SoilClass.GRAVEL,
    SoilClass.SANDY_SILT,
    SoilClass.SILT,
    SoilClass.CLAY,
    SoilClass.ORGANIC,
    SoilClass.ROCK,
]


def is_too_large(request: HttpRequest) -> bool:
    """Return whether the request is so large that its body should not even be read."""
    return is_longer_than(request, _MAX_REQUEST_BYTES)


class _RowNames(NamedTuple):
    """The names of the three fields of one typed layer."""

    bottom: str
    soil: str
    n: str


_ROWS = [_RowNames(f"bottom{number}", f"soil{number}", f"n{number}") for number in range(1, _LAYER_ROWS + 1)]


def _house_field(name: str, initial: float, label: Any) -> forms.FloatField:
    """Return the field for one of the house's figures, limited to the range that the calculation accepts."""
    lowest, highest = RANGES[name]
    return forms.FloatField(min_value=lowest, max_value=highest, initial=initial, label=label)


class HouseForm(forms.Form):
    """A house, and the ground under it. `source` says which of the three ways of giving the ground is used."""

    source = forms.ChoiceField(choices=[(name, name) for name in ("borehole", "layers", "file")], label=_("The ground"))
    borehole = forms.IntegerField(required=False, min_value=0, max_value=MAX_POINT_ID, label=_("Borehole"))
    file = forms.FileField(required=False, label=_("File"))
    water_m = forms.FloatField(
        min_value=0, max_value=MAX_WATER_M, required=False, label=_("Depth of the water table (m)")
    )

    width_m = _house_field("width_m", STANDARD_HOUSE.width_m, _("Width (m)"))
    length_m = _house_field("length_m", STANDARD_HOUSE.length_m, _("Length (m)"))
    foundation_height_m = _house_field(
        "foundation_height_m", STANDARD_HOUSE.foundation_height_m, _("Foundation's height above ground (m)")
    )
    load = _house_field("load", STANDARD_HOUSE.load, _("Weight (kN/m²)"))
    dense = forms.BooleanField(required=False, initial=True, label=_("The houses around it stand close, as in a town"))
    estimate = forms.ChoiceField(
        choices=[
            (Estimate.CAUTIOUS.value, _("Cautious: the guidance's standard (stiffness floor 1/300)")),
            (Estimate.AVERAGE.value, _("Average (stiffness floor 1/200)")),
        ],
        initial=Estimate.CAUTIOUS.value,
        widget=forms.RadioSelect,
        label=_("The estimate"),
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        soil_choices = [("", "")]
        soil_choices += [(soil.value, soil.label.in_language(get_language())) for soil in _OFFERED_SOILS]
        for number, row in enumerate(_ROWS, start=1):
            bottom = forms.FloatField(required=False, min_value=MIN_BOTTOM_M, max_value=MAX_BOTTOM_M)
            soil = forms.ChoiceField(required=False, choices=soil_choices)
            n = forms.FloatField(required=False, min_value=0, max_value=MAX_N)
            self._add_layer_field(row.bottom, bottom, number, gettext("Down to (m)"))
            self._add_layer_field(row.soil, soil, number, gettext("Soil"))
            self._add_layer_field(row.n, n, number, gettext("N value"))

    def _add_layer_field(self, name: str, field: forms.Field, layer_number: int, heading: str) -> None:
        field.label = gettext("Layer %(number)s: %(what)s") % {"number": layer_number, "what": heading}
        field.widget.attrs["aria-label"] = field.label  # The table shows only the headings of its columns.
        self.fields[name] = field

    def rows(self) -> list[list[forms.BoundField]]:
        """Return the fields of the table of typed layers, row by row."""
        return [[self[row.bottom], self[row.soil], self[row.n]] for row in _ROWS]

    def clean(self) -> None:
        """Require the fields of the chosen source. A typed layer must be filled in wholly or not at all."""
        source = self.cleaned_data.get("source")
        if source == "layers":
            for row in self._started_rows() or _ROWS[:1]:
                for name in row:
                    self._require(name)
        elif source:
            self._require(source)  # The other two sources are named after their fields.

    def _has_value(self, name: str) -> bool:
        return self.cleaned_data.get(name) not in (None, "")

    def _require(self, name: str) -> None:
        if not self._has_value(name) and name not in self.errors:
            self.add_error(name, self.fields[name].error_messages["required"])

    def _started_rows(self) -> list[_RowNames]:
        """Return the rows in which at least one field has a valid value."""
        return [row for row in _ROWS if any(map(self._has_value, row))]

    def ground(self) -> GroundInput:
        """Return the ground that this valid form gives."""
        data = self.cleaned_data
        if data["source"] == "borehole":
            return GroundInput(point_id=data["borehole"])
        if data["source"] == "file":
            return GroundInput(file=data["file"])
        layers = []
        for row in self._started_rows():
            layers.append(TypedLayer(data[row.bottom], SoilClass(data[row.soil]), data[row.n]))
        return GroundInput(layers=layers)
