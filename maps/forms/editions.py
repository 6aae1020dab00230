"""The forms with which an admin generates an edition and records its review of PL10."""

from typing import Any

from django import forms
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from evaluation.engine.scenario import Method, Scenario, ScenarioError
from evaluation.filters import method_choices
from evaluation.forms.fields import PlainNumberField
from evaluation.hazard.curves import Question
from evaluation.services import earthquake_sources, scenarios
from maps.models import Edition, HazardMaps, Pl10Review

_QUESTION_FIELDS = ("years", "settlement_cm", "return_period_yr", "settlement_scatter")
_DEFAULT_MESH_M = 500


class GenerateForm(forms.Form):
    """The options of a new edition. Once it is valid, `hazard` holds those of the settlement maps, if any."""

    method = forms.ChoiceField(choices=method_choices, label=_("Method"))
    note = forms.CharField(max_length=200, required=False, label=_("Note (not shown to residents)"))
    other_layers = forms.MultipleChoiceField(required=False, widget=forms.CheckboxSelectMultiple)
    without_pl10 = forms.BooleanField(required=False, label=_("Leave out surveys of only about 10 m (PL10)"))

    # The settlement maps
    with_hazard = forms.BooleanField(required=False, label=_("Add the two maps of the probability of settlement"))
    hazard_public = forms.BooleanField(
        required=False, label=_("Show them to residents, with a sentence in each answer")
    )
    return_period_yr = PlainNumberField(required=False, initial=100, label=_("Return period (years)"))
    settlement_cm = PlainNumberField(required=False, initial=10, label=_("Settlement (cm)"))
    years = PlainNumberField(required=False, initial=30, label=_("Span of the sentence (years)"))
    settlement_scatter = PlainNumberField(required=False, label=_("Scatter on ln S instead of on PGA (optional)"))
    mesh_m = forms.TypedChoiceField(
        choices=[(500, "500 m"), (250, "250 m")], coerce=int, required=False, label=_("Mesh")
    )

    def __init__(self, data: Any = None, like: Edition | None = None) -> None:
        """Start from the options of the edition `like`, so that one button makes the next as the last was made."""
        super().__init__(data)
        self.hazard: HazardMaps | None = None
        self.scenarios_by_choice = scenarios.choices()
        if like:
            self._start_from(like)
        self.fields["other_layers"].choices = self._layer_choices()  # type: ignore[attr-defined]

    def _start_from(self, edition: Edition) -> None:
        """Take the edition's options as the initial values, with each of its scenarios as it now stands."""
        main_layer, *other_layers = edition.layers.all()
        choices_by_name = {_identify(scenario): choice for choice, scenario in self.scenarios_by_choice.items()}
        ticked = {}
        for layer in other_layers:
            # A scenario that is no longer saved is still offered, as the layer has it.
            choice = choices_by_name.get(_identify(layer.scenario), f"l{layer.pk}")
            ticked[choice] = layer.scenario
        self.scenarios_by_choice = ticked | self.scenarios_by_choice

        self.initial = {
            "method": main_layer.scenario.method,
            "other_layers": list(ticked),
            "without_pl10": not edition.with_pl10,
        }
        hazard = edition.hazard
        if hazard:
            self.initial |= hazard.question.to_json()
            self.initial |= {"with_hazard": True, "hazard_public": hazard.public, "mesh_m": hazard.mesh_m}

    def _layer_choices(self) -> list[tuple[str, str]]:
        """Return the choices of further layers: the methods under the standard earthquake, and then the rest."""
        language = get_language()
        method_ids = list(Method)
        standard = []
        others = []
        for choice, scenario in self.scenarios_by_choice.items():
            label = (
                f"{scenario.method.short_name().in_language(language)}: {scenario.earthquake().in_language(language)}"
            )
            if choice in method_ids:
                standard.append((choice, label))
            else:
                others.append((choice, label))
        return standard + others

    def clean(self) -> None:
        """Set `hazard` if the settlement maps are asked for, as they also are by asking to publish them."""
        data = self.cleaned_data
        if self.errors or not (data["with_hazard"] or data["hazard_public"]):
            return
        values = earthquake_sources.standard_question().to_json()
        for name in _QUESTION_FIELDS:
            if data[name] is not None:
                values[name] = data[name]
        try:
            question = Question(**values)
        except ScenarioError as error:
            raise forms.ValidationError(error.message.in_language(get_language())) from error
        self.hazard = HazardMaps(question, mesh_m=data["mesh_m"] or _DEFAULT_MESH_M, public=data["hazard_public"])

    def scenarios(self) -> list[Scenario]:
        """Return the chosen scenarios, with that of the main layer first."""
        choices = [self.cleaned_data["method"], *self.cleaned_data["other_layers"]]
        return [self.scenarios_by_choice[choice] for choice in choices]


def _identify(scenario: Scenario) -> str:
    """Return the name of a saved scenario, which outlasts changes to its values, or else the scenario's key."""
    if scenario.name:
        return scenario.name.ja
    return scenario.key


class Pl10ReviewForm(forms.ModelForm[Pl10Review]):
    """What the comparison of PL10 with PL20 shows, and an expert's opinion of it."""

    class Meta:
        model = Pl10Review
        fields = ["finding", "expert", "opinion"]
        labels = {
            "finding": _("What the comparison shows"),
            "expert": _("Expert heard (name, organisation, date)"),
            "opinion": _("The expert's opinion"),
        }
        widgets = {"finding": forms.Textarea({"rows": 3}), "opinion": forms.Textarea({"rows": 3})}
