"""Defining a scenario, and choosing one."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, QueryDict
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from ekijoka import limits
from ekijoka.problems import Refusal
from ekijoka.text import Text
from evaluation.engine.pga_mesh import IN_ANOTHER_UNIT, WEAKEST_GAL, PgaMesh, read_pga_mesh
from evaluation.engine.scenario import (
    STANDARD_CS,
    STANDARD_MAGNITUDE,
    DesignLevel,
    Method,
    Motion,
    Scenario,
    ScenarioError,
)
from evaluation.forms.corrections import PlainNumber
from evaluation.services import scenarios

# The fields that each way of giving the shaking uses, the one that it needs first.
_SHAKING_FIELDS = {
    "standard": (),
    "pga_gal": ("pga_gal",),
    "kh": ("kh",),
    "design_level": ("design_level", "regional_factor"),
    "pga_mesh": ("mesh_file",),
}


class Chosen:
    """The scenario that a parameter of the query names, and the options of its <select>."""

    def __init__(self, query: QueryDict, name: str = "scenario", default: Method = Method.JRA2017_PL) -> None:
        known = scenarios.choices()
        self.name, self.value = name, query.get(name) or default.value
        if self.value not in known:
            raise Http404
        self.scenario = known[self.value]
        self.options = [(value, scenarios.label(each)) for value, each in known.items()]


def _all_methods() -> list[tuple[str, str]]:
    return [(method.value, method.full_name().of(get_language())) for method in Method]


class ScenarioForm(forms.Form):
    name_ja = forms.CharField(max_length=60, label=_("Name (shown to residents)"))
    name_en = forms.CharField(max_length=60, required=False, label=_("Name, in English"))
    method = forms.ChoiceField(choices=_all_methods, label=_("Method"))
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
    pga_gal = PlainNumber(required=False, label=_("Peak surface acceleration (gal)"))
    kh = PlainNumber(required=False, label=_("Seismic coefficient kh"))
    design_level = forms.ChoiceField(
        choices=[("", "–"), (DesignLevel.LEVEL1.value, _("Level 1")), (DesignLevel.LEVEL2.value, _("Level 2"))],
        required=False,
        label=_("Design level"),
    )
    regional_factor = PlainNumber(required=False, label=_("Regional factor (0.7 to 1.2; state it even if 1)"))
    mesh_file = forms.FileField(
        required=False,
        label=_("Mesh file (CSV or XLSX)"),
        help_text=_("Two columns: メッシュコード (8 to 11 digits, world datum) and 地表最大加速度 (gal)."),
    )
    motion = forms.ChoiceField(
        choices=[(Motion.TYPE1.value, _("Type I (trench)")), (Motion.TYPE2.value, _("Type II (inland)"))],
        label=_("Motion (for JRA)"),
    )
    magnitude = PlainNumber(initial=STANDARD_MAGNITUDE, label=_("Magnitude (for AIJ)"))
    cs = PlainNumber(initial=STANDARD_CS, label=_("Cs (for AIJ)"))
    design_water_m = PlainNumber(required=False, label=_("One depth for all boreholes (m)"))
    water_change_m = PlainNumber(required=False, label=_("Or a change (m): positive lowers it, negative raises it"))
    soft_clay_anywhere = forms.BooleanField(
        required=False, label=_("Count no wet young clay with N of 2 or less as crust (otherwise only such fill)")
    )
    unscreened = forms.BooleanField(required=False, label=_("Judge every wet slice, whatever its FC and Ip"))

    def __init__(self, data: Any = None, files: Any = None, before: Scenario | None = None) -> None:
        super().__init__(data, files, initial=_initial(before) if before else None)
        self.before = before
        self.mesh: tuple[PgaMesh, str, bytes] | None = None
        self.blank_meshes = 0

    def clean_mesh_file(self) -> "UploadedFile[bytes] | None":
        file: UploadedFile[bytes] | None = self.cleaned_data["mesh_file"]
        if file:
            content = file.read(limits.TABLE_BYTES + 1)
            try:
                mesh, self.blank_meshes = read_pga_mesh(content)
            except Refusal as refusal:
                raise forms.ValidationError(refusal.of(file.name or "").line.of(get_language())) from refusal
            self.mesh = mesh, file.name or "", content
        return file

    def clean_pga_gal(self) -> float | None:
        pga_gal: float | None = self.cleaned_data["pga_gal"]
        if pga_gal is not None and pga_gal < WEAKEST_GAL:
            raise forms.ValidationError(IN_ANOTHER_UNIT.of(get_language()))
        return pga_gal

    def clean(self) -> None:
        given = self.cleaned_data
        if self.errors:
            return
        kept_mesh = self.before.pga_mesh if self.before and given["shaking"] == "pga_mesh" else None
        for way, names in _SHAKING_FIELDS.items():
            for name in names:
                is_given = given[name] not in (None, "")
                if way == given["shaking"] and not is_given and not kept_mesh:
                    self.add_error(name, gettext("The kind of shaking that is chosen needs this."))
                elif way != given["shaking"] and is_given:
                    self.add_error(
                        name, gettext("This belongs to another kind of shaking. Choose that, or clear this.")
                    )
        if self.errors:
            return
        method = Method(given["method"])
        try:
            self.scenario = Scenario(
                method=method,
                name=Text(given["name_ja"], given["name_en"] or given["name_ja"]),
                design_level=DesignLevel(given["design_level"]) if given["design_level"] else None,
                regional_factor=1.0 if given["regional_factor"] is None else given["regional_factor"],
                pga_mesh=self.mesh[0].digest() if self.mesh else kept_mesh,
                water_change_m=given["water_change_m"] or 0.0,
                screening=not given["unscreened"],
                **{name: given[name] for name in ("pga_gal", "kh", "design_water_m", "soft_clay_anywhere")},
                **(
                    {"magnitude": given["magnitude"], "cs": given["cs"]}
                    if method.is_aij
                    else {"motion": Motion(given["motion"])}
                ),
            )
        except ScenarioError as error:
            raise forms.ValidationError(error.message.of(get_language())) from error


def _initial(scenario: Scenario) -> dict[str, Any]:
    assert scenario.name is not None
    stated = scenario.to_json()
    return stated | {
        "name_ja": scenario.name.ja,
        "name_en": scenario.name.en,
        "shaking": next((way for way in _SHAKING_FIELDS if stated.get(way) is not None), "standard"),
        "regional_factor": scenario.regional_factor if scenario.design_level else None,
        "water_change_m": scenario.water_change_m or None,
        "unscreened": not scenario.screening,
    }
