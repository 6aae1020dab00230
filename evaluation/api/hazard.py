"""A borehole's settlement curve in the API."""

import math
from typing import Any

import msgspec
from rest_framework import serializers
from rest_framework.exceptions import APIException, ValidationError

from boreholes.models import Borehole
from boreholes.services.soils import current_book
from evaluation.engine.scenario import Method
from evaluation.hazard.curves import Question
from evaluation.hazard.settlement import fixed_settlements
from evaluation.services import earthquake_sources, scenarios


class NoSources(APIException):
    status_code = 409
    default_detail = "No earthquake sources are in use. An admin uploads them."
    default_code = "no_sources"


class QuestionSerializer(serializers.Serializer[Any]):
    years = serializers.FloatField(required=False, help_text="30 unless stated.")
    settlement_cm = serializers.FloatField(required=False, help_text="10 unless stated.")
    return_period_yr = serializers.FloatField(required=False, help_text="100 unless stated.")
    settlement_scatter = serializers.FloatField(
        required=False, allow_null=True, help_text="The sigma of ln S, in place of the scatter on the PGA."
    )

    def question(self, given: dict[str, Any]) -> Question:
        try:
            stated = {name: value for name, value in given.items() if name in Question.__struct_fields__}
            return Question.from_json(earthquake_sources.standard_question().to_json() | stated)
        except msgspec.ValidationError as error:
            raise ValidationError(str(error)) from error


class HazardQuerySerializer(QuestionSerializer):
    scenario = serializers.CharField(
        default=Method.JRA2017_PL.value, help_text="For `scenario_settlement_cm`: a method, or `s` and a scenario's id."
    )


class SpanSerializer(serializers.Serializer[Any]):
    years = serializers.FloatField()
    probability = serializers.ListField(child=serializers.FloatField(), help_text="Of exceeding 0, 1, 2… cm.")


class ShareSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    share = serializers.FloatField()


class HazardSerializer(serializers.Serializer[Any]):
    """Where `basis` is null the borehole is not assessed, and the figures are null too."""

    sources = serializers.IntegerField(help_text="The id of the set of sources.")
    basis = serializers.IntegerField(allow_null=True, help_text="20; or 10, where the figures are lower bounds.")
    water_assumed = serializers.BooleanField(allow_null=True)
    avs30 = serializers.FloatField(allow_null=True)
    amplification = serializers.FloatField(allow_null=True)
    saturation_cm = serializers.FloatField(allow_null=True)
    curves = SpanSerializer(many=True)
    chance = serializers.FloatField(allow_null=True, help_text="Of exceeding `settlement_cm` within `years`.")
    can_reach = serializers.BooleanField(
        allow_null=True, help_text="False: the ground cannot settle so much. Null: not known."
    )
    return_period_yr = serializers.FloatField(allow_null=True, help_text="Of `settlement_cm`; null for never.")
    at_period_cm = serializers.FloatField(allow_null=True, help_text="The settlement of the asked return period.")
    leading_cm = serializers.FloatField(allow_null=True, help_text="The settlement that `leading` is about.")
    leading = ShareSerializer(many=True)
    scenario_settlement_cm = serializers.FloatField(allow_null=True)


def hazard_of(borehole: Borehole, query: Any) -> dict[str, Any]:
    asked = HazardQuerySerializer(data=query)
    asked.is_valid(raise_exception=True)
    question = asked.question(asked.validated_data)
    if (scenario := scenarios.choices().get(asked.validated_data["scenario"])) is None:
        raise ValidationError({"scenario": "There is no such scenario."})
    if (used := earthquake_sources.in_use(borehole.is_demo)) is None:
        raise NoSources
    book = current_book()
    reply: dict[str, Any] = dict.fromkeys(HazardSerializer._declared_fields) | {"curves": [], "leading": []}
    if curve := earthquake_sources.curves([borehole.log], book, used, question)[0]:
        reply |= {name: getattr(curve, name) for name in reply if hasattr(curve, name)} | {
            "curves": [{"years": span, "probability": each.tolist()} for span, each in curve.by_years.items()],
            "return_period_yr": curve.return_period_yr if math.isfinite(curve.return_period_yr) else None,
            "can_reach": curve.reaches,
            "leading": [{"name": name, "share": share} for name, share in curve.leading],
            "scenario_settlement_cm": fixed_settlements([borehole.log], scenario, book, scenarios.mesh_of(scenario))[0],
        }
    return reply | {"sources": used.pk}
