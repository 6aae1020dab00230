"""The forms in which engineers make a ground model and run site response analyses on it."""

from django import forms
from django.http import QueryDict
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from msgspec.structs import asdict, replace

from ekijoka import numbers
from ekijoka.problems import InputError
from evaluation.engine.scenario import Motion
from evaluation.forms.fields import PlainNumberField
from evaluation.forms.helpers import add_refusal
from evaluation.forms.tables import EditableTable, Row
from evaluation.models import GroundModel, Recording
from evaluation.models.site_response import MAX_NAME_LENGTH
from evaluation.services import motion_records, site_response
from evaluation.site_response import input_motion
from evaluation.site_response.ground_model import REQUIRED_LAYER_FIELDS, Ground, Layer
from evaluation.site_response.results import Analysis, Study

# The numeric fields of `Layer`, in the order of the table's columns.
_LAYER_LABELS = {
    "thickness_m": _("Thickness (m)"),
    "vs": "Vs (m/s)",
    "density": "ρ (t/m³)",
    "phi_deg": "φ (°)",
    "rl": "RL",
    "bp": "Bp",
    "bu": "Bu",
    "theta_deg": "θ (°)",
}
_ORDER_OF_UNNUMBERED_ROW = 1e9  # so that it comes last


class GroundUploadForm(forms.Form):
    """A table of layers, from which a new ground model is made."""

    file = forms.FileField(label=_("Table of layers"))
    water_m = PlainNumberField(label=_("Water table (m below ground)"))


class GroundEditForm(forms.Form):
    """A ground model's name, water table and base, with the table of its layers as `layers`."""

    name = forms.CharField(max_length=MAX_NAME_LENGTH, label=_("Name"))
    water_m = PlainNumberField(label=_("Water table (m below ground)"))
    base_vs = PlainNumberField(required=False, label=_("Vs of the base (m/s)"))
    base_density = PlainNumberField(required=False, label=_("Density of the base (t/m³)"))

    def __init__(self, data: QueryDict | None, model: GroundModel) -> None:
        super().__init__(data, initial=asdict(model.ground) | {"name": model.name})
        columns: dict[str, forms.Field] = {
            "order": PlainNumberField(required=False, label="No."),  # 1.5 puts a layer between the first two
            "name": forms.CharField(required=False, max_length=100, label=_("Soil name")),
        }
        for name, label in _LAYER_LABELS.items():
            columns[name] = PlainNumberField(required=name in REQUIRED_LAYER_FIELDS, label=label)
        rows = [asdict(layer) | {"order": number} for number, layer in enumerate(model.ground.layers, start=1)]
        self.layers = EditableTable(data, "layers", columns, rows)

    def to_ground(self) -> Ground | None:
        """Return the ground that the form describes, or None if something is wrong, which the form then shows."""
        # A list, so that both parts are validated and show their errors.
        if not all([self.is_valid(), self.layers.is_valid()]):
            return None
        rows = [row for _index, row in self.layers.kept_rows()]
        rows.sort(key=_row_order)
        ground = Ground(
            layers=tuple(_read_layer(row) for row in rows),
            water_m=self.cleaned_data["water_m"],
            base_vs=self.cleaned_data["base_vs"],
            base_density=self.cleaned_data["base_density"],
        )
        try:
            ground.check()
        except InputError as refusal:
            add_refusal(self, refusal)
            return None
        return ground


def _row_order(row: Row) -> float:
    order: float | None = row["order"]
    return _ORDER_OF_UNNUMBERED_ROW if order is None else order


def _read_layer(row: Row) -> Layer:
    values = {name: row[name] for name in _LAYER_LABELS}
    return Layer(name=row["name"], **values)


def _motion_choices() -> list[tuple[str, list[tuple[str, str]]]]:
    """Return the input motions, grouped by record. A value is "record id/component/depth in m"."""
    groups = []
    for recording in motion_records.list_usable_recordings():
        choices = []
        for component, depth_m, peak_gal in recording.inputs:
            value = f"{recording.pk}/{component}/{depth_m!r}"
            label = f"{recording.name}: {component}, {depth_m:g} m, {peak_gal:.0f} gal"
            choices.append((value, label))
        groups.append((recording.name, choices))
    return groups


def _analysis_choices() -> list[tuple[str, str]]:
    return [(analysis.value, analysis.label.in_language(get_language())) for analysis in Analysis]


class RunForm(forms.Form):
    """The input motion and the analyses of a new run on a ground model."""

    motion = forms.ChoiceField(choices=_motion_choices, label=_("Input motion"))
    place = forms.ChoiceField(
        choices=[("within", _("Within the base (E+F)")), ("outcrop", _("As an outcrop (2E)"))], label=_("Given as")
    )
    scale = PlainNumberField(required=False, label=_("Factor"))
    peak_gal = PlainNumberField(required=False, label=_("Or a peak (gal)"))
    motion_type = forms.ChoiceField(
        choices=[(Motion.TYPE1.value, "I"), (Motion.TYPE2.value, "II")], label=_("Type of motion, for FL")
    )
    damping = PlainNumberField(initial=0.02, label=_("Damping ratio"))
    depths = forms.CharField(required=False, max_length=200, label=_("Further depths to show (m, between spaces)"))
    analyses = forms.MultipleChoiceField(
        choices=_analysis_choices,
        initial=[Analysis.TOTAL.value],
        widget=forms.CheckboxSelectMultiple,
        label=_("Analyses"),
    )

    # Once the form is valid:
    recording: Recording
    study: Study

    def __init__(self, data: QueryDict | None, model: GroundModel) -> None:
        super().__init__(data)
        self.model = model

    def clean(self) -> None:
        if self.errors:
            return
        recording_id, component, depth_m = self.cleaned_data["motion"].split("/")
        self.recording = Recording.objects.defer("originals").get(pk=recording_id)
        try:
            self.study = self._build_study(component, float(depth_m))
        except InputError as refusal:
            add_refusal(self, refusal)

    def _build_study(self, component: str, depth_m: float) -> Study:
        data = self.cleaned_data
        array = motion_records.build_array(self.recording.channels)
        recorded = input_motion.shaking_from_record(self.recording.name, array, component, depth_m)
        shaking = replace(
            recorded,
            outcrop=data["place"] == "outcrop",
            damping=data["damping"],
            motion_type=Motion(data["motion_type"]),
            depths_m=_parse_depths(data["depths"]),
        )
        return site_response.build_study(
            self.model,
            self.recording,
            shaking,
            scale=data["scale"],
            peak_gal=data["peak_gal"],
            analyses=[Analysis(name) for name in data["analyses"]],
        )


def _parse_depths(text: str) -> tuple[float, ...]:
    """Return the numbers between the spaces, ignoring a comma beside one.

    Raise InputError if a word is not a number.
    """
    return tuple(numbers.parse_number(word.strip(",、")) for word in text.split())
