"""The query and the reply of a borehole's settlement hazard curve in the API."""

import math
from typing import Any

import msgspec
from rest_framework import serializers
from rest_framework.exceptions import APIException, ValidationError

from evaluation.engine.scenario import Method, Scenario
from evaluation.hazard.curves import Question
from evaluation.models import SourceSet
from evaluation.services import earthquake_sources, scenarios
from evaluation.services.earthquake_sources import BoreholeHazard


class NoSources(APIException):
    """The reply to a request for a hazard curve while no earthquake sources are in use."""

    status_code = 409
    default_detail = "No earthquake sources are in use. An admin uploads them."
    default_code = "no_sources"


# The parameters of a hazard curve. The API of editions takes the same ones.
class QuestionSerializer(serializers.Serializer[Any]):
    years = serializers.FloatField(required=False, help_text="30 unless stated.")
    settlement_cm = serializers.FloatField(required=False, help_text="10 unless stated.")
    return_period_yr = serializers.FloatField(required=False, help_text="100 unless stated.")
    settlement_scatter = serializers.FloatField(
        required=False, allow_null=True, help_text="The sigma of ln S, in place of the scatter on the PGA."
    )

    def to_question(self, data: dict[str, Any]) -> Question:
        """Return the standard parameters, overridden by those in the validated data."""
        overrides = {name: value for name, value in data.items() if name in Question.__struct_fields__}
        try:
            return Question.from_json(earthquake_sources.standard_question().to_json() | overrides)
        except msgspec.ValidationError as error:
            raise ValidationError(str(error)) from error


# The query string of a request for a borehole's hazard curve.
class HazardQuerySerializer(QuestionSerializer):
    scenario = serializers.CharField(
        default=Method.JRA2017_PL.value, help_text="For `scenario_settlement_cm`: a method, or `s` and a scenario's id."
    )

    def chosen_scenario(self) -> Scenario:
        """Return the scenario that the valid query names. Raise ValidationError if there is none."""
        scenario = scenarios.choices().get(self.validated_data["scenario"])
        if scenario is None:
            raise ValidationError({"scenario": "There is no such scenario."})
        return scenario


# The curve for one span of years.
class SpanSerializer(serializers.Serializer[Any]):
    years = serializers.FloatField()
    probability = serializers.ListField(child=serializers.FloatField(), help_text="Of exceeding 0, 1, 2… cm.")


# A source, and its share of the probability.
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


def serialize_hazard(hazard: BoreholeHazard | None, source_set: SourceSet) -> dict[str, Any]:
    """Return the reply that `HazardSerializer` describes. `hazard` is None for a borehole that is not assessed."""
    if hazard is None:
        nulls = dict.fromkeys(HazardSerializer().fields)
        return nulls | {"sources": source_set.pk, "curves": [], "leading": []}

    curve = hazard.curve
    spans = [{"years": years, "probability": values.tolist()} for years, values in curve.by_years.items()]
    return {
        "sources": source_set.pk,
        "basis": curve.basis,
        "water_assumed": curve.water_assumed,
        "avs30": curve.avs30,
        "amplification": curve.amplification,
        "saturation_cm": curve.saturation_cm,
        "curves": spans,
        "chance": curve.chance,
        "can_reach": curve.can_reach_if_known,
        # JSON has no infinity.
        "return_period_yr": curve.return_period_yr if math.isfinite(curve.return_period_yr) else None,
        "at_period_cm": curve.at_period_cm,
        "leading_cm": curve.leading_cm,
        "leading": [{"name": name, "share": share} for name, share in curve.leading],
        "scenario_settlement_cm": hazard.scenario_settlement_cm,
    }
