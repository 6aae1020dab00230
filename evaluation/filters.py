"""Finding boreholes, for the list page and the API alike."""

from typing import Any

import django_filters
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.functional import lazy
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from boreholes.logs.checks import Concern
from boreholes.models import Borehole, Record
from boreholes.services import review
from ekijoka.text import Text
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import GUIDANCE_METHODS, Method
from evaluation.models import Result

NO_RANK = "none"
ANY_CONCERN = "any"
_STATUSES = {"edited": ~Q(edits={}), "excluded": ~Q(excluded_reason=""), "hidden": Q(is_public=False)}


def method_choices() -> list[tuple[str, str]]:
    return [(method.value, method.short_name().of(get_language())) for method in GUIDANCE_METHODS]


def _in_page_language(text: Text) -> str:
    return text.of(get_language())


_local = lazy(_in_page_language, str)
_CONCERN_CHOICES = [(ANY_CONCERN, _("Anything")), *((each.value, _local(each.label)) for each in Concern)]


class BoreholeFilter(django_filters.FilterSet):  # type: ignore[misc]
    search = django_filters.CharFilter(method="by_words", label=_("Name, survey or file"))
    method = django_filters.ChoiceFilter(
        choices=method_choices, method="by_nothing", empty_label=None, label=_("Method")
    )
    rank = django_filters.ChoiceFilter(
        choices=[*((rank.value, rank.value) for rank in Rank), (NO_RANK, _("No rank"))],
        method="by_result",
        empty_label=_("All"),
        label=_("Rank"),
    )
    basis = django_filters.ChoiceFilter(
        choices=[("20", "20 m"), ("10", "10 m (PL10)")],
        method="by_result",
        empty_label=_("All"),
        label=_("Basis"),
    )
    concern = django_filters.ChoiceFilter(
        choices=_CONCERN_CHOICES, method="by_concern", empty_label=_("All"), label=_("To review")
    )
    status = django_filters.ChoiceFilter(
        choices=[("edited", _("Corrected")), ("excluded", _("Excluded")), ("hidden", _("Hidden from residents"))],
        method="by_status",
        empty_label=_("All"),
        label=_("State"),
    )
    upload = django_filters.NumberFilter(method="by_upload", min_value=0, max_value=2**31, decimal_places=0)

    @property
    def chosen_method(self) -> Method:
        """The method that `rank` and `basis` go by."""
        chosen = self.data.get("method")
        return Method(chosen) if chosen in GUIDANCE_METHODS else Method.JRA2017_PL

    def by_words(self, boreholes: QuerySet[Borehole], name: str, words: str) -> QuerySet[Borehole]:
        for word in words.split():
            in_file = Record.objects.filter(borehole=OuterRef("pk"), file__path__icontains=word)
            boreholes = boreholes.filter(Q(name__icontains=word) | Q(survey__icontains=word) | Exists(in_file))
        return boreholes

    def by_nothing(self, boreholes: QuerySet[Borehole], name: str, value: Any) -> QuerySet[Borehole]:
        return boreholes

    def by_result(self, boreholes: QuerySet[Borehole], name: str, value: str) -> QuerySet[Borehole]:
        results = Result.objects.filter(borehole=OuterRef("pk"), scenario_key=self.chosen_method)
        if value == NO_RANK:
            return boreholes.exclude(Exists(results.exclude(rank=None)))
        return boreholes.filter(Exists(results.filter(**{name: value})))

    def by_upload(self, boreholes: QuerySet[Borehole], name: str, upload: Any) -> QuerySet[Borehole]:
        return boreholes.filter(pk__in=Record.objects.filter(upload=int(upload)).values("borehole"))

    def by_concern(self, boreholes: QuerySet[Borehole], name: str, concern: str) -> QuerySet[Borehole]:
        doubts = review.queue() if concern == ANY_CONCERN else review.queue().filter(concern=concern)
        return boreholes.filter(pk__in=doubts.values("borehole"))

    def by_status(self, boreholes: QuerySet[Borehole], name: str, status: str) -> QuerySet[Borehole]:
        return boreholes.filter(_STATUSES[status])
