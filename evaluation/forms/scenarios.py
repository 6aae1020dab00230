"""The form that defines a scenario, and the <select> that chooses one."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, QueryDict
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from ekijoka.problems import InputError
from ekijoka.text import Text
from evaluation.engine.pga_mesh import MIN_PEAK_GAL, WRONG_UNIT_MESSAGE
from evaluation.engine.scenario import (
    STANDARD_CS,
    STANDARD_MAGNITUDE,
    DesignLevel,
    Method,
    Motion,
    Scenario,
    ScenarioError,
)
from evaluation.forms.fields import PlainNumberField
from evaluation.services import scenarios

# The kinds of shaking, each with the fields that it needs. Apart from "standard", a kind is named after the attribute
# of `Scenario` that it sets.
_SHAKING_FIELDS = {
    "standard": (),
    "pga_gal": ("pga_gal",),
    "kh": ("kh",),
    "design_level": ("design_level", "regional_factor"),
    "pga_mesh": ("mesh_file",),
}


class ScenarioChoice:
    """The scenario that the query's parameter `name` chooses, with the options of its <select>.

    Raises Http404 if there is no such scenario.
    """

    def __init__(self, query: QueryDict, name: str = "scenario", default: Method = Method.JRA2017_PL) -> None:
        choices = scenarios.choices()
        self.name = name
        self.value = query.get(name) or default.value
        if self.value not in choices:
            raise Http404
        self.scenario = choices[self.value]
        self.options = [(value, scenarios.label(scenario)) for value, scenario in choices.items()]


def _method_choices() -> list[tuple[str, str]]:
    return [(method.value, method.full_name().in_language(get_language())) for method in Method]


class ScenarioForm(forms.Form):
    """One of the city's own scenarios. `before` is the scenario that is being edited, if any."""

    name_ja = forms.CharField(max_length=60, label=_("Name (shown to residents)"))
    name_en = forms.CharField(max_length=60, required=False, label=_("Name, in English"))
    method = forms.ChoiceField(choices=_method_choices, label=_("Method"))

    shaking = forms.ChoiceField(
        choices=[
            ("standard", _("As the standard earthquake")),
            ("pga_gal", _("One acceleration for the whole city")),
            ("kh", _("One seismic coefficient for the whole city")),
            ("design_level", _("The code's coefficient for each borehole's ground class (JRA only)")),
            ("pga_mesh", _("Acceleration by mesh, from a damage estimate")),
        ],
        widget=forms.RadioSelect,
        initial="standard",
        label=_("Strength of the shaking"),
    )
    pga_gal = PlainNumberField(required=False, label=_("Peak surface acceleration (gal)"))
    kh = PlainNumberField(required=False, label=_("Seismic coefficient kh"))
    design_level = forms.ChoiceField(
        choices=[("", "–"), (DesignLevel.LEVEL1.value, _("Level 1")), (DesignLevel.LEVEL2.value, _("Level 2"))],
        required=False,
        label=_("Design level"),
    )
    regional_factor = PlainNumberField(required=False, label=_("Regional factor (0.7 to 1.2; state it even if 1)"))
    mesh_file = forms.FileField(
        required=False,
        label=_("Mesh file (CSV or XLSX)"),
        help_text=_("Two columns: メッシュコード (8 to 11 digits, world datum) and 地表最大加速度 (gal)."),
    )

    motion = forms.ChoiceField(
        choices=[(Motion.TYPE1.value, _("Type I (trench)")), (Motion.TYPE2.value, _("Type II (inland)"))],
        label=_("Motion (for JRA)"),
    )
    magnitude = PlainNumberField(initial=STANDARD_MAGNITUDE, label=_("Magnitude (for AIJ)"))
    cs = PlainNumberField(initial=STANDARD_CS, label=_("Cs (for AIJ)"))

    design_water_m = PlainNumberField(required=False, label=_("One depth for all boreholes (m)"))
    water_change_m = PlainNumberField(
        required=False, label=_("Or a change (m): positive lowers it, negative raises it")
    )
    soft_clay_anywhere = forms.BooleanField(
        required=False, label=_("Count no wet young clay with N of 2 or less as crust (otherwise only such fill)")
    )
    unscreened = forms.BooleanField(required=False, label=_("Judge every wet slice, whatever its FC and Ip"))

    scenario: Scenario  # once the form is valid

    def __init__(self, data: Any = None, files: Any = None, before: Scenario | None = None) -> None:
        super().__init__(data, files, initial=_initial_values(before) if before else None)
        self.before = before
        self.mesh_upload: scenarios.MeshUpload | None = None

    def clean_mesh_file(self) -> "UploadedFile[bytes] | None":
        file: UploadedFile[bytes] | None = self.cleaned_data["mesh_file"]
        if file:
            try:
                self.mesh_upload = scenarios.read_mesh_file(file)
            except InputError as refusal:
                problem = refusal.to_problem(file.name or "")
                raise forms.ValidationError(problem.one_line.in_language(get_language())) from refusal
        return file

    def clean_pga_gal(self) -> float | None:
        pga_gal: float | None = self.cleaned_data["pga_gal"]
        if pga_gal is not None and pga_gal < MIN_PEAK_GAL:
            raise forms.ValidationError(WRONG_UNIT_MESSAGE.in_language(get_language()))
        return pga_gal

    def clean(self) -> None:
        if self.errors:
            return
        self._check_shaking_fields()
        if self.errors:
            return
        try:
            self.scenario = self._build_scenario()
        except ScenarioError as error:
            raise forms.ValidationError(error.message.in_language(get_language())) from error

    def _previous_mesh_digest(self) -> str | None:
        """Return the digest of the edited scenario's mesh, if shaking by mesh is still chosen."""
        if self.before and self.cleaned_data["shaking"] == "pga_mesh":
            return self.before.pga_mesh
        return None

    def _check_shaking_fields(self) -> None:
        """Mark the blank fields of the chosen kind of shaking, and the filled fields of the other kinds."""
        chosen_kind = self.cleaned_data["shaking"]
        has_previous_mesh = bool(self._previous_mesh_digest())  # so its file need not be uploaded again
        for kind, names in _SHAKING_FIELDS.items():
            for name in names:
                is_filled = self.cleaned_data[name] not in (None, "")
                if kind == chosen_kind and not is_filled and not has_previous_mesh:
                    self.add_error(name, gettext("The kind of shaking that is chosen needs this."))
                elif kind != chosen_kind and is_filled:
                    self.add_error(
                        name, gettext("This belongs to another kind of shaking. Choose that, or clear this.")
                    )

    def _build_scenario(self) -> Scenario:
        """Return the scenario that the fields describe. Raise ScenarioError if it is impossible."""
        data = self.cleaned_data
        method = Method(data["method"])
        mesh_digest = self._previous_mesh_digest()
        if self.mesh_upload:
            mesh_digest = self.mesh_upload.mesh.digest()
        return Scenario(
            method=method,
            name=Text(data["name_ja"], data["name_en"] or data["name_ja"]),
            pga_gal=data["pga_gal"],
            kh=data["kh"],
            design_level=DesignLevel(data["design_level"]) if data["design_level"] else None,
            regional_factor=1.0 if data["regional_factor"] is None else data["regional_factor"],
            pga_mesh=mesh_digest,
            # The settings that the method does not use keep their defaults, whatever the form says.
            magnitude=data["magnitude"] if method.is_aij else STANDARD_MAGNITUDE,
            cs=data["cs"] if method.is_aij else STANDARD_CS,
            motion=Motion.TYPE1 if method.is_aij else Motion(data["motion"]),
            design_water_m=data["design_water_m"],
            water_change_m=data["water_change_m"] or 0.0,
            soft_clay_anywhere=data["soft_clay_anywhere"],
            screening=not data["unscreened"],
        )


def _initial_values(scenario: Scenario) -> dict[str, Any]:
    """Return the values with which the form shows a saved scenario."""
    assert scenario.name is not None
    definition = scenario.to_json()
    return definition | {
        "name_ja": scenario.name.ja,
        "name_en": scenario.name.en,
        "shaking": _find_shaking_kind(definition),
        "regional_factor": scenario.regional_factor if scenario.design_level else None,
        "water_change_m": scenario.water_change_m or None,
        "unscreened": not scenario.screening,
    }


def _find_shaking_kind(definition: dict[str, Any]) -> str:
    for kind in _SHAKING_FIELDS:
        if definition.get(kind) is not None:
            return kind
    return "standard"
