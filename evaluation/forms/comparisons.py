"""The form of the page that compares the methods' curves of the liquefaction strength RL."""

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from evaluation.engine.scenario import RANGES

_MIN_CS, _MAX_CS, _CS_LABEL = RANGES["cs"]
_DEFAULT_STRESS_KN_M2 = 20
_DEFAULT_CS = 85  # at which the curves are those of Adachi, Shiga and Ikeda; see docs/engineering.md


class SensitivityForm(forms.Form):
    """The conditions under which the curves are drawn. One that the query leaves out takes its default."""

    sigma = forms.FloatField(min_value=5, max_value=400, label=_("Effective stress σv′ (kN/m²)"))
    cs = forms.FloatField(min_value=_MIN_CS, max_value=_MAX_CS, label=_("Cs (for AIJ)"))

    def __init__(self, query: QueryDict) -> None:
        super().__init__({"sigma": _DEFAULT_STRESS_KN_M2, "cs": _DEFAULT_CS} | query.dict())
