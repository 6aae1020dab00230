"""The public API of the risk at a position."""

from typing import Any

from django.utils.decorators import method_decorator
from django.utils.translation import get_language
from django.views.decorators.cache import never_cache
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from boreholes.logs.findings import RANK_CONCERNS
from evaluation.api.scenarios import METHOD_IDS
from evaluation.api.soils import SOIL_TABLES
from evaluation.engine.ranks import Level, Rank
from maps.city import landforms
from maps.models import Layer
from maps.residents import lookup
from maps.services import editions
from maps.zoning.support import NEAR_M, Support


class PositionSerializer(serializers.Serializer[Any]):
    lat = serializers.FloatField(min_value=-90, max_value=90, help_text="Degrees, JGD2011.")
    lon = serializers.FloatField(min_value=-180, max_value=180)


# This describes the reply for the schema, and gives the order of its keys. RiskView builds the reply as a plain dict.
class RiskSerializer(serializers.Serializer[Any]):
    level = serializers.ChoiceField(
        [level.value for level in Level],
        allow_null=True,
        help_text="Null: not assessed, which does not mean safe.",
    )
    basis = serializers.ChoiceField([20, 10], allow_null=True, help_text="10: from logs of about 10 m, by PL10.")
    method = serializers.ChoiceField(METHOD_IDS, allow_null=True)
    edition = serializers.IntegerField(allow_null=True, help_text="Null while no edition is published.")
    method_name = serializers.CharField(allow_null=True)
    earthquake = serializers.CharField(allow_null=True)
    p_a = serializers.FloatField(allow_null=True, help_text="The estimated chance that a boring here would be A.")
    p_c = serializers.FloatField(allow_null=True, help_text="That it would be C.")
    in_city = serializers.BooleanField(allow_null=True, help_text="True also where the city has given no boundary.")
    tendency = serializers.IntegerField(allow_null=True, help_text="By landform: 1 the strongest, 5 the weakest.")
    landform = serializers.CharField(allow_null=True)
    rank = serializers.ChoiceField(
        [rank.value for rank in Rank], allow_null=True, help_text="Of the nearest public borehole in range."
    )
    borehole = serializers.IntegerField(allow_null=True, help_text="Its id in this edition, for /house/.")
    distance_m = serializers.IntegerField(allow_null=True, help_text="To that borehole.")
    water_assumed = serializers.BooleanField(allow_null=True, help_text="Its water level was not measured.")
    is_demo = serializers.BooleanField(allow_null=True, help_text="The edition shows the invented town.")
    soil_defaults = serializers.ChoiceField(SOIL_TABLES, allow_null=True, help_text="The table of soil defaults.")
    doubts = serializers.ListField(
        child=serializers.ChoiceField([concern.value for concern in RANK_CONCERNS]),
        allow_null=True,
        help_text="Why that borehole's rank of A is in doubt. With any, it is no evidence for level A.",
    )
    support = serializers.ChoiceField(
        [support.value for support in Support],
        allow_null=True,
        help_text=f"near: a usable borehole lies within {NEAR_M} m. far: the level rests on ones farther away.",
    )
    history = serializers.ListField(
        child=serializers.CharField(allow_blank=True),
        allow_null=True,
        help_text="The earthquakes in which ground here or close by liquefied. A blank is one whose name is not known.",
    )


@method_decorator(never_cache, name="get")
class RiskView(APIView):
    authentication_classes = []
    permission_classes = [AllowAny]

    @extend_schema(parameters=[PositionSerializer], responses=RiskSerializer)
    def get(self, request: Request) -> Response:
        """The level at a position in the published edition."""
        position = PositionSerializer(data=request.query_params)
        position.is_valid(raise_exception=True)

        # Every key is always there, and null where there is nothing to say.
        reply: dict[str, Any] = dict.fromkeys(RiskSerializer._declared_fields)
        layer = editions.published_layer()
        if layer:
            answer = lookup.answer_at(layer, position.validated_data["lat"], position.validated_data["lon"])
            reply |= _edition_fields(layer, answer)
            reply |= _answer_fields(answer)
        return Response(reply)


def _edition_fields(layer: Layer, answer: lookup.Answer) -> dict[str, Any]:
    """Return the fields that say where the answer comes from."""
    language = get_language()
    method = layer.scenario.method
    basis = answer.cell.basis if answer.cell else None
    return {
        "method": method,
        "edition": layer.edition_id,
        "method_name": method.full_name(basis).in_language(language),
        "earthquake": layer.scenario.earthquake().in_language(language),
        "is_demo": layer.edition.is_demo,
        "soil_defaults": layer.edition.book.table,
    }


def _answer_fields(answer: lookup.Answer) -> dict[str, Any]:
    """Return the fields about the position itself, as far as they are known."""
    fields: dict[str, Any] = {
        "in_city": answer.in_city,
        "tendency": answer.tendency,
        "landform": landforms.label(answer.landform).in_language(get_language()) or None,
    }
    if answer.in_city:
        fields["history"] = list(answer.earthquakes)
    if answer.cell:
        fields["level"] = answer.cell.level
        fields["basis"] = answer.cell.basis
        fields["support"] = answer.cell.support
        if answer.shows_chances:
            fields["p_a"] = answer.cell.p_a
            fields["p_c"] = answer.cell.p_c
    if answer.nearest:
        fields["borehole"] = answer.nearest.pk
        fields["rank"] = answer.nearest.rank
        fields["water_assumed"] = answer.nearest.water_assumed
        fields["distance_m"] = round(answer.nearest.distance_m)
        fields["doubts"] = list(answer.nearest.doubts)
    return fields
