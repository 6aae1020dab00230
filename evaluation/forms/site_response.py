"""The forms of records, ground models and runs."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from msgspec.structs import asdict, replace

from ekijoka import numbers
from ekijoka.problems import Refusal
from ekijoka.text import Text
from evaluation.engine.scenario import Motion
from evaluation.forms.corrections import PlainNumber, Table
from evaluation.models import GroundModel, Recording
from evaluation.services import motion_records
from evaluation.site_response import input_motion
from evaluation.site_response.ground_model import DEEPEST_M, RANGES, REQUIRED, Ground, Layer
from evaluation.site_response.records import Channel
from evaluation.site_response.results import Analysis, Study

_SYMBOLS = {
    "thickness_m": _("Thickness (m)"),
    "vs": "Vs (m/s)",
    "density": "ρ (t/m³)",
    "phi_deg": "φ (°)",
    "rl": "RL",
    "bp": "Bp",
    "bu": "Bu",
    "theta_deg": "θ (°)",
}


def tell(form: forms.Form, refusal: Refusal) -> None:
    form.add_error(
        None, ": ".join(filter(None, (each.of(get_language()) for each in (refusal.place, refusal.message))))
    )


class RecordForm(forms.Form):
    name = forms.CharField(required=False, max_length=200, label=_("Name of the earthquake"))
    site = forms.CharField(required=False, max_length=200, label=_("Station"))


class ChannelsForm(RecordForm):
    def __init__(self, data: QueryDict | None, recording: Recording) -> None:
        super().__init__(data, initial={"name": recording.name, "site": recording.site})
        self.before, self.fields["name"].required = recording.channels, True
        for at, channel in enumerate(self.before):
            asked = {"depth_m": gettext("Depth (m)")}
            asked |= {"azimuth": gettext("Azimuth (°)")} if channel.is_horizontal else {}
            asked |= {"effective_stress": "σv′ (kN/m²)"} if channel.is_pore else {}
            for name, label in asked.items():
                field = PlainNumber(required=name != "effective_stress", initial=getattr(channel, name))
                field.widget.attrs["aria-label"] = f"{label} {at + 1}"
                self.fields[f"{name}-{at}"] = field

    def rows(self) -> list[tuple[Channel, list[Any]]]:
        names = ("depth_m", "azimuth", "effective_stress")
        return [
            (channel, [self[key] if (key := f"{name}-{at}") in self.fields else None for name in names])
            for at, channel in enumerate(self.before)
        ]

    def clean(self) -> None:
        ranges = {"depth_m": (0, 10 * DEEPEST_M), "azimuth": (-360, 360), "effective_stress": (0.1, 10_000)}
        self.channels = list(self.before)
        for key, value in list(self.cleaned_data.items()):
            name, _, at = key.partition("-")
            if at and value is not None and not ranges[name][0] <= value <= ranges[name][1]:
                self.add_error(key, "{:g}～{:g}".format(*ranges[name]))
            elif at:
                self.channels[int(at)] = replace(self.channels[int(at)], **{name: value})
        try:
            if not self.errors:
                motion_records.array_of(self.channels)
        except Refusal as refusal:
            tell(self, refusal)


class NewModelForm(forms.Form):
    file = forms.FileField(label=_("Table of layers"))
    water_m = PlainNumber(label=_("Water table (m below ground)"))


class ModelForm(forms.Form):
    name = forms.CharField(max_length=200, label=_("Name"))
    water_m = PlainNumber(label=_("Water table (m below ground)"))
    base_vs = PlainNumber(required=False, label=_("Vs of the base (m/s)"))
    base_density = PlainNumber(required=False, label=_("Density of the base (t/m³)"))

    def __init__(self, data: QueryDict | None, model: GroundModel) -> None:
        super().__init__(data, initial=asdict(model.ground) | {"name": model.name})
        fields: dict[str, forms.Field] = {
            "order": PlainNumber(required=False, label="No."),
            "name": forms.CharField(required=False, max_length=100, label=_("Soil name")),
            **{name: PlainNumber(required=name in REQUIRED, label=label) for name, label in _SYMBOLS.items()},
        }
        rows = [asdict(layer) | {"order": at} for at, layer in enumerate(model.ground.layers, 1)]
        self.layers = Table(data, "layers", fields, rows)

    def ground(self) -> Ground | None:
        """None where something is wrong, which the form then shows."""
        if not all([self.is_valid(), self.layers.formset.is_valid()]):
            return None
        rows = sorted(
            (row for _, row in self.layers.rows()), key=lambda row: 1e9 if row["order"] is None else row["order"]
        )
        layers = tuple(Layer(**{name: row[name] for name in (*RANGES, "name")}) for row in rows)
        ground = Ground(layers, *(self.cleaned_data[name] for name in ("water_m", "base_vs", "base_density")))
        try:
            ground.check()
        except Refusal as refusal:
            tell(self, refusal)
            return None
        return ground


def _motions() -> list[tuple[str, list[tuple[str, str]]]]:
    return [
        (
            each.name,
            [
                (f"{each.pk}/{name}/{depth!r}", f"{each.name}: {name}, {depth:g} m, {gal:.0f} gal")
                for name, depth, gal in each.inputs
            ],
        )
        for each in Recording.objects.exclude(inputs=[]).only("name", "inputs")
    ]


class RunForm(forms.Form):
    motion = forms.ChoiceField(choices=_motions, label=_("Input motion"))
    place = forms.ChoiceField(
        choices=[("within", _("Within the base (E+F)")), ("outcrop", _("As an outcrop (2E)"))], label=_("Given as")
    )
    scale = PlainNumber(required=False, label=_("Factor"))
    peak_gal = PlainNumber(required=False, label=_("Or a peak (gal)"))
    motion_type = forms.ChoiceField(
        choices=[(Motion.TYPE1.value, "I"), (Motion.TYPE2.value, "II")], label=_("Type of motion, for FL")
    )
    damping = PlainNumber(initial=0.02, label=_("Damping ratio"))
    depths = forms.CharField(required=False, max_length=200, label=_("Further depths to show (m, between spaces)"))
    analyses = forms.MultipleChoiceField(
        choices=lambda: [(each.value, each.label.of(get_language())) for each in Analysis],
        initial=[Analysis.TOTAL.value],
        widget=forms.CheckboxSelectMultiple,
        label=_("Analyses"),
    )

    def __init__(self, data: QueryDict | None, model: GroundModel) -> None:
        super().__init__(data)
        self.model = model

    def clean(self) -> None:
        try:
            if not self.errors:
                self.study = self._study(self.cleaned_data)
        except Refusal as refusal:
            tell(self, refusal)

    def _study(self, given: dict[str, Any]) -> Study:
        pk, component, depth = given["motion"].split("/")
        self.recording = Recording.objects.defer("originals").get(pk=pk)
        array = motion_records.array_of(self.recording.channels)
        shaking = replace(
            input_motion.shaking_of(self.recording.name, array, component, float(depth)),
            outcrop=given["place"] == "outcrop",
            damping=given["damping"],
            motion_type=Motion(given["motion_type"]),
            depths_m=tuple(numbers.number(each.strip(",、")) for each in given["depths"].split()),
        )
        shaking, notes = input_motion.put_under(self.model.ground, shaking, given["scale"], given["peak_gal"])
        notes += [Text(**each) for each in (*self.model.notes, *self.recording.notes)]
        asked = {*given["analyses"], *[Analysis.TOTAL] * (Analysis.EFFECTIVE in given["analyses"])}
        analyses = tuple(each for each in Analysis if each in asked)
        return Study(self.model.name, self.model.ground, shaking, analyses, tuple(notes))
