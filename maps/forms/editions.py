"""The staff's forms: editions, the city's layers, and the public site's texts."""

from typing import Any

from django import forms
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from evaluation.engine.scenario import Method, Scenario, ScenarioError
from evaluation.filters import method_choices
from evaluation.forms.corrections import PlainNumber
from evaluation.hazard.curves import Question
from evaluation.services import earthquake_sources, scenarios
from maps.city.coordinate_systems import SYSTEMS
from maps.city.features import Choice
from maps.city.gis_files import Table
from maps.city.layer_kinds import Kind, Role
from maps.models import CityProfile, Edition, HazardMaps, Pl10Review


class GenerateForm(forms.Form):
    method = forms.ChoiceField(choices=method_choices, label=_("Method"))
    note = forms.CharField(max_length=200, required=False, label=_("Note (not shown to residents)"))
    other_layers = forms.MultipleChoiceField(required=False, widget=forms.CheckboxSelectMultiple)
    without_pl10 = forms.BooleanField(required=False, label=_("Leave out surveys of only about 10 m (PL10)"))
    with_hazard = forms.BooleanField(required=False, label=_("Add the two maps of the probability of settlement"))
    hazard_public = forms.BooleanField(
        required=False, label=_("Show them to residents, with a sentence in each answer")
    )
    return_period_yr = PlainNumber(required=False, initial=100, label=_("Return period (years)"))
    settlement_cm = PlainNumber(required=False, initial=10, label=_("Settlement (cm)"))
    years = PlainNumber(required=False, initial=30, label=_("Span of the sentence (years)"))
    settlement_scatter = PlainNumber(required=False, label=_("Scatter on ln S instead of on PGA (optional)"))
    mesh_m = forms.TypedChoiceField(
        choices=[(500, "500 m"), (250, "250 m")], coerce=int, required=False, label=_("Mesh")
    )

    def __init__(self, data: Any = None, like: Edition | None = None) -> None:
        """So that one button makes the next edition as the last was made, with each scenario as it now stands."""
        super().__init__(data)
        self.known = scenarios.choices()
        by_name = {each.name.ja if each.name else each.key: value for value, each in self.known.items()}
        if like:
            main, *others = like.layers.all()
            ticked = [
                by_name.get(each.scenario.name.ja if each.scenario.name else each.scenario.key, f"l{each.pk}")
                for each in others
            ]
            self.known = {value: each.scenario for value, each in zip(ticked, others, strict=True)} | self.known
            self.initial = {"method": main.scenario.method, "other_layers": ticked, "without_pl10": not like.with_pl10}
            if hazard := like.hazard:
                self.initial |= hazard.question.to_json() | {
                    "with_hazard": True,
                    "hazard_public": hazard.public,
                    "mesh_m": hazard.mesh_m,
                }
        language = get_language()
        self.fields["other_layers"].choices = [  # type: ignore[attr-defined]
            (value, f"{each.method.short_name().of(language)}: {each.earthquake().of(language)}")
            for value, each in sorted(self.known.items(), key=lambda pair: pair[0] not in list(Method))
        ]

    def clean(self) -> None:
        given, self.hazard = self.cleaned_data, None
        if (given["with_hazard"] or given["hazard_public"]) and not self.errors:
            asked = {name: given[name] for name in Question.__struct_fields__ if given.get(name) is not None}
            try:
                question = Question(**earthquake_sources.standard_question().to_json() | asked)
            except ScenarioError as error:
                raise forms.ValidationError(error.message.of(get_language())) from error
            self.hazard = HazardMaps(question, given["mesh_m"] or 500, given["hazard_public"])

    def scenarios(self) -> list[Scenario]:
        given = self.cleaned_data
        return [self.known[each] for each in (given["method"], *given["other_layers"])]


class Pl10ReviewForm(forms.ModelForm[Pl10Review]):
    class Meta:
        model = Pl10Review
        fields = ["finding", "expert", "opinion"]
        labels = {
            "finding": _("What the comparison shows"),
            "expert": _("Expert heard (name, organisation, date)"),
            "opinion": _("The expert's opinion"),
        }
        widgets = {name: forms.Textarea({"rows": 3}) for name in ("finding", "opinion")}


class ColumnsForm(forms.Form):
    def __init__(self, table: Table, kind: Kind, data: Any = None) -> None:
        super().__init__(data)
        self.table, self.roles = table, dict(kind.roles)
        if table.shapes is None:
            has_shapes = kind is not Kind.TOWNS or Role.SHAPE.guess(table.columns).lower() == "wkt"
            self.roles |= dict.fromkeys([Role.SHAPE] if has_shapes else [Role.NORTH, Role.EAST], True)
        columns = [(column, column) for column in table.columns]
        for role, required in self.roles.items():
            self.fields[role] = forms.ChoiceField(
                choices=[("", "" if required else gettext("(none)")), *columns],
                required=required,
                initial=role.guess(table.columns),
                label=role.label.of(get_language()),
            )
        stated = gettext("As the file states: %(name)s") % {"name": table.crs.name} if table.crs else ""
        self.fields["epsg"] = forms.TypedChoiceField(
            choices=[("", stated), *((code, name.of(get_language())) for code, name in SYSTEMS.items())],
            coerce=int,
            empty_value=None,
            required=not table.crs,
            label=gettext("Coordinate system"),
            help_text="" if table.crs else gettext("The file does not state it. Ask whoever made the file if unsure."),
        )
        self.fields["only_column"] = forms.ChoiceField(
            choices=[("", gettext("(take every row)")), *columns],
            required=False,
            label=gettext("Take only the rows where this column"),
            help_text=gettext("For a file that covers other municipalities too."),
        )
        self.fields["only_value"] = forms.CharField(required=False, label=gettext("has this value"))

    def clean(self) -> None:
        if self.cleaned_data.get("only_value") and not self.cleaned_data.get("only_column"):
            self.add_error("only_column", gettext("Choose the column that holds the value."))

    def choice(self) -> Choice:
        given = self.cleaned_data
        only = (given["only_column"], given["only_value"]) if given["only_column"] else None
        return Choice({role: given[role] for role in self.roles}, given["epsg"], only)


class CityProfileForm(forms.ModelForm[CityProfile]):
    class Meta:
        model = CityProfile
        fields = ["name_ja", "name_en", "contact_ja", "contact_en", "credits"]
        labels = {
            "name_ja": _("Name of the city"),
            "name_en": _("Name of the city, in English"),
            "contact_ja": _("Contact"),
            "contact_en": _("Contact, in English"),
            "credits": _("Sources"),
        }
        help_texts = {
            "name_ja": _("As in an address. The search then turns away addresses in other cities."),
            "credits": _("Of the borings, landforms, boundary and town points, as their terms ask."),
        }


class LessonForm(forms.Form):
    title = forms.CharField(max_length=60, label=_("Heading"))
    body = forms.CharField(max_length=8000, widget=forms.Textarea({"rows": 20}), label=_("Text"))

    def clean_body(self) -> str:
        return str(self.cleaned_data["body"]).replace("\r\n", "\n")
