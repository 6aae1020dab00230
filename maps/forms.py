"""The staff's forms: editions, the city's layers, and the public site's texts."""

from typing import Any

from django import forms
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from evaluation.engine.scenario import STANDARD_MAGNITUDE, Method, Motion, Scenario
from evaluation.filters import method_choices

from .city.features import Choice
from .city.kinds import Kind, Role
from .city.sources import Table
from .city.systems import SYSTEMS
from .models import CityProfile, Edition, Pl10Review


class GenerateForm(forms.Form):
    method = forms.ChoiceField(choices=method_choices, label=_("Method"))
    note = forms.CharField(max_length=200, required=False, label=_("Note (not shown to residents)"))
    other_methods = forms.MultipleChoiceField(
        choices=method_choices, required=False, widget=forms.CheckboxSelectMultiple, label=_("Also by these methods")
    )
    pga_gal = forms.FloatField(min_value=1, max_value=3000, required=False, label=_("Peak surface acceleration (gal)"))
    motion = forms.ChoiceField(
        choices=[(Motion.TYPE1.value, _("Type I (trench)")), (Motion.TYPE2.value, _("Type II (inland)"))],
        required=False,
        label=_("Motion (for JRA)"),
    )
    magnitude = forms.FloatField(min_value=4, max_value=9.5, required=False, label=_("Magnitude (for AIJ)"))
    without_pl10 = forms.BooleanField(required=False, label=_("Leave out surveys of only about 10 m (PL10)"))

    @classmethod
    def like(cls, edition: Edition | None) -> "GenerateForm":
        """So that one button makes the next edition as the last was made."""
        if edition is None:
            return cls(initial={"magnitude": STANDARD_MAGNITUDE})
        main, *others = (layer.scenario for layer in edition.layers.all())
        local = next((each for each in others if not each.is_standard), main)
        initial = {
            "method": main.method,
            "other_methods": [each.method for each in others if each.is_standard],
            "without_pl10": not edition.with_pl10,
            **{name: getattr(local, name) for name in ("pga_gal", "motion", "magnitude")},
        }
        return cls(initial=initial)

    def clean(self) -> None:
        given = self.cleaned_data
        stated = given.get("motion") == Motion.TYPE2 or given.get("magnitude") not in (None, STANDARD_MAGNITUDE)
        if stated and given.get("pga_gal") is None and "pga_gal" not in self.errors:
            self.add_error("pga_gal", gettext("An earthquake of your own needs its acceleration."))

    def scenarios(self) -> list[Scenario]:
        given = self.cleaned_data
        method = Method(given["method"])
        scenarios = [Scenario(Method(each)) for each in (method, *given["other_methods"])]
        if given["pga_gal"] is not None:
            if method.is_aij:
                scenarios.append(Scenario(method, given["pga_gal"], given["magnitude"] or STANDARD_MAGNITUDE))
            else:
                scenarios.append(Scenario(method, given["pga_gal"], motion=Motion(given["motion"] or Motion.TYPE1)))
        return scenarios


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
