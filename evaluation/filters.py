"""The filter of boreholes that the list page and the API share."""

from typing import Any

import django_filters
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.functional import lazy
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from boreholes.logs.findings import Concern
from boreholes.models import Borehole, Record
from boreholes.services import review
from ekijoka.text import Text
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import GUIDANCE_METHODS, Method
from evaluation.models import Result

NO_RANK = "none"
ANY_CONCERN = "any"
_MAX_UPLOAD_ID = 2**31
_STATUS_CONDITIONS = {
    "edited": ~Q(edits={}),
    "excluded": ~Q(excluded_reason=""),
    "hidden": Q(is_public=False),
}


def method_choices() -> list[tuple[str, str]]:
    """Return the methods of the national guidance as choices, named in the active language."""
    return [(method.value, method.short_name().in_language(get_language())) for method in GUIDANCE_METHODS]


def _translate(text: Text) -> str:
    return text.in_language(get_language())


_translate_lazy = lazy(_translate, str)
_RANK_CHOICES = [(rank.value, rank.value) for rank in Rank]
_CONCERN_CHOICES = [(concern.value, _translate_lazy(concern.label)) for concern in Concern]


class BoreholeFilter(django_filters.FilterSet):  # type: ignore[misc]
    """Narrows boreholes by words, result, open doubts, status or upload."""

    search = django_filters.CharFilter(method="filter_by_words", label=_("Name, survey or file"))
    method = django_filters.ChoiceFilter(choices=method_choices, method="keep_all", empty_label=None, label=_("Method"))
    rank = django_filters.ChoiceFilter(
        choices=[*_RANK_CHOICES, (NO_RANK, _("No rank"))],
        method="filter_by_result",
        empty_label=_("All"),
        label=_("Rank"),
    )
    basis = django_filters.ChoiceFilter(
        choices=[("20", "20 m"), ("10", "10 m (PL10)")],
        method="filter_by_result",
        empty_label=_("All"),
        label=_("Basis"),
    )
    concern = django_filters.ChoiceFilter(
        choices=[(ANY_CONCERN, _("Anything")), *_CONCERN_CHOICES],
        method="filter_by_concern",
        empty_label=_("All"),
        label=_("To review"),
    )
    status = django_filters.ChoiceFilter(
        choices=[("edited", _("Corrected")), ("excluded", _("Excluded")), ("hidden", _("Hidden from residents"))],
        method="filter_by_status",
        empty_label=_("All"),
        label=_("State"),
    )
    upload = django_filters.NumberFilter(
        method="filter_by_upload", min_value=0, max_value=_MAX_UPLOAD_ID, decimal_places=0
    )

    @property
    def chosen_method(self) -> Method:
        """The method whose results `rank` and `basis` filter. It is JRA 2017 unless the query names another."""
        method = self.data.get("method")
        if method in GUIDANCE_METHODS:
            return Method(method)
        return Method.JRA2017_PL

    def keep_all(self, boreholes: QuerySet[Borehole], name: str, value: Any) -> QuerySet[Borehole]:
        """Filter nothing, since `method` only says which result the other filters look at."""
        return boreholes

    def filter_by_words(self, boreholes: QuerySet[Borehole], name: str, words: str) -> QuerySet[Borehole]:
        """Keep the boreholes that have every word in their name, their survey or the path of one of their files."""
        for word in words.split():
            in_file = Record.objects.filter(borehole=OuterRef("pk"), file__path__icontains=word)
            boreholes = boreholes.filter(Q(name__icontains=word) | Q(survey__icontains=word) | Exists(in_file))
        return boreholes

    def filter_by_result(self, boreholes: QuerySet[Borehole], name: str, value: str) -> QuerySet[Borehole]:
        """Keep the boreholes whose result has this value in the field `name`, which is `rank` or `basis`."""
        results = Result.objects.filter(borehole=OuterRef("pk"), scenario_key=self.chosen_method)
        if value == NO_RANK:
            # This also keeps the boreholes that have no result yet.
            return boreholes.exclude(Exists(results.exclude(rank=None)))
        return boreholes.filter(Exists(results.filter(**{name: value})))

    def filter_by_upload(self, boreholes: QuerySet[Borehole], name: str, upload: Any) -> QuerySet[Borehole]:
        """Keep the boreholes of which this upload holds a record."""
        records = Record.objects.filter(upload=int(upload))
        return boreholes.filter(pk__in=records.values("borehole"))

    def filter_by_concern(self, boreholes: QuerySet[Borehole], name: str, concern: str) -> QuerySet[Borehole]:
        """Keep the boreholes that are on the review queue for this concern, or for any."""
        doubts = review.queue()
        if concern != ANY_CONCERN:
            doubts = doubts.filter(concern=concern)
        return boreholes.filter(pk__in=doubts.values("borehole"))

    def filter_by_status(self, boreholes: QuerySet[Borehole], name: str, status: str) -> QuerySet[Borehole]:
        """Keep the boreholes that are corrected, excluded or hidden, as `status` says."""
        return boreholes.filter(_STATUS_CONDITIONS[status])
